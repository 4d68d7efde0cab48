#include <libcob.h>
#include <stdio.h>
#include <unistd.h>

int flood(void);

int shout(void) {
    printf("buffered by C\n");
    return write(1, "written by C\n", 13) < 0;
}

int main(int argc, char **argv) {
    cob_init(argc, argv);
    flood();
    _exit(write(1, "back in C\n", 10) < 0);
}
