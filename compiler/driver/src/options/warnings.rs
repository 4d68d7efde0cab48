//! The `-W` options: which warnings are shown, and which are errors.

use ferrocob_source::{Diagnostic, Severity};

/// Shown unless they are turned off.
const USUAL: &[&str] = &[
    "others",
    "dialect",
    "pending",
    "unfinished",
    "ignored-error",
    "corresponding",
    "goto-section",
    "suspicious-perform-thru",
    "missing-newline",
    "unsupported",
    "call-mismatch",
];
/// Shown by `-Wextra`, but not by `-Wall`.
const EXTRA: &[&str] = &[
    "dangling-text",
    "possible-truncate",
    "possible-overlap",
    "strict-typing",
    "terminator",
    "unreachable",
    "linkage",
    "implicit-define",
    "call-params",
    "larger-01-redefines",
];

/// The options in the order given, without the `-W`. Of two that disagree, the later counts.
#[derive(Default)]
pub struct Warnings(pub Vec<String>);

impl Warnings {
    /// How a diagnostic is to be shown, if at all.
    pub fn severity(&self, diagnostic: &Diagnostic) -> Option<Severity> {
        if diagnostic.is_error() {
            Some(Severity::Error)
        } else {
            self.severity_of(diagnostic.warning_name.unwrap_or("others"))
        }
    }

    pub fn severity_of(&self, name: &str) -> Option<Severity> {
        let mut is_shown = USUAL.contains(&name);
        let mut is_named_error = None;
        let mut are_all_errors = false;
        for option in &self.0 {
            let (option, is_on) = option.strip_prefix("no-").map_or((option.as_str(), true), |rest| (rest, false));
            match option {
                "none" => is_shown = false,
                "all" if !EXTRA.contains(&name) => is_shown = is_on,
                "extra" => is_shown |= is_on,
                "error" => are_all_errors = is_on,
                _ if option == name => is_shown = is_on,
                _ if option.strip_prefix("error=") == Some(name) => {
                    (is_shown, is_named_error) = (is_shown || is_on, Some(is_on))
                }
                _ => {}
            }
        }
        is_shown.then_some(if is_named_error.unwrap_or(are_all_errors) { Severity::Error } else { Severity::Warning })
    }
}
