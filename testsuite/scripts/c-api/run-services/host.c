#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <libcob.h>
#include <libcob/cobgetopt.h>

/* The runtime has a function of this name too. */
void print_version(void) { puts("the host's own version"); }

static void last_words(int signal) {
    printf("%s, %s\n", cob_get_sig_name(signal), cob_get_sig_description(signal));
    fflush(stdout);
}

static void services(void) {
    static const cob_field_attr text = {COB_TYPE_ALPHANUMERIC, 0, 0, 0, NULL};
    cob_field name = {8, (unsigned char *)"traced  ", &text};
    unsigned char symbol[20];
    char first[COB_FILE_BUFF], second[COB_FILE_BUFF];
    struct cob_time time;
    cob_call_union program;

    print_version();
    char *expanded = cob_expand_env_string((char *)"${HOME}/${UNSET_NAME:-log}");
    char *kept = cob_cache_realloc(strcpy(cob_cache_malloc(4), "abc"), 100);
    char *grown = cob_realloc(cob_strdup("def"), 4, 100);
    printf("%s %s %s %s\n", expanded, cob_getenv_direct("HOME"), kept, grown);
    cob_free(expanded);
    cob_free(grown);
    cob_cache_free(kept);
    cob_temp_name(first, ".x");
    cob_incr_temp_iteration();
    cob_temp_name(second, ".x");
    printf("%d %s\n", strcmp(first, second) != 0, strrchr(first, '.'));
    cob_set_date_from_epoch(&time, (const unsigned char *)"951827696");
    printf("%d-%d-%d %d:%d:%d weekday %d\n", time.year, time.month, time.day_of_month, time.hour, time.minute,
           time.second, time.day_of_week);
    printf("%d\n", cob_get_current_date_and_time().year > 2000);
    printf("%d %s\n", cob_encode_program_id((const unsigned char *)"1a-b", symbol, sizeof symbol, COB_FOLD_UPPER), symbol);
    cob_set_exception(COB_EC_I_O_AT_END);
    printf("%x %d %d\n", cob_get_global_ptr()->cob_exception_code, cob_last_exception_is(COB_EC_I_O),
           cob_last_exception_is(COB_EC_SIZE));

    memcpy(cob_external_addr("SHARED_WORD", 4), "ours", 4);
    cob_set_switch(3, 1);
    cob_set_runtime_option(COB_SET_RUNTIME_TRACE_FILE, stdout);
    cob_set_runtime_option(COB_SET_RUNTIME_DISPLAY_PUNCH_FILE, stdout);
    cob_ready_trace();
    program.funcvoid = cob_call_field(&name, NULL, 1, COB_FOLD_NONE);
    program.funcint();
    cob_reset_trace();
    cob_cancel_field(&name, NULL);
    printf("%d\n", cob_get_switch(3));
}

int main(int argc, char **argv) {
    static const struct option options[] = {{"end", required_argument, NULL, 'e'}, {NULL, 0, NULL, 0}};
    cob_init(argc, argv);
    if (cob_getopt_long_long(argc, argv, "e:", options, NULL, 0) == 'e' && strcmp(cob_optarg, "fatal") == 0) {
        services();
        cob_fatal_error(COB_FERROR_CANCEL);
    }
    cob_reg_sighnd(last_words);
    cob_raise(SIGTERM);
    return 0;
}
