process =
    button("b"), checkbox("c"),                             // gives 0, 0
    hslider("h", 1, 0, 2, 0.5), vslider("v", -1, -2, 2, 1), // gives 1, -1
    nentry("n", 2 + 1, 0, 10 / 2, 1),                       // gives 3
    (7 : hbargraph("hb", 0, 1)), (_ : vbargraph("vb", -1, 1)); // gives 7, 1 2
// ui: vgroup "kinds"
// ui:   button "b" /kinds/b b
// ui:   checkbox "c" /kinds/c c
// ui:   hslider "h" 1 0 2 0.5 /kinds/h h
// ui:   hbargraph "hb" 0 1 /kinds/hb hb
// ui:   nentry "n" 3 0 5 1 /kinds/n n
// ui:   vslider "v" -1 -2 2 1 /kinds/v v
// ui:   vbargraph "vb" -1 1 /kinds/vb vb
