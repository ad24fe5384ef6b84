// A domain that never steps does not excuse the factor of one inside it.
process = ondemand(upsampling(+(1))(1e300))(0);
