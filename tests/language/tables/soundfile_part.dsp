process = 300, 0 : soundfile("sound", 1);
// expect error on line 1
// expect message: 255
