//! The structure of a document. Each step takes one construct, with a tokenizer of its own, so that the text can grow.

use std::collections::{HashMap, HashSet, VecDeque};

use ferrocob_values::unicode::CodePage;
use xmlparser::{ElementEnd, EntityDefinition, Error, Token, Tokenizer};

use super::event::{Event, Fault};
use super::references::{Entities, Piece};
use crate::DEEPEST;

#[derive(Clone, Copy)]
pub struct Options {
    /// Otherwise the events are those of XMLPARSE(COMPAT), which knows nothing of namespaces or segments.
    pub is_xmlss: bool,
    /// In which the program gets text. A character that it lacks is an event of its own.
    pub page: CodePage,
}

pub struct Parser {
    options: Options,
    text: String,
    /// How much of the text has been turned into events.
    position: usize,
    queue: VecDeque<Event>,
    /// The names of the open elements, each with the prefixes that it declares.
    open: Vec<(String, Vec<String>)>,
    /// For each prefix, its declarations in force, innermost last.
    namespaces: HashMap<String, Vec<String>>,
    entities: Entities,
    has_root: bool,
    is_finished: bool,
}

/// Why a step gives no event.
enum Halt {
    NeedsInput,
    Fault(Fault),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Fault(fault)
    }
}

impl Parser {
    pub fn new(text: &str, options: Options) -> Parser {
        Parser {
            options,
            text: text.trim_start_matches('\u{FEFF}').to_owned(),
            position: 0,
            queue: [Event::new("START-OF-DOCUMENT", if options.is_xmlss { "" } else { text })].into(),
            open: Vec::new(),
            namespaces: [("xml".to_owned(), vec!["http://www.w3.org/XML/1998/namespace".to_owned()])].into(),
            entities: Entities { allows_undeclared: !options.is_xmlss, ..Entities::default() },
            has_root: false,
            is_finished: false,
        }
    }

    /// Answers END-OF-INPUT with the next segment.
    pub fn extend(&mut self, segment: &str) {
        // A character is kept, so that only the start of the document is at position zero.
        let done = self.text.floor_char_boundary(self.position.saturating_sub(1));
        self.text.drain(..done);
        self.position -= done;
        self.text += segment;
    }

    /// Answers END-OF-INPUT when there is no more.
    pub fn end_input(&mut self) {
        self.fail(if self.has_root { Fault::Unfinished } else { Fault::NoRoot });
    }

    pub fn fail(&mut self, fault: Fault) {
        self.is_finished = true;
        self.queue.push_back(Event { fault: Some(fault), ..Event::new("EXCEPTION", &self.text[..self.position]) });
    }

    pub fn next_event(&mut self) -> Option<Event> {
        while self.queue.is_empty() && !self.is_finished {
            let text = std::mem::take(&mut self.text);
            let outcome = self.step(&text[self.position..]);
            self.text = text;
            match outcome {
                Ok(length) => self.position += length,
                Err(Halt::NeedsInput) if self.options.is_xmlss => self.push("END-OF-INPUT", ""),
                Err(Halt::NeedsInput) => self.end_input(),
                Err(Halt::Fault(fault)) => self.fail(fault),
            }
        }
        self.queue.pop_front()
    }

    fn push(&mut self, name: &'static str, text: &str) {
        self.queue.push_back(Event::new(name, text));
    }

