/* The C interface of the Ferrocob runtime. It is source compatible with GnuCOBOL's header of this name.
 * `cob-config --cflags --libs` gives the flags to build with. Part of Ferrocob, under the MIT licence. */

#include "libcob/common.h"
