process = _, _ <: _, _, _;
// expect error on line 1
// expect message: multiple
