/* The functions of libcob.h that Rust cannot define: they take any number of arguments, or a jmp_buf. */

#include <stdarg.h>

#include "libcob.h"

#define MOST_ARGUMENTS 256
#define LONGEST_MESSAGE 2048

int ferrocob_call_entry(void *entry, int argc, void **argv);
void ferrocob_report(const char *message, int is_error);
void ferrocob_display_list(int device, int ends_line, int count, cob_field **fields);
void *ferrocob_top_frame(void);
void ferrocob_abandon_frames(void *survivor);

/* Declares `argv`, with the `argc` pointers that follow that parameter. The callee refuses a count that is too large. */
#define COLLECT_ARGUMENTS()                                                                                            \
    void *argv[MOST_ARGUMENTS];                                                                                        \
    va_list list;                                                                                                      \
    va_start(list, argc);                                                                                              \
    for (int index = 0; index < argc && argc <= MOST_ARGUMENTS; index++)                                               \
        argv[index] = va_arg(list, void *);                                                                            \
    va_end(list)

/* Declares `message`, made from `format` and what follows that parameter. */
#define FORMAT_MESSAGE()                                                                                               \
    char message[LONGEST_MESSAGE];                                                                                     \
    va_list list;                                                                                                      \
    va_start(list, format);                                                                                            \
    vsnprintf(message, sizeof message, format, list);                                                                  \
    va_end(list)

int cob_call_cobol(const char *name, int argc, ...) {
    COLLECT_ARGUMENTS();
    return cob_call(name, argc, argv);
}

int cob_call_entry(void *entry, int argc, ...) {
    COLLECT_ARGUMENTS();
    return ferrocob_call_entry(entry, argc, argv);
}

void cob_runtime_warning(const char *format, ...) {
    FORMAT_MESSAGE();
    ferrocob_report(message, 0);
}

void cob_runtime_warning_external(const char *function, int is_about_cobol, const char *format, ...) {
    COB_UNUSED(is_about_cobol);
    FORMAT_MESSAGE();
    cob_runtime_warning("%s: %s", function && *function ? function : "unknown caller", message);
}

void cob_display(int device, int ends_line, int count, ...) {
    cob_field *fields[count > 0 ? count : 1];
    va_list list;
    va_start(list, count);
    int collected = 0;
    while (collected < count)
        fields[collected++] = va_arg(list, cob_field *);
    va_end(list);
    ferrocob_display_list(device, ends_line, collected, fields);
}

void cob_runtime_hint(const char *format, ...) {
    FORMAT_MESSAGE();
    fprintf(stderr, "note: %s\n", message);
}

void cob_runtime_error(const char *format, ...) {
    FORMAT_MESSAGE();
    ferrocob_report(message, 1);
}

int cob_display_formatted_text(const char *format, ...) {
    FORMAT_MESSAGE();
    return cob_display_text(message);
}

void *cob_savenv(struct cobjmp_buf *buffer) {
    buffer->cbj_ptr[0] = ferrocob_top_frame();
    return buffer->cbj_jmp_buf;
}

void *cob_savenv2(struct cobjmp_buf *buffer, int size) {
    COB_UNUSED(size);
    return cob_savenv(buffer);
}

void cob_longjmp(struct cobjmp_buf *buffer) {
    ferrocob_abandon_frames(buffer->cbj_ptr[0]);
    longjmp(buffer->cbj_jmp_buf, 1);
}
