#include <signal.h>
#include <stdio.h>

int take(int narrow, int usual, int literal, const char *wide) {
    printf("%d %d %d %.12s\n", narrow, usual, literal, wide);
    return 65536 + 5;
}

int fail(const char *kind) { return *kind == 'a' ? *(volatile int *)8 : raise(SIGFPE); }
