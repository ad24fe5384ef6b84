singleprecision k = 1;
doubleprecision k = 2;
quadprecision fixedpointprecision k = 3;
singleprecision doubleprecision both = 4;
process = k, both; // gives 1, 4
