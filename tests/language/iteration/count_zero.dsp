shape(d) = inputs(d), outputs(d);
process =
    shape(par(i, 0, _)),            // gives 0, 0
    shape(sum(i, 0, _)),            // gives 0, 0
    shape(prod(i, 0, _)),           // gives 0, 0
    (1, 2 : seq(i, 0, *(5), *(5))); // gives 1, 2
