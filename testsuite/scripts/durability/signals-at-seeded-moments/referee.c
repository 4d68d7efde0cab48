/* Runs the writer, sends it a signal, and compares each file with what it must hold. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum kind { FIXED, VARYING, LINES, SLOTS, LISTING, KINDS };
static const char *const names[] = {"fixed", "varying", "lines", "slots", "listing"};
static const int signals[] = {SIGHUP,  SIGINT,  SIGQUIT,   SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE,
                              SIGUSR1, SIGSEGV, SIGUSR2,   SIGPIPE, SIGALRM, SIGTERM, SIGXCPU, SIGVTALRM,
                              SIGPROF, SIGIO,   SIGSTKFLT, SIGPWR,  SIGSYS,  SIGKILL, SIGKILL, SIGKILL, SIGKILL};
#define SIGNALS (int)(sizeof signals / sizeof *signals)

static size_t record(enum kind kind, long serial, const char *text, char *out) {
    size_t header = kind == VARYING ? 4 : kind == SLOTS ? 8 : 0, width = kind == VARYING ? 1 + serial % 9 : 9;
    memset(out, 0, header);
    out[kind == VARYING] = width;
    memcpy(out + header, text, width);
    out[header + width] = '\n';
    return header + width + (kind == LINES || kind == LISTING);
}

/* How many records are as they must be. Only the last slot may still wait for its REWRITE. */
static long count(enum kind kind, int *has_more) {
    FILE *file = fopen(names[kind], "r");
    for (long serial = 1;; serial++) {
        char text[24], wanted[24], found[24];
        sprintf(text, "%09ld", serial);
        size_t length = record(kind, serial, text, wanted), got = fread(found, 1, length, file);
        if (got == length && !memcmp(wanted, found, length)) continue;
        int is_unsettled = kind == SLOTS && got == length && !memcmp(found + 8, "unsettled", 9);
        *has_more = is_unsettled ? getc(file) != EOF : got > 0;
        fclose(file);
        return serial - 1;
    }
}

static long committed(void) {
    FILE *file = fopen("errors", "r");
    long latest = 0;
    while (file && fscanf(file, "%ld", &latest) == 1) {}
    if (file) fclose(file);
    return latest;
}

static int trial(int number, int is_piped) {
    int ends[2], status, is_sound = 1;
    unlink("lines");
    unlink("errors");
    if (pipe(ends)) exit(2);
    pid_t writer = fork();
    if (writer == 0) {
        for (int each = 1; each < NSIG; each++) signal(each, SIG_DFL);
        dup2(is_piped ? ends[1] : creat("listing", 0644), 1);
        dup2(creat("errors", 0644), 2);
        _exit(execl("./writer", "writer", (char *)0));
    }
    close(ends[1]);
    pid_t reader = is_piped ? fork() : -1;
    if (reader == 0) {
        dup2(ends[0], 0);
        dup2(creat("listing", 0644), 1);
        _exit(execlp("cat", "cat", (char *)0));
    }
    close(ends[0]);
    while (committed() == 0) usleep(500);
    usleep(rand() % 20000);
    kill(writer, number);
    if (number != SIGKILL && rand() % 4 == 0) kill(writer, SIGTERM);
    waitpid(writer, &status, 0);
    if (is_piped) waitpid(reader, NULL, 0);
    int has_more;
    long displayed = count(LISTING, &has_more);
    for (enum kind kind = 0; kind < KINDS; kind++) {
        long whole = count(kind, &has_more);
        if (number == SIGKILL ? whole < committed() : has_more || whole < displayed || whole > displayed + 1) {
            printf("%s has %ld records%s, and %ld were displayed\n", names[kind], whole, has_more ? " and junk" : "", displayed);
            is_sound = 0;
        }
    }
    return is_sound && WIFSIGNALED(status) && (WTERMSIG(status) == number || WTERMSIG(status) == SIGTERM);
}

int main(int argc, char **argv) {
    srand(atoi(argv[argc - 1]));
    for (int round = 0; round < atoi(argv[1]); round++) {
        int choice = round % (SIGNALS + 1);
        int number = choice < SIGNALS ? signals[choice] : SIGRTMIN + rand() % (SIGRTMAX - SIGRTMIN + 1);
        if (!trial(number, rand() % 2)) return printf("trial %d, signal %d\n", round, number), 1;
    }
    puts("nothing was lost or repeated");
}
