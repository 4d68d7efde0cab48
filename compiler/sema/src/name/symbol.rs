//! What a user-defined word can stand for.

use std::rc::Rc;

use ferrocob_source::Span;
use ferrocob_syntax::ast::Name;
use rustc_hash::FxHashMap;

use crate::context::{Alphabet, Within};
use crate::model::{FileId, ItemId, Literal, ParagraphId, Parameter, ProgramId, Range, Stream};

#[derive(Clone, Debug)]
pub enum Symbol {
    Item(ItemId),
    Condition(Rc<ConditionName>),
    Constant(Literal),
    Type(ItemId),
    File(FileId),
    /// The name of a key of several parts, by its position among the file's keys.
    SplitKey(FileId, usize),
    /// By its position among the reports of a program.
    Report(ProgramId, usize),
    Mnemonic(Mnemonic),
    SwitchState {
        number: u8,
        on: bool,
    },
    Alphabet(Rc<Alphabet>),
    Class(Rc<[bool; 256]>),
    Locale(Literal),
    /// These two are from REPOSITORY, with the name under which they are called.
    Function(Vec<u8>),
    Program(Vec<u8>),
    /// Its definition had a mistake, so a use needs no message.
    Broken,
}

impl Symbol {
    pub fn kind(&self) -> &'static str {
        match self {
            Symbol::Item(_) | Symbol::Broken => "a data item",
            Symbol::Condition(_) | Symbol::SwitchState { .. } => "a condition name",
            Symbol::Constant(_) => "a constant",
            Symbol::Type(_) => "a type",
            Symbol::File(_) => "a file",
            Symbol::SplitKey(..) => "a split key",
            Symbol::Report(..) => "a report",
            Symbol::Mnemonic(_) => "a mnemonic name",
            Symbol::Alphabet(_) => "an alphabet",
            Symbol::Class(_) => "a class",
            Symbol::Locale(_) => "a locale",
            Symbol::Function(_) => "a function",
            Symbol::Program(_) => "a program",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub symbol: Symbol,
    pub span: Span,
    pub within: Option<Within>,
    /// Contained programs see it too.
    pub is_global: bool,
}

/// By upper-case name.
pub type Names = FxHashMap<Box<str>, Vec<Definition>>;

#[derive(Debug)]
pub struct ConditionName {
    pub variable: ItemId,
    /// Single values and ranges. Never empty.
    pub values: Vec<(Literal, Option<Literal>)>,
    pub when_false: Option<Literal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mnemonic {
    Input,
    Output(Stream),
    Console,
    Screen,
    CommandLine,
    ArgumentNumber,
    ArgumentValue,
    EnvironmentName,
    EnvironmentValue,
    /// A channel, TOP or FORMFEED.
    NewPage,
    /// CSP.
    NoSpacing,
    Switch(u8),
    /// The bits of a CALL-CONVENTION.
    Convention(usize),
}

impl Mnemonic {
    pub fn of_system(name: &str) -> Option<Mnemonic> {
        let numbered =
            |prefix: &str, most: u8| name.strip_prefix(prefix)?.parse().ok().filter(|number| *number <= most);
        Some(match name {
            "SYSIN" | "SYSIPT" | "STDIN" => Mnemonic::Input,
            "SYSOUT" | "SYSLIST" | "SYSLST" | "STDOUT" | "PRINT" => Mnemonic::Output(Stream::Output),
            "SYSERR" | "STDERR" => Mnemonic::Output(Stream::Error),
            "PRINTER" | "PRINTER-1" => Mnemonic::Output(Stream::Printer),
            "SYSPCH" | "SYSPUNCH" => Mnemonic::Output(Stream::Punch),
            "CONSOLE" | "TERMINAL" => Mnemonic::Console,
            "CRT" | "CRT-UNDER" => Mnemonic::Screen,
            "COMMAND-LINE" => Mnemonic::CommandLine,
            "ARGUMENT-NUMBER" => Mnemonic::ArgumentNumber,
            "ARGUMENT-VALUE" => Mnemonic::ArgumentValue,
            "ENVIRONMENT-NAME" => Mnemonic::EnvironmentName,
            "ENVIRONMENT-VALUE" => Mnemonic::EnvironmentValue,
            "FORMFEED" | "TOP" => Mnemonic::NewPage,
            "CSP" => Mnemonic::NoSpacing,
            _ if name.len() == 3 && numbered("C", 12).or(numbered("S", 5)).is_some() => Mnemonic::NewPage,
            _ => Mnemonic::Switch(match name.strip_prefix("SWITCH-").map(str::as_bytes) {
                Some(&[letter @ b'A'..=b'Z']) => letter - b'A' + 11,
                _ => numbered("SWITCH-", 36)
                    .or(numbered("SW-", 15))
                    .or(numbered("SW", 15))
                    .or(numbered("USW-", 31))
                    .or(numbered("UPSI-", 8))?,
            }),
        })
    }
}

#[derive(Clone)]
pub struct Prototype {
    pub name: Vec<u8>,
    pub is_function: bool,
    /// Micro Focus's `IS EXTERNAL`: it applies to every literal CALL of its name.
    pub is_external: bool,
    /// `None` for ANY.
    pub parameters: Vec<Option<Parameter>>,
    /// The last parameter is REPEATED.
    pub repeats: bool,
    pub returning: Option<ItemId>,
    /// The types and constants that it lends to the programs after it.
    pub lends: Vec<(Box<str>, Definition)>,
}

/// A section or a paragraph, as the source has it.
#[derive(Clone)]
pub struct Procedure {
    pub name: Option<Name>,
    pub range: Range,
    /// The position of its section, or its own if it is one.
    pub section: Option<usize>,
    pub is_section: bool,
    pub is_declarative: bool,
    pub segment: usize,
}

#[derive(Default)]
pub struct Procedures {
    pub list: Vec<Procedure>,
    /// The position of the procedure being checked.
    pub current: usize,
    pub by_name: FxHashMap<Box<str>, Vec<usize>>,
    /// The names of ENTRY FOR GO TO.
    pub labels: FxHashMap<Vec<u8>, ParagraphId>,
}

impl Procedures {
    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }
}
