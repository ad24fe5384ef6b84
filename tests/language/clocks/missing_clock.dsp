// differs: the reference has no clock domains.
process = _ : upsampling(sin);
// expect error on line 2
// expect message: upsampling takes its clock first, and then the 1 input of its diagram
