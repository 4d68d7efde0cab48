/* What Rust cannot express: an exported thread-local, a call with any number of arguments, and non-local exits. */

#include <setjmp.h>
#include <stddef.h>

#define INTERNAL __attribute__((visibility("hidden")))

__attribute__((tls_model("initial-exec"))) __thread void *ferrocob_thread;

INTERNAL void control_set_thread(void *thread) { ferrocob_thread = thread; }

#define TIMES_4(each, n) each(n), each(n + 1), each(n + 2), each(n + 3)
#define TIMES_16(each, n) TIMES_4(each, n), TIMES_4(each, n + 4), TIMES_4(each, n + 8), TIMES_4(each, n + 12)
#define TIMES_64(each, n) TIMES_16(each, n), TIMES_16(each, n + 16), TIMES_16(each, n + 32), TIMES_16(each, n + 48)
#define TIMES_256(each) TIMES_64(each, 0), TIMES_64(each, 64), TIMES_64(each, 128), TIMES_64(each, 192)
#define POINTER(n) void *
#define ARGUMENT(n) arguments[n]

/* A callee takes as many arguments as it declares, so it is always given the most that there can be. */
INTERNAL int control_call(int (*function)(TIMES_256(POINTER)), void *const arguments[256]) {
    return function(TIMES_256(ARGUMENT));
}

/* Runs body(data), during which control_escape(*escape) makes this return at once. */
INTERNAL void control_enclose(void (*body)(void *), void *data, void **escape) {
    jmp_buf here;
    void *outer = *escape;
    if (_setjmp(here) == 0) {
        *escape = &here;
        body(data);
    }
    *escape = outer;
}

INTERNAL void control_escape(jmp_buf *escape) { _longjmp(*escape, 1); }
