// differs: 2.54.9 names them after a memory address.
process = hbargraph("", 0, 1), hbargraph("[1]", 0, 2);
// ui: vgroup "unnamed_bargraphs"
// ui:   hbargraph "hbargraph0" 0 1 /unnamed_bargraphs/hbargraph0 hbargraph0
// ui:   hbargraph "hbargraph1" 0 2 [1:] /unnamed_bargraphs/hbargraph1 hbargraph1
