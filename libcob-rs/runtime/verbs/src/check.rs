//! The messages of failed run-time checks.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::program::{Check, flag};
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{error, exception};
use ferrocob_values::Format;
use ferrocob_values::format::{Encoding, Numeric};

/// `ferrocob_abi::program::Check` says what the names and the numbers are for each check.
pub fn fail(check: Check, name: &str, other: &str, [first, second, third]: [i64; 3]) -> ! {
    let by = if other.is_empty() { String::new() } else { format!(" (accessed by '{other}')") };
    let is_acucobol = Thread::current().program().is_some_and(|program| program.has(flag::ACUCOBOL_CALLS));
    let limit = |text: String| if first < 1 { String::new() } else { text };
    let (condition, message, note) = match check {
        Check::Subscript | Check::SubscriptDepending => {
            let current = if check == Check::Subscript { "" } else { "current " };
            let note = if first < 1 {
                format!("minimum subscript for '{name}': 1")
            } else {
                format!("{current}maximum subscript for '{name}': {second}")
            };
            (Some(Exception::BoundSubscript), format!("subscript of '{name}' out of bounds: {first}"), note)
        }
        Check::ModificationOffset => {
            let maximum = limit(format!(", maximum: {second}"));
            (Some(Exception::BoundRefMod), format!("offset of '{name}' out of bounds: {first}{maximum}"), String::new())
        }
        Check::ModificationLength => {
            let start = if first > second { String::new() } else { format!(", starting at: {third}") };
            let maximum = limit(format!("{start}, maximum: {second}"));
            (Some(Exception::BoundRefMod), format!("length of '{name}' out of bounds: {first}{maximum}"), String::new())
        }
        Check::Depending => {
            let (bound, value) = if first < second { ("minimum", second) } else { ("maximum", third) };
            let message = format!("OCCURS DEPENDING ON '{name}' out of bounds: {first}");
            (Some(Exception::BoundOdo), message, format!("{bound} subscript for '{other}': {value}"))
        }
        Check::NoAddress => {
            (Some(Exception::DataPtrNull), format!("BASED/LINKAGE item '{name}'{by} has NULL address"), String::new())
        }
        Check::NotPassed if is_acucobol => (
            Some(Exception::ProgramArgOmitted),
            format!("Use of a LINKAGE data item not passed by the caller: '{name}'{by}"),
            String::new(),
        ),
        Check::NotPassed => (
            Some(Exception::ProgramArgOmitted),
            format!("LINKAGE item '{name}'{by} not passed by caller"),
            String::new(),
        ),
        Check::ArgumentTooSmall => {
            let lead = if is_acucobol { "Passed USING item smaller than corresponding LINKAGE item: " } else { "" };
            let message = format!("{lead}LINKAGE item '{name}' (size {second}) too small in the caller (size {first})");
            (Some(Exception::ProgramArgMismatch), message, String::new())
        }
        Check::NullTarget => (
            Some(Exception::ProgramNotFound),
            format!("CALL through '{name}', which is a NULL program pointer"),
            String::new(),
        ),
        Check::Flow => error::fatal(format_args!("{name}")),
    };
    condition.into_iter().for_each(exception::raise);
    error::fatal_with_note(format_args!("{message}"), format_args!("{note}"));
}

pub fn not_numeric(operand: Operand, name: &str) -> ! {
    let content = operand.region().to_vec();
    let bytes = content.iter();
    let hexadecimal = || format!("0x{}", bytes.clone().map(|byte| format!("{byte:02x}")).collect::<String>());
    let printable =
        |&byte: &u8| if (b' '..=b'~').contains(&byte) { char::from(byte).into() } else { format!("\\{byte:03o}") };
    let (kind, value) = match operand.format() {
        Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, .. }) => {
            ("DISPLAY", bytes.map(printable).collect())
        }
        Format::Numeric(Numeric { encoding: Encoding::UnsignedPacked, .. }) => ("COMP-6", hexadecimal()),
        Format::Numeric(_) => ("PACKED-DECIMAL", hexadecimal()),
        Format::Float(_) => ("FLOAT", hexadecimal()),
        _ => ("ALPHANUMERIC", bytes.map(printable).collect()),
    };
    exception::raise(Exception::DataIncompatible);
    error::fatal(format_args!("'{name}' (Type: {kind}) not numeric: '{value}'"));
}
