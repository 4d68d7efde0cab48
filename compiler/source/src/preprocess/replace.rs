//! REPLACING phrases and the REPLACE statement.

use crate::message::{CopyMessage, DirectiveMessage};
use crate::program_text::{Piece, PieceKind, ProgramText};
use crate::{Diagnostic, Dialect, Feature, Span, Support};

/// The most text words that replacing may leave.
const PIECE_LIMIT: usize = 40_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    Whole,
    Leading,
    Trailing,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    extent: Extent,
    /// The text words to match. There is at least one, and commas are left out.
    pattern: Vec<Piece>,
    replacement: Vec<Piece>,
    /// For LEADING and TRAILING: a word that equals the whole pattern is not replaced.
    keeps_whole_word: bool,
}

/// Removes each REPLACE statement from the text and applies it to what follows.
pub(super) fn apply_replace_statements(text: &mut ProgramText, dialect: &Dialect, errors: &mut Vec<Diagnostic>) {
    let is_replace = |text: &ProgramText, piece: &Piece| !piece.is_sql && text.is_word(piece, "REPLACE");
    if !text.pieces.iter().any(|piece| is_replace(text, piece)) {
        return;
    }
    let mut pieces = std::mem::take(&mut text.pieces);
    pieces.iter_mut().for_each(|piece| piece.is_replacement = false);
    let mut active: Vec<Vec<Rule>> = Vec::new();
    let mut rest = pieces.as_slice();
    loop {
        let (before, statement) =
            rest.split_at(rest.iter().position(|piece| is_replace(text, piece)).unwrap_or(rest.len()));
        if let Err(error) = replace_all(before, &active.iter().rev().flatten().collect::<Vec<_>>(), text) {
            return errors.push(error);
        }
        let [verb, after @ ..] = statement else { return };
        let mut in_pseudo_text = false;
        let period = after.iter().position(|piece| {
            in_pseudo_text ^= piece.kind == PieceKind::PseudoTextDelimiter;
            piece.kind == PieceKind::Period && !in_pseudo_text
        });
        let Some(period) = period else {
            return errors.push(Diagnostic::error(verb.span, CopyMessage::ReplaceWithoutPeriod));
        };
        let mut cursor = Cursor::new(text, &after[..period], after[period].span);
        if let Err(error) = obey(&mut cursor, &mut active, dialect, errors) {
            errors.push(error);
        }
        rest = &after[period + 1..];
    }
}

fn obey(
    cursor: &mut Cursor,
    active: &mut Vec<Vec<Rule>>,
    dialect: &Dialect,
    remarks: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    if cursor.eat("LAST") {
        cursor.eat("OFF").then(|| active.pop()).ok_or_else(|| cursor.expected("OFF"))?;
    } else if cursor.eat("OFF") {
        active.clear();
    } else {
        if !cursor.eat("ALSO") {
            active.clear();
        }
        active.push(cursor.rules(dialect, remarks)?);
    }
    cursor.peek().map_or(Ok(()), |_| Err(cursor.expected("the period that ends REPLACE")))
}

/// Appends `pieces` to the text. The first rule that matches wins, and its replacement is not matched again.
pub(super) fn replace_all(pieces: &[Piece], rules: &[&Rule], text: &mut ProgramText) -> Result<(), Diagnostic> {
    let mut rest = pieces;
    // Text that is replaced by nothing leaves its place in the line to what follows.
    let mut vacated: Option<Piece> = None;
    while let [first, ..] = rest {
        let start = text.pieces.len();
        let matched =
            rules.iter().filter(|_| !first.is_replacement).find_map(|rule| Some((rule, rule.matches(rest, text)?)));
        match matched {
            None => text.pieces.push(*first),
            Some((rule, _)) => {
                rule.substitute(first, text);
                text.pieces[start..].iter_mut().for_each(|piece| piece.is_replacement = true);
            }
        }
        let place = vacated.take().filter(|_| !first.follows_space).unwrap_or(*first);
        match text.pieces.get_mut(start) {
            Some(new) => {
                (new.follows_space, new.starts_line, new.area) = (place.follows_space, place.starts_line, place.area)
            }
            None => vacated = Some(place),
        }
        if text.pieces.len() > PIECE_LIMIT {
            text.pieces.clear();
            return Err(Diagnostic::error(first.span, CopyMessage::TooManyWords { limit: PIECE_LIMIT }));
        }
        rest = &rest[matched.map_or(1, |(_, length)| length)..];
    }
    Ok(())
}

