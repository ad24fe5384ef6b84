process = button("a\[b\]"), button("c[k\:x:v\]]");
// ui: vgroup "escapes"
// ui:   button "a[b]" /escapes/a_b_ a_b
// ui:   button "c" [k:x:v]] /escapes/c c
