/* The C interface of the Ferrocob runtime. It is source compatible with GnuCOBOL's header of this name.
 * `cob-config --cflags --libs` gives the flags to build with. Part of Ferrocob, under the MIT licence. */

#ifndef FERROCOB_LIBCOB_H
#define FERROCOB_LIBCOB_H

#include <setjmp.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FERROCOB 1
/* The level of GnuCOBOL that is matched. */
#define __LIBCOB_VERSION 3
#define __LIBCOB_VERSION_MINOR 2
#define __LIBCOB_VERSION_PATCHLEVEL 0
#define __LIBCOB_RELEASE 30200

#define COB_EXT_EXPORT __attribute__((visibility("default")))
#define COB_EXT_IMPORT extern
#define COB_EXPIMP extern
#define COB_A_NORETURN __attribute__((noreturn))
#define COB_UNUSED(name) ((void)(name))

typedef char cob_c8_t;
typedef signed char cob_s8_t;
typedef unsigned char cob_u8_t;
typedef short cob_s16_t;
typedef unsigned short cob_u16_t;
typedef int cob_s32_t;
typedef unsigned int cob_u32_t;
typedef long cob_sli_t;
typedef unsigned long cob_uli_t;
typedef long long cob_s64_t;
typedef unsigned long long cob_u64_t;
typedef unsigned char *cob_u8_ptr;

#define CB_FMT_LLD "%lld"
#define CB_FMT_LLU "%llu"
#define COB_MINI_BUFF 256
#define COB_SMALL_BUFF 1024
#define COB_NORMAL_BUFF 2048
#define COB_FILE_BUFF 4096
#define COB_MEDIUM_BUFF 8192
#define COB_LARGE_BUFF 16384
#define COB_MAX_DIGITS 38

/* ---- Starting and ending ---- */

/* Starts the runtime. COBOL programs see the arguments as their command line; they may be 0 and NULL. */
void cob_init(int argc, char **argv);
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

const char *libcob_version(void);
int set_libcob_version(int *major, int *minor, int *patch);

/* ---- Calling COBOL ---- */

