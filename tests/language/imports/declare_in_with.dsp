process = 1 with { declare key "value"; };
// expect error on line 1
