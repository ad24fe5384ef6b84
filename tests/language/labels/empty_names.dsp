process = hgroup("", button(""), vgroup("[k:v]", checkbox("[1]")));
// ui: hgroup "empty_names"
// ui:   button "0x00" /empty_names/0x00 P0_empty_names
// ui:   vgroup "0x00" [k:v]
// ui:     checkbox "0x00" [1:] /empty_names/0x00/0x00 P1_empty_names
