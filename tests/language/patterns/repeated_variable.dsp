same(x, x) = 1;
same(x, y) = 0;
process = same(2, 2), same(2, 3), same(_ + 1, _ + 1), same(_ + 1, 1 + _); // gives 1, 0, 1, 0
