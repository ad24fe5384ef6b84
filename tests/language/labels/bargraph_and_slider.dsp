// Only 2.83 refuses a meter at the address of a control.
process = hslider("a", 0, 0, 1, 1) : hbargraph("a", 0, 2);
// ui: vgroup "bargraph_and_slider"
// ui:   hslider "a" 0 0 1 1 /bargraph_and_slider/a P1_bargraph_and_slider_a
// ui:   hbargraph "a" 0 2 /bargraph_and_slider/a P1_bargraph_and_slider_a
