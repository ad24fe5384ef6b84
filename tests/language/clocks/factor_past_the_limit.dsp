// differs: the reference has no clock domains.
process = 65537, _ : upsampling(mem);
// expect error on line 2, column 22
// expect message: more than the limit of 65536; use a smaller factor
