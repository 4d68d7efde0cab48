/* An item at an address, of any alignment. */

#ifndef FERROCOB_ITEM_H
#define FERROCOB_ITEM_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

/* comp3 is packed and comp6 the same without a sign; comp5 is binary in the machine's order and compx big-endian; pic9
 * is USAGE DISPLAY. */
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
cob_u64_t cob_get_u64_comp6(const void *item, int length);
void cob_put_u64_comp6(cob_u64_t value, void *item, int length);
unsigned char *cob_get_pointer(const void *item);
void cob_put_pointer(void *value, void *item);
float cob_get_comp1(const void *item);
double cob_get_comp2(const void *item);
void cob_put_comp1(float value, void *item);
void cob_put_comp2(double value, void *item);
char *cob_get_picx(const void *item, size_t length, void *buffer, size_t size);
char *cob_put_picx(void *item, size_t length, const void *string);

COB_END_FUNCTIONS

#endif
