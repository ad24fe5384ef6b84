process = \(0).(1);
// expect error on line 1
