// flags: -double
singleprecision k = 1;
doubleprecision k = 2;
singleprecision doubleprecision both = 4;
process = k, both; // gives 2, 4
