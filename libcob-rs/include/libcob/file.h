/* Files. C gets a cob_file for the name of a file in USING, or describes one of its own: cob_file_malloc gives it
 * zeroed, and cob_open reads the description. A statement that fails only sets the status. */

#ifndef FERROCOB_FILE_H
#define FERROCOB_FILE_H

#include "extfh.h"
#include "field.h"

COB_BEGIN_FUNCTIONS

enum cob_file_org {
    COB_ORG_SEQUENTIAL,
    COB_ORG_LINE_SEQUENTIAL,
    COB_ORG_RELATIVE,
    COB_ORG_INDEXED,
    COB_ORG_SORT,
    COB_ORG_MAX,
    COB_ORG_MESSAGE
};
enum cob_file_access_mode { COB_ACCESS_UNDEFINED, COB_ACCESS_SEQUENTIAL, COB_ACCESS_DYNAMIC, COB_ACCESS_RANDOM };
enum cob_open_mode { COB_OPEN_CLOSED, COB_OPEN_INPUT, COB_OPEN_OUTPUT, COB_OPEN_I_O, COB_OPEN_EXTEND, COB_OPEN_LOCKED };

#define COB_FILE_VERSION 1
#define COB_FILE_MODE 0666
#define COB_MAX_KEYCOMP 8
#define MAX_FILE_KEYS 255
#define MAX_FD_RECORD (64 * 1024 * 1024)
#define MAX_FD_RECORD_IDX 65535

