/* The active programs and the latest CALL, as structures. A member without a comment or an evident meaning is zero. */

#ifndef FERROCOB_GLOBAL_H
#define FERROCOB_GLOBAL_H

#include "call.h"
#include "file.h"

COB_BEGIN_FUNCTIONS

enum cob_statement {
    STMT_UNKNOWN,
#define COB_STATEMENT(id, name) id,
#include "statement.def"
#undef COB_STATEMENT
    STMT_MAX_ENTRY
};
enum cob_module_type { COB_MODULE_TYPE_PROGRAM, COB_MODULE_TYPE_FUNCTION };

#define COB_DISPLAY_SIGN_ASCII 0
#define COB_DISPLAY_SIGN_EBCDIC 1
#define COB_XML_XMLNSS 1
/* The parts of module_stmt: a line, and the number of its file in module_sources. */
#define COB_GET_LINE_NUM(statement) ((statement) & 0xFFFFF)
#define COB_GET_FILE_NUM(statement) ((statement) >> 20 & 0xFFF)
#define COB_SET_LINE_FILE(line, file) ((unsigned int)(file) << 20 | (line))

/* C that began as GnuCOBOL's output declares these. The runtime does not use them. */
struct cob_frame {
    void *return_address_ptr;
    unsigned int perform_through, return_address_num;
};
typedef union __cob_content {
    unsigned char data[8];
    cob_s64_t datall;
    cob_u64_t dataull;
    int dataint;
} cob_content;

/* A store into the module of a COBOL program changes nothing. */
typedef struct cob_module {
    struct cob_module *next;          /* its caller's */
    cob_field **cob_procedure_params; /* the arguments of its latest CALL; NULL for OMITTED */
    const char *module_name, *module_formatted_date, *module_source;
    cob_call_union module_entry, module_cancel;
    const unsigned char *collating_sequence;
    cob_field *crt_status, *cursor_pos;
    unsigned int *module_ref_count;
    const char **module_path;
    unsigned int module_active, module_date, module_time, module_type, module_param_cnt, module_returning;
    int module_num_params; /* how many arguments it was called with */
    unsigned char ebcdic_sign, decimal_point, currency_symbol, numeric_separator;
    unsigned char flag_filename_mapping, flag_binary_truncate, flag_pretty_display, flag_host_sign;
    unsigned char flag_no_phys_canc, flag_main, flag_fold_call, flag_exit_program;
    unsigned char flag_did_cancel, flag_dump_ready, flag_debug_trace, unused[1];
    unsigned int module_stmt;
    const char **module_sources;
    cob_field *xml_code, *xml_event, *xml_information, *xml_namespace, *xml_nnamespace, *xml_namespace_prefix;
    cob_field *xml_nnamespace_prefix, *xml_ntext, *xml_text, *json_code, *json_status;
    const char *gc_version;
    unsigned char xml_mode;
    void *frame_ptr;
    const char *section_name, *paragraph_name;
    enum cob_statement statement;
} cob_module;

typedef struct cob_global {
    cob_file *cob_error_file;       /* the latest with which a function of file.h failed */
    cob_module *cob_current_module; /* NULL unless a program is active */
    enum cob_statement last_exception_statement;
    const char *last_exception_id, *last_exception_section, *last_exception_paragraph;
    const char *cob_main_argv0;
    char *cob_locale, *cob_locale_orig, *cob_locale_ctype, *cob_locale_collate, *cob_locale_messages;
    char *cob_locale_monetary, *cob_locale_numeric, *cob_locale_time;
    int cob_exception_code; /* as in exception.def; C may set it to 0 before a statement, and test it after */
    int cob_call_params;    /* of the latest CALL; C sets it for a program that it calls directly */
    int cob_initial_external;
    unsigned int last_exception_line, cob_got_exception, cob_screen_initialized, cob_physical_cancel;
    unsigned char *cob_term_buff;
    int cob_accept_status, cob_max_y, cob_max_x;
    unsigned int cob_stmt_exception, cob_debugging_mode;
} cob_global;

/* Each thread has one, which stays up to date until cob_tidy. */
#define cob_get_global_ptr ferrocob_global
cob_global *cob_get_global_ptr(void);

/* C may be a module itself. Entering makes one, if `*module` is NULL, and it is current until it is left. Its
 * collating_sequence and ebcdic_sign then hold for the functions of field.h. `starts_runtime` spares cob_init. */
void cob_module_enter(cob_module **module, cob_global **global, int starts_runtime);
int cob_module_global_enter(cob_module **module, cob_global **global, int starts_runtime, int entry,
                            const unsigned int *unused);
void cob_module_leave(cob_module *module);
void cob_module_free(cob_module **module);
/* CALL of module_name will find module_entry, and CANCEL will call module_cancel with -1. */
void cob_set_cancel(cob_module *module);

COB_END_FUNCTIONS

#endif
