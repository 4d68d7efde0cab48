//! DISPLAY on a stream.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, Stdio};

use ferrocob_abi::exception::Exception;
use ferrocob_abi::function::Stream;
use ferrocob_os::stdio;
use ferrocob_screen as screen;
use ferrocob_screen::terminal;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error, exception, log};
use ferrocob_values::display::{display, display_fixed};

#[inline]
pub fn show(thread: &Thread, stream: Stream, operands: &[Operand], ends_line: bool) {
    let mut text = thread.text.take();
    let style = thread.display_style();
    text.clear();
    for operand in operands {
        match operand.attribute().numeric() {
            Some(numeric) => operand.region().read(|bytes| display_fixed(numeric, bytes, style, &mut text)),
            None if operand.attribute().is_plain_text() => operand.region().read(|bytes| text.extend_from_slice(bytes)),
            None => operand.read(|field| display(field, style, &mut text)),
        }
    }
    if ends_line {
        text.push(b'\n');
    }
    match stream {
        Stream::Output if !terminal::is_active() => stdio::write_output(&text),
        Stream::Output if !config::REDIRECT_DISPLAY.flag() => screen::display_line(&text),
        Stream::Output | Stream::Error => stdio::write_error(&text),
        Stream::Printer => report("PRINTER", print(&text)),
        Stream::Punch => {
            let unset = || Err(io::Error::other("COB_DISPLAY_PUNCH_FILE is not set"));
            report("SYSPUNCH", log::PUNCH.write(&config::DISPLAY_PUNCH_FILE, &text).unwrap_or_else(unset));
        }
    }
    thread.text.replace(text);
}

fn print(text: &[u8]) -> io::Result<()> {
    if let Some(outcome) = log::PRINTER.write_redirected(text) {
        return outcome;
    }
    if let Some(path) = config::DISPLAY_PRINT_FILE.path() {
        return File::options().append(true).create(true).open(path)?.write_all(text);
    }
    let Some(command) = config::DISPLAY_PRINT_PIPE.text() else {
        stdio::write_output(text);
        return Ok(());
    };
    stdio::flush();
    let mut child = Command::new("/bin/sh").arg("-c").arg(OsStr::from_bytes(&command)).stdin(Stdio::piped()).spawn()?;
    let written = child.stdin.take().map_or(Ok(()), |mut pipe| pipe.write_all(text));
    child.wait().and(written)
}

fn report(device: &str, outcome: io::Result<()>) {
    if let Err(reason) = outcome {
        exception::raise(Exception::ImpDisplay);
        error::warn(format_args!("DISPLAY UPON {device} failed: {reason}"));
    }
}
