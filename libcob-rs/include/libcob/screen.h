/* The screen. Lines and columns count from 0. */

#ifndef FERROCOB_SCREEN_H
#define FERROCOB_SCREEN_H

#include "basics.h"

COB_BEGIN_FUNCTIONS

int cob_sys_clear_screen(void);
int cob_set_cursor_pos(int line, int column);
int cob_get_scr_cols(void);
int cob_get_scr_lines(void);
int cob_display_text(const char *text);
int cob_display_formatted_text(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A character, or the CRT STATUS of a function key. */
int cob_get_char(void);
/* Reads up to `size` characters at the cursor, and gives their number without trailing spaces. */
int cob_get_text(char *text, int size);

COB_END_FUNCTIONS

#endif