    /// Gives the length of the construct that it has taken.
    fn step(&mut self, rest: &str) -> Result<usize, Halt> {
        let is_xmlss = self.options.is_xmlss;
        if self.open.is_empty() {
            let space = rest.len() - rest.trim_ascii_start().len();
            match rest.as_bytes() {
                [] if self.has_root => {
                    self.push("END-OF-DOCUMENT", "");
                    self.is_finished = true;
                    return Ok(0);
                }
                [] | [b'<', ..] => {}
                _ if space > 0 => return Ok(space),
                _ => return Err(Fault::TextOutsideRoot.into()),
            }
        }
        if !rest.starts_with('<') {
            return self.content(rest);
        }
        let is_prolog = !self.has_root && (rest.starts_with("<!DOCTYPE") || self.position == 0);
        let tokenizer = if is_prolog { Tokenizer::from(rest) } else { Tokenizer::from_fragment(rest, 0..rest.len()) };
        let tokens = construct(tokenizer, rest)?;
        let length = tokens[tokens.len() - 1].span().end();
        match tokens[0] {
            Token::Declaration { version, encoding, standalone, .. } => {
                self.push("VERSION-INFORMATION", &version);
                encoding.inspect(|encoding| self.push("ENCODING-DECLARATION", encoding));
                standalone.inspect(|&alone| self.push("STANDALONE-DECLARATION", if alone { "yes" } else { "no" }));
                self.entities.allows_undeclared |= standalone == Some(false);
            }
            Token::ProcessingInstruction { target, content, .. } => {
                self.push("PROCESSING-INSTRUCTION-TARGET", &target);
                self.push("PROCESSING-INSTRUCTION-DATA", content.map_or("", |content| content.as_str()));
            }
            Token::Comment { text, .. } => self.push("COMMENT", &text),
            Token::DtdStart { name, external_id, .. } | Token::EmptyDtd { name, external_id, .. } => {
                self.push("DOCUMENT-TYPE-DECLARATION", if is_xmlss { &name } else { &rest[..length] });
                self.entities.allows_undeclared |= external_id.is_some();
                for token in tokens.iter().filter(|_| is_xmlss) {
                    if let Token::EntityDeclaration { name, definition, .. } = token {
                        let text = if let EntityDefinition::EntityValue(text) = definition {
                            Some(text.to_string())
                        } else {
                            None
                        };
                        self.entities.declared.entry(name.to_string()).or_insert(text);
                    }
                }
            }
            Token::Cdata { text, .. } if !self.open.is_empty() => {
                self.push("START-OF-CDATA-SECTION", if is_xmlss { "" } else { "<![CDATA[" });
                self.characters(vec![Piece::Text(text.to_string())], false, true)?;
                self.push("END-OF-CDATA-SECTION", if is_xmlss { "" } else { "]]>" });
            }
            Token::ElementStart { span, .. } if !self.has_root || !self.open.is_empty() => {
                self.start_element(&span.as_str()[1..], &tokens)?
            }
            Token::ElementEnd { end: ElementEnd::Close(..), span } => {
                self.end_element(span.as_str()[2..span.as_str().len() - 1].trim_ascii_end())?
            }
            _ => return Err(Fault::Markup.into()),
        }
        Ok(length)
    }

    fn content(&mut self, rest: &str) -> Result<usize, Halt> {
        let end = rest.find('<');
        // A reference may go on in the next segment.
        let unclosed = || rest.rfind('&').filter(|&at| !rest[at..].contains(';'));
        let text = &rest[..end.or_else(unclosed).unwrap_or(rest.len())];
        if text.is_empty() {
            return Err(Halt::NeedsInput);
        }
        if !matches!(Tokenizer::from_fragment(text, 0..text.len()).next(), Some(Ok(_))) {
            return Err(Fault::Character.into());
        }
        let mut pieces = Vec::new();
        self.entities.resolve(text, false, 0, &mut pieces)?;
        self.characters(pieces, false, end.is_some())?;
        Ok(text.len())
    }

    fn characters(&mut self, pieces: Vec<Piece>, is_attribute: bool, is_complete: bool) -> Result<(), Fault> {
        let Options { is_xmlss, page } = self.options;
        let [several, single, national, unknown] = if is_attribute {
            [
                "ATTRIBUTE-CHARACTERS",
                "ATTRIBUTE-CHARACTER",
                "ATTRIBUTE-NATIONAL-CHARACTER",
                "UNKNOWN-REFERENCE-IN-ATTRIBUTE",
            ]
        } else {
            ["CONTENT-CHARACTERS", "CONTENT-CHARACTER", "CONTENT-NATIONAL-CHARACTER", "UNKNOWN-REFERENCE-IN-CONTENT"]
        };
        let mut events: Vec<Event> = Vec::new();
        for piece in pieces {
            let (name, text) = match piece {
                Piece::Text(text) => (several, text),
                Piece::Predefined(character) => (if is_xmlss { several } else { single }, character.into()),
                Piece::Numbered(character) => {
                    (if is_xmlss && page.has(character) { several } else { national }, character.into())
                }
                Piece::Unresolved(_) if is_xmlss && is_attribute => return Err(Fault::Entity),
                Piece::Unresolved(name) => (if is_xmlss { "UNRESOLVED-REFERENCE" } else { unknown }, name),
            };
            match events.last_mut() {
                Some(last) if last.name == several && name == several => last.text += &text,
                _ => events.push(Event { name, text, is_national: name == national, ..Event::default() }),
            }
        }
        if events.is_empty() {
            events.push(Event::new(several, ""));
        }
        let count = events.len();
        for (index, event) in events.iter_mut().enumerate().filter(|(_, event)| is_xmlss && event.name == several) {
            event.information = if is_complete && index + 1 == count { 1 } else { 2 };
        }
        self.queue.extend(events);
        Ok(())
    }

