//! The text of `cobc --help`, which is also the command reference in the manual.

use clap::{Arg, CommandFactory};
use ferrocob_source::{Dialect, Feature, Warning, WarningLevel};

use super::Arguments;

pub mod heading {
    pub const PRODUCT: &str = "What to make";
    pub const SOURCE: &str = "Reading the source";
    pub const CODE: &str = "Code and run-time checks";
    pub const LINKING: &str = "C and linking";
    pub const MESSAGES: &str = "Messages";
    pub const LISTING: &str = "Listings";
    pub const DEPENDENCIES: &str = "Rules for make";
    pub const INFORMATION: &str = "Information";
}

use heading::{CODE, DEPENDENCIES, INFORMATION, LINKING, LISTING, MESSAGES, PRODUCT, SOURCE};

const WIDTH: usize = 118;
const MARGIN: usize = 36;

/// The options that are values of `-f` and `-W`, or other spellings of those.
const FLAGS: &[(&str, &str, &str)] = &[
    (PRODUCT, "-fsyntax-only", "Check the source, and write nothing"),
    (SOURCE, "-free, -F, -fixed", "The reference format; -fformat has others"),
    (CODE, "-fec=NAME, -fno-ec=NAME", "Turn the check for an exception on or off"),
    (CODE, "-fsource-location", "Record source lines for run-time messages"),
    (CODE, "-ftrace, -ftraceall", "Trace procedures, or all statements, under COB_SET_TRACE"),
    (CODE, "-fstack-extended", "Show the PERFORM statements that are under way in a stack trace"),
    (CODE, "-fprof", "Time paragraphs and calls, under COB_PROF_ENABLE"),
    (CODE, "-fdump=SECTIONS", "Show the data after a run-time error: ALL, or some of WS,LO,LS,FD,RD,SC"),
    (CODE, "-fno-trunc, -fnotrunc", "Let binary items hold, and DISPLAY show, all that their bytes can"),
    (CODE, "-freentrant", "Give each run unit its own copy of the program's data"),
    (LINKING, "-fstatic-call, -static", "Link each CALL of a literal, and do not look it up at run time"),
    (LINKING, "-flto", "Optimize COBOL and C together when they are linked; C is compiled by clang-22"),
    (LINKING, "-fcallfh=NAME", "Send every file statement through an EXTFH handler"),
    (LINKING, "-fimplicit-init", "Start the runtime if C has not called cob_init"),
    (MESSAGES, "-w, -Wall, -Wextra", "Show no warnings, most, or all"),
    (MESSAGES, "-WNAME, -Wno-NAME", "Turn one of the warnings below on or off"),
    (MESSAGES, "-Werror, -W[no-]error=NAME", "Make warnings errors"),
    (MESSAGES, "-fmax-errors=N, -Wfatal-errors", "Stop once there are more than N errors, or at the first"),
    (MESSAGES, "-fdiagnostics-format=json", "Write the messages for tools"),
    (MESSAGES, "-fdiagnostics-plain-output", "Write one line for each message"),
    (MESSAGES, "-fdiagnostics-color=WHEN", "Use colour always, never, or on a terminal (auto)"),
    (MESSAGES, "-fdiagnostics-absolute-paths", "Name files by their whole paths"),
    (MESSAGES, "-fno-diagnostics-show-option", "Do not name the option of a warning"),
    (LISTING, "-fno-theaders, -fno-tsource, -fno-tmessages", "Leave a part out of the listing"),
    (LISTING, "-ftsymbols", "Add the data items to the listing"),
    (LISTING, "-fttitle=TITLE", "The listing's title, with _ for a space"),
];

pub fn text() -> String {
    let command = Arguments::command();
    let mut text = String::from(
        "Usage: cobc [OPTION]... FILE...\n\n\
         Compiles COBOL programs, and links them with .c, .s, .o and .a files. The FILE - is COBOL on standard input.\n\
         A long option may have one dash or two, and may be cut short.\n",
    );
    for heading in [PRODUCT, SOURCE, CODE, LINKING, MESSAGES, LISTING, DEPENDENCIES, INFORMATION] {
        text += &format!("\n{heading}:\n");
        for argument in command.get_arguments().filter(|argument| argument.get_help_heading() == Some(heading)) {
            text += &row(&spelling(argument), &argument.get_help().map(ToString::to_string).unwrap_or_default());
        }
        text.extend(FLAGS.iter().filter(|flag| flag.0 == heading).map(|(_, spelling, meaning)| row(spelling, meaning)));
    }
    text += "\nWarnings:\n";
    for (level, shown) in [
        (WarningLevel::Default, "By default"),
        (WarningLevel::All, "With -Wall"),
        (WarningLevel::Extra, "With -Wextra"),
    ] {
        let names = Warning::ALL
            .iter()
            .filter(|warning| warning.level() == level)
            .map(|warning| format!("-W{}", warning.name()));
        text += &row(shown, &names.collect::<Vec<_>>().join(" "));
    }
    text += "\nOptions of a dialect, as -fNAME, -fno-NAME or -fNAME=VALUE:\n";
    text.extend(
        Dialect::described_options().map(|(name, meaning)| row(&format!("-f{name}"), meaning.trim_end_matches('.'))),
    );
    text +=
        "\nConstructs of a dialect, as -fNAME=ok, warning, archaic, obsolete, skip, ignore, error or unconformable:\n";
    text.extend(Feature::ALL.iter().map(|feature| row(&format!("-f{}", feature.option_name()), feature.description())));
    text
}

/// As GnuCOBOL's manual and people's Makefiles have it.
fn spelling(argument: &Arg) -> String {
    let value = argument.get_value_names().filter(|_| argument.get_action().takes_values()).map(|names| &names[0]);
    let is_optional = argument.get_num_args().is_some_and(|range| range.min_values() == 0);
    let short = argument.get_short().map(|letter| match value {
        Some(value) if letter == 'O' => format!("-O{value}"),
        Some(value) => format!("-{letter} {value}"),
        None => format!("-{letter}"),
    });
    let long = argument.get_long().map(|name| {
        let has_one_dash = name.len() <= 3 && name != "job" || ["dumpversion", "march"].contains(&name);
        let dashes = if has_one_dash { "-" } else { "--" };
        match value {
            Some(value) if is_optional => format!("{dashes}{name}[={value}]"),
            Some(value) if name.starts_with('M') || ["ext", "copy", "include"].contains(&name) => {
                format!("{dashes}{name} {value}")
            }
            Some(value) => format!("{dashes}{name}={value}"),
            None => format!("{dashes}{name}"),
        }
    });
    short.into_iter().chain(long).collect::<Vec<_>>().join(", ")
}

fn row(spelling: &str, meaning: &str) -> String {
    let mut lines = vec![format!("  {spelling} ")];
    for word in meaning.split_whitespace() {
        let is_first_too_long = lines.len() == 1 && spelling.len() + 3 >= MARGIN;
        if is_first_too_long || lines.last().is_some_and(|line| line.len() + word.len() >= WIDTH) {
            lines.push(String::new());
        }
        if let Some(line) = lines.last_mut() {
            *line = format!("{line:<0$} {word}", MARGIN - 1);
        }
    }
    lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}