typedef union cob_call_union {
    void *(*funcptr)(void);
    void (*funcnull)(void);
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
/* With `is_required`, a program that is missing ends the run. `fold_case` is 0, 1 for upper or 2 for lower. */
void *cob_resolve_cobol(const char *name, int fold_case, int is_required);
/* Ends the run with the message of cob_resolve_error. */
void cob_call_error(void) COB_A_NORETURN;
void cob_cancel(const char *name);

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

/* ---- Being called from COBOL ---- */

#define COB_TYPE_UNKNOWN 0x00
#define COB_TYPE_GROUP 0x01
#define COB_TYPE_BOOLEAN 0x02
#define COB_TYPE_NUMERIC 0x10
#define COB_TYPE_NUMERIC_DISPLAY 0x10
#define COB_TYPE_NUMERIC_BINARY 0x11
#define COB_TYPE_NUMERIC_PACKED 0x12
#define COB_TYPE_NUMERIC_FLOAT 0x13
#define COB_TYPE_NUMERIC_DOUBLE 0x14
#define COB_TYPE_NUMERIC_L_DOUBLE 0x15
#define COB_TYPE_NUMERIC_FP_DEC64 0x16
#define COB_TYPE_NUMERIC_FP_DEC128 0x17
#define COB_TYPE_NUMERIC_COMP5 0x1B
#define COB_TYPE_ALNUM 0x20
#define COB_TYPE_ALPHANUMERIC 0x21
#define COB_TYPE_ALPHANUMERIC_ALL 0x22
#define COB_TYPE_ALPHANUMERIC_EDITED 0x23
#define COB_TYPE_NUMERIC_EDITED 0x24
#define COB_TYPE_NATIONAL 0x40
#define COB_TYPE_NATIONAL_EDITED 0x41

#define COB_FLAG_HAVE_SIGN 0x0001
#define COB_FLAG_SIGN_SEPARATE 0x0002
#define COB_FLAG_SIGN_LEADING 0x0004
#define COB_FLAG_BLANK_ZERO 0x0008
#define COB_FLAG_JUSTIFIED 0x0010
#define COB_FLAG_BINARY_SWAP 0x0020
#define COB_FLAG_REAL_BINARY 0x0040
#define COB_FLAG_IS_POINTER 0x0080
#define COB_FLAG_NO_SIGN_NIBBLE 0x0100
#define COB_FLAG_IS_FP 0x0200
#define COB_FLAG_BINARY_TRUNC 0x0800
#define COB_FLAG_CONSTANT 0x1000

typedef struct cob_field_attr {
    unsigned short type;
    unsigned short digits;
    short scale;
    unsigned short flags;
    /* The runtime's own. It is NULL in an attribute that C makes. */
    const void *pic;
} cob_field_attr;

typedef struct cob_field {
    size_t size;
    unsigned char *data;
    const cob_field_attr *attr;
} cob_field;

#define COB_FIELD_TYPE(field) ((field)->attr->type)
#define COB_FIELD_DIGITS(field) ((field)->attr->digits)
#define COB_FIELD_SCALE(field) ((field)->attr->scale)
#define COB_FIELD_FLAGS(field) ((field)->attr->flags)
#define COB_FIELD_HAVE_SIGN(field) ((field)->attr->flags & COB_FLAG_HAVE_SIGN)
#define COB_FIELD_IS_NUMERIC(field) ((field)->attr->type & COB_TYPE_NUMERIC)

/* What the name of a file in USING passes, as it is at the CALL. Only the data of the two fields may be changed. */
typedef struct cob_file {
    const char *select_name;
    unsigned char *file_status;
    cob_field *assign;
    cob_field *record;
    size_t record_min;
    size_t record_max;
    size_t nkeys;
    int fd; /* -1 unless it is open */
} cob_file;

/* These are about the latest CALL, whose arguments count from 1. A number out of range, an OMITTED argument or a store
 * into a constant draws a warning, changes nothing, and gives -1, 0 or NULL. */
int cob_get_num_params(void);
int cob_get_param_type(int number);
int cob_get_param_size(int number);
int cob_get_param_digits(int number);
int cob_get_param_scale(int number);
int cob_get_param_sign(int number);
int cob_get_param_right(int number);
/* 0 for BY REFERENCE, 1 for a literal, 2 for BY VALUE and 3 for BY CONTENT. */
int cob_get_param_constant(int number);
void *cob_get_param_data(int number);
cob_field *cob_get_param_field(int number, const char *caller);

/* An integer is the item's digits without its decimal point: 1250 for 12.50. */
cob_s64_t cob_get_s64_param(int number);
cob_u64_t cob_get_u64_param(int number);
double cob_get_dbl_param(int number);
void cob_put_s64_param(int number, cob_s64_t value);
void cob_put_u64_param(int number, cob_u64_t value);
void cob_put_dbl_param(int number, double value);

/* Where a buffer is NULL, one is allocated for cob_free to release. Text loses its trailing spaces and gains a NUL. */
char *cob_get_picx_param(int number, void *buffer, size_t size);
void cob_put_picx_param(int number, const void *string);
/* The bytes as they are. */
void *cob_get_grp_param(int number, void *buffer, size_t size);
void cob_put_grp_param(int number, const void *bytes, size_t size);
/* As DISPLAY shows the item, and as ACCEPT would store the string. */
const char *cob_get_param_str(int number, char *buffer, size_t size);
int cob_put_param_str(int number, const char *string);

/* The same facts as structures. They are a copy, which each cob_get_global_ptr renews, and a store changes nothing. */
typedef struct cob_module {
    const char *module_name;
    cob_field **cob_procedure_params; /* NULL for OMITTED */
    unsigned char decimal_point;
    unsigned char currency_symbol;
} cob_module;

typedef struct cob_global {
    cob_module *cob_current_module; /* NULL unless a COBOL program is active */
    int cob_call_params;
} cob_global;

cob_global *cob_get_global_ptr(void);

/* The line of the latest CALL. The names of its program and source file go to the buffers that are not NULL. */
int cob_get_name_line(char *program, char *source);

/* ---- Items, at any alignment ---- */

/* comp3 is packed, comp5 is binary in the machine's order, compx is big-endian binary and pic9 is USAGE DISPLAY. */
cob_s64_t cob_get_s64_comp3(const void *item, int length);
cob_u64_t cob_get_u64_comp3(const void *item, int length);
void cob_put_s64_comp3(cob_s64_t value, void *item, int length);
void cob_put_u64_comp3(cob_u64_t value, void *item, int length);
cob_s64_t cob_get_s64_comp5(const void *item, int length);
cob_u64_t cob_get_u64_comp5(const void *item, int length);
void cob_put_s64_comp5(cob_s64_t value, void *item, int length);
void cob_put_u64_comp5(cob_u64_t value, void *item, int length);
cob_s64_t cob_get_s64_compx(const void *item, int length);
cob_u64_t cob_get_u64_compx(const void *item, int length);
void cob_put_s64_compx(cob_s64_t value, void *item, int length);
void cob_put_u64_compx(cob_u64_t value, void *item, int length);
cob_s64_t cob_get_s64_pic9(const void *item, int length);
cob_u64_t cob_get_u64_pic9(const void *item, int length);
void cob_put_s64_pic9(cob_s64_t value, void *item, int length);
void cob_put_u64_pic9(cob_u64_t value, void *item, int length);
float cob_get_comp1(const void *item);
double cob_get_comp2(const void *item);
void cob_put_comp1(float value, void *item);
void cob_put_comp2(double value, void *item);
char *cob_get_picx(const void *item, size_t length, void *buffer, size_t size);
char *cob_put_picx(void *item, size_t length, const void *string);

void cob_move(cob_field *source, cob_field *target);
int cob_cmp(cob_field *left, cob_field *right);
int cob_get_int(cob_field *field);
cob_s64_t cob_get_llint(cob_field *field);
void cob_set_int(cob_field *field, int value);
void cob_set_llint(cob_field *field, cob_s64_t value);
const char *cob_get_field_str(const cob_field *field, char *buffer, size_t size);
int cob_put_field_str(const cob_field *field, const char *string);

/* ---- Memory, messages and the environment ---- */

/* The memory is zeroed, and running out of it ends the run. */
void *cob_malloc(size_t size);
void cob_free(void *memory);
void cob_runtime_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));
void cob_runtime_hint(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Reports an error as the runtime would, and returns. */
void cob_runtime_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A copy of the value, for cob_free to release. */
char *cob_getenv(const char *name);
int cob_putenv(char *assignment);
int cob_setenv(const char *name, const char *value, int overwrite);
int cob_unsetenv(const char *name);
/* Sets the command line that COBOL programs see. The other parameters are not used. */
void *cob_command_line(int flags, int *argc, char ***argv, char ***environment, char **name);

/* ---- The screen. Lines and columns count from 0. ---- */

int cob_sys_clear_screen(void);
int cob_set_cursor_pos(int line, int column);
int cob_get_scr_cols(void);
int cob_get_scr_lines(void);
int cob_display_text(const char *text);
int cob_display_formatted_text(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A character, or the CRT STATUS of a function key. */
int cob_get_char(void);

/* ---- The external file handler ---- */

/* Numbers in these structures are big-endian. */
#define LDCOMPX2(bytes) ((unsigned)cob_get_u64_compx(bytes, 2))
#define LDCOMPX4(bytes) ((unsigned)cob_get_u64_compx(bytes, 4))
#define LDCOMPX8(bytes) cob_get_u64_compx(bytes, 8)
#define STCOMPX2(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 2)
#define STCOMPX4(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 4)
#define STCOMPX8(value, bytes) cob_put_u64_compx((cob_u64_t)(value), bytes, 8)

#define MF_MAXKEYS 64

/* One part of a key. */
typedef struct {
    unsigned char desc;
    unsigned char type;
    unsigned char pos[4];
    unsigned char len[4];
} EXTKEY;

typedef struct {
    unsigned char count[2];  /* of its parts */
    unsigned char offset[2]; /* from the start of the KDB to its first part */
    unsigned char keyFlags;
    unsigned char compFlags;
    unsigned char sparse; /* the character of SUPPRESS WHEN */
    unsigned char reserved[9];
} KDB_KEY;

#define KEY_SPARSE 0x02
#define KEY_PRIMARY 0x10
#define KEY_DUPS 0x40

/* The key definition block of an indexed file. */
typedef struct {
    unsigned char kdbLen[2];
    char filler[4];
    unsigned char nkeys[2];
    char filler2[6];
    KDB_KEY key[MF_MAXKEYS];
} KDB;

/* The file control description, as the copybook xfhfcd3 has it. */
typedef struct {
    unsigned char fileStatus[2];
    unsigned char fcdLen[2];
    unsigned char fcdVer;
    unsigned char fileOrg;
    unsigned char accessFlags;
    unsigned char openMode;
    unsigned char recordMode;
    unsigned char fileFormat, deviceFlag, lockAction, compType, blocking, idxCacheSz, percent, blockSize;
    unsigned char flags1, flags2, mvsFlags, fstatusType;
    unsigned char otherFlags;
    unsigned char transLog, lockTypes, fsFlags, confFlags, miscFlags, confFlags2;
    unsigned char lockMode;
    unsigned char fsv2Flags, idxCacheArea, fcdInternal1, fcdInternal2;
    char res3[14];
    unsigned char gcFlags;
    unsigned char nlsId[2], fsv2FileId[2], retryOpenCount[2];
    unsigned char fnameLen[2];
    unsigned char idxNameLen[2], retryCount[2];
    unsigned char refKey[2];    /* the key of reference; 0 is the prime key */
    unsigned char lineCount[2]; /* of ADVANCING */
    unsigned char useFiles, giveFiles;
    unsigned char effKeyLen[2]; /* the bytes of the key that START compares; 0 for all */
    char res5[14];
    unsigned char eop[2];
    unsigned char opt[4];
    unsigned char curRecLen[4];
    unsigned char minRecLen[4];
    unsigned char maxRecLen[4];
    unsigned char fsv2SessionId[4];
    char res6[24];
    unsigned char relByteAdrs[8];
    unsigned char maxRelKey[8];
    unsigned char relKey[8];
    void *fileHandle; /* the handler's own; NULL before OPEN */
    unsigned char *recPtr;
    char *fnamePtr;
    char *idxNamePtr;
    KDB *kdbPtr;
    void *colPtr;
    void *fileDef;
    void *dfSortPtr;
} FCD3;

#define FCD_VER_64Bit 1

/* fileOrg */
#define ORG_LINE_SEQ 0
#define ORG_SEQ 1
#define ORG_INDEXED 2
#define ORG_RELATIVE 3
#define ORG_DETERMINE 255
/* accessFlags */
#define ACCESS_SEQ 0
#define ACCESS_DUP_PRIME 1
#define ACCESS_RANDOM 4
#define ACCESS_DYNAMIC 8
#define ACCESS_USER_STAT 0x80
/* openMode */
#define OPEN_INPUT 0
#define OPEN_OUTPUT 1
#define OPEN_IO 2
#define OPEN_EXTEND 3
#define OPEN_NOT_OPEN 128
/* recordMode */
#define REC_MODE_FIXED 0
#define REC_MODE_VARIABLE 1
/* otherFlags */
#define OTH_LINE_ADVANCE 0x01
#define OTH_MULTI_REEL 0x02
#define OTH_NODETECTLOCK 0x04
#define OTH_DOLSREAD 0x08
#define OTH_EXTERNAL 0x10
#define OTH_NOT_OPTIONAL 0x20
#define OTH_OPTIONAL 0x80
/* lockMode */
#define FCD_LOCK_EXCL_LOCK 0x01
#define FCD_LOCK_AUTO_LOCK 0x02
#define FCD_LOCK_MANU_LOCK 0x04
#define FCD_LOCK_RETRY_LOCK 0x08
#define FCD_LOCK_SKIP 0x10
#define FCD_LOCK_RETRY_OPEN 0x20
#define FCD_LOCK_WRITE 0x40
#define FCD_LOCK_MULTI 0x80

/* The operations. EXTFH takes one as two bytes, the high one first. */
#define OP_GETINFO 0x0006
#define OP_CRE8_INDEX 0x0007
#define OP_FLUSH 0x000C
#define OP_UNLOCK_REC 0x000F
#define OP_OPEN_INPUT 0xFA00
#define OP_OPEN_OUTPUT 0xFA01
#define OP_OPEN_IO 0xFA02
#define OP_OPEN_EXTEND 0xFA03
#define OP_OPEN_INPUT_NOREWIND 0xFA04
#define OP_OPEN_OUTPUT_NOREWIND 0xFA05
#define OP_OPEN_INPUT_REVERSED 0xFA08
#define OP_CLOSE 0xFA80
#define OP_CLOSE_LOCK 0xFA81
#define OP_CLOSE_NO_REWIND 0xFA82
#define OP_CLOSE_REEL 0xFA84
#define OP_CLOSE_REMOVE 0xFA85
#define OP_CLOSE_NOREWIND 0xFA86
#define OP_READ_SEQ 0xFAF5
#define OP_READ_SEQ_NO_LOCK 0xFA8D
#define OP_READ_SEQ_LOCK 0xFAD8
#define OP_READ_SEQ_KEPT_LOCK 0xFAD9
#define OP_READ_PREV 0xFAF9
#define OP_READ_PREV_NO_LOCK 0xFA8C
#define OP_READ_PREV_LOCK 0xFADE
#define OP_READ_PREV_KEPT_LOCK 0xFADF
#define OP_READ_RAN 0xFAF6
#define OP_READ_RAN_NO_LOCK 0xFA8E
#define OP_READ_RAN_LOCK 0xFADA
#define OP_READ_RAN_KEPT_LOCK 0xFADB
#define OP_READ_DIR 0xFAC9
#define OP_READ_DIR_NO_LOCK 0xFA8F
#define OP_READ_DIR_LOCK 0xFAD6
#define OP_READ_DIR_KEPT_LOCK 0xFAD7
#define OP_READ_POSITION 0xFAF1
#define OP_STEP_NEXT 0xFACA
#define OP_STEP_NEXT_NO_LOCK 0xFA90
#define OP_STEP_NEXT_LOCK 0xFAD4
#define OP_STEP_NEXT_KEPT_LOCK 0xFAD5
#define OP_STEP_FIRST 0xFACC
#define OP_STEP_FIRST_NO_LOCK 0xFA92
#define OP_STEP_FIRST_LOCK 0xFAD0
#define OP_STEP_FIRST_KEPT_LOCK 0xFAD1
#define OP_WRITE 0xFAF3
#define OP_WRITE_BEFORE 0xFAE1
#define OP_WRITE_AFTER 0xFAE2
#define OP_WRITE_BEFORE_TAB 0xFAE3
#define OP_WRITE_AFTER_TAB 0xFAE4
#define OP_WRITE_BEFORE_PAGE 0xFAE5
#define OP_WRITE_AFTER_PAGE 0xFAE6
#define OP_REWRITE 0xFAF4
#define OP_START_EQ 0xFAE8
#define OP_START_EQ_ANY 0xFAE9
#define OP_START_GT 0xFAEA
#define OP_START_GE 0xFAEB
#define OP_START_LA 0xFAEC
#define OP_START_FI 0xFAED
#define OP_START_LT 0xFAFE
#define OP_START_LE 0xFAFF
#define OP_DELETE 0xFAF7
#define OP_DELETE_FILE 0xFAF8
#define OP_UNLOCK 0xFA0E
#define OP_COMMIT 0xFADC
#define OP_ROLLBACK 0xFADD

/* Carries out an operation, and sets the status in the FCD. Returns 0, or the status if that is no success. */
int EXTFH(unsigned char *operation, FCD3 *fcd);

/* ---- Micro Focus's names ---- */

typedef char *cobchar_t;
typedef cob_s8_t cobs8_t;
typedef cob_u8_t cobuns8_t;
typedef cob_s16_t cobs16_t;
typedef cob_u16_t cobuns16_t;
typedef cob_s32_t cobs32_t;
typedef cob_u32_t cobuns32_t;
typedef cob_s64_t cobs64_t;
typedef cob_u64_t cobuns64_t;

#define cobinit() cob_extern_init()
#define cobtidy() cob_tidy()
#define cobexit(status) cob_stop_run(status)
#define cobcall(name, argc, argv) cob_call(name, argc, argv)
#define cobfunc(name, argc, argv) cob_func(name, argc, argv)
#define cobcancel(name) cob_cancel(name)
#define cobsetjmp(buffer) setjmp(*(jmp_buf *)cob_savenv(buffer))
#define coblongjmp(buffer) cob_longjmp(buffer)
#define cobsavenv(buffer) cob_savenv(buffer)
#define cobsavenv2(buffer, size) cob_savenv2(buffer, size)
#define cobgetenv(name) cob_getenv(name)
#define cobputenv(assignment) cob_putenv(assignment)
/* Settings are read from the environment whenever they are needed. */
#define cobrescanenv() 0
#define cobcommandline(flags, argc, argv, environment, name) cob_command_line(flags, argc, argv, environment, name)

#define cobclear() ((void)cob_sys_clear_screen())
#define cobmove(line, column) cob_set_cursor_pos(line, column)
#define cobcols() cob_get_scr_cols()
#define coblines() cob_get_scr_lines()
#define cobaddstrc(text) cob_display_text(text)
#define cobprintf cob_display_formatted_text
#define cobgetch() cob_get_char()

#define cobget_x1_compx(d) ((cobuns8_t)cob_get_u64_compx(d, 1))
#define cobget_x2_compx(d) ((cobuns16_t)cob_get_u64_compx(d, 2))
#define cobget_x4_compx(d) ((cobuns32_t)cob_get_u64_compx(d, 4))
#define cobget_x8_compx(d) ((cobuns64_t)cob_get_u64_compx(d, 8))
#define cobget_sx1_compx(d) ((cobs8_t)cob_get_s64_compx(d, 1))
#define cobget_sx2_compx(d) ((cobs16_t)cob_get_s64_compx(d, 2))
#define cobget_sx4_compx(d) ((cobs32_t)cob_get_s64_compx(d, 4))
#define cobget_sx8_compx(d) ((cobs64_t)cob_get_s64_compx(d, 8))
#define cobget_xn_compx(d, n) cob_get_u64_compx(d, n)
#define cobget_sxn_compx(d, n) cob_get_s64_compx(d, n)
#define cobput_x1_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 1)
#define cobput_x2_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 2)
#define cobput_x4_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 4)
#define cobput_x8_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 8)
#define cobput_sx1_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 1)
#define cobput_sx2_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 2)
#define cobput_sx4_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 4)
#define cobput_sx8_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 8)
#define cobput_xn_compx(d, n, v) cob_put_u64_compx((cob_u64_t)(v), d, n)
#define cobput_sxn_compx(d, n, v) cob_put_s64_compx((cob_s64_t)(v), d, n)

#define cobget_x1_comp5(d) ((cobuns8_t)cob_get_u64_comp5(d, 1))
#define cobget_x2_comp5(d) ((cobuns16_t)cob_get_u64_comp5(d, 2))
#define cobget_x4_comp5(d) ((cobuns32_t)cob_get_u64_comp5(d, 4))
#define cobget_x8_comp5(d) ((cobuns64_t)cob_get_u64_comp5(d, 8))
#define cobget_sx1_comp5(d) ((cobs8_t)cob_get_s64_comp5(d, 1))
#define cobget_sx2_comp5(d) ((cobs16_t)cob_get_s64_comp5(d, 2))
#define cobget_sx4_comp5(d) ((cobs32_t)cob_get_s64_comp5(d, 4))
#define cobget_sx8_comp5(d) ((cobs64_t)cob_get_s64_comp5(d, 8))
#define cobget_xn_comp5(d, n) cob_get_u64_comp5(d, n)
#define cobget_sxn_comp5(d, n) cob_get_s64_comp5(d, n)
#define cobput_x1_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 1)
#define cobput_x2_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 2)
#define cobput_x4_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 4)
#define cobput_x8_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 8)
#define cobput_sx1_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 1)
#define cobput_sx2_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 2)
#define cobput_sx4_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 4)
#define cobput_sx8_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 8)
#define cobput_xn_comp5(d, n, v) cob_put_u64_comp5((cob_u64_t)(v), d, n)
#define cobput_sxn_comp5(d, n, v) cob_put_s64_comp5((cob_s64_t)(v), d, n)

#ifdef __cplusplus
}
#endif

#endif
