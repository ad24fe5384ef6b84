process(x) = if x > 0 then 1 else 0;
// expect error on line 1
// expect message: select2
