// A quotient stays a division on its way to a comparison or a rounding, whatever lies between.
x = _ + 40;
k = hslider("divisor", 41, 1, 50, 1);
process = _ <: x / 41 >= 1, int(x / k), int(max(0, x / 41 * 2) + 1), int((x / 41)'), ceil(x / -41);
// expect out 0: 1 1 1 1 1 1 1 1
// expect out 1: 1 1 1 1 1 1 1 1
// expect out 2: 3 3 3 3 3 3 3 3
// expect out 3: 0 1 1 1 1 1 1 1
// expect out 4: -1 -1 -1 -1 -1 -1 -1 -1
