//! The special registers. Each comes into being when it is first named, unless the program defines the name itself.

use ferrocob_source::Span;
use ferrocob_syntax::ast::{Name, QualifiedName};
use ferrocob_values::format::{BinaryKind, ByteOrder, Encoding, Numeric};

use super::resolver::Resolver;
use super::symbol::Symbol;
use crate::context::Elementary;
use crate::model::{ItemId, Literal, Reference, Residence};

const INTEGER: Elementary = Elementary::number(Numeric::INDEX, 4);

fn binary(digits: u16, signed: bool) -> Elementary {
    let encoding = Encoding::Binary { order: ByteOrder::Big, kind: BinaryKind::Comp };
    Elementary::number(Numeric { encoding, digits, scale: 0, signed }, 4)
}

impl Resolver<'_> {
    /// Contained programs share the RETURN-CODE of the outermost.
    pub fn declare_return_code(&mut self) {
        let span = self.program().span;
        let item = match self.program().parent {
            Some(parent) => self.unit.programs[parent].return_code,
            None if self.dialect.shared_return_code => {
                let shared = Residence::External("RETURN-CODE".to_owned());
                Some(self.synthetic(Some("RETURN-CODE"), Elementary::integer(8, true), shared, span))
            }
            None => {
                let kind = match self.dialect.rtncode_size {
                    bytes @ (2 | 8) => Elementary::integer(bytes as usize, true),
                    _ => INTEGER,
                };
                Some(self.counter_item(Some("RETURN-CODE"), kind, span))
            }
        };
        self.program_mut().return_code = item;
    }

    pub fn return_code(&self) -> Option<Reference> {
        Some(Reference::to(self.program().return_code?, self.span))
    }

    /// The register of this name, if the dialect has one.
    pub fn register(&mut self, name: &QualifiedName) -> Option<Symbol> {
        let word = name.name.text();
        let span = name.span();
        let is_ours = word == "RETURN-UNSIGNED" && self.dialect.shared_return_code;
        if !name.qualifiers.is_empty() || !(is_ours || self.dialect.words.has_register(word)) {
            return None;
        }
        let item = match word {
            "RETURN-CODE" => self.program().return_code?,
            "RETURN-UNSIGNED" if is_ours => {
                let area = self.item(self.program().return_code?).area;
                self.synthetic_record(Some(word), Elementary::integer(8, false), area, span)
            }
            "NUMBER-OF-CALL-PARAMETERS" => {
                let item = self.counter_item(Some(word), INTEGER, span);
                self.program_mut().argument_count = Some(item);
                self.define(&name.name, Symbol::Item(item), None, false);
                return Some(Symbol::Item(item));
            }
            "SORT-RETURN" => {
                self.program_mut().sort_return = self.plain_register(word, span);
                self.program().sort_return?
            }
            "WHEN-COMPILED" => {
                let part = |at: usize| self.options.compiled.get(at..at + 2).unwrap_or("00");
                let text = format!("{}/{}/{}{}.{}.{}", part(6), part(4), part(2), part(8), part(10), part(12));
                return Some(Symbol::Constant(Literal::Text(text.into_bytes())));
            }
            _ => self.plain_register(word, span)?,
        };
        Some(Symbol::Item(item))
    }

    /// A [`Self::plain_register`] as an operand of the current statement.
    pub fn register_reference(&mut self, word: &str) -> Option<Reference> {
        let span = self.span;
        Some(Reference::to(self.plain_register(word, span)?, span))
    }

    fn text_register(&mut self, word: &str, span: Span) -> Option<ItemId> {
        let (length, value): (_, &[u8]) = match word {
            "XML-TEXT" | "XML-NAMESPACE" | "XML-NAMESPACE-PREFIX" => {
                return Some(self.bound_item(Some(word), Elementary::text(1), false, span));
            }
            "XML-NTEXT" | "XML-NNAMESPACE" | "XML-NNAMESPACE-PREFIX" => {
                let format = ferrocob_values::Format::National { justified: false };
                let kind = Elementary { format, category: crate::model::Category::National, length: 2 };
                return Some(self.bound_item(Some(word), kind, false, span));
            }
            "XML-EVENT" => (30, b" "),
            "SHIFT-OUT" => (1, b"\x0E"),
            "SHIFT-IN" => (1, b"\x0F"),
            "SORT-CONTROL" => (8, b"IGZSRTCD"),
            "SORT-MESSAGE" => (8, b"SYSOUT"),
            _ => return None,
        };
        let item = self.text_item(Some(word), length, span);
        self.unit.items[item].values = vec![Literal::Text(value.to_vec())];
        Some(item)
    }

    /// A register that statements set, whether or not the dialect lets programs name it.
    pub fn plain_register(&mut self, word: &str, span: Span) -> Option<ItemId> {
        let name = Name::new(word, span);
        if let Some(&Symbol::Item(item)) = self.peek(&name.clone().into()) {
            return Some(item);
        }
        if let Some(item) = self.text_register(word, span) {
            self.define(&name, Symbol::Item(item), None, true);
            return Some(item);
        }
        let (kind, is_global) = match word {
            "SORT-CORE-SIZE" | "SORT-FILE-SIZE" => (binary(8, true), true),
            "SORT-MODE-SIZE" => (binary(5, true), true),
            "SORT-RETURN" => (INTEGER, false),

            "TALLY" => (binary(5, false), true),
            "JSON-CODE" | "JSON-STATUS" | "XML-CODE" | "XML-INFORMATION" => (binary(9, true), true),
            "LIN" | "COL" => (Elementary::integer(2, true), true),
            "COB-CRT-STATUS" => (Elementary::number(Numeric::zoned(4, 0, false), 4), true),
            _ => return None,
        };
        let item = self.counter_item(Some(word), kind, span);
        self.define(&name, Symbol::Item(item), None, is_global);
        Some(item)
    }
}
