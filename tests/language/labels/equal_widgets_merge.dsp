process = button("a"), button("a"), hgroup("g", button("a")), button("h:g/a");
// ui: vgroup "equal_widgets_merge"
// ui:   button "a" /equal_widgets_merge/a equal_widgets_merge_a
// ui:   hgroup "g"
// ui:     button "a" /equal_widgets_merge/g/a g_a
