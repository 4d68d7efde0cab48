//! The tokens of a statement, nested by their parentheses, and ways to go through a row of them.

use crate::error::{self, Result};

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// In upper case.
    Word(String),
    Quoted(String),
    Number(String),
    Text(Vec<u8>),
    Hexadecimal(Vec<u8>),
    /// `?`, by its number from 0.
    Marker(usize),
    /// Also a string between dollar signs, whole.
    Symbol(String),
    Group(Vec<Node>),
}

pub const NESTING_LIMIT: usize = 100;
const SYMBOL_BYTES: &[u8] = b"<>=!^|~&:";

/// Gives the number of markers too.
pub fn parse(text: &[u8]) -> Result<(Vec<Node>, usize)> {
    let mut open: Vec<Vec<Node>> = Vec::new();
    let mut row = Vec::new();
    let mut markers = 0;
    let mut rest = text;
    let unbalanced = || error::SYNTAX.error("the parentheses do not match");
    while let Some(&first) = rest.first() {
        let run = |is_part: fn(&u8) -> bool| rest.iter().take_while(|byte| is_part(byte)).count();
        let string = |length: usize| String::from_utf8_lossy(&rest[..length]).into_owned();
        let through = |start: usize, end: &[u8]| {
            rest[start..].windows(end.len()).position(|it| it == end).map(|at| start + at + end.len())
        };
        let (node, length) = match rest {
            [b'-', b'-', ..] => (None, through(2, b"\n").unwrap_or(rest.len())),
            [b'/', b'*', ..] => (None, through(2, b"*/").ok_or_else(|| error::SYNTAX.error("a comment has no end"))?),
            [b'$', b'$', ..] => {
                through(2, b"$$").map(|length| (Some(Node::Symbol(string(length))), length)).ok_or_else(unclosed)?
            }
            _ if first <= b' ' => (None, 1),
            [b'(', ..] if open.len() >= NESTING_LIMIT => {
                return error::TOO_COMPLEX.fail("the statement nests too deep");
            }
            [b'(', ..] => {
                open.push(std::mem::take(&mut row));
                (None, 1)
            }
            [b')', ..] => (Some(Node::Group(std::mem::replace(&mut row, open.pop().ok_or_else(unbalanced)?))), 1),
            [b'?', ..] => {
                markers += 1;
                (Some(Node::Marker(markers - 1)), 1)
            }
            [b'\'', ..] => unquote(rest).map(|(text, length)| (Some(Node::Text(text)), length))?,
            [b'"', ..] => unquote(rest)
                .map(|(name, length)| (Some(Node::Quoted(String::from_utf8_lossy(&name).into())), length))?,
            [b'N' | b'n' | b'G' | b'g', b'\'', ..] => (None, 1),
            [b'X' | b'x', b'\'', ..] => {
                let (digits, length) = unquote(&rest[1..])?;
                let byte = |pair: &[u8]| {
                    u8::from_str_radix(std::str::from_utf8(pair).ok().filter(|it| it.len() == 2)?, 16).ok()
                };
                let bytes = digits.chunks(2).map(byte).collect::<Option<_>>();
                (
                    Some(Node::Hexadecimal(
                        bytes.ok_or_else(|| error::SYNTAX.error("a hexadecimal string is malformed"))?,
                    )),
                    length + 1,
                )
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                (Some(Node::Number(string(number_length(rest)))), number_length(rest))
            }
            _ if is_word_byte(&first) => {
                (Some(Node::Word(string(run(is_word_byte)).to_ascii_uppercase())), run(is_word_byte))
            }
            _ => {
                let length = run(|byte| SYMBOL_BYTES.contains(byte)).max(1);
                (Some(Node::Symbol(string(length))), length)
            }
        };
        row.extend(node);
        rest = &rest[length..];
    }
    row.pop_if(|last| last.is(";"));
    if open.is_empty() { Ok((row, markers)) } else { Err(unbalanced()) }
}

fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'#' | b'@' | b'$' | 0x80..)
}

