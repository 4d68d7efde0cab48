#include <stdio.h>
#include <sys/stat.h>

int which(int handle) {
    struct stat opened, named;
    if (fstat(handle, &opened) == 0 && stat("keyed", &named) == 0 && opened.st_ino == named.st_ino)
        puts("the file itself");
    else
        printf("handle %d\n", handle);
    return 0;
}

int prefix(const char *text, const void *skipped, int length) { return skipped ? 0 : printf("%.*s ", length, text); }
