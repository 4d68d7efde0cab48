//! CBL_GC_GETOPT: the options on the command line one by one, as GNU's `getopt_long` finds them.

use std::cell::RefCell;

use ferrocob_os::raw::lossy;
use ferrocob_os::stdio;
use ferrocob_state::error;
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::moves::move_text;

use crate::system::call::Call;

/// An entry of the table of long options: a name, `0`, `1` or `2` for its value, a pointer, and what it returns.
const NAME: usize = 25;
const POINTER: usize = NAME + 1;
const RESULT: usize = POINTER + size_of::<usize>();
const ENTRY: usize = RESULT + 4;

const NO_MORE: i32 = -1;
const OPERAND: i32 = 1;
const UNKNOWN: i32 = b'?' as i32;
/// What the routine returns for an option whose value has been cut, and for one whose value has not.
const TRUNCATED: i64 = 2;
const FOUND: i64 = 3;

#[derive(Default)]
pub struct Scanner {
    /// How many arguments have been taken.
    taken: usize,
    /// What is left of a group of short options.
    group: Vec<u8>,
    has_ended: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Value,
    OptionalValue,
}

struct Syntax<'a> {
    short: &'a [u8],
    long: &'a [[u8; ENTRY]],
    /// Whether a long option may have one dash.
    long_only: bool,
    program: &'a [u8],
    words: &'a [Vec<u8>],
}

struct Found {
    code: i32,
    value: Option<Vec<u8>>,
    long_index: Option<usize>,
}

/// Short options, table of long options, index of the long option, long only, returned character, value.
pub fn next_option(call: Call) -> i64 {
    let short = call.region(0).to_vec();
    let table = call.region(1).to_vec();
    let (long, rest) = table.as_chunks();
    if !rest.is_empty() {
        error::fatal(format_args!("CBL_GC_GETOPT: each long option takes {ENTRY} bytes"));
    }
    let command_line = call.thread.unit.command_line.borrow();
    let syntax = Syntax {
        short: trim_end(&short),
        long,
        long_only: call.integer(3) != 0,
        program: command_line.words.first().map_or(&[], |name| name),
        words: command_line.arguments(),
    };
    let found = call.thread.unit.attachments.get::<RefCell<Scanner>>().borrow_mut().next(&syntax);
    if let Some((index, receiver)) = found.long_index.zip(call.get(2)) {
        receiver.store_integer(index as i64);
    }
    let characters = found.code.to_ne_bytes();
    let characters = &characters[..characters.iter().rposition(|&byte| byte != 0).map_or(1, |last| last + 1)];
    call.region(4).write(|receiver| move_text(characters, receiver, false));
    let receiver = call.region(5);
    if let Some(value) = &found.value {
        // GnuCOBOL leaves a string that C could take.
        receiver.write(|receiver| receiver.fill(0));
        receiver.overwrite(value);
    }
    match found.code {
        _ if found.value.is_some_and(|value| value.len() > receiver.len()) => TRUNCATED,
        code @ (NO_MORE | 0 | OPERAND) => code.into(),
        code if b"?:W".iter().any(|&special| code == i32::from(special)) => code.into(),
        _ => FOUND,
    }
}

impl Scanner {
    fn next(&mut self, syntax: &Syntax) -> Found {
        let plain = |code, value| Found { code, value, long_index: None };
        while self.group.is_empty() {
            let Some(word) = self.take(syntax).filter(|word| !self.has_ended && word != b"--") else {
                self.has_ended = true;
                return plain(NO_MORE, None);
            };
            match (&word[..], syntax.short.first()) {
                ([b'-', b'-', rest @ ..], _) => {
                    return self
                        .long(syntax, rest)
                        .unwrap_or_else(|| complain(syntax, format_args!("unrecognized option '{}'", lossy(&word))));
                }
                ([b'-', rest @ ..], _) if !rest.is_empty() => {
                    let may_be_long = syntax.long_only && (rest.len() > 1 || !syntax.short.contains(&rest[0]));
                    if let Some(found) = may_be_long.then(|| self.long(syntax, rest)).flatten() {
                        return found;
                    }
                    self.group = rest.to_vec();
                }
                (_, Some(b'-')) => return plain(OPERAND, Some(word)),
                (_, Some(b'+')) => self.has_ended = true,
                _ => {}
            }
        }
        let letter = self.group.remove(0);
        let takes = match syntax
            .short
            .iter()
            .position(|&known| known == letter && letter != b':')
            .map(|at| &syntax.short[at + 1..])
        {
            None => return complain(syntax, format_args!("invalid option -- '{}'", char::from(letter))),
            Some([b':', b':', ..]) => Takes::OptionalValue,
            Some([b':', ..]) => Takes::Value,
            Some(_) => return plain(letter.into(), None),
        };
        let attached = Some(std::mem::take(&mut self.group)).filter(|rest| !rest.is_empty());
        self.with_value(syntax, takes, attached, &[letter])
            .map_or_else(|refusal| refusal, |value| plain(letter.into(), value))
    }

