left = 1;
right(x) = x;
// expect error
// expect message: left
// expect message: right
// expect message: -pn
