/* The whole interface, by subject. The structures are laid out as GnuCOBOL 3.2's are. */

#ifndef FERROCOB_COMMON_H
#define FERROCOB_COMMON_H

#include "basics.h"
#include "call.h"
#include "extfh.h"
#include "field.h"
#include "file.h"
#include "functions.h"
#include "global.h"
#include "item.h"
#include "micro-focus.h"
#include "parameter.h"
#include "routines.h"
#include "run.h"
#include "screen.h"
#include "version.h"

#endif
