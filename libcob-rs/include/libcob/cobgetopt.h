/* GNU's getopt_long, with variables of its own. */

#ifndef FERROCOB_COBGETOPT_H
#define FERROCOB_COBGETOPT_H

#include <getopt.h>
#include "basics.h"

COB_BEGIN_FUNCTIONS

extern char *cob_optarg;
extern int cob_optind;
extern int cob_opterr;
extern int cob_optopt;

/* With `long_only`, one dash may start a long option. */
int cob_getopt_long_long(int argc, char *const *argv, const char *letters, const struct option *long_options,
                         int *index, int long_only);

COB_END_FUNCTIONS

#endif
