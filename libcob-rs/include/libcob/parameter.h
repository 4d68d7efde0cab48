/* Being called from COBOL. */

#ifndef FERROCOB_PARAMETER_H
#define FERROCOB_PARAMETER_H

#include "field.h"

COB_BEGIN_FUNCTIONS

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
const char *cob_get_param_str_buffered(int number);
int cob_put_param_str(int number, const char *string);

/* The line of the latest CALL. The names of its program and source file go to the buffers that are not NULL. */
int cob_get_name_line(char *program, char *source);

COB_END_FUNCTIONS

#endif
