process = button("a"), button("[2]x"), button("[1]z"), button("[10]y"), button("B"),
    hgroup("C", button("in"));
// ui: vgroup "order"
// ui:   button "B" /order/B B
// ui:   hgroup "C"
// ui:     button "in" /order/C/in in
// ui:   button "y" [10:] /order/y y
// ui:   button "z" [1:] /order/z z
// ui:   button "x" [2:] /order/x x
// ui:   button "a" /order/a a
