process(x) = attach(x, x : hbargraph("shown", 0, 1)), (button("dropped") : !); // gives 1 2 3
// ui: vgroup "attach"
// ui:   hbargraph "shown" 0 1 /attach/shown shown
