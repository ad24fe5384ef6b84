process =
    (3 : fmod(8)),              // gives 2
    (3 : remainder(8)),         // gives -1
    (0 : atan2(1)),             // gives 1.5707963
    (5 : prefix(2)),            // gives 2 5
    (5 : min(2)), (5 : max(2)); // gives 2, 5
