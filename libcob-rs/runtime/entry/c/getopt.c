/* libcob/cobgetopt.h: the C library's scanner, with its variables copied in and out. */

#include "libcob/cobgetopt.h"

char *cob_optarg;
int cob_optind = 1;
int cob_opterr = 1;
int cob_optopt = '?';

int cob_getopt_long_long(int argc, char *const *argv, const char *letters, const struct option *long_options,
                         int *index, int long_only) {
    optind = cob_optind;
    opterr = cob_opterr;
    int found = (long_only ? getopt_long_only : getopt_long)(argc, argv, letters, long_options, index);
    cob_optarg = optarg;
    cob_optind = optind;
    cob_optopt = optopt;
    return found;
}
