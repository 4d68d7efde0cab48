/* The system routines, with the arguments and results that CALL gives them. An argument of the latest CALL may be
 * passed on as it is. Otherwise a name or text is a string, a number is an `int`, and the rest have the usual sizes. */

#ifndef FERROCOB_ROUTINES_H
#define FERROCOB_ROUTINES_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

/* SYSTEM, C$GETPID, CBL_GC_FORK, CBL_GC_WAITPID, C$SLEEP, CBL_GC_NANOSLEEP, CBL_GC_HOSTED and CBL_GC_GETOPT */
int cob_sys_system(const void *command);
int cob_sys_getpid(void);
int cob_sys_fork(void);
int cob_sys_waitpid(const void *process);
int cob_sys_sleep(const void *seconds);
int cob_sys_oc_nanosleep(const void *nanoseconds);
int cob_sys_hosted(void *receiver, const void *name);
int cob_sys_getopt_long_long(void *letters, void *table, void *index, int long_only, void *found, void *value);

/* C$CALLEDBY, C$NARG, C$PARAMSIZE, CBL_ERROR_PROC, CBL_EXIT_PROC, CBL_RUNTIME_ERROR and X"91" */
int cob_sys_calledby(void *name);
int cob_sys_return_args(void *count);
int cob_sys_parameter_size(void *number);
int cob_sys_error_proc(const void *action, const void *procedure);
int cob_sys_exit_proc(const void *action, const void *procedure);
int cob_sys_runtime_error_proc(const void *number, const void *message);
int cob_sys_x91(void *result, const void *function, void *parameter);

/* CBL_AND and its kin, X"F4" and X"F5" */
int cob_sys_and(const void *source, void *target, int length);
int cob_sys_or(const void *source, void *target, int length);
int cob_sys_xor(const void *source, void *target, int length);
int cob_sys_nor(const void *source, void *target, int length);
int cob_sys_eq(const void *source, void *target, int length);
int cob_sys_imp(const void *source, void *target, int length);
int cob_sys_nimp(const void *source, void *target, int length);
int cob_sys_not(void *target, int length);
int cob_sys_xf4(void *byte, const void *bits);
int cob_sys_xf5(const void *byte, void *bits);

/* CBL_TOUPPER, CBL_TOLOWER, C$JUSTIFY and CBL_GC_PRINTABLE. A second argument counts if cob_call_params is 2. */
int cob_sys_toupper(void *text, int length);
int cob_sys_tolower(void *text, int length);
int cob_sys_justify(void *text, ...);
int cob_sys_printable(void *text, ...);

/* CBL_OPEN_FILE and its kin. An offset has 8 bytes and a length 4, both big-endian; a handle has 4, and the rest 1. */
int cob_sys_open_file(void *name, void *access, void *deny, void *device, void *handle);
int cob_sys_create_file(void *name, void *access, void *deny, void *device, void *handle);
int cob_sys_read_file(void *handle, void *offset, void *length, void *flags, void *buffer);
int cob_sys_write_file(void *handle, void *offset, void *length, void *flags, void *buffer);
int cob_sys_flush_file(void *handle);
int cob_sys_close_file(void *handle);

/* The CBL_ routines of these names. Details have 16 bytes. */
int cob_sys_check_file_exist(void *name, void *details);
int cob_sys_copy_file(void *source, void *target);
int cob_sys_rename_file(void *source, void *target);
int cob_sys_delete_file(void *name);
int cob_sys_create_dir(void *name);
int cob_sys_change_dir(void *name);
int cob_sys_delete_dir(void *name);
int cob_sys_get_current_dir(int flags, int length, void *name);

/* C$FILEINFO, C$COPY, C$DELETE, C$MAKEDIR and C$CHDIR */
int cob_sys_file_info(void *name, void *details);
int cob_sys_copyfile(void *source, void *target, void *type);
int cob_sys_file_delete(void *name, void *type);
int cob_sys_mkdir(void *name);
int cob_sys_chdir(void *name, void *status);

/* The screen's. A line, a column and a character have a byte each. */
int cob_sys_sound_bell(void);
int cob_sys_get_char(void *character);
int cob_sys_get_csr_pos(void *place);
int cob_sys_set_csr_pos(void *place);
int cob_sys_get_scr_size(void *lines, void *columns);
int cob_sys_set_scr_size(void *lines, void *columns);

COB_END_FUNCTIONS

#endif
