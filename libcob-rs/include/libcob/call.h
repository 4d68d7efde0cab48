/* Calling COBOL. */

#ifndef FERROCOB_CALL_H
#define FERROCOB_CALL_H

#include <setjmp.h>
#include "field.h"

COB_BEGIN_FUNCTIONS

typedef union __cob_call_union {
    void *(*funcptr)();
    void (*funcnull)();
    cob_field *(*funcfld)();
    int (*funcint)();
    void *funcvoid;
} cob_call_union;

/* Each argument is the address of an item, or NULL for OMITTED. A program that is missing ends the run. */
int cob_call(const char *name, int argc, void **argv);
int cob_call_cobol(const char *name, int argc, ...);
int cob_call_entry(void *entry, int argc, ...);
/* cob_call, and then cob_cancel. */
int cob_func(const char *name, int argc, void **argv);
/* Returns 0 when the program does, 1 after STOP RUN and -1 after a run-time error. The process goes on, and
 * cob_last_exit_code gives the program's status. */
int cob_call_with_exception_check(const char *name, int argc, void **argv);
int cob_last_exit_code(void);
const char *cob_last_runtime_error(void);

/* The entry point of a program, or NULL, in which case cob_resolve_error says why. */
void *cob_resolve(const char *name);
const char *cob_resolve_error(void);
#define COB_FOLD_NONE 0
#define COB_FOLD_UPPER 1
#define COB_FOLD_LOWER 2
/* With `is_required`, a program that is missing ends the run. */
void *cob_resolve_cobol(const char *name, int fold_case, int is_required);
/* Ends the run with the message of cob_resolve_error. */
void cob_call_error(void) COB_A_NORETURN;
void cob_cancel(const char *name);

/* Functions to find before any program. A list of them ends with a NULL name. */
struct cob_call_struct {
    const char *cob_cstr_name;
    cob_call_union cob_cstr_call;
    cob_call_union cob_cstr_cancel; /* called with -1 */
};

/* cob_resolve_cobol and cob_cancel for the name in a field. `first` may be NULL. */
void *cob_call_field(const cob_field *name, const struct cob_call_struct *first, unsigned int is_required,
                     int fold_case);
void cob_cancel_field(const cob_field *name, const struct cob_call_struct *first);
/* Stores the name of a program's C function, and gives its length. */
int cob_encode_program_id(const unsigned char *name, unsigned char *buffer, int size, int fold_case);

/* A jump out of COBOL programs, which cob_longjmp ends as if they had returned. */
struct cobjmp_buf {
    int cbj_int[4];
    void *cbj_ptr[4];
    jmp_buf cbj_jmp_buf;
    void *cbj_ptr_rest[2];
};
void *cob_savenv(struct cobjmp_buf *buffer);
void *cob_savenv2(struct cobjmp_buf *buffer, int size);
void cob_longjmp(struct cobjmp_buf *buffer) COB_A_NORETURN;

COB_END_FUNCTIONS

#endif
