#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int fdatasync(int descriptor) {
    char link[32], path[4096] = "";
    struct stat found;
    sprintf(link, "/proc/self/fd/%d", descriptor);
    if (readlink(link, path, sizeof path - 1) < 0 || fstat(descriptor, &found)) return -1;
    printf(S_ISDIR(found.st_mode) ? "%s/\n" : "%s, %ld bytes\n", strrchr(path, '/') + 1, (long)found.st_size);
    return 0;
}

int fsync(int descriptor) { return fdatasync(descriptor); }