impl Rule {
    /// How many of `pieces` the pattern covers.
    fn matches(&self, pieces: &[Piece], text: &ProgramText) -> Option<usize> {
        if self.extent != Extent::Whole {
            let word = text.bytes(&pieces[0]);
            let part = self.part(text);
            let spare = word.len().checked_sub(part.len()).filter(|&spare| spare > 0 || !self.keeps_whole_word)?;
            let candidate = if self.extent == Extent::Leading { &word[..part.len()] } else { &word[spare..] };
            if pieces[0].kind == PieceKind::Word && candidate.eq_ignore_ascii_case(&part) {
                return Some(1);
            }
            // A part such as `:TAG:` is several text words.
            if self.pattern.len() == 1 {
                return None;
            }
        }
        let mut at = 0;
        for wanted in &self.pattern {
            while at > 0 && pieces.get(at)?.kind == PieceKind::Comma {
                at += 1;
            }
            let found = text.bytes(pieces.get(at)?);
            let wanted_bytes = text.bytes(wanted);
            let is_same = match wanted.kind {
                PieceKind::Literal => {
                    pieces[at].kind == PieceKind::Literal && text.unquoted(&pieces[at]) == text.unquoted(wanted)
                }
                _ => found.eq_ignore_ascii_case(wanted_bytes),
            };
            at += is_same.then_some(1)?;
        }
        Some(at)
    }

    fn part(&self, text: &ProgramText) -> Vec<u8> {
        self.pattern.iter().flat_map(|piece| text.unquoted(piece)).copied().collect()
    }

    /// The new text takes the place of `old`, where errors in it are shown.
    fn substitute(&self, old: &Piece, text: &mut ProgramText) {
        if self.extent == Extent::Whole || self.pattern.len() > 1 {
            let placed =
                |piece: &Piece| Piece { span: old.span, starts_line: false, area: crate::Area::Unchecked, ..*piece };
            return text.pieces.extend(self.replacement.iter().map(placed));
        }
        let word = text.bytes(old);
        let length = self.part(text).len();
        let new: Vec<u8> = self.replacement.iter().flat_map(|piece| text.unquoted(piece)).copied().collect();
        let joined = match self.extent {
            Extent::Leading => [&new, &word[length..]].concat(),
            _ => [&word[..word.len() - length], &new].concat(),
        };
        if !joined.is_empty() {
            let spelling = text.spell(&joined);
            text.pieces.push(Piece { spelling, ..*old });
        }
    }
}

