/* Micro Focus's names. */

#ifndef FERROCOB_MICRO_FOCUS_H
#define FERROCOB_MICRO_FOCUS_H

#include "call.h"
#include "item.h"
#include "run.h"
#include "screen.h"

typedef char *cobchar_t;
typedef cob_s8_t cobs8_t;
typedef cob_u8_t cobuns8_t;
typedef cob_s16_t cobs16_t;
typedef cob_u16_t cobuns16_t;
typedef cob_s32_t cobs32_t;
typedef cob_u32_t cobuns32_t;
typedef cob_s64_t cobs64_t;
typedef cob_u64_t cobuns64_t;

#define cobinit() cob_extern_init()
#define cobtidy() cob_tidy()
#define cobexit(status) cob_stop_run(status)
#define cobcall(name, argc, argv) cob_call(name, argc, (void **)(argv))
#define cobfunc(name, argc, argv) cob_func(name, argc, (void **)(argv))
#define cobcancel(name) cob_cancel(name)
#define cobsetjmp(buffer) setjmp(*(jmp_buf *)cob_savenv(buffer))
#define coblongjmp(buffer) cob_longjmp(buffer)
#define cobsavenv(buffer) cob_savenv(buffer)
#define cobsavenv2(buffer, size) cob_savenv2(buffer, size)
#define cobgetenv(name) cob_getenv(name)
#define cobputenv(assignment) cob_putenv(assignment)
/* Settings are read from the environment whenever they are needed. */
#define cobrescanenv() 0
#define cobcommandline(flags, argc, argv, environment, name) cob_command_line(flags, argc, argv, environment, name)

#define cobclear() ((void)cob_sys_clear_screen())
#define cobmove(line, column) cob_set_cursor_pos(line, column)
#define cobcols() cob_get_scr_cols()
#define coblines() cob_get_scr_lines()
#define cobaddstrc(text) cob_display_text(text)
#define cobprintf cob_display_formatted_text
#define cobgetch() cob_get_char()

#define cobget_x1_compx(d) ((cobuns8_t)cob_get_u64_compx(d, 1))
#define cobget_x2_compx(d) ((cobuns16_t)cob_get_u64_compx(d, 2))
#define cobget_x4_compx(d) ((cobuns32_t)cob_get_u64_compx(d, 4))
#define cobget_x8_compx(d) ((cobuns64_t)cob_get_u64_compx(d, 8))
#define cobget_sx1_compx(d) ((cobs8_t)cob_get_s64_compx(d, 1))
#define cobget_sx2_compx(d) ((cobs16_t)cob_get_s64_compx(d, 2))
#define cobget_sx4_compx(d) ((cobs32_t)cob_get_s64_compx(d, 4))
#define cobget_sx8_compx(d) ((cobs64_t)cob_get_s64_compx(d, 8))
#define cobget_xn_compx(d, n) cob_get_u64_compx(d, n)
#define cobget_sxn_compx(d, n) cob_get_s64_compx(d, n)
#define cobput_x1_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 1)
#define cobput_x2_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 2)
#define cobput_x4_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 4)
#define cobput_x8_compx(d, v) cob_put_u64_compx((cob_u64_t)(v), d, 8)
#define cobput_sx1_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 1)
#define cobput_sx2_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 2)
#define cobput_sx4_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 4)
#define cobput_sx8_compx(d, v) cob_put_s64_compx((cob_s64_t)(v), d, 8)
#define cobput_xn_compx(d, n, v) cob_put_u64_compx((cob_u64_t)(v), d, n)
#define cobput_sxn_compx(d, n, v) cob_put_s64_compx((cob_s64_t)(v), d, n)

#define cobget_x1_comp5(d) ((cobuns8_t)cob_get_u64_comp5(d, 1))
#define cobget_x2_comp5(d) ((cobuns16_t)cob_get_u64_comp5(d, 2))
#define cobget_x4_comp5(d) ((cobuns32_t)cob_get_u64_comp5(d, 4))
#define cobget_x8_comp5(d) ((cobuns64_t)cob_get_u64_comp5(d, 8))
#define cobget_sx1_comp5(d) ((cobs8_t)cob_get_s64_comp5(d, 1))
#define cobget_sx2_comp5(d) ((cobs16_t)cob_get_s64_comp5(d, 2))
#define cobget_sx4_comp5(d) ((cobs32_t)cob_get_s64_comp5(d, 4))
#define cobget_sx8_comp5(d) ((cobs64_t)cob_get_s64_comp5(d, 8))
#define cobget_xn_comp5(d, n) cob_get_u64_comp5(d, n)
#define cobget_sxn_comp5(d, n) cob_get_s64_comp5(d, n)
#define cobput_x1_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 1)
#define cobput_x2_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 2)
#define cobput_x4_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 4)
#define cobput_x8_comp5(d, v) cob_put_u64_comp5((cob_u64_t)(v), d, 8)
#define cobput_sx1_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 1)
#define cobput_sx2_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 2)
#define cobput_sx4_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 4)
#define cobput_sx8_comp5(d, v) cob_put_s64_comp5((cob_s64_t)(v), d, 8)
#define cobput_xn_comp5(d, n, v) cob_put_u64_comp5((cob_u64_t)(v), d, n)
#define cobput_sxn_comp5(d, n, v) cob_put_s64_comp5((cob_s64_t)(v), d, n)

#endif
