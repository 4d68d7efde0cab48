//! `-ftrace` and `-ftraceall`, in GnuCOBOL's layout.

use std::cell::RefCell;

use ferrocob_abi::program::flag;
use ferrocob_os::raw::{c_text, lossy};
use ferrocob_os::stdio;
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, log};

/// The place of the latest line. A change of its file or its program has a line of its own.
#[derive(Default)]
struct Latest {
    file: String,
    program: String,
    line: usize,
}

#[inline]
fn traced() -> Option<(&'static Thread, Program)> {
    let thread = Thread::current();
    thread.unit.is_tracing.get().then(|| Some((thread, thread.program()?)))?
}

pub fn statement(name: Operand) {
    let Some((thread, program)) = traced() else { return };
    // SAFETY: a location's strings are constants of an active program.
    let place = thread.location().map(|location| (unsafe { c_text(location.file) }, location.line));
    write(thread, program, &format!("           {}", lossy(&name.name())), place);
}

/// The header of a section or paragraph; or a statement, in a program of release 0.1.
#[inline]
pub fn location() {
    let Some((thread, program)) = traced() else { return };
    let Some(location) = thread.location() else { return };
    let names = [location.file, location.verb, location.paragraph, location.section];
    // SAFETY: a location's strings are constants of an active program.
    let [file, verb, paragraph, section] = names.map(|name| unsafe { c_text(name) });
    let event = match (verb.is_empty(), paragraph.is_empty(), section.is_empty()) {
        (false, ..) => format!("           {verb}"),
        (_, false, _) => format!("Paragraph: {paragraph}"),
        (_, _, false) => format!("  Section: {section}"),
        _ => return,
    };
    write(thread, program, &event, Some((file, location.line)));
}

pub fn entry(number: usize) {
    let Some((thread, program)) = traced() else { return };
    let name = program.entries().nth(number).map_or(program.name(), |(name, _)| name);
    let line = program.entry_line(number).unwrap_or(0) as usize;
    write(thread, program, &format!("    Entry: {}", lossy(name)), Some((lossy(program.source()), line)));
}

pub fn exit() {
    let Some((thread, program)) = traced() else { return };
    write(thread, program, &format!("     Exit: {}", lossy(program.name())), None);
}

/// Without a file and a line, those of the latest line stand.
fn write(thread: &Thread, program: Program, event: &str, place: Option<(String, usize)>) {
    let latest = &mut *thread.unit.attachments.get::<RefCell<Latest>>().borrow_mut();
    let name = lossy(program.name());
    let kind = if program.has(flag::FUNCTION) { "Function-Id:" } else { "Program-Id: " };
    let mut text = String::new();
    if let Some((file, line)) = place {
        if file != latest.file {
            text += &format!("Source: '{file}'\n");
        }
        latest.file = file;
        latest.line = line;
    }
    if name != latest.program {
        text += &format!("{kind} {name}\n");
    }
    let format = lossy(&config::TRACE_FORMAT.text().unwrap_or_default());
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match (character == '%').then(|| characters.next()).flatten().map(|letter| letter.to_ascii_uppercase()) {
            Some('P') => text += &format!("{kind} {name:<16}"),
            Some('I') => text += &name,
            Some('L') => text += &format!("{:>6}", latest.line),
            Some('S') if characters.as_str().is_empty() => text += event,
            Some('S') => text += &format!("{event:<42.42}"),
            Some('F') => text += &format!("Source: {:<31.31}", latest.file),
            Some(_) => {}
            None => text.push(character),
        }
    }
    text.push('\n');
    latest.program = name;
    if !matches!(log::TRACE.write(&config::TRACE_FILE, text.as_bytes()), Some(Ok(()))) {
        stdio::write_error(text.as_bytes());
    }
}