    fn take(&mut self, syntax: &Syntax) -> Option<Vec<u8>> {
        syntax.words.get(self.taken).cloned().inspect(|_| self.taken += 1)
    }

    /// Nothing if no long option starts so.
    fn long(&mut self, syntax: &Syntax, word: &[u8]) -> Option<Found> {
        let mut parts = word.splitn(2, |&byte| byte == b'=');
        let name = parts.next()?;
        let attached = parts.next().map(<[u8]>::to_vec);
        let name_of = |index: &usize| trim_end(&syntax.long[*index][..NAME]);
        let candidates: Vec<_> = (0..syntax.long.len()).filter(|index| name_of(index).starts_with(name)).collect();
        let index = match candidates.iter().find(|index| name_of(index) == name) {
            Some(&exact) => exact,
            None if candidates.len() > 1 => {
                let names: String = candidates.iter().map(|index| format!(" '--{}'", lossy(name_of(index)))).collect();
                return Some(complain(
                    syntax,
                    format_args!("option '--{}' is ambiguous; possibilities:{names}", lossy(name)),
                ));
            }
            None => *candidates.first()?,
        };
        let entry = &syntax.long[index];
        let takes = *[Takes::Nothing, Takes::Value].get(usize::from(entry[NAME] & 15)).unwrap_or(&Takes::OptionalValue);
        let value = match self.with_value(syntax, takes, attached, name_of(&index)) {
            Ok(value) => value,
            Err(refusal) => return Some(refusal),
        };
        let mut code = i32::from_ne_bytes(*entry[RESULT..].first_chunk()?);
        let flag = std::ptr::with_exposed_provenance_mut::<i32>(usize::from_ne_bytes(*entry[POINTER..].first_chunk()?));
        if !flag.is_null() {
            // SAFETY: the program has given the address of four bytes to be set.
            unsafe { flag.write_unaligned(std::mem::take(&mut code)) };
        }
        Some(Found { code, value, long_index: Some(index) })
    }

    fn with_value(
        &mut self,
        syntax: &Syntax,
        takes: Takes,
        attached: Option<Vec<u8>>,
        name: &[u8],
    ) -> Result<Option<Vec<u8>>, Found> {
        match (takes, attached) {
            (Takes::Nothing, Some(_)) => {
                Err(complain(syntax, format_args!("option '--{}' doesn't allow an argument", lossy(name))))
            }
            (Takes::Value, None) => self.take(syntax).map(Some).ok_or_else(|| {
                let refusal = match name {
                    &[letter] => {
                        complain(syntax, format_args!("option requires an argument -- '{}'", char::from(letter)))
                    }
                    _ => complain(syntax, format_args!("option '--{}' requires an argument", lossy(name))),
                };
                if is_quiet(syntax) { Found { code: b':'.into(), ..refusal } } else { refusal }
            }),
            (_, attached) => Ok(attached),
        }
    }
}

/// A colon before the short options leaves the messages to the program.
fn is_quiet(syntax: &Syntax) -> bool {
    matches!(syntax.short, [b':', ..] | [b'+' | b'-', b':', ..])
}

fn complain(syntax: &Syntax, complaint: std::fmt::Arguments) -> Found {
    if !is_quiet(syntax) {
        stdio::write_error(format!("{}: {complaint}\n", lossy(syntax.program)).as_bytes());
    }
    Found { code: UNKNOWN, value: None, long_index: None }
}
