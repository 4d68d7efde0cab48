#include <libcob.h>

int count(void) { return printf("%d\n", cob_get_num_params()) < 0; }
