l = library("parts/needy.lib");
process = l[from_caller = 3;].needy; // gives 3
