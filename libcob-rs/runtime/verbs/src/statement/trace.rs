//! `-ftrace` and `-ftraceall`.

use std::fs::File;
use std::io::Write;
use std::sync::LazyLock;

use ferrocob_abi::program::flag;
use ferrocob_os::raw::{c_text, lossy};
use ferrocob_os::stdio;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, log};

static FILE: LazyLock<Option<File>> = LazyLock::new(|| log::open(&config::TRACE_FILE.text()?));

#[inline]
pub fn trace() {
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
