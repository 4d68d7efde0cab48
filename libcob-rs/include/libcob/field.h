/* A cob_field describes an item. These are the statements that take one. */

#ifndef FERROCOB_FIELD_H
#define FERROCOB_FIELD_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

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
#define COB_TYPE_NUMERIC_FP_BIN32 0x18
#define COB_TYPE_NUMERIC_FP_BIN64 0x19
#define COB_TYPE_NUMERIC_FP_BIN128 0x1A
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
#define COB_FLAG_REAL_SIGN 0x0400
#define COB_FLAG_BINARY_TRUNC 0x0800
#define COB_FLAG_CONSTANT 0x1000
#define COB_FLAG_LEADSEP (COB_FLAG_SIGN_SEPARATE | COB_FLAG_SIGN_LEADING)

/* A run of one symbol in a PICTURE: 'C' is CR and 'D' is DB. A list of them ends with a symbol of 0. */
typedef struct __cob_pic_symbol {
    char symbol;
    int times_repeated;
} cob_pic_symbol;

typedef struct cob_field_attr {
    unsigned short type;
    unsigned short digits;
    short scale;
    unsigned short flags;
    /* NULL unless the item is edited. In an attribute that COBOL has passed, C can copy it but not read it. */
    const cob_pic_symbol *pic;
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
#define COB_FIELD_PIC(field) ((field)->attr->pic)
#define COB_FIELD_HAVE_SIGN(field) ((field)->attr->flags & COB_FLAG_HAVE_SIGN)
#define COB_FIELD_SIGN_SEPARATE(field) ((field)->attr->flags & COB_FLAG_SIGN_SEPARATE)
#define COB_FIELD_SIGN_LEADING(field) ((field)->attr->flags & COB_FLAG_SIGN_LEADING)
#define COB_FIELD_BLANK_ZERO(field) ((field)->attr->flags & COB_FLAG_BLANK_ZERO)
#define COB_FIELD_JUSTIFIED(field) ((field)->attr->flags & COB_FLAG_JUSTIFIED)
#define COB_FIELD_BINARY_SWAP(field) ((field)->attr->flags & COB_FLAG_BINARY_SWAP)
#define COB_FIELD_REAL_BINARY(field) ((field)->attr->flags & COB_FLAG_REAL_BINARY)
#define COB_FIELD_IS_POINTER(field) ((field)->attr->flags & COB_FLAG_IS_POINTER)
#define COB_FIELD_NO_SIGN_NIBBLE(field) ((field)->attr->flags & COB_FLAG_NO_SIGN_NIBBLE)
#define COB_FIELD_IS_FP(field) ((field)->attr->flags & COB_FLAG_IS_FP)
#define COB_FIELD_REAL_SIGN(field) ((field)->attr->flags & COB_FLAG_REAL_SIGN)
#define COB_FIELD_BINARY_TRUNC(field) ((field)->attr->flags & COB_FLAG_BINARY_TRUNC)
#define COB_FIELD_CONSTANT(field) ((field)->attr->flags & COB_FLAG_CONSTANT)
#define COB_FIELD_SIGN_LEADSEP(field) (((field)->attr->flags & COB_FLAG_LEADSEP) == COB_FLAG_LEADSEP)
#define COB_FIELD_IS_NUMERIC(field) ((field)->attr->type & COB_TYPE_NUMERIC)
#define COB_FIELD_IS_NUMDISP(field) ((field)->attr->type == COB_TYPE_NUMERIC_DISPLAY)
#define COB_FIELD_IS_ALNUM(field) ((field)->attr->type == COB_TYPE_ALPHANUMERIC)
#define COB_FIELD_IS_ANY_ALNUM(field) ((field)->attr->type & COB_TYPE_ALNUM)
#define COB_FIELD_IS_NATIONAL(field) ((field)->attr->type & COB_TYPE_NATIONAL)
/* The digits, without a separate sign. */
#define COB_FIELD_DATA(field) ((field)->data + COB_FIELD_SIGN_LEADSEP(field))
#define COB_FIELD_SIZE(field) ((field)->size - !!COB_FIELD_SIGN_SEPARATE(field))
/* These change a field, and give its address. */
#define COB_SET_DATA(field, bytes) ((field).data = (bytes), &(field))
#define COB_SET_FLD(field, length, bytes, attribute)                                                                   \
    ((field).size = (length), (field).attr = (attribute), COB_SET_DATA(field, bytes))

/* ---- Descriptions. A number is -1 for a NULL field. ---- */

int cob_get_field_type(const cob_field *field);
int cob_get_field_size(const cob_field *field);
int cob_get_field_digits(const cob_field *field);
int cob_get_field_scale(const cob_field *field);
int cob_get_field_sign(const cob_field *field);
int cob_get_field_constant(const cob_field *field);
const char *explain_field_type(const cob_field *field);
/* Makes `copy` a constant with the value of `field`, using the caller's attribute and bytes. */
void cob_field_constant(cob_field *field, cob_field *copy, cob_field_attr *attribute, void *bytes);

/* ---- Moving ---- */

void cob_move(cob_field *source, cob_field *target);
void cob_move_bcd(cob_field *source, cob_field *target);
/* Byte by byte from the left, so that an overlap repeats them. */
void cob_move_ibm(void *target, void *source, int length);
/* Copies the first element of a table to the rest. */
void cob_init_table(void *table, size_t length, size_t count);
int cob_get_int(cob_field *field);
cob_s64_t cob_get_llint(cob_field *field);
void cob_set_int(cob_field *field, int value);
void cob_set_llint(cob_field *field, cob_s64_t value);
void cob_set_packed_int(cob_field *field, int value);
void cob_set_packed_zero(cob_field *field);
/* As DISPLAY shows the item, and as ACCEPT would store the string. The runtime's buffer lasts until its next use. */
const char *cob_get_field_str(const cob_field *field, char *buffer, size_t size);
const char *cob_get_field_str_buffered(const cob_field *field);
int cob_put_field_str(const cob_field *field, const char *string);

/* ---- Conditions. A comparison is negative, zero or positive. ---- */

int cob_cmp(cob_field *left, cob_field *right);
int cob_numeric_cmp(cob_field *left, cob_field *right);
int cob_bcd_cmp(cob_field *left, cob_field *right);
int cob_cmp_float(cob_field *left, cob_field *right);
int cob_cmp_int(cob_field *left, int right);
int cob_cmp_uint(cob_field *left, unsigned int right);
int cob_cmp_llint(cob_field *left, cob_s64_t right);
int cob_cmp_packed(cob_field *left, cob_s64_t right);
int cob_is_omitted(const cob_field *field);
int cob_is_numeric(const cob_field *field);
int cob_is_alpha(const cob_field *field);
int cob_is_upper(const cob_field *field);
int cob_is_lower(const cob_field *field);

/* ---- Arithmetic. A size error sets the last exception, whose code is the result where there is one. ---- */

/* The bits of `options`. A way of rounding counts only with COB_STORE_ROUND. */
#define COB_STORE_ROUND (1 << 0)
#define COB_STORE_KEEP_ON_OVERFLOW (1 << 1)
#define COB_STORE_TRUNC_ON_OVERFLOW (1 << 2)
#define COB_STORE_AWAY_FROM_ZERO (1 << 4)
#define COB_STORE_NEAR_AWAY_FROM_ZERO (1 << 5)
#define COB_STORE_NEAR_EVEN (1 << 6)
#define COB_STORE_NEAR_TOWARD_ZERO (1 << 7)
#define COB_STORE_PROHIBITED (1 << 8)
#define COB_STORE_TOWARD_GREATER (1 << 9)
#define COB_STORE_TOWARD_LESSER (1 << 10)
#define COB_STORE_TRUNCATION (1 << 11)
#define COB_STORE_NO_SIZE_ERROR (1 << 15)

void cob_add(cob_field *target, cob_field *operand, int options);
void cob_sub(cob_field *target, cob_field *operand, int options);
void cob_mul(cob_field *target, cob_field *operand, int options);
void cob_div(cob_field *target, cob_field *operand, int options);
int cob_add_int(cob_field *target, int operand, int options);
int cob_sub_int(cob_field *target, int operand, int options);
void cob_div_quotient(cob_field *dividend, cob_field *divisor, cob_field *quotient, int options);
/* Of the latest cob_div_quotient. */
void cob_div_remainder(cob_field *remainder, int options);
cob_s32_t cob_s32_pow(cob_s32_t base, cob_s32_t exponent);
cob_s64_t cob_s64_pow(cob_s64_t base, cob_s64_t exponent);

/* ---- SORT of a table: begin, name each key with its offset in an element, and sort. ---- */

#define COB_ASCENDING 0
#define COB_DESCENDING 1

void cob_table_sort_init(size_t key_count, const unsigned char *collating_sequence);
void cob_table_sort_init_key(cob_field *key, int direction, unsigned int offset);
void cob_table_sort(cob_field *first_element, int count);
/* Fills in each table of 256 bytes that is not NULL. The name is as for -febcdic-table. Returns 0, or -1. */
int cob_load_collation(const char *name, cob_u8_t *ebcdic_to_ascii, cob_u8_t *ascii_to_ebcdic);

/* ---- ACCEPT, DISPLAY and their kin ---- */

/* `device` is 0 for standard output, 1 for standard error, 2 for PRINTER and 3 for SYSPUNCH. Fields follow `count`. */
void cob_display(int device, int ends_line, int count, ...);
void cob_accept(cob_field *field);
void cob_accept_arg_number(cob_field *field);
void cob_accept_arg_value(cob_field *field);
void cob_accept_command_line(cob_field *field);
void cob_accept_date(cob_field *field);
void cob_accept_date_yyyymmdd(cob_field *field);
void cob_accept_day(cob_field *field);
void cob_accept_day_yyyyddd(cob_field *field);
void cob_accept_day_of_week(cob_field *field);
void cob_accept_environment(cob_field *field);
void cob_accept_escape_key(cob_field *field);
void cob_accept_exception_status(cob_field *field);
void cob_accept_time(cob_field *field);
void cob_accept_microsecond_time(cob_field *field);
void cob_accept_user_name(cob_field *field);
void cob_display_arg_number(cob_field *field);
void cob_display_command_line(cob_field *field);
void cob_display_environment(const cob_field *name);
void cob_display_env_value(const cob_field *value);
void cob_get_environment(const cob_field *name, cob_field *value);
void cob_set_environment(const cob_field *name, const cob_field *value);
void cob_continue_after(cob_field *seconds);

COB_END_FUNCTIONS

#endif
