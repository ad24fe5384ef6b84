process = button("a-b"), button("a+b"), button("__x__"), hgroup("", button("c")),
    hgroup("g", hgroup("", button("c"))), hgroup("h", button("é")), hgroup("i", button("è"));
// ui: vgroup "short_names_collide"
// ui:   hgroup "0x00"
// ui:     button "c" /short_names_collide/0x00/c short_names_collide_c
// ui:   button "__x__" /short_names_collide/__x__ _x
// ui:   button "a+b" /short_names_collide/a+b P2_short_names_collide_a_b
// ui:   button "a-b" /short_names_collide/a-b P3_short_names_collide_a_b
// ui:   hgroup "g"
// ui:     hgroup "0x00"
// ui:       button "c" /short_names_collide/g/0x00/c g_c
// ui:   hgroup "h"
// ui:     button "é" /short_names_collide/h/é h_
// ui:   hgroup "i"
// ui:     button "è" /short_names_collide/i/è i_
