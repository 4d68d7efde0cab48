#include <libcob.h>
#include <pthread.h>

static void *work(void *who) {
    long total = 0;
    cob_thread_init();
    for (int call = 0; call < 50000; call++)
        total = cob_call("worker", 1, &who);
    cob_thread_tidy();
    return (void *)total;
}

int main(void) {
    static char digits[] = "01234567";
    pthread_t threads[8];
    cob_init(0, NULL);
    for (int n = 0; n < 8; n++)
        pthread_create(&threads[n], NULL, work, &digits[n]);
    for (int n = 0; n < 8; n++) {
        void *total;
        pthread_join(threads[n], &total);
        printf("%ld\n", (long)total);
    }
    return cob_tidy();
}
