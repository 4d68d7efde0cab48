//! Feedback codes.

use ferrocob_state::error;

use crate::system::call::Call;

pub const TOKEN_LENGTH: i64 = 12;
/// `CEE` in EBCDIC, since programs compare a token with hexadecimal literals.
pub const FACILITY: [u8; 3] = [0xC3, 0xC5, 0xC5];

pub type Outcome = Result<(), Condition>;

macro_rules! conditions {
    ($($name:ident $number:literal $severity:literal $text:literal,)*) => {
        /// Each has the number of its message.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Condition {
            $($name = $number,)*
        }

        impl Condition {
            pub const ALL: &[Condition] = &[$(Condition::$name,)*];

            fn description(self) -> (u8, &'static str) {
                match self {
                    $(Condition::$name => ($severity, $text),)*
                }
            }
        }
    };
}

conditions! {
    UnknownToken 102 3 "The condition token is not known.",
    Destination 451 3 "The destination code is not 2.",
    Heap 803 3 "The heap is not known.",
    Size 808 3 "The size of the storage is not positive.",
    Address 810 3 "The address is not that of storage from a heap.",
    InitialHeap 812 3 "The initial heap cannot be discarded.",
    NoStorage 813 3 "There is not enough storage.",
    Seconds 2505 3 "The number of seconds is out of range.",
    Insufficient 2507 3 "The text has too little of a date.",
    DateValue 2508 3 "The date is not valid.",
    Hour 2510 3 "The hour is not valid.",
    Day 2511 3 "The day is not valid for the year and month.",
    Lilian 2512 3 "The Lilian date is out of range.",
    Range 2513 3 "The date is out of range.",
    Year 2514 3 "The year is out of range.",
    Millisecond 2515 3 "The milliseconds are not valid.",
    Minute 2516 3 "The minute is not valid.",
    Month 2517 3 "The month is not valid.",
    Picture 2518 3 "The picture string is not valid.",
    Second 2519 3 "The second is not valid.",
    DateNotNumeric 2520 3 "The date does not match the picture string.",
    Seed 2524 3 "The seed is out of range.",
    TimestampNotNumeric 2525 3 "The timestamp does not match the picture string.",
    DateCut 2526 2 "The date was cut short.",
    TimestampCut 2527 2 "The timestamp was cut short.",
    Century 2533 3 "The start of the century window is not from 0 to 100.",
}

impl Condition {
    pub fn token(self) -> Vec<u8> {
        let severity = self.description().0;
        let [high, low] = (self as u16).to_be_bytes();
        // The case is 1, and the facility is IBM's.
        [&[0, severity, high, low, 0x41 | severity << 3][..], &FACILITY, &[0; 4]].concat()
    }

    pub fn message(self) -> String {
        let (severity, text) = self.description();
        format!("CEE{:04}{} {text}", self as u16, ['I', 'W', 'E', 'S', 'C'][usize::from(severity)])
    }
}

/// Runs a service whose feedback code is the argument at this index. If that is omitted, a failure ends the run.
pub fn answer(call: Call, feedback: usize, service: fn(Call) -> Outcome) -> i64 {
    if (0..feedback).any(|index| call.get(index).is_none()) {
        error::fatal(format_args!("this Language Environment service takes {feedback} arguments and a feedback code"));
    }
    match service(call) {
        Err(condition) if call.get(feedback).is_none() => error::fatal(format_args!("{}", condition.message())),
        Err(condition) => call.region(feedback).overwrite(&condition.token()),
        Ok(()) => call.region(feedback).overwrite(&[0; TOKEN_LENGTH as usize]),
    }
    0
}
