// differs: the reference has no clock domains.
// Under a control, the past of a slow signal goes on if its own domain needs that signal anyway.
level = hslider("level", 7, 0, 9, 1);
held(x) = control(x + level', x > 2);
shared(x) = held(x), x * (level + 1);
process(x) = shared(x), (x > 0, x : ondemand(shared)), (x > 0, x : ondemand(held));
// gives 0 0 10 11, 8 16, 0 0 10 11, 8 16, 0 0 3 11
