#include <libcob.h>
#include <string.h>

int busy(unsigned char *operation, FCD3 *fcd) {
    static int calls;
    if (++calls > 3) return EXTFH(operation, fcd);
    memcpy(fcd->fileStatus, "61", 2);
    return 0;
}
