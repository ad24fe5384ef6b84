process = 2 ^ 31; // gives -2147483648
