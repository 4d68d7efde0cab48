//! Character and entity references in text.

use std::collections::HashMap;

use xmlparser::XmlCharExt;

use super::event::Fault;

/// The most bytes that the entities of one document may expand to, and how deeply they may nest.
const MOST_EXPANSION: usize = 1 << 20;
const DEEPEST_ENTITY: usize = 16;

pub enum Piece {
    Text(String),
    /// One of the five predefined entities.
    Predefined(char),
    Numbered(char),
    /// An entity whose text is not in the document.
    Unresolved(String),
}

#[derive(Default)]
pub struct Entities {
    /// An external one has no text.
    pub declared: HashMap<String, Option<String>>,
    /// The document may declare more elsewhere, or the parser does not mind.
    pub allows_undeclared: bool,
    pub expanded: usize,
}

impl Entities {
    /// Line ends become line feeds, and in an attribute all white space becomes spaces.
    pub fn resolve(&mut self, text: &str, is_attribute: bool, depth: usize, out: &mut Vec<Piece>) -> Result<(), Fault> {
        for (index, part) in text.split('&').enumerate() {
            let (name, plain) = if index == 0 { ("", part) } else { part.split_once(';').ok_or(Fault::Entity)? };
            match name {
                "" if index == 0 => {}
                "lt" => out.push(Piece::Predefined('<')),
                "gt" => out.push(Piece::Predefined('>')),
                "amp" => out.push(Piece::Predefined('&')),
                "apos" => out.push(Piece::Predefined('\'')),
                "quot" => out.push(Piece::Predefined('"')),
                _ if let Some(digits) = name.strip_prefix('#') => {
                    let (digits, radix) = digits.strip_prefix('x').map_or((digits, 10), |digits| (digits, 16));
                    let code = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'));
                    let character = code.and_then(char::from_u32).filter(XmlCharExt::is_xml_char);
                    out.push(Piece::Numbered(character.ok_or(Fault::CharacterReference)?));
                }
                _ if name.is_empty() || !name.chars().all(|letter| letter.is_xml_name()) => return Err(Fault::Entity),
                _ => match self.declared.get(name).cloned() {
                    Some(Some(replacement)) if !replacement.contains('<') => {
                        self.expanded += replacement.len() + 1;
                        if self.expanded > MOST_EXPANSION || depth == DEEPEST_ENTITY {
                            return Err(Fault::Limit);
                        }
                        self.resolve(&replacement, is_attribute, depth + 1, out)?;
                    }
                    Some(None) => out.push(Piece::Unresolved(name.to_owned())),
                    None if self.allows_undeclared => out.push(Piece::Unresolved(name.to_owned())),
                    _ => return Err(Fault::Entity),
                },
            }
            let plain = plain.replace("\r\n", "\n").replace('\r', "\n");
            let plain = if is_attribute { plain.replace(['\n', '\t'], " ") } else { plain };
            out.extend((!plain.is_empty()).then_some(Piece::Text(plain)));
        }
        Ok(())
    }
}
