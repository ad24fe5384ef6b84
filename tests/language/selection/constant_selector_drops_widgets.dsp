process = select2(1, button("dropped"), button("kept"));
// ui: vgroup "constant_selector_drops_widgets"
// ui:   button "kept" /constant_selector_drops_widgets/kept kept
