left = right * 0.5;
right = left + 1;
process = left;
// expect error
// expect message: itself
