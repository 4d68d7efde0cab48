//! The `-f` options. Those that are not named here are a dialect's.

use ferrocob_sema::Section;
use ferrocob_source::{SettingError, SourceOptions, exception};

use crate::failure::{Failure, Result};
use crate::report::Style;

/// The `-f` options that are not a dialect's.
#[derive(Default)]
pub struct Flags {
    pub syntax_only: bool,
    pub static_call: bool,
    pub lto: bool,
    pub reentrant: bool,
    pub implicit_init: bool,
    pub source_location: bool,
    pub profile: bool,
    pub trace: bool,
    pub trace_all: bool,
    pub stack_extended: bool,
    pub dumped: Vec<Section>,
    pub style: Style,
    pub listing: ListingParts,
}

#[derive(Default)]
pub struct ListingParts {
    pub omits_header: bool,
    pub omits_source: bool,
    pub omits_messages: bool,
    pub has_symbols: bool,
    pub title: Option<String>,
}

impl Flags {
    /// Unlike GnuCOBOL's, `-debug` alone does not, since it is meant to be cheap enough for production.
    pub fn records_performs(&self) -> bool {
        self.stack_extended || !self.dumped.is_empty()
    }

    /// Applies what follows `-f`.
    pub(super) fn apply(&mut self, flag: &str, source: &mut SourceOptions) -> Result<()> {
        let (name, value) = flag.split_once('=').unwrap_or((flag, ""));
        let (name, is_on) = name.strip_prefix("no-").map_or((name, true), |rest| (rest, false));
        let invalid =
            |expected| Failure::new(format_args!("invalid value '{value}' for -f{name}; it takes {expected}"));
        match name {
            "syntax-only" => self.syntax_only = is_on,
            "static-call" => self.static_call = is_on,
            "lto" => self.lto = is_on,
            "reentrant" => self.reentrant = is_on,
            "implicit-init" => self.implicit_init = is_on,
            "source-location" => self.source_location = is_on,
            "prof" => self.profile = is_on,
            "trace" => self.trace = is_on,
            "traceall" => self.trace_all = is_on,
            "stack-extended" => self.stack_extended = is_on,
            "max-errors" => self.style.max_errors = value.parse().map_err(|_| invalid("a number"))?,
            "trunc" => source.dialect.set("notrunc", if is_on { "no" } else { "yes" }).map_err(Failure::new)?,
            "diagnostics-absolute-paths" | "diagnostics-absolute-path" => self.style.has_absolute_paths = is_on,
            "diagnostics-show-option" => self.style.names_option = is_on,
            "diagnostics-show-caret" => self.style.shows_source = is_on,
            "diagnostics-plain-output" => (self.style.shows_source, self.style.is_coloured) = (false, false),
            "diagnostics-color" if value == "auto" => {}
            "diagnostics-color" => self.style.is_coloured = is_on && value != "never",
            "diagnostics-format" if ["json", "text"].contains(&value) => self.style.is_json = value == "json",
            "diagnostics-format" => return Err(invalid("text or json")),
            "theader" | "theaders" => self.listing.omits_header = !is_on,
            "tsource" => self.listing.omits_source = !is_on,
            "tmessages" => self.listing.omits_messages = !is_on,
            "tsymbols" => self.listing.has_symbols = is_on,
            "ttitle" => self.listing.title = Some(value.replace('_', " ")),
            "dump" => {
                let named =
                    dumped_sections(value).ok_or_else(|| invalid("a list of ALL, NONE, WS, LS, LO, FD, RD and SC"))?;
                self.dumped.retain(|section| !named.contains(section) && !value.eq_ignore_ascii_case("none"));
                self.dumped.extend(named.into_iter().filter(|_| is_on));
                self.source_location |= is_on;
            }
            "not-intrinsic" => source.dialect.set("not-intrinsic-function", value).map_err(Failure::new)?,
            "ec" => {
                self.source_location |= is_on;
                source
                    .exception_checks
                    .push((exception_name(value).ok_or_else(|| invalid("the name of an exception"))?, is_on));
            }
            _ => match source.dialect.apply_flag(flag) {
                Err(SettingError::UnknownOption(_)) if WITHOUT_EFFECT.contains(&name) => {}
                Err(SettingError::UnknownOption(_)) => {
                    return Err(Failure::new(format_args!("unrecognized option '-f{flag}'")));
                }
                result => result.map_err(Failure::new)?,
            },
        }
        Ok(())
    }
}

/// The items of reports and screens are kept with WORKING-STORAGE.
fn dumped_sections(list: &str) -> Option<Vec<Section>> {
    let sections = |name: &str| {
        Some(match name.to_ascii_uppercase().as_str() {
            "" | "ALL" => vec![Section::File, Section::Working, Section::Local, Section::Linkage],
            "NONE" => Vec::new(),
            "FD" => vec![Section::File],
            "WS" | "RD" | "SC" => vec![Section::Working],
            "LO" => vec![Section::Local],
            "LS" => vec![Section::Linkage],
            _ => return None,
        })
    };
    Some(list.split(',').map(sections).collect::<Option<Vec<_>>>()?.concat())
}

/// The name in upper case and with its `EC-`, if it is in one of the standard's groups.
fn exception_name(written: &str) -> Option<String> {
    let upper = written.to_ascii_uppercase();
    let name = format!("EC-{}", upper.strip_prefix("EC-").unwrap_or(&upper));
    (name == "EC-ALL" || exception::group_of(&name).is_some()).then_some(name)
}

/// `-f` options about the C that GnuCOBOL generates, its own internals, or the look of its messages and listings.
/// None of them changes what a program does.
const WITHOUT_EFFECT: &[&str] = &[
    "computed-goto",
    "diagnostics-show-line-numbers",
    "extra-brace",
    "fast-math",
    "gen-c-decl-static-call",
    "gen-c-labels",
    "gen-c-line-directives",
    "inline-intrinsic",
    "memory-check",
    "remove-unreachable",
    "stack-check",
    "stack-on-heap",
    "stack-size",
    "tcmd",
    "ttimestamp",
    "winmain",
];