/* flag_select_features */
#define COB_SELECT_FILE_STATUS (1U << 0)
#define COB_SELECT_EXTERNAL (1U << 1)
#define COB_SELECT_LINAGE (1U << 2)
#define COB_SELECT_SPLITKEY (1U << 3)
#define COB_SELECT_STDIN (1U << 4)
#define COB_SELECT_STDOUT (1U << 5)
#define COB_SELECT_TEMPORARY (1U << 6)
#define COB_FILE_STDIN(file) ((file)->flag_select_features & COB_SELECT_STDIN)
#define COB_FILE_STDOUT(file) ((file)->flag_select_features & COB_SELECT_STDOUT)
#define COB_FILE_SPECIAL(file) (COB_FILE_STDIN(file) | COB_FILE_STDOUT(file))
/* lock_mode, and the sharing of cob_open */
#define COB_LOCK_EXCLUSIVE (1U << 0)
#define COB_LOCK_MANUAL (1U << 1)
#define COB_LOCK_AUTOMATIC (1U << 2)
#define COB_LOCK_MULTIPLE (1U << 3)
#define COB_LOCK_OPEN_EXCLUSIVE (1U << 4)
#define COB_FILE_EXCLUSIVE (COB_LOCK_EXCLUSIVE | COB_LOCK_OPEN_EXCLUSIVE)
/* The ways to close */
#define COB_CLOSE_NORMAL 0
#define COB_CLOSE_LOCK 1
#define COB_CLOSE_NO_REWIND 2
#define COB_CLOSE_UNIT 3
#define COB_CLOSE_UNIT_REMOVAL 4
/* The options of a read */
#define COB_READ_NEXT (1 << 0)
#define COB_READ_PREVIOUS (1 << 1)
#define COB_READ_FIRST (1 << 2)
#define COB_READ_LAST (1 << 3)
#define COB_READ_LOCK (1 << 4)
#define COB_READ_NO_LOCK (1 << 5)
#define COB_READ_KEPT_LOCK (1 << 6)
#define COB_READ_WAIT_LOCK (1 << 7)
#define COB_READ_IGNORE_LOCK (1 << 8)
#define COB_READ_MASK  (COB_READ_NEXT | COB_READ_PREVIOUS | COB_READ_FIRST | COB_READ_LAST)
/* The options of a write. The bits of the mask count the lines. */
#define COB_WRITE_MASK 0x0000FFFF
#define COB_WRITE_LINES 0x00010000
#define COB_WRITE_PAGE 0x00020000
#define COB_WRITE_CHANNEL 0x00040000
#define COB_WRITE_AFTER 0x00100000
#define COB_WRITE_BEFORE 0x00200000
#define COB_WRITE_EOP 0x00400000
#define COB_WRITE_LOCK 0x00800000
#define COB_WRITE_NO_LOCK 0x01000000
/* The relations of cob_start. The last two are FIRST and LAST. */
#define COB_EQ 1
#define COB_LT 2
#define COB_LE 3
#define COB_GT 4
#define COB_GE 5
#define COB_NE 6
#define COB_FI 7
#define COB_LA 8
/* File statuses as numbers */
#define COB_STATUS_00_SUCCESS 0
#define COB_STATUS_02_SUCCESS_DUPLICATE 2
#define COB_STATUS_04_SUCCESS_INCOMPLETE 4
#define COB_STATUS_05_SUCCESS_OPTIONAL 5
#define COB_STATUS_06_READ_TRUNCATE 6
#define COB_STATUS_07_SUCCESS_NO_UNIT 7
#define COB_STATUS_09_READ_DATA_BAD 9
#define COB_STATUS_10_END_OF_FILE 10
#define COB_STATUS_14_OUT_OF_KEY_RANGE 14
#define COB_STATUS_21_KEY_INVALID 21
#define COB_STATUS_22_KEY_EXISTS 22
#define COB_STATUS_23_KEY_NOT_EXISTS 23
#define COB_STATUS_24_KEY_BOUNDARY 24
#define COB_STATUS_30_PERMANENT_ERROR 30
#define COB_STATUS_31_INCONSISTENT_FILENAME 31
#define COB_STATUS_34_BOUNDARY_VIOLATION 34
#define COB_STATUS_35_NOT_EXISTS 35
#define COB_STATUS_37_PERMISSION_DENIED 37
#define COB_STATUS_38_CLOSED_WITH_LOCK 38
#define COB_STATUS_39_CONFLICT_ATTRIBUTE 39
#define COB_STATUS_41_ALREADY_OPEN 41
#define COB_STATUS_42_NOT_OPEN 42
#define COB_STATUS_43_READ_NOT_DONE 43
#define COB_STATUS_44_RECORD_OVERFLOW 44
#define COB_STATUS_45_IDENTIFICATION_FAILURE 45
#define COB_STATUS_46_READ_ERROR 46
#define COB_STATUS_47_INPUT_DENIED 47
#define COB_STATUS_48_OUTPUT_DENIED 48
#define COB_STATUS_49_I_O_DENIED 49
#define COB_STATUS_51_RECORD_LOCKED 51
#define COB_STATUS_52_DEAD_LOCK 52
#define COB_STATUS_53_MAX_LOCKS 53
#define COB_STATUS_54_MAX_LOCKS_FD 54
#define COB_STATUS_57_I_O_LINAGE 57
#define COB_STATUS_61_FILE_SHARING 61
#define COB_STATUS_71_BAD_CHAR 71
#define COB_STATUS_91_NOT_AVAILABLE 91

typedef struct __cob_file_key {
    cob_field *field; /* within the record, unless it has components; or the RELATIVE KEY */
    int flag;
    int tf_duplicates;
    int tf_ascending;
    int tf_suppress;
    int char_suppress;
    unsigned int offset; /* in the record, for a field that lies elsewhere */
    int count_components;
    cob_field *component[COB_MAX_KEYCOMP];
} cob_file_key;

typedef struct __cob_linage {
    cob_field *linage, *linage_ctr, *latfoot, *lattop, *latbot;
    int lin_lines, lin_foot, lin_top, lin_bot; /* not used */
} cob_linage;

