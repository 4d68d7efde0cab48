/* The intrinsic functions, as cob_intr_NAME. A result lasts until 32 more have been made. A `start` that is not zero
 * takes a part of it, as reference modification does; a `length` of zero is then the rest. */

#ifndef FERROCOB_FUNCTIONS_H
#define FERROCOB_FUNCTIONS_H

#include "field.h"

COB_BEGIN_FUNCTIONS

#define COB_OF_NONE(id, name) cob_field *cob_intr_##id(void);
#define COB_OF_ONE(id, name) cob_field *cob_intr_##id(cob_field *argument);
#define COB_OF_TWO(id, name) cob_field *cob_intr_##id(cob_field *first, cob_field *second);
#define COB_OF_MANY(id, name) cob_field *cob_intr_##id(int count, ...);
#define COB_PART_OF_NONE(id, name) cob_field *cob_intr_##id(int start, int length);
#define COB_PART_OF_ONE(id, name) cob_field *cob_intr_##id(int start, int length, cob_field *argument);
#define COB_PART_OF_TWO(id, name) cob_field *cob_intr_##id(int start, int length, cob_field *first, cob_field *second);
#define COB_PART_OF_MANY(id, name) cob_field *cob_intr_##id(int start, int length, int count, ...);
#include "functions.def"
#undef COB_OF_NONE
#undef COB_OF_ONE
#undef COB_OF_TWO
#undef COB_OF_MANY
#undef COB_PART_OF_NONE
#undef COB_PART_OF_ONE
#undef COB_PART_OF_TWO
#undef COB_PART_OF_MANY

/* `side` is 0 for both, 1 for LEADING and 2 for TRAILING. */
cob_field *cob_intr_trim(int start, int length, cob_field *text, int side);
/* `count` arguments: fields, of which the offset may be NULL, and last an int that is 1 for SYSTEM-OFFSET. */
cob_field *cob_intr_formatted_time(int start, int length, int count, ...);
cob_field *cob_intr_formatted_datetime(int start, int length, int count, ...);

COB_END_FUNCTIONS

#endif
