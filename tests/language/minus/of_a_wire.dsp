process = -_;
// expect error on line 1
// expect message: 0 - 
