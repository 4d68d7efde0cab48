//! From GnuCOBOL's spellings to those that clap reads: a long option may have one dash, or be cut short.

use std::ffi::OsString;

use clap::error::ErrorKind;
use clap::{Arg, Command, Parser};

use crate::failure::{Failure, Result};

/// Spellings that stand for another option.
const SYNONYMS: &[(&str, &str)] = &[
    ("-P-", "--P=-"),
    ("-free", "-fformat=free"),
    ("--free", "-fformat=free"),
    ("-F", "-fformat=free"),
    ("-fixed", "-fformat=fixed"),
    ("--fixed", "-fformat=fixed"),
    ("-static", "-fstatic-call"),
    ("--static", "-fstatic-call"),
    ("-dynamic", "-fno-static-call"),
    ("-w", "-Wnone"),
    ("-W", "-Wextra"),
    ("-O", "-O1"),
    ("-###", "--dry-run"),
];

/// With `operand_ends_options`, the words after the first operand are another program's.
pub fn parse<T: Parser>(mut words: impl Iterator<Item = OsString>, operand_ends_options: bool) -> Result<T> {
    let mut command = T::command();
    command.build();
    let mut spelt: Vec<_> = words.next().into_iter().collect();
    while let Some(word) = words.next() {
        let Some(option) = word.to_str().filter(|word| word.starts_with('-') && word.len() > 1 && *word != "--") else {
            let is_last = word == "--" || operand_ends_options;
            spelt.extend((operand_ends_options && word != "--").then(|| "--".into()));
            spelt.push(word);
            spelt.extend(words.by_ref().take(if is_last { usize::MAX } else { 0 }));
            continue;
        };
        let (option, takes_next) = respell(&command, option);
        spelt.push(option.into());
        spelt.extend(words.by_ref().take(takes_next.into()));
    }
    T::try_parse_from(spelt).map_err(|error| match error.kind() {
        ErrorKind::DisplayHelp => error.exit(),
        _ => Failure::new(error.to_string().trim_start_matches("error: ").trim_end()),
    })
}

/// The option as clap knows it, and whether the next word is its value.
fn respell(command: &Command, word: &str) -> (String, bool) {
    let word = SYNONYMS.iter().find(|(synonym, _)| *synonym == word).map_or(word, |(_, meaning)| meaning);
    let body = word.trim_start_matches('-');
    let (name, has_value) = body.split_once('=').map_or((body, false), |(name, _)| (name, true));
    let needs_value = |argument: &Arg| argument.get_num_args().is_some_and(|range| range.min_values() > 0);
    let names = |argument: &'_ Arg| -> Vec<String> {
        argument
            .get_long()
            .into_iter()
            .chain(argument.get_all_aliases().unwrap_or_default())
            .map(str::to_owned)
            .collect()
    };
    let with_name = |is_meant: &dyn Fn(&str) -> bool| {
        let mut found = command.get_arguments().filter(|argument| names(argument).iter().any(|long| is_meant(long)));
        found.next().filter(|_| found.next().is_none())
    };
    let long = with_name(&|long| long == name).or_else(|| with_name(&|long| name.len() > 3 && long.starts_with(name)));
    if let Some(argument) = long {
        let spelling = format!("--{}{}", argument.get_long().unwrap_or(name), &body[name.len()..]);
        return (spelling, needs_value(argument) && !has_value);
    }
    // GnuCOBOL also takes --fsomething and --Wsomething.
    let word = if body.starts_with(['f', 'W']) { &word[word.len() - body.len() - 1..] } else { word };
    let takes_value =
        |letter| command.get_arguments().any(|argument| argument.get_short() == Some(letter) && needs_value(argument));
    (word.to_owned(), !word.starts_with("--") && body.find(takes_value) == Some(body.len() - 1))
}
