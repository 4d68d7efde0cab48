//! `-ftrace` and `-ftraceall`.

use std::fs::File;
use std::io::Write;
use std::sync::LazyLock;

use ferrocob_abi::program::flag;
use ferrocob_files::name::verbatim;

use crate::operand::{c_text, lossy};
use crate::thread::Thread;
use crate::{config, stdio};

static FILE: LazyLock<Option<File>> = LazyLock::new(|| open_log(&config::TRACE_FILE.text()?));

/// The file is appended to if its name starts with `+`.
pub fn open_log(name: &[u8]) -> Option<File> {
    let appended = name.strip_prefix(b"+");
    let mut options = File::options();
    options.create(true).write(true).append(appended.is_some()).truncate(appended.is_none());
    options.open(verbatim(appended.unwrap_or(name))).ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn ferrocob_trace() {
    let thread = Thread::current();
    let (true, Some(program), Some(location)) = (thread.unit.is_tracing.get(), thread.program(), thread.location())
    else {
        return;
    };
    let names = [location.file, location.verb, location.paragraph, location.section];
    // SAFETY: a location's strings are constants of an active program.
    let [file, verb, paragraph, section] = names.map(|name| unsafe { c_text(name) });
    let name = lossy(program.name());
    let event = match (verb.is_empty(), paragraph.is_empty(), section.is_empty()) {
        (false, ..) => format!("           {verb}"),
        (_, false, _) => format!("Paragraph: {paragraph}"),
        (_, _, false) => format!("  Section: {section}"),
        _ => format!("    Entry: {name}"),
    };
    let kind = if program.has(flag::FUNCTION) { "Function-Id:" } else { "Program-Id: " };
    let line = lossy(&config::TRACE_FORMAT.text().unwrap_or_default())
        .replace("%P", &format!("{kind} {name:<16}"))
        .replace("%I", &name)
        .replace("%L", &format!("{:>6}", location.line))
        .replace("%S", &format!("{event:<42}"))
        .replace("%F", &file)
        + "\n";
    if FILE.as_ref().is_none_or(|mut file| file.write_all(line.as_bytes()).is_err()) {
        stdio::write_error(line.as_bytes());
    }
}
