/* Types, sizes and attributes that the other headers use. */

#ifndef FERROCOB_BASICS_H
#define FERROCOB_BASICS_H

#include <stddef.h>
#include <stdio.h>

#define FERROCOB 1

#ifdef __cplusplus
#define COB_BEGIN_FUNCTIONS extern "C" {
#define COB_END_FUNCTIONS }
#else
#define COB_BEGIN_FUNCTIONS
#define COB_END_FUNCTIONS
#endif

#ifndef COB_EXT_EXPORT
#define COB_EXT_EXPORT __attribute__((visibility("default")))
#endif
#ifndef COB_EXT_IMPORT
#define COB_EXT_IMPORT extern
#endif
#ifndef COB_EXPIMP
#define COB_EXPIMP extern
#endif
#ifdef COB_KEYWORD_INLINE
#define COB_INLINE COB_KEYWORD_INLINE
#else
#define COB_INLINE
#endif
#define DECLNORET
#define COB_A_NORETURN __attribute__((noreturn))
#define COB_A_MALLOC __attribute__((malloc))
#define COB_A_COLD __attribute__((cold))
#define COB_A_INLINE __attribute__((always_inline))
#define COB_NOINLINE __attribute__((noinline))
#define COB_A_FORMAT12 __attribute__((format(printf, 1, 2)))
#define COB_A_FORMAT23 __attribute__((format(printf, 2, 3)))
#define COB_A_FORMAT34 __attribute__((format(printf, 3, 4)))
#define COB_A_FORMAT45 __attribute__((format(printf, 4, 5)))
#define COB_UNUSED(name) ((void)(name))
#define ONCE_COB while (0)
#if !defined likely && !defined unlikely
#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)
#endif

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
typedef cob_c8_t *cob_c8_ptr;
typedef cob_s8_t *cob_s8_ptr;
typedef cob_s16_t *cob_s16_ptr;
typedef cob_u16_t *cob_u16_ptr;
typedef cob_s32_t *cob_s32_ptr;
typedef cob_u32_t *cob_u32_ptr;
typedef cob_s64_t *cob_s64_ptr;
typedef cob_u64_t *cob_u64_ptr;
typedef void *cob_void_ptr;
typedef cob_s64_t cob_flags_t;

#define COB_S64_C(number) number##LL
#define COB_U64_C(number) number##ULL
#define CB_FMT_LLD "%lld"
#define CB_FMT_LLU "%llu"
#define CB_FMT_LLX "%llx"
#define CB_FMT_PLLD "%+*.*lld"
#define CB_FMT_PLLU "%*.*llu"
#define COB_BSWAP_16(value) __builtin_bswap16(value)
#define COB_BSWAP_32(value) __builtin_bswap32(value)
#define COB_BSWAP_64(value) __builtin_bswap64(value)

#define PATHSEP_CHAR ':'
#define PATHSEP_STR ":"
#define SLASH_CHAR '/'
#define SLASH_STR "/"

/* Sizes for buffers, and the longest string that each holds. */
#define COB_MINI_BUFF 256
#define COB_SMALL_BUFF 1024
#define COB_NORMAL_BUFF 2048
#define COB_FILE_BUFF 4096
#define COB_MEDIUM_BUFF 8192
#define COB_LARGE_BUFF 16384
#define COB_MINI_MAX (COB_MINI_BUFF - 1)
#define COB_SMALL_MAX (COB_SMALL_BUFF - 1)
#define COB_NORMAL_MAX (COB_NORMAL_BUFF - 1)
#define COB_FILE_MAX (COB_FILE_BUFF - 1)
#define COB_MEDIUM_MAX (COB_MEDIUM_BUFF - 1)
#define COB_LARGE_MAX (COB_LARGE_BUFF - 1)

/* GnuCOBOL's limits. */
#define COB_STACK_SIZE 255
#define COB_MAX_DIGITS 38
#define COB_MAX_BINARY 39
#define COB_FLOAT_DIGITS_MAX 36
#define COB_MAX_WORDLEN 63
#define COB_MAX_NAMELEN 31
#define COB_MAX_SUBSCRIPTS 16
#define COB_NATIONAL_SIZE 2

#endif
