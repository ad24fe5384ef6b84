import("parts/one.lib");
import("parts/one.lib");
process = one, two, same; // gives 1, 2, 5
// differs: the reference does not look beside the importing library.
