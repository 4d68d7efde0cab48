/* Starting and ending, settings, errors, memory, the environment and the clock. */

#ifndef FERROCOB_RUN_H
#define FERROCOB_RUN_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

/* ---- Starting and ending ---- */

/* Starts the runtime. COBOL programs see the arguments as their command line; they may be 0 and NULL. */
void cob_init(int argc, char **argv);
/* The same. GnuCOBOL does not then look for programs in the executable; this runtime always does. */
void cob_init_nomain(int argc, char **argv);
/* The same, without a command line. */
int cob_extern_init(void);
int cob_is_initialized(void);
/* Runs the exit procedures, closes the files and cancels the programs. Returns 0, or 1 if a file lost records. */
int cob_tidy(void);
/* The same, and then ends the process. */
void cob_stop_run(int status) COB_A_NORETURN;

/* Gives the calling thread a run unit of its own, with its own copy of each program compiled with -freentrant. */
int cob_thread_init(void);
/* Ends that run unit, as cob_tidy ends the one of the process. */
int cob_thread_tidy(void);

/* ---- Settings ---- */

enum cob_runtime_option_switch {
    COB_SET_RUNTIME_TRACE_FILE = 0,
    COB_SET_RUNTIME_DISPLAY_PRINTER_FILE = 1,
    COB_SET_RUNTIME_RESCAN_ENV = 2,
    COB_SET_RUNTIME_DISPLAY_PUNCH_FILE = 3,
    COB_SET_RUNTIME_DUMP_FILE = 4
};

/* Sends a kind of output to a FILE, which stays the caller's to close. NULL gives the choice back to the settings.
 * There is nothing to rescan, since a setting is read from the environment whenever it is needed. */
void cob_set_runtime_option(enum cob_runtime_option_switch option, void *stream);
void *cob_get_runtime_option(enum cob_runtime_option_switch option);
/* Reads the configuration file again. Returns 0, or -1 after a message, with the settings as they were. */
int cob_load_config(void);
/* What `cobcrun --runtime-config` shows. */
void print_runtime_conf(void);
int cob_get_switch(int number);
void cob_set_switch(int number, int is_on);
void cob_ready_trace(void);
void cob_reset_trace(void);

/* ---- Messages, errors and signals ---- */

void cob_runtime_warning(const char *format, ...) COB_A_FORMAT12;
/* The warning starts with the name of the function that gives it. */
void cob_runtime_warning_external(const char *function, int is_about_cobol, const char *format, ...) COB_A_FORMAT34;
void cob_runtime_hint(const char *format, ...) COB_A_FORMAT12;
/* Reports an error as the runtime would, and returns. */
void cob_runtime_error(const char *format, ...) COB_A_FORMAT12;

enum cob_fatal_error {
    COB_FERROR_NONE,
    COB_FERROR_CANCEL,
    COB_FERROR_INITIALIZED,
    COB_FERROR_CODEGEN,
    COB_FERROR_CHAINING,
    COB_FERROR_STACK,
    COB_FERROR_GLOBAL,
    COB_FERROR_MEMORY,
    COB_FERROR_MODULE,
    COB_FERROR_RECURSIVE,
    COB_FERROR_SCR_INP,
    COB_FERROR_FILE,
    COB_FERROR_FUNCTION,
    COB_FERROR_FREE,
    COB_FERROR_XML,
    COB_FERROR_JSON
};

/* These end the run with a run-time error. */
void cob_fatal_error(enum cob_fatal_error error) COB_A_NORETURN;
void cob_stop_error(void) COB_A_NORETURN;

enum cob_exception_id {
    COB_EC_ZERO,
#define COB_EXCEPTION(code, id, name, is_fatal) id,
#include "exception.def"
#undef COB_EXCEPTION
    COB_EC_MAX
};

/* COB_EC_ZERO clears the last exception. */
void cob_set_exception(int id);
/* An id such as COB_EC_SIZE stands for its whole family. */
int cob_last_exception_is(int id);

/* Writes the active programs to a FILE. A positive count keeps so many of the innermost, a negative one of the
 * outermost. */
void cob_stack_trace(void *stream);
void cob_backtrace(void *stream, int count);

/* The handler is called when a signal ends the run, once the files are safe. */
void cob_reg_sighnd(void (*handler)(int));
void cob_raise(int signal);
const char *cob_get_sig_name(int signal);
const char *cob_get_sig_description(int signal);

/* ---- Memory. It is zeroed, and running out of it ends the run. ---- */

void *cob_malloc(size_t size);
void *cob_fast_malloc(size_t size);
void *cob_realloc(void *memory, size_t old_size, size_t size);
char *cob_strdup(const char *string);
void cob_free(void *memory);
/* What is left of these at the end of the run unit is released then. */
void *cob_cache_malloc(size_t size);
void *cob_cache_realloc(void *memory, size_t size);
void cob_cache_free(void *memory);
/* The storage of an EXTERNAL item. Its first use sets cob_initial_external in cob_global. */
void *cob_external_addr(const char *name, int size);

/* ---- The environment ---- */

/* A copy of the value, for cob_free to release. */
char *cob_getenv(const char *name);
/* The value itself. */
char *cob_getenv_direct(const char *name);
/* A copy, for cob_free, with ${NAME}, ${NAME:-default} and $$ replaced. */
char *cob_expand_env_string(const char *text);
int cob_putenv(char *assignment);
int cob_setenv(const char *name, const char *value, int overwrite);
int cob_unsetenv(const char *name);
/* Sets the command line that COBOL programs see. The other parameters are not used. */
char *cob_command_line(int flags, int *argc, char ***argv, char ***environment, char **name);
/* Stores the path for a temporary file, which is the same until cob_incr_temp_iteration. `extension` may be NULL. */
void cob_temp_name(char *path, const char *extension);
void cob_incr_temp_iteration(void);

/* ---- The clock ---- */

struct cob_time {
    int year;
    int month;
    int day_of_month;
    int day_of_week; /* 1 is Monday */
    int day_of_year;
    int hour;
    int minute;
    int second;
    int nanosecond;
    int offset_known;
    int utc_offset; /* in minutes */
    int is_daylight_saving_time;
};

/* The system's time, whatever COB_CURRENT_DATE says. */
struct cob_time cob_get_current_date_and_time(void);
/* From the digits of the seconds since 1970, in UTC. Returns 0, or 1 if they are not that. */
int cob_set_date_from_epoch(struct cob_time *time, const unsigned char *seconds);

COB_END_FUNCTIONS

#endif
