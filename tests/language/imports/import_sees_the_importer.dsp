import("parts/needy.lib");
from_caller = 4;
process = needy; // gives 4
