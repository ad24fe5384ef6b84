e = environment { cutoff = 1; };
process = e.cutof;
// expect error on line 2
// expect message: cutoff
