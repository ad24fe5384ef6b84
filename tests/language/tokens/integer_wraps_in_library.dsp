// A literal that wraps is the library author's business.
import("parts/wrapping.lib");
process = wrapped; // gives 1
