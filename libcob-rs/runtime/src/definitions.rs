//! Has rustc check each function that generated code calls against its declaration.

use ferrocob_abi::function::Definitions;

use crate::arithmetic::*;
use crate::check::*;
use crate::data::*;
use crate::estimate::*;
use crate::exception::*;
use crate::file::entry::*;
use crate::file::retry::*;
use crate::file::sort::*;
use crate::intrinsic::*;
use crate::lifecycle::*;
use crate::multitask::*;
use crate::perform::*;
use crate::program::*;
use crate::run_unit::*;
use crate::statement::display::*;
use crate::statement::inspect::*;
use crate::statement::service::*;
use crate::statement::unstring::*;
use crate::temporary::*;
use crate::text::*;
use crate::trace::*;

const _: Definitions = Definitions {
    ferrocob_main,
    ferrocob_stop_run,
    ferrocob_activate,
    ferrocob_callable,
    ferrocob_hand_over,
    ferrocob_hand_back,
    ferrocob_instance,
    ferrocob_cancel_instance,
    ferrocob_check_stack,
    ferrocob_allocate_local,
    ferrocob_free_local,
    ferrocob_external,
    ferrocob_resolve,
    ferrocob_reserve_thread,
    ferrocob_launch,
    ferrocob_perform_thread,
    ferrocob_yield,
    ferrocob_perform_push,
    ferrocob_perform_return,
    ferrocob_perform_release,
    ferrocob_raise,
    ferrocob_fail,
    ferrocob_not_numeric,
    ferrocob_trace,
    ferrocob_service,
    ferrocob_display,
    ferrocob_move,
    ferrocob_compare,
    ferrocob_is_numeric,
    ferrocob_integer,
    ferrocob_double,
    ferrocob_move_text,
    ferrocob_replicate,
    ferrocob_compare_text,
    ferrocob_compare_repeated,
    ferrocob_in_class,
    ferrocob_divide_wide,
    ferrocob_push,
    ferrocob_push_integer,
    ferrocob_push_copy,
    ferrocob_drop,
    ferrocob_operate,
    ferrocob_truncate,
    ferrocob_pop_store,
    ferrocob_pop_compare,
    ferrocob_pop_integer,
    ferrocob_pop_field,
    ferrocob_intrinsic,
    ferrocob_push_intrinsic,
    ferrocob_keep,
    ferrocob_release,
    ferrocob_tally,
    ferrocob_replace,
    ferrocob_convert,
    ferrocob_delimited,
    ferrocob_shift_range,
    ferrocob_translate,
    ferrocob_conversion,
    ferrocob_reverse,
    ferrocob_leading,
    ferrocob_trailing,
    ferrocob_count,
    ferrocob_until,
    ferrocob_until_any,
    ferrocob_positions,
    ferrocob_digits,
    ferrocob_millionths,
    ferrocob_pop_fitting,
    ferrocob_estimate_integer,
    ferrocob_estimate_float,
    ferrocob_estimate_operation,
    ferrocob_estimate_function,
    ferrocob_estimate_rounded,
    ferrocob_fine_integer,
    ferrocob_fine_operation,
    ferrocob_fine_power,
    ferrocob_fine_float,
    ferrocob_fine_store,
    ferrocob_fine_rounded,
    ferrocob_date_function,
    ferrocob_next_piece,
    ferrocob_open,
    ferrocob_close,
    ferrocob_read,
    ferrocob_write,
    ferrocob_rewrite,
    ferrocob_delete,
    ferrocob_start,
    ferrocob_retry,
    ferrocob_unlock,
    ferrocob_delete_file,
    ferrocob_file_failure,
    ferrocob_file_handle,
    ferrocob_file_control,
    ferrocob_sort_begin,
    ferrocob_sort_release,
    ferrocob_sort_records,
    ferrocob_sort_return,
    ferrocob_sort_end,
    ferrocob_sort_table,
};
