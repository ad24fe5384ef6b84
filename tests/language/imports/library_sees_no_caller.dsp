from_caller = 1;
process = library("parts/needy.lib").needy;
// expect error on line 2
// expect message: from_caller
