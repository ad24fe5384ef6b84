head((a, b)) = outputs(a);
last(a + b) = b;
process =
    head(par(i, 3, _)),              // gives 1
    (5 : last(sum(i, 3, *(i)))),     // gives 10
    (1 : first(seq(i, 3, +(i + 1)))) // gives 2
with { first(a : b) = a; };
