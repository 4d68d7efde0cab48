//! CBL_OC_DUMP, which GnuCOBOL installs as a module: an item in hexadecimal, on standard error.

use ferrocob_os::stdio;

use crate::system::call::Call;

const BYTES_PER_LINE: usize = 16;
const HEADING: &str = "Offset  HEX-- -- -- -5 -- -- -- -- 10 -- -- -- -- 15 --   CHARS----1----5-";

/// An item, and perhaps the most bytes to show.
pub fn dump(call: Call) -> i64 {
    let mut bytes = call.region(0).to_vec();
    if call.get(1).is_some() {
        bytes.truncate(call.integer(1).max(0) as usize);
    }
    let text = match call.get(0) {
        None => "CBL_OC_DUMP: No parameter supplied\n".to_owned(),
        Some(_) if bytes.is_empty() => " \nCBL_OC_DUMP: Nothing to dump.\n".to_owned(),
        Some(_) => {
            format!(" \n{HEADING}\n{} \n", bytes.chunks(BYTES_PER_LINE).enumerate().map(line).collect::<String>())
        }
    };
    stdio::write_error(text.as_bytes());
    0
}

fn line((number, bytes): (usize, &[u8])) -> String {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
    let shown = |&byte: &u8| if (b' '..=b'~').contains(&byte) { char::from(byte) } else { '.' };
    format!(
        "{:06}  {digits:<50}{:<BYTES_PER_LINE$}\n",
        number * BYTES_PER_LINE,
        bytes.iter().map(shown).collect::<String>()
    )
}
