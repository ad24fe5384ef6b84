process = button("two
lines");
// ui: vgroup "string_spans_lines"
// ui:   button "two lines" /string_spans_lines/two_lines two_lines
