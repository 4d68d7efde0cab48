//! The `-W` options: which warnings are shown, and which are errors.

use ferrocob_source::{Diagnostic, Severity, Warning, WarningLevel};

use crate::failure::{Failure, Result};

/// GnuCOBOL's names for warnings that are never given here.
const NEVER_GIVEN: &[&str] = &["arithmetic-osvs", "column-overflow", "repository-checks"];

#[derive(Default)]
pub struct Warnings {
    /// In the order given, each with whether it lacks `no-`. Of two that disagree, the later counts.
    settings: Vec<(Setting, bool)>,
    /// `-Wfatal-errors`.
    pub are_errors_fatal: bool,
    /// The options that name no warning, without the `-W`.
    pub unknown: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    None,
    All,
    Extra,
    AllAreErrors,
    Show(Warning),
    MakeError(Warning),
}

impl Warnings {
    /// Takes what follows each `-W`.
    pub fn new(options: &[String]) -> Result<Warnings> {
        let mut warnings = Warnings::default();
        for written in options {
            let (option, is_on) = written.strip_prefix("no-").map_or((written.as_str(), true), |rest| (rest, false));
            let name = match option.split_once('=') {
                Some(("error", name)) => name,
                Some(_) => {
                    let name = written.split('=').next().unwrap_or_default();
                    return Err(Failure::new(format_args!("-W{name} takes no value")));
                }
                None => option,
            };
            let setting = match (option, Warning::ALL.iter().find(|warning| warning.name() == name)) {
                ("none", _) => Setting::None,
                ("all", _) => Setting::All,
                ("extra", _) => Setting::Extra,
                ("error", _) => Setting::AllAreErrors,
                ("fatal-errors", _) => {
                    warnings.are_errors_fatal |= is_on;
                    continue;
                }
                (_, Some(&warning)) if option == name => Setting::Show(warning),
                (_, Some(&warning)) => Setting::MakeError(warning),
                (_, None) => {
                    warnings.unknown.extend((!NEVER_GIVEN.contains(&name)).then(|| written.clone()));
                    continue;
                }
            };
            warnings.settings.push((setting, is_on));
        }
        Ok(warnings)
    }

    /// The diagnostics that the options let through, with the severity that those give them.
    pub fn select(&self, diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let judge = |diagnostic: Diagnostic| match diagnostic.warning {
            Some(warning) if !diagnostic.is_error() => {
                Some(Diagnostic { severity: self.severity_of(warning)?, ..diagnostic })
            }
            _ => Some(diagnostic),
        };
        diagnostics.into_iter().filter_map(judge).collect()
    }

    /// Whether some option turns this warning off by its name.
    pub fn is_refused(&self, warning: Warning) -> bool {
        self.settings.contains(&(Setting::Show(warning), false))
    }

    /// How a warning is to be shown, if at all.
    pub fn severity_of(&self, warning: Warning) -> Option<Severity> {
        let mut is_shown = warning.level() == WarningLevel::Default;
        let mut is_named_error = None;
        let mut are_all_errors = false;
        for &(setting, is_on) in &self.settings {
            match setting {
                Setting::None => is_shown = false,
                Setting::All if warning.level() != WarningLevel::Extra => is_shown = is_on,
                Setting::Extra => is_shown |= is_on,
                Setting::AllAreErrors => are_all_errors = is_on && !warning.is_advice(),
                Setting::Show(named) if named == warning || named == warning.group() => is_shown = is_on,
                Setting::MakeError(named) if named == warning || named == warning.group() => {
                    is_shown |= is_on;
                    is_named_error = Some(is_on);
                }
                _ => {}
            }
        }
        is_shown.then_some(if is_named_error.unwrap_or(are_all_errors) { Severity::Error } else { Severity::Warning })
    }
}
