// differs: the reference overruns its buffer, which it sizes for inputs in -1..1.
// The amount is clamped to the buffer, so the output is some earlier sample of the constant.
process(x) = 5 @ (x * 1000 : max(0)) : \(y).((y == 0) | (y == 5)); // gives 1 1 1 1 1 1 1 1
