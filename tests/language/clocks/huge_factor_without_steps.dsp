// A domain that never steps does not excuse the factor of one inside it.
process = ondemand(upsampling(+(1))(1e300))(0);
// expect error on line 2, column 20
// expect message: 1e+300 steps in one frame