fn number_length(text: &[u8]) -> usize {
    let digits = |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let end = if text.get(digits(0)) == Some(&b'.') { digits(digits(0) + 1) } else { digits(0) };
    match text[end..] {
        [b'E' | b'e', b'0'..=b'9', ..] | [b'E' | b'e', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

fn unclosed() -> error::Error {
    error::SYNTAX.error("a string has no closing quote")
}

/// The content, and the length with the quotes.
fn unquote(text: &[u8]) -> Result<(Vec<u8>, usize)> {
    let mut content = Vec::new();
    let mut at = 1;
    loop {
        let &byte = text.get(at).ok_or_else(unclosed)?;
        if byte == text[0] && text.get(at + 1) != Some(&byte) {
            return Ok((content, at + 1));
        }
        content.push(byte);
        at += if byte == text[0] { 2 } else { 1 };
    }
}

impl Node {
    /// Whether it is one of the words or symbols that spaces separate in `choices`.
    pub fn is(&self, choices: &str) -> bool {
        matches!(self, Node::Word(text) | Node::Symbol(text) if choices.split(' ').any(|choice| choice == text))
    }

    pub fn name(&self) -> Option<&str> {
        if let Node::Word(name) | Node::Quoted(name) = self { Some(name) } else { None }
    }
}

/// What is left of a row of nodes.
#[derive(Clone, Copy)]
pub struct Nodes<'n>(pub &'n [Node]);

impl<'n> Nodes<'n> {
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    pub fn take(&mut self) -> Option<&'n Node> {
        self.0.split_off_first()
    }

    /// Each element of the phrase has the choices for one node.
    pub fn is_at(self, phrase: &[&str]) -> bool {
        phrase.len() <= self.0.len() && self.0.iter().zip(phrase).all(|(node, choices)| node.is(choices))
    }

    pub fn eat(&mut self, phrase: &[&str]) -> bool {
        self.is_at(phrase) && self.0.split_off(..phrase.len()).is_some()
    }

    /// The next word or symbol, if it is one of the choices.
    pub fn word(&mut self, choices: &str) -> Option<&'n str> {
        let (Node::Word(text) | Node::Symbol(text)) = self.0.first().filter(|node| node.is(choices))? else {
            return None;
        };
        self.take().and(Some(text))
    }

    pub fn name(&mut self) -> Option<&'n str> {
        let name = self.0.first()?.name()?;
        self.take().and(Some(name))
    }

    pub fn group(&mut self) -> Option<Nodes<'n>> {
        let Node::Group(inner) = self.0.first()? else { return None };
        self.take().and(Some(Nodes(inner)))
    }

    /// Takes the nodes before the first place that passes the test, or all.
    pub fn until(&mut self, stops: impl Fn(Nodes) -> bool) -> Nodes<'n> {
        let (before, rest) =
            self.0.split_at((0..self.0.len()).find(|&at| stops(Nodes(&self.0[at..]))).unwrap_or(self.0.len()));
        self.0 = rest;
        Nodes(before)
    }

    pub fn has(mut self, test: impl Fn(Nodes) -> bool) -> bool {
        self.until(test);
        !self.is_empty()
    }

    /// The parts between commas.
    pub fn list(self) -> impl Iterator<Item = Nodes<'n>> {
        self.0.split(|node| node.is(",")).map(Nodes)
    }

    pub fn is_query(self) -> bool {
        match self.0 {
            [Node::Group(inner), rest @ ..] => {
                Nodes(inner).is_query() && rest.first().is_none_or(|next| next.is("UNION EXCEPT INTERSECT ORDER FETCH"))
            }
            _ => self.is_at(&["SELECT WITH VALUES"]),
        }
    }

    pub fn unexpected<T>(self) -> Result<T> {
        match self.0.first() {
            None => error::SYNTAX.fail("the statement or a part of it ends too soon"),
            Some(Node::Word(text) | Node::Symbol(text) | Node::Quoted(text) | Node::Number(text)) => {
                error::SYNTAX.fail(format!("syntax error at \"{text}\""))
            }
            Some(_) => error::SYNTAX.fail("syntax error at a string, a marker or a parenthesis"),
        }
    }

    pub fn require_name(&mut self) -> Result<&'n str> {
        self.name().map_or_else(|| self.unexpected(), Ok)
    }

    pub fn require_group(&mut self) -> Result<Nodes<'n>> {
        self.group().map_or_else(|| self.unexpected(), Ok)
    }

    pub fn require(&mut self, phrase: &[&str]) -> Result<()> {
        if self.eat(phrase) { Ok(()) } else { self.unexpected() }
    }

    pub fn finish(self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { self.unexpected() }
    }
}
