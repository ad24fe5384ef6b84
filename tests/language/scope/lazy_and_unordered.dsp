process = a; // gives 3
a = b + 1;
nonsense = missing : (_, _ : sin);
b = 2;
