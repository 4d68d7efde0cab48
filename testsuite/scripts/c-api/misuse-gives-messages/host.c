#include <libcob.h>
#include <pthread.h>
#include <string.h>

int plain(void), again(void), runaway(void);

static void *elsewhere(void *unused) {
    cob_thread_init();
    plain();
    return unused;
}

int main(int argc, char **argv) {
    pthread_t thread;
    if (!strcmp(argv[1], "early"))
        return plain();
    cob_init(argc, argv);
    if (!strcmp(argv[1], "count"))
        return cob_call("plain", -1, NULL);
    if (!strcmp(argv[1], "again"))
        return again();
    if (!strcmp(argv[1], "runaway"))
        return runaway();
    plain();
    pthread_create(&thread, NULL, elsewhere, NULL);
    return pthread_join(thread, NULL);
}
