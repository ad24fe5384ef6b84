process = ! <: _;
// expect error on line 1
