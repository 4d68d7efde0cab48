//! The operation codes of EXTFH, and the statements that they stand for.

use ferrocob_abi::file::{Advancing, Close, Lock, OpenMode, Read, Sharing, Start};

use crate::fcd::Fcd;
use crate::statement::Statement;

pub const GETINFO: u16 = 0x0006;
const FLUSH: u16 = 0x000C;
const UNLOCK_REC: u16 = 0x000F;
pub const COMMIT: u16 = 0xFADC;
pub const ROLLBACK: u16 = 0xFADD;
/// STEP FIRST, with each lock phrase. It is a START FIRST and a READ NEXT.
pub const STEP_FIRST: [(u16, Lock); 4] = with_locks([0xFACC, 0xFA92, 0xFAD0, 0xFAD1]);

const REWRITE: u16 = 0xFAF4;
const DELETE: u16 = 0xFAF7;
const DELETE_FILE: u16 = 0xFAF8;
const UNLOCK: u16 = 0xFA0E;

// Where two codes mean the same, the first is the one that a program's statement is given.
const OPENS: [(u16, OpenMode); 7] = [
    (0xFA00, OpenMode::Input),
    (0xFA01, OpenMode::Output),
    (0xFA02, OpenMode::InputOutput),
    (0xFA03, OpenMode::Extend),
    (0xFA04, OpenMode::Input),
    (0xFA05, OpenMode::Output),
    (0xFA08, OpenMode::Reversed),
];
const CLOSES: [(u16, Close); 6] = [
    (0xFA80, Close::Plain),
    (0xFA81, Close::Lock),
    (0xFA82, Close::NoRewind),
    (0xFA84, Close::Unit),
    (0xFA85, Close::UnitRemoval),
    (0xFA86, Close::Unit),
];
const READS: [([(u16, Lock); 4], Read); 4] = [
    (with_locks([0xFAF5, 0xFA8D, 0xFAD8, 0xFAD9]), Read::Next),
    (with_locks([0xFAF9, 0xFA8C, 0xFADE, 0xFADF]), Read::Previous),
    (with_locks([0xFAF6, 0xFA8E, 0xFADA, 0xFADB]), Read::ByKey),
    (with_locks([0xFACA, 0xFA90, 0xFAD4, 0xFAD5]), Read::Next),
];
/// A skip to a channel is a new page.
const WRITES: [(u16, Advancing); 7] = [
    (0xFAF3, Advancing::Default),
    (0xFAE1, Advancing::BeforeLines),
    (0xFAE2, Advancing::AfterLines),
    (0xFAE5, Advancing::BeforePage),
    (0xFAE6, Advancing::AfterPage),
    (0xFAE3, Advancing::BeforePage),
    (0xFAE4, Advancing::AfterPage),
];
const STARTS: [(u16, Start); 8] = [
    (0xFAE8, Start::Equal),
    (0xFAE9, Start::Equal),
    (0xFAEA, Start::Greater),
    (0xFAEB, Start::NotLess),
    (0xFAEC, Start::Last),
    (0xFAED, Start::First),
    (0xFAFE, Start::Less),
    (0xFAFF, Start::NotGreater),
];

const fn with_locks([plain, without, locking, kept]: [u16; 4]) -> [(u16, Lock); 4] {
    [(plain, Lock::Unspecified), (without, Lock::NoLock), (locking, Lock::Lock), (kept, Lock::Kept)]
}

pub fn meaning<T: Copy>(table: &[(u16, T)], code: u16) -> Option<T> {
    table.iter().find(|entry| entry.0 == code).map(|entry| entry.1)
}

/// The table's first code stands for whatever has none of its own.
fn code<T: PartialEq>(table: &[(u16, T)], meaning: T) -> u16 {
    table.iter().find(|entry| entry.1 == meaning).unwrap_or(&table[0]).0
}

/// The statement that a code asks for, with its operands from the FCD.
pub fn decode<'a>(code: u16, fcd: &Fcd, name: &'a [u8]) -> Option<Statement<'a>> {
    let key = fcd.key_number.get() as usize;
    let lock = Lock::Unspecified;
    let length = Some(fcd.key_length.get() as usize).filter(|&length| length > 0).unwrap_or(usize::MAX);
    let read =
        READS.iter().find_map(|(codes, how)| Some(Statement::Read { how: *how, key, lock: meaning(codes, code)? }));
    read.or(meaning(&OPENS, code).map(|mode| Statement::Open { mode, sharing: Sharing::Unspecified, name }))
        .or(meaning(&CLOSES, code).map(Statement::Close))
        .or(meaning(&WRITES, code).map(|advancing| Statement::Write {
            advancing,
            lines: fcd.line_count.get() as i64,
            lock,
        }))
        .or(meaning(&STARTS, code).map(|relation| Statement::Start { relation, key, length }))
        .or(match code {
            REWRITE => Some(Statement::Rewrite(lock)),
            DELETE => Some(Statement::Delete),
            DELETE_FILE => Some(Statement::DeleteFile { name }),
            UNLOCK | UNLOCK_REC | FLUSH => Some(Statement::Unlock),
            _ => None,
        })
}

/// The code for a statement, whose operands go into the FCD.
pub fn encode(statement: Statement, fcd: &mut Fcd) -> u16 {
    match statement {
        Statement::Open { mode, .. } => code(&OPENS, mode),
        Statement::Close(how) => code(&CLOSES, how),
        Statement::Read { how, key, lock } => {
            if how == Read::ByKey {
                fcd.key_number.set(key as u64);
            }
            let codes = READS.iter().find(|entry| entry.1 == how).unwrap_or(&READS[0]).0;
            match lock {
                _ if !fcd.has_record_locks() => code(&codes, Lock::Unspecified),
                Lock::Wait => code(&codes, Lock::Lock),
                _ => code(&codes, lock),
            }
        }
        Statement::Write { advancing, lines, .. } => {
            fcd.line_count.set(lines.max(0) as u64);
            code(&WRITES, advancing)
        }
        Statement::Start { relation, key, length } => {
            fcd.key_number.set(key as u64);
            fcd.key_length.set(if length == usize::MAX { 0 } else { length as u64 });
            code(&STARTS, relation)
        }
        Statement::Rewrite(_) => REWRITE,
        Statement::Delete => DELETE,
        Statement::DeleteFile { .. } => DELETE_FILE,
        Statement::Unlock => UNLOCK,
    }
}
