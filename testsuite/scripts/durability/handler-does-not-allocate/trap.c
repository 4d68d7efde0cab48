#include <signal.h>
#include <stddef.h>
#include <unistd.h>

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t), __libc_free(void *);

static volatile int is_sprung;

static void check(void) {
    if (is_sprung) _exit(99);
}

void *malloc(size_t size) { return check(), __libc_malloc(size); }
void *calloc(size_t count, size_t size) { return check(), __libc_calloc(count, size); }
void *realloc(void *old, size_t size) { return check(), __libc_realloc(old, size); }
void free(void *old) { check(), __libc_free(old); }

int spring(void) {
    is_sprung = 1;
    return raise(SIGUSR2);
}
