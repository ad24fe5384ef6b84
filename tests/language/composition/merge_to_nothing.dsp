process = _ :> 1;
// expect error on line 1
