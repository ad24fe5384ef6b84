import("parts/needy.lib");
needy = 2;
process = needy;
// expect error on line 2
// expect message: needy
