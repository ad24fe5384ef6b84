// Only a copy.
process = _;
