k = 2.9;
process = par(i, 2, button("a%i"), button("b%{i}x"), button("c%3i."), button("d%9i")),
    button("e%k"), button("50% f %"), par(i, 2, hgroup("g%i", button("x")));
// ui: vgroup "substitution"
// ui:   button "50% f %" /substitution/50%_f_% 50_f
// ui:   button "a0" /substitution/a0 a0
// ui:   button "a1" /substitution/a1 a1
// ui:   button "b0x" /substitution/b0x b0x
// ui:   button "b1x" /substitution/b1x b1x
// ui:   button "c  0." /substitution/c__0. c_0
// ui:   button "c  1." /substitution/c__1. c_1
// ui:   button "d   0" /substitution/d___0 d_0
// ui:   button "d   1" /substitution/d___1 d_1
// ui:   button "e2" /substitution/e2 e2
// ui:   hgroup "g0"
// ui:     button "x" /substitution/g0/x g0_x
// ui:   hgroup "g1"
// ui:     button "x" /substitution/g1/x g1_x