/// Reads the text words of a COPY or REPLACE statement, or of a directive.
pub(super) struct Cursor<'a> {
    pub text: &'a ProgramText,
    rest: &'a [Piece],
    end: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a ProgramText, pieces: &'a [Piece], end: Span) -> Self {
        Cursor { text, rest: pieces, end }
    }

    pub fn peek(&mut self) -> Option<&'a Piece> {
        self.take_while(|piece| piece.kind == PieceKind::Comma);
        self.rest.first()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let is_next = self.peek().is_some_and(|piece| self.text.is_word(piece, word));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    pub fn expected(&mut self, what: &str) -> Diagnostic {
        match self.peek() {
            Some(found) => Diagnostic::error(
                found.span,
                DirectiveMessage::Expected { what: what.to_string(), found: self.text.string(found) },
            ),
            None => Diagnostic::error(self.end, CopyMessage::ExpectedAtEnd { what: what.to_string() }),
        }
    }

    fn take_while(&mut self, mut wanted: impl FnMut(&Piece) -> bool) -> &'a [Piece] {
        let (taken, rest) = self.rest.split_at(self.rest.iter().take_while(|piece| wanted(piece)).count());
        self.rest = rest;
        taken
    }

    /// The pieces up to the next space.
    pub fn run(&mut self) -> &'a [Piece] {
        self.peek();
        let mut is_first = true;
        self.take_while(|piece| {
            (std::mem::take(&mut is_first) || !piece.follows_space)
                && !matches!(piece.kind, PieceKind::Comma | PieceKind::PseudoTextDelimiter)
        })
    }

    pub fn rules(&mut self, dialect: &Dialect, remarks: &mut Vec<Diagnostic>) -> Result<Vec<Rule>, Diagnostic> {
        let mut rules = Vec::new();
        while rules.is_empty() || self.peek().is_some() {
            let extent = match () {
                _ if self.eat("LEADING") => Extent::Leading,
                _ if self.eat("TRAILING") => Extent::Trailing,
                _ => Extent::Whole,
            };
            let span = self.peek().map_or(self.end, |piece| piece.span);
            let is_word = self.peek().is_some_and(|piece| piece.kind == PieceKind::Word);
            let mut pattern = self.operand()?;
            pattern.retain(|piece| piece.kind != PieceKind::Comma);
            let Some(first) = pattern.first() else {
                return Err(Diagnostic::error(span, CopyMessage::EmptyPattern));
            };
            if !self.eat("BY") {
                return Err(self.expected("BY"));
            }
            let by_literal = extent != Extent::Whole && first.kind == PieceKind::Literal;
            if by_literal {
                remarks.extend(dialect.remark(Feature::PartialReplaceWhenLiteralSrc, first.span));
            }
            let by_nothing = by_literal && (self.eat("SPACE") || self.eat("SPACES"));
            let is_by_word = !by_nothing && self.peek().is_some_and(|piece| piece.kind == PieceKind::Word);
            if extent != Extent::Whole && (is_word || is_by_word) {
                return Err(Diagnostic::error(span, CopyMessage::PartialWordOperands));
            }
            let keeps_whole_word =
                by_literal && dialect.support(Feature::PartialReplaceWhenLiteralSrc) == Support::Skip;
            let replacement = if by_nothing { Vec::new() } else { self.operand()? };
            let has_spaces = |pieces: &[Piece]| pieces.iter().skip(1).any(|piece| piece.follows_space);
            if extent != Extent::Whole && (has_spaces(&pattern) || has_spaces(&replacement)) {
                return Err(Diagnostic::error(span, CopyMessage::PartialWithSeveralWords));
            }
            rules.push(Rule { extent, pattern, replacement, keeps_whole_word });
        }
        Ok(rules)
    }

    /// Pseudo-text, a literal, or an identifier with its qualifiers and subscripts.
    fn operand(&mut self) -> Result<Vec<Piece>, Diagnostic> {
        let is_delimiter = |piece: &Piece| piece.kind == PieceKind::PseudoTextDelimiter;
        if self.peek().is_some_and(is_delimiter) {
            self.rest = &self.rest[1..];
            let content = self.take_while(|piece| !is_delimiter(piece));
            self.rest = self.rest.get(1..).ok_or_else(|| self.expected("=="))?;
            return Ok(content.to_vec());
        }
        let start = self.rest;
        if self.run().is_empty() {
            return Err(self.expected("==text==, a word or a literal"));
        }
        let text = self.text;
        let depth = |pieces: &[Piece]| -> isize {
            pieces
                .iter()
                .map(|piece| isize::from(text.bytes(piece) == b"(") - isize::from(text.bytes(piece) == b")"))
                .sum()
        };
        loop {
            let taken = &start[..start.len() - self.rest.len()];
            let opens = self.rest.first().is_some_and(|piece| text.bytes(piece) == b"(");
            let goes_on = depth(taken) > 0 || opens || self.eat("OF") || self.eat("IN");
            if !goes_on || self.run().is_empty() {
                return Ok(taken.to_vec());
            }
        }
    }
}
