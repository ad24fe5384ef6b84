process = tgroup("tabs", button("a"));
// ui: tgroup "tabs"
// ui:   button "a" /tabs/a a
