//! `-fdump`: the data of the active programs after a run-time error, in GnuCOBOL's layout.

mod page;
mod records;
mod value;

use ferrocob_os::raw::lossy;
use ferrocob_os::stdio;

use self::page::Page;
pub use self::records::Records;
use crate::place::CallChain;
use crate::thread::Thread;
use crate::{config, log};

pub fn write(thread: &Thread, reason: &str) {
    let Some(Ok(watched)) = thread.attachments.find::<std::cell::RefCell<Records>>().map(|cell| cell.try_borrow())
    else {
        return;
    };
    if config::DUMP_FILE.is("NONE") && log::DUMP.stream().is_null() {
        return;
    }
    let mut text = Vec::new();
    for (program, frame) in thread.activations() {
        if let Some(activation) = watched.find(program, frame) {
            // SAFETY: the program is active.
            text.extend(unsafe { Page::of(thread, program, activation) });
        }
    }
    if text.is_empty() {
        return;
    }
    let heading = format!("\nModule dump due to {reason}\n{}", CallChain::SHORT);
    let has_own_place = !log::DUMP.stream().is_null() || config::DUMP_FILE.text().is_some();
    let (outlet, setting) =
        if has_own_place { (&log::DUMP, &config::DUMP_FILE) } else { (&log::TRACE, &config::TRACE_FILE) };
    match outlet.write(setting, &[heading.as_bytes(), &text, b"\n"].concat()) {
        Some(Ok(())) if !outlet.stream().is_null() => {}
        Some(Ok(())) => {
            stdio::write_error(format!("\ndump written to {}\n", lossy(&setting.text().unwrap_or_default())).as_bytes())
        }
        _ => stdio::write_error(&text),
    }
}
