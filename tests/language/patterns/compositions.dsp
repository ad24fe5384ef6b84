f((a, b)) = 1;
f(a : b) = 2;
f(a <: b) = 3;
f(a :> b) = 4;
f(a ~ b) = 5;
f(hgroup("g", a)) = 6;
f(x) = 0;
process =
    f((_, _)), f(_ : sin), f(_ <: +), f(_ :> _), f(+ ~ _), // gives 1, 2, 3, 4, 5
    f(hgroup("g", _)), f(hgroup("other", _)), f(vgroup("g", _)); // gives 6, 0, 0