    fn start_element(&mut self, name: &str, tokens: &[Token]) -> Result<(), Fault> {
        if self.open.len() == DEEPEST {
            return Err(Fault::Limit);
        }
        let mut seen = HashSet::new();
        let mut declarations = Vec::new();
        let mut attributes = Vec::new();
        for token in tokens {
            let Token::Attribute { prefix, local, value, span } = token else { continue };
            let mut pieces = Vec::new();
            self.entities.resolve(value, true, 0, &mut pieces)?;
            let declared = match (prefix.as_str(), local.as_str()) {
                names if !seen.insert(names) => return Err(Fault::DuplicateAttribute),
                ("xmlns", declared) | (declared @ "", "xmlns") if self.options.is_xmlss => declared,
                _ => {
                    attributes.push((&span.as_str()[..local.end() - span.start()], pieces));
                    continue;
                }
            };
            let spelled = pieces.into_iter().map(|piece| match piece {
                Piece::Text(text) | Piece::Unresolved(text) => text,
                Piece::Predefined(character) | Piece::Numbered(character) => character.into(),
            });
            let namespace: String = spelled.collect();
            self.namespaces.entry(declared.to_owned()).or_default().push(namespace.clone());
            declarations.push(Event {
                namespace,
                prefix: declared.to_owned(),
                ..Event::new("NAMESPACE-DECLARATION", "")
            });
        }
        self.has_root = true;
        self.open.push((name.to_owned(), declarations.iter().map(|event| event.prefix.clone()).collect()));
        self.push_name("START-OF-ELEMENT", name, Some(Fault::ElementPrefix));
        self.queue.extend(declarations);
        for (name, pieces) in attributes {
            self.push_name("ATTRIBUTE-NAME", name, Some(Fault::AttributePrefix));
            self.characters(pieces, true, true)?;
        }
        if let Some(Token::ElementEnd { end: ElementEnd::Empty, .. }) = tokens.last() {
            self.end_element(name)
        } else {
            Ok(())
        }
    }

    fn end_element(&mut self, name: &str) -> Result<(), Fault> {
        let (_, prefixes) = self.open.pop().filter(|open| open.0 == name).ok_or(Fault::MismatchedTags)?;
        self.push_name("END-OF-ELEMENT", name, None);
        prefixes.iter().for_each(|prefix| _ = self.namespaces.get_mut(prefix).map(Vec::pop));
        Ok(())
    }

    /// `undeclared` is reported first if the name has an unknown prefix.
    fn push_name(&mut self, event: &'static str, name: &str, undeclared: Option<Fault>) {
        let (prefix, local) = name.split_once(':').filter(|_| self.options.is_xmlss).unwrap_or(("", name));
        // The default namespace is not that of attributes.
        let has_namespace = !prefix.is_empty() || undeclared != Some(Fault::AttributePrefix);
        let namespace = self.namespaces.get(prefix).and_then(|all| all.last()).filter(|_| has_namespace).cloned();
        if namespace.is_none() && !prefix.is_empty() && undeclared.is_some() {
            self.queue.push_back(Event { fault: undeclared, ..Event::new("EXCEPTION", name) });
        }
        let namespace = namespace.unwrap_or_default();
        self.queue.push_back(Event { namespace, prefix: prefix.to_owned(), ..Event::new(event, local) });
    }
}

/// The tokens of the tag, comment or declaration that starts a text. There is at least one.
fn construct<'a>(tokenizer: Tokenizer<'a>, text: &str) -> Result<Vec<Token<'a>>, Halt> {
    let mut tokens = Vec::new();
    for token in tokenizer {
        let token = token.map_err(|error| {
            let rest = &text[tokens.last().map_or(0, |last: &Token| last.span().end())..];
            match error {
                _ if is_cut_short(rest) => Halt::NeedsInput,
                Error::InvalidComment(..) => Fault::Comment.into(),
                Error::InvalidAttribute(..) => Fault::Attribute.into(),
                _ => Fault::Markup.into(),
            }
        })?;
        tokens.push(token);
        match (tokens[0], token) {
            (Token::ElementStart { .. }, Token::ElementEnd { .. }) | (_, Token::DtdEnd { .. }) => return Ok(tokens),
            (Token::ElementStart { .. } | Token::DtdStart { .. }, _) => {}
            _ => return Ok(tokens),
        }
    }
    Err(Halt::NeedsInput)
}

/// Whether the text ends before the construct that it starts, or is in, does.
fn is_cut_short(text: &str) -> bool {
    let delimited = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    if let Some((rest, end)) = delimited.iter().find_map(|(start, end)| Some((text.strip_prefix(start)?, end))) {
        return !rest.contains(end);
    }
    let mut quote = None;
    !text.chars().any(|character| {
        match character {
            _ if quote == Some(character) => quote = None,
            '"' | '\'' => quote = quote.or(Some(character)),
            _ => {}
        }
        character == '>' && quote.is_none()
    })
}
