// differs: the reference has no clock domains.
process = 65536 : upsampling(+(1) ~ _);
// gives 65536 131072
