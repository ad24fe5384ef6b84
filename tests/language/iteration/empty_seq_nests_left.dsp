first((a, b)) = outputs(a);
process = first(seq(i, 0, (_, _, _))); // gives 2
