#include <libcob.h>

static struct cobjmp_buf landing;

int escape(void) { coblongjmp(&landing); }

int main(int argc, char **argv) {
    void *plain[] = {"plain"}, *stop[] = {"stop"}, *fail[] = {"fail"};
    cob_init(argc, argv);
    printf("%d\n", cob_call("tally", 1, plain));
    printf("%d\n", cob_call_entry(cob_resolve("tally"), 1, "entry"));
    printf("%d\n", cob_func("tally", 1, plain));
    if (cobsetjmp(&landing) == 0)
        cob_call_cobol("tally", 1, "jump");
    int outcome = cob_call_with_exception_check("tally", 1, stop);
    printf("outcome %d, status %d\n", outcome, cob_last_exit_code());
    outcome = cob_call_with_exception_check("tally", 1, fail);
    printf("outcome %d: %s\n", outcome, cob_last_runtime_error());
    printf("%s\n", cob_resolve("absent") == NULL && cob_resolve_error() ? "absent is not resolved" : "?");
    return cob_tidy();
}
