// Two channels change places, and one is scaled.
process(left, right) = right, left * 0.5;
