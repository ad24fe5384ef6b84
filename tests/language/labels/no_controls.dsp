process = _;
// ui: vgroup "no_controls"
