process = 27 : ffunction(float cbrtf|cbrt|cbrtl(float), "math.h", ""); // gives 3
