//! Where the vendors differ about CALL. Later stages ask for a rule, never for a vendor.
//!
//! What differs only at run time, such as the search for a program, is decided by the runtime from the program's flags.

use super::CallRules;

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident: $($vendor:ident)|+;)*) => {
        impl CallRules {
            $($(#[$doc])*
            pub fn $rule(self) -> bool {
                matches!(self, $(CallRules::$vendor)|+)
            })*
        }
    };
}

rules! {
    /// The arguments of a CALL are checked even without `-debug`.
    always_checks_arguments: Acu;
    /// With checks on, a parameter that is not OPTIONAL must be passed even if it is not used.
    requires_unused_arguments: GnuCobol;
    /// A numeric item may hold the name of the program.
    allows_numeric_name: GnuCobol | MicroFocus;
    /// OMITTED may be passed BY VALUE and BY CONTENT too.
    allows_omitted_in_any_mode: MicroFocus | Acu;
    /// A floating-point item may be passed BY VALUE.
    allows_float_by_value: GnuCobol | MicroFocus;
    /// One character BY VALUE is an `int`, and not an address.
    passes_character_as_int: MicroFocus | Acu;
    /// A file is passed as a numeric handle, and not as the address of its connector.
    passes_file_as_handle: Acu;
    /// NULL BY CONTENT is the same as OMITTED.
    omits_null_content: Acu;
    /// The program of an executable may have a USING phrase.
    allows_main_with_using: MicroFocus | Acu;
    /// The program of an executable is not exported. Makefiles rely on that when they link its source with its own object.
    hides_main: GnuCobol;
    /// An active program may be entered at an ENTRY statement, which is how it takes callbacks.
    allows_reentry_at_entry: GnuCobol | Acu;
    /// Each run unit has its own copy of a program's data, even without `-freentrant`.
    is_always_reentrant: Acu;
    /// Loops and GO TO let the other threads of the run unit have a turn.
    threads_take_turns: Acu;
    /// ACCEPT FROM TIME gives microseconds to an item that is long enough.
    time_has_microseconds: Acu;
    /// The headers of divisions and sections may be left out.
    allows_missing_headers: MicroFocus;
}
