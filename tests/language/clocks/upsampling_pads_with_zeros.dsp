// differs: the reference has no clock domains.
// The input arrives on the last step, after zeros. The output is that of the last step.
process = _ <: (2, _ : upsampling(_)), (2, _ : upsampling(mem)), (2, _ : upsampling(@(2)));
// expect out 0: 1 2 3 4 5 6 7 8
// expect out 1: 0 0 0 0 0 0 0 0
// expect out 2: 0 1 2 3 4 5 6 7
