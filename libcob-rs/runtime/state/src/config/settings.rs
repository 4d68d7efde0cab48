//! The table of run-time settings, under GnuCOBOL's names.

use super::setting::Kind::{Date, Flag, Integer, Path, Text, Word};
use super::setting::{Alias, Setting};

macro_rules! settings {
    ($($name:ident $variable:literal $parameter:literal $default:literal $kind:expr;)*) => {
        $(pub const $name: Setting = Setting { variable: $variable, parameter: $parameter, kind: $kind, default: $default };)*

        pub(super) const ALL: &[Setting] = &[$($name),*];
    };
}

settings! {
    LOAD_CASE "COB_LOAD_CASE" "load_case" "" Word(&["upper", "lower"]);
    PHYSICAL_CANCEL "COB_PHYSICAL_CANCEL" "physical_cancel" "false"
        Word(&["true", "false", "never", "yes", "no", "on", "off", "y", "n", "t", "f", "1", "0"]);
    LIBRARY_PATH "COB_LIBRARY_PATH" "library_path" "" Path;
    PRE_LOAD "COB_PRE_LOAD" "pre_load" "" Text;
    RECURSION "RECURSION" "recursion" "true" Flag;
    RECURSION_DATA_GLOBAL "RECURSION_DATA_GLOBAL" "recursion_data_global" "false" Flag;

    FILE_PATH "COB_FILE_PATH" "file_path" "" Path;
    VARSEQ_FORMAT "COB_VARSEQ_FORMAT" "varseq_format" "0" Word(&["0", "1", "2", "3", "rdw", "mf"]);
    LS_FIXED "COB_LS_FIXED" "ls_fixed" "false" Flag;
    LS_VALIDATE "COB_LS_VALIDATE" "ls_validate" "true" Flag;
    LS_NULLS "COB_LS_NULLS" "ls_nulls" "false" Flag;
    LS_SPLIT "COB_LS_SPLIT" "ls_split" "true" Flag;
    SEQ_CONCAT_NAME "COB_SEQ_CONCAT_NAME" "seq_concat_name" "false" Flag;
    SEQ_CONCAT_SEP "COB_SEQ_CONCAT_SEP" "seq_concat_sep" "+" Text;
    SORT_CHUNK "COB_SORT_CHUNK" "sort_chunk" "256K" Integer(128 << 10, 16 << 20);
    SORT_MEMORY "COB_SORT_MEMORY" "sort_memory" "128M" Integer(1 << 20, 1 << 40);
    SYNC "COB_SYNC" "sync" "false" Flag;
    COL_JUST_LRC "COB_COL_JUST_LRC" "col_just_lrc" "true" Flag;

    SQL_TIMEOUT "COB_SQL_TIMEOUT" "sql_timeout" "10" Integer(1, 1 << 20);
    SQL_URL "COB_SQL_URL" "sql_url" "" Text;

    BELL "COB_BELL" "bell" "BEEP" Word(&["beep", "flash", "speaker", "false", "0", "1", "2", "9"]);
    REDIRECT_DISPLAY "COB_REDIRECT_DISPLAY" "redirect_display" "false" Flag;
    SCREEN_ESC "COB_SCREEN_ESC" "screen_esc" "false" Flag;
    SCREEN_EXCEPTIONS "COB_SCREEN_EXCEPTIONS" "screen_exceptions" "false" Flag;
    TIMEOUT_SCALE "COB_TIMEOUT_SCALE" "timeout_scale" "0" Integer(0, 3);
    INSERT_MODE "COB_INSERT_MODE" "insert_mode" "false" Flag;
    MOUSE_FLAGS "COB_MOUSE_FLAGS" "mouse_flags" "1" Integer(0, 1 << 20);
    MOUSE_INTERVAL "COB_MOUSE_INTERVAL" "mouse_interval" "100" Integer(0, 166);
    DISPLAY_PRINT_PIPE "COB_DISPLAY_PRINT_PIPE" "display_print_pipe" "" Text;
    DISPLAY_PRINT_FILE "COB_DISPLAY_PRINT_FILE" "display_print_file" "" Text;
    DISPLAY_PUNCH_FILE "COB_DISPLAY_PUNCH_FILE" "display_punch_file" "" Text;
    LEGACY "COB_LEGACY" "legacy" "false" Flag;
    EXIT_WAIT "COB_EXIT_WAIT" "exit_wait" "true" Flag;
    EXIT_MSG "COB_EXIT_MSG" "exit_msg" "end of program, please press a key to exit" Text;

    DISABLE_WARNINGS "COB_DISABLE_WARNINGS" "disable_warnings" "false" Flag;
    ENV_MANGLE "COB_ENV_MANGLE" "env_mangle" "false" Flag;
    SET_DEBUG "COB_SET_DEBUG" "debugging_mode" "false" Flag;
    SET_TRACE "COB_SET_TRACE" "set_trace" "false" Flag;
    TRACE_FILE "COB_TRACE_FILE" "trace_file" "" Path;
    TRACE_FORMAT "COB_TRACE_FORMAT" "trace_format" "%P %S Line: %L" Text;
    STACKTRACE "COB_STACKTRACE" "stacktrace" "true" Flag;
    CORE_ON_ERROR "COB_CORE_ON_ERROR" "core_on_error" "0" Integer(0, 3);
    CORE_FILENAME "COB_CORE_FILENAME" "core_filename" "./core.libcob" Text;
    DUMP_FILE "COB_DUMP_FILE" "dump_file" "" Path;
    DUMP_WIDTH "COB_DUMP_WIDTH" "dump_width" "100" Integer(0, 1 << 16);
    PROF_ENABLE "COB_PROF_ENABLE" "prof_enable" "false" Flag;
    PROF_FILE "COB_PROF_FILE" "prof_file" "cob-prof-$b-$$-$d-$t.csv" Text;
    PROF_FORMAT "COB_PROF_FORMAT" "prof_format" "%m,%s,%p,%e,%w,%k,%t,%h,%n" Text;
    PROF_MAX_DEPTH "COB_PROF_MAX_DEPTH" "prof_max_depth" "8192" Integer(1, 1 << 24);
    CURRENT_DATE "COB_CURRENT_DATE" "current_date" "" Date;
    UNIX_LF "COB_UNIX_LF" "unix_lf" "false" Flag;
}

/// The headings of `cobcrun --runtime-config`, each with the first setting under it.
pub(super) const HEADINGS: [(&str, &Setting); 4] = [
    ("CALL configuration", &LOAD_CASE),
    ("File I/O configuration", &FILE_PATH),
    ("Screen I/O configuration", &BELL),
    ("Miscellaneous", &DISABLE_WARNINGS),
];

pub(super) const ALIASES: &[Alias] = &[
    Alias { name: "DEFAULT_CANCEL_MODE", variable: PHYSICAL_CANCEL.variable, is_opposite: true },
    Alias { name: "LOGICAL_CANCELS", variable: PHYSICAL_CANCEL.variable, is_opposite: true },
    Alias { name: "STRIP_TRAILING_SPACES", variable: LS_FIXED.variable, is_opposite: true },
    Alias { name: "MOUSE_FLAGS", variable: MOUSE_FLAGS.variable, is_opposite: false },
    Alias { name: "COBPRINTER", variable: DISPLAY_PRINT_PIPE.variable, is_opposite: false },
];
