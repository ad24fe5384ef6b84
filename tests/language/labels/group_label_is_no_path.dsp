process = hgroup("v:a/b", vgroup("../c", button("x")));
// ui: hgroup "v:a/b"
// ui:   vgroup "../c"
// ui:     button "x" /v:a/b/../c/x x
