#include <stdio.h>

int doubles(double first, double second) { return printf("%g %g\n", first, second) < 0; }
int floats(float first, float second) { return doubles(first, second); }
