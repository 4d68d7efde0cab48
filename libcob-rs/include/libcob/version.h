/* The level of GnuCOBOL that is matched. */

#ifndef FERROCOB_VERSION_H
#define FERROCOB_VERSION_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

#define __LIBCOB_VERSION 3
#define __LIBCOB_VERSION_MINOR 2
#define __LIBCOB_VERSION_PATCHLEVEL 0
#define __LIBCOB_RELEASE 30200

const char *libcob_version(void);
/* Stores the version. The result is 0 if the one passed in agrees, and otherwise the part that does not, from 1. */
int set_libcob_version(int *major, int *minor, int *patch);
/* Ends the run unless a version such as "3.1" is from 2.2 to the one that is matched. It also ends it within a module
 * that C has entered, since that is how a program that GnuCOBOL compiled begins. */
void cob_check_version(const char *source, const char *version, int patch);
/* These write to standard output: the version in full and in one line, and what `cobcrun --info` shows. */
void print_version(void);
void print_version_summary(void);
void print_info(void);
void print_info_detailed(int is_verbose);

COB_END_FUNCTIONS

#endif
