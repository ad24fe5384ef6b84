process = vgroup("top", hgroup("in",
    button("/root"), button("./here"), button("../up"), button("../../../../far"),
    button("h:a/V:b/t:c/deep"), button("a/b"), button("x:any/odd"), button("H:a/../back")));
// ui: vgroup "paths"
// ui:   button "far" /paths/far far
// ui:   button "root" /paths/root root
// ui:   vgroup "top"
// ui:     hgroup "in"
// ui:       hgroup "a"
// ui:         vgroup "b"
// ui:           tgroup "c"
// ui:             button "deep" /paths/top/in/a/b/c/deep deep
// ui:       button "a/b" /paths/top/in/a/b b
// ui:       vgroup "any"
// ui:         button "odd" /paths/top/in/any/odd odd
// ui:       button "back" /paths/top/in/back back
// ui:       button "here" /paths/top/in/here here
// ui:     button "up" /paths/top/up up
