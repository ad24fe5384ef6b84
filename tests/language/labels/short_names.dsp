process = hgroup("a", hgroup("x", button("gain")), button("only")),
    hgroup("b", hgroup("x", button("gain")), hgroup("y", button("gain")));
// ui: vgroup "short_names"
// ui:   hgroup "a"
// ui:     button "only" /short_names/a/only only
// ui:     hgroup "x"
// ui:       button "gain" /short_names/a/x/gain a_x_gain
// ui:   hgroup "b"
// ui:     hgroup "x"
// ui:       button "gain" /short_names/b/x/gain b_x_gain
// ui:     hgroup "y"
// ui:       button "gain" /short_names/b/y/gain y_gain
