#include <fcntl.h>
#include <signal.h>
#include <stddef.h>
#include <sys/time.h>

static void tick(int number) { (void)number; }

int timer(void) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick}, NULL);
    return setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}

int nonblocking(void) { return fcntl(0, F_SETFL, O_NONBLOCK) | fcntl(1, F_SETFL, O_NONBLOCK); }
