e = environment { pi = 3; };
process = -e.pi;
// expect error on line 2
// expect message: 0 - e.pi
