process = hgroup("g", button("a")), hgroup("g", button("b")), vgroup("g", button("c")),
    hgroup("g[k:v]", button("d"));
// ui: vgroup "groups_merge"
// ui:   vgroup "g"
// ui:     button "c" /groups_merge/g/c c
// ui:   hgroup "g"
// ui:     button "a" /groups_merge/g/a a
// ui:     button "b" /groups_merge/g/b b
// ui:   hgroup "g" [k:v]
// ui:     button "d" /groups_merge/g/d d
