process = hgroup("[2] group [tooltip: about ]",
    hslider(" gain [unit:dB] [hidden][style:menu{'a':0;'b':1}] ", 0, 0, 1, 1),
    button("mid[k:v]dle"), button("nest[a:[b]c]"), button("twice[k:2][k:1][k:2]"));
// ui: hgroup "group" [2:] [tooltip:about]
// ui:   hslider "gain" 0 0 1 1 [hidden:] [style:menu{'a':0;'b':1}] [unit:dB] /group/gain gain
// ui:   button "middle" [k:v] /group/middle middle
// ui:   button "nest" [a:[b]c] /group/nest nest
// ui:   button "twice" [k:1] [k:2] /group/twice twice