typedef struct cob_file {
    const char *select_name;
    unsigned char *file_status;
    cob_field *assign;
    cob_field *record;          /* its data has record_max bytes, and a read sets its size */
    cob_field *variable_record; /* DEPENDING ON, or NULL */
    cob_file_key *keys;         /* the prime key first */
    void *file;                 /* the runtime's own, and NULL at first */
    void *linorkeyptr;          /* a cob_linage, under COB_SELECT_LINAGE */
    const unsigned char *sort_collating;
    void *extfh_ptr;
    size_t record_min;
    size_t record_max;
    size_t nkeys;
    int fd; /* -1 unless it is open */
    unsigned char organization, access_mode, lock_mode, open_mode, flag_optional, last_open_mode;
    unsigned char flag_operation, flag_nonexistent, flag_end_of_file, flag_begin_of_file, flag_first_read;
    unsigned char flag_read_done, flag_select_features, flag_needs_nl, flag_needs_top, file_version;
    unsigned char flag_line_adv; /* not zero for a print file */
    short curkey, mapkey;
    FCD3 *fcd;
    cob_s64_t record_off;
    char *org_filename, *nxt_filename;
    unsigned int flag_is_concat : 1;
    const unsigned char *code_set_read; /* CODE-SET: the native byte for each in the file, or NULL */
    size_t nconvert_fields;             /* the parts of the record that it is for; 0 for the whole */
    cob_field *convert_field;
} cob_file;

/* `keys` may be NULL if there are none. Freeing a file closes it, and sets both pointers to NULL. */
void cob_file_malloc(cob_file **file, cob_file_key **keys, int key_count, int has_linage);
void cob_file_free(cob_file **file, cob_file_key **keys);
/* The number of the key that starts where a field does, or -1. It also gives the lengths of the key and the field. */
int cob_findkey(cob_file *file, cob_field *key, int *whole_length, int *length);

/* `status` is NULL, or gets a copy of the file status. */
void cob_open(cob_file *file, int mode, int sharing, cob_field *status);
void cob_close(cob_file *file, cob_field *status, int how, int unused);
/* Without a key it reads the next record. */
void cob_read(cob_file *file, cob_field *key, cob_field *status, int options);
void cob_read_next(cob_file *file, cob_field *status, int options);
/* The record area is written, to the size of `record` or the value of variable_record. */
void cob_write(cob_file *file, cob_field *record, int options, cob_field *status, unsigned int unused);
void cob_rewrite(cob_file *file, cob_field *record, int options, cob_field *status);
void cob_delete(cob_file *file, cob_field *status);
/* `length` is NULL, or holds the number of the key's bytes to compare. */
void cob_start(cob_file *file, int relation, cob_field *key, cob_field *length, cob_field *status);
void cob_delete_file(cob_file *file, cob_field *status);
void cob_unlock_file(cob_file *file, cob_field *status);
void cob_commit(void);
void cob_rollback(void);

/* The same statements through an external file handler, for a file that C has described. */
typedef int (*cob_file_handler)(unsigned char *operation, FCD3 *fcd);
void cob_extfh_open(cob_file_handler handler, cob_file *file, int mode, int sharing, cob_field *status);
void cob_extfh_close(cob_file_handler handler, cob_file *file, cob_field *status, int how, int unused);
void cob_extfh_read(cob_file_handler handler, cob_file *file, cob_field *key, cob_field *status, int options);
void cob_extfh_read_next(cob_file_handler handler, cob_file *file, cob_field *status, int options);
void cob_extfh_write(cob_file_handler handler, cob_file *file, cob_field *record, int options, cob_field *status,
                     unsigned int unused);
void cob_extfh_rewrite(cob_file_handler handler, cob_file *file, cob_field *record, int options, cob_field *status);
void cob_extfh_delete(cob_file_handler handler, cob_file *file, cob_field *status);
void cob_extfh_start(cob_file_handler handler, cob_file *file, int relation, cob_field *key, cob_field *length,
                     cob_field *status);

COB_END_FUNCTIONS

#endif
