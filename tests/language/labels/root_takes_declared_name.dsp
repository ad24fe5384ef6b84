declare name "My synth";
process = button("a");
// ui: vgroup "My synth"
// ui:   button "a" /My_synth/a a
