gain = 2;
process = *(gain);
