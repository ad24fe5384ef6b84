gain = button("gain");
both(x) = hgroup("c", x), hgroup("d", x);
process = hgroup("a", gain), hgroup("b", gain), both(button("argument")),
    (button("wired") <: hgroup("a", _), hgroup("b", _));
// ui: vgroup "where_it_lands"
// ui:   hgroup "a"
// ui:     button "gain" /where_it_lands/a/gain a_gain
// ui:   hgroup "b"
// ui:     button "gain" /where_it_lands/b/gain b_gain
// ui:   hgroup "c"
// ui:     button "argument" /where_it_lands/c/argument c_argument
// ui:   hgroup "d"
// ui:     button "argument" /where_it_lands/d/argument d_argument
// ui:   button "wired" /where_it_lands/wired wired
