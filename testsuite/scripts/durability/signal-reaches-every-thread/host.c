#include <libcob.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

int worker(const char *, volatile char *);

static const char letters[] = "abc";
static volatile char is_ready[3];

static void *run(void *letter) {
    cob_thread_init();
    worker(letter, &is_ready[(const char *)letter - letters]);
    return NULL;
}

int main(int argc, char **argv) {
    cob_init(argc, argv);
    for (int each = 0; each < 3; each++) pthread_create(&(pthread_t){0}, NULL, run, (void *)&letters[each]);
    for (int patience = 0; patience < 500 && !(is_ready[0] && is_ready[1] && is_ready[2]); patience++) usleep(2000);
    usleep(50000);
    raise(SIGTERM);
    for (;;) pause();
}
