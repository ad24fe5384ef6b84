unused = library("no such file.lib");
process = 1; // gives 1
