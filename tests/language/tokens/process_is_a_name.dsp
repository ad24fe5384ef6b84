f(process) = process + 1;
process = f(1), (process with { process = 5; }); // gives 2, 5
