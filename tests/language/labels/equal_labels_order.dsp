process = button("g"), vgroup("g", button("a")), tgroup("g", button("b")),
    hbargraph("m", 0, 2), hbargraph("m", 0, 1);
// ui: vgroup "equal_labels_order"
// ui:   tgroup "g"
// ui:     button "b" /equal_labels_order/g/b b
// ui:   vgroup "g"
// ui:     button "a" /equal_labels_order/g/a a
// ui:   button "g" /equal_labels_order/g g
// ui:   hbargraph "m" 0 2 /equal_labels_order/m P4_equal_labels_order_m
// ui:   hbargraph "m" 0 1 /equal_labels_order/m P4_equal_labels_order_m
