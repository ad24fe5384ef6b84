// differs: modulation came with 2.83.
process = ["a": 7 -> button("a") + button("b")]; // gives 7
// ui: vgroup "replaced_widget_goes"
// ui:   button "b" /replaced_widget_goes/b b
