/* The intrinsic functions of libcob/functions.h. Each hands its name and a list of its arguments to the runtime. */

#include <stdarg.h>

#include "libcob.h"

cob_field *ferrocob_named_function(const char *name, int start, int length, int count, cob_field **fields);

/* Declares `fields`, with the `count` that follow that parameter. `list` is then at what comes after them. */
#define COLLECT_FIELDS(total)                                                                                          \
    cob_field *fields[count > 0 ? count : 1];                                                                          \
    va_list list;                                                                                                      \
    va_start(list, count);                                                                                             \
    int collected = 0;                                                                                                 \
    while (collected < (total))                                                                                        \
        fields[collected++] = va_arg(list, cob_field *)

#define CALL_WITH_MANY(name, start, length)                                                                            \
    COLLECT_FIELDS(count);                                                                                             \
    va_end(list);                                                                                                      \
    return ferrocob_named_function(name, start, length, collected, fields)

#define CALL_WITH(name, start, length, ...)                                                                            \
    cob_field *fields[] = {__VA_ARGS__};                                                                               \
    return ferrocob_named_function(name, start, length, sizeof fields / sizeof *fields, fields)

#define COB_OF_NONE(id, name)                                                                                          \
    cob_field *cob_intr_##id(void) { CALL_WITH(name, 0, 0, NULL); }
#define COB_OF_ONE(id, name)                                                                                           \
    cob_field *cob_intr_##id(cob_field *only) { CALL_WITH(name, 0, 0, only); }
#define COB_OF_TWO(id, name)                                                                                           \
    cob_field *cob_intr_##id(cob_field *one, cob_field *two) { CALL_WITH(name, 0, 0, one, two); }
#define COB_OF_MANY(id, name)                                                                                          \
    cob_field *cob_intr_##id(int count, ...) { CALL_WITH_MANY(name, 0, 0); }
#define COB_PART_OF_NONE(id, name)                                                                                     \
    cob_field *cob_intr_##id(int start, int length) { CALL_WITH(name, start, length, NULL); }
#define COB_PART_OF_ONE(id, name)                                                                                      \
    cob_field *cob_intr_##id(int start, int length, cob_field *only) { CALL_WITH(name, start, length, only); }
#define COB_PART_OF_TWO(id, name)                                                                                      \
    cob_field *cob_intr_##id(int start, int length, cob_field *one, cob_field *two) {                                  \
        CALL_WITH(name, start, length, one, two);                                                                      \
    }
#define COB_PART_OF_MANY(id, name)                                                                                     \
    cob_field *cob_intr_##id(int start, int length, int count, ...) { CALL_WITH_MANY(name, start, length); }

#include "libcob/functions.def"

cob_field *cob_intr_trim(int start, int length, cob_field *text, int side) {
    CALL_WITH(side == 1 ? "TRIM LEADING" : side == 2 ? "TRIM TRAILING" : "TRIM", start, length, text);
}

#define WITH_AN_OFFSET(id, name)                                                                                       \
    cob_field *cob_intr_##id(int start, int length, int count, ...) {                                                  \
        COLLECT_FIELDS(count - 1);                                                                                     \
        const char *chosen = va_arg(list, int) ? name " SYSTEM-OFFSET" : name;                                         \
        va_end(list);                                                                                                  \
        return ferrocob_named_function(chosen, start, length, collected, fields);                                      \
    }

WITH_AN_OFFSET(formatted_time, "FORMATTED-TIME")
WITH_AN_OFFSET(formatted_datetime, "FORMATTED-DATETIME")
