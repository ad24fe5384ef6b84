// differs: the reference has no clock domains.
inner = 300, _ : upsampling(mem);
process = 300, _ : upsampling(inner);
// expect error on line 2, column 18
// expect message: 90000 steps in one frame with the domains around it
