#include <stdio.h>

int counter(void) {
    static int calls;
    return printf("C call %d\n", ++calls);
}
