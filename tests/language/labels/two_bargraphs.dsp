process = hbargraph("level", 0, 1), hbargraph("level", 0, 1);
// ui: vgroup "two_bargraphs"
// ui:   hbargraph "level" 0 1 /two_bargraphs/level P1_two_bargraphs_level
// ui:   hbargraph "level" 0 1 /two_bargraphs/level P1_two_bargraphs_level
