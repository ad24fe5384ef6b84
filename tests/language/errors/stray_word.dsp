s// A key was pressed before this comment.
process = 1;
// expect error on line 1, column 1
// expect message: stray
