//! XML GENERATE.

use std::borrow::Cow;

use super::{Kind, Node, Placement};

/// A value of XML-CODE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    ReceiverTooSmall = 400,
    UnknownEncoding = 414,
    /// The receiver is national, and the encoding is not UTF-16.
    EncodingNotNational = 415,
    InvalidNamespace = 416,
    /// The encoding lacks a character, which has a substitute.
    Substituted = 418,
    /// An item with bytes that XML cannot hold was written in hexadecimal, with `hex.` before its name.
    InvalidCharacter = 417,
    InvalidPrefix = 419,
}

pub struct Options<'a> {
    pub has_declaration: bool,
    /// The CCSID of an ENCODING phrase, or of a national receiver.
    pub encoding: Option<i64>,
    /// These two are empty if there is none.
    pub namespace: &'a [u8],
    pub prefix: &'a [u8],
    pub decimal_point: u8,
}

/// The document, and what is wrong with it. An error if there is no document.
pub fn generate(root: Node, options: &Options) -> Result<(Vec<u8>, Option<Fault>), Fault> {
    if !is_uri(options.namespace) {
        return Err(Fault::InvalidNamespace);
    }
    if !options.prefix.is_empty() && !is_name(options.prefix) {
        return Err(Fault::InvalidPrefix);
    }
    let mut writer = Writer { text: Vec::with_capacity(512), options, fault: None };
    if options.has_declaration {
        let declaration = options.encoding.map_or("<?xml version=\"1.0\"?>\n".to_owned(), |ccsid| {
            let name = match ccsid {
                1208 => "UTF-8".to_owned(),
                1200 => "UTF-16".to_owned(),
                819 => "ISO-8859-1".to_owned(),
                _ => format!("IBM-{ccsid:03}"),
            };
            format!("<?xml version=\"1.0\" encoding=\"{name}\"?>")
        });
        writer.text.extend(declaration.bytes());
    }
    writer.node(root, true);
    Ok((writer.text, writer.fault))
}

pub fn is_uri(text: &[u8]) -> bool {
    text.iter().all(|byte| byte.is_ascii_graphic() && !b"<>\"{}|\\^`".contains(byte))
}

pub fn is_name(text: &[u8]) -> bool {
    text.first().is_some_and(starts_name) && text.iter().all(|byte| starts_name(byte) || b"-.0123456789".contains(byte))
}

fn starts_name(byte: &u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'_' | 0x80..)
}

struct Writer<'a> {
    text: Vec<u8>,
    options: &'a Options<'a>,
    fault: Option<Fault>,
}

impl Writer<'_> {
    fn node(&mut self, node: Node, is_root: bool) {
        match node.kind() {
            Kind::Table => node.members().for_each(|occurrence| self.node(occurrence, is_root)),
            Kind::Group => self.element(node, false, &[], is_root),
            kind => {
                let (is_hexadecimal, text) = self.escaped(node.value(self.options.decimal_point), false);
                match kind {
                    Kind::Number(Placement::Content) | Kind::Text(Placement::Content) => self.write(&[&text]),
                    _ => self.element(node, is_hexadecimal, &text, is_root),
                }
            }
        }
    }

    fn element(&mut self, node: Node, is_hexadecimal: bool, text: &[u8], is_root: bool) {
        let Options { namespace, prefix, decimal_point, .. } = *self.options;
        let colon: &[u8] = if prefix.is_empty() { b"" } else { b":" };
        let tag = [prefix, colon, lead(node.name(), is_hexadecimal), node.name()];
        self.text.push(b'<');
        self.write(&tag);
        let is_attribute = |member: &Node| {
            matches!(member.kind(), Kind::Number(Placement::Attribute) | Kind::Text(Placement::Attribute))
        };
        for attribute in node.members().filter(is_attribute) {
            let (is_hexadecimal, text) = self.escaped(attribute.value(decimal_point), true);
            self.write(&[b" ", lead(attribute.name(), is_hexadecimal), attribute.name(), b"=\"", &text, b"\""]);
        }
        if is_root && !namespace.is_empty() {
            let (_, uri) = self.escaped(namespace.into(), true);
            self.write(&[b" xmlns", colon, prefix, b"=\"", &uri, b"\""]);
        }
        let mut inside = node.members().filter(|member| !is_attribute(member)).peekable();
        if inside.peek().is_none() && text.is_empty() {
            return self.text.extend(b"/>");
        }
        self.write(&[b">", text]);
        inside.for_each(|member| self.node(member, false));
        self.text.extend(b"</");
        self.write(&tag);
        self.text.push(b'>');
    }

    #[inline]
    fn write(&mut self, pieces: &[&[u8]]) {
        pieces.iter().filter(|piece| !piece.is_empty()).for_each(|piece| self.text.extend_from_slice(piece));
    }

    /// Whether the value had to be written in hexadecimal, and its text.
    fn escaped<'t>(&mut self, text: Cow<'t, [u8]>, is_attribute: bool) -> (bool, Cow<'t, [u8]>) {
        if text.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'&' | b'<' | b'>' | b'"')) {
            return (false, text);
        }
        let is_unicode = str::from_utf8(&text).is_ok_and(|text| !text.contains(['\u{FFFE}', '\u{FFFF}']));
        if !text.iter().all(|&byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r') || (is_unicode && byte > 0x7F))
        {
            self.fault = Some(Fault::InvalidCharacter);
            return (true, text.iter().flat_map(|byte| format!("{byte:02x}").into_bytes()).collect());
        }
        let escape = |byte| match byte {
            &b'&' => b"&amp;",
            b'<' => b"&lt;".as_slice(),
            b'>' => b"&gt;",
            b'"' => b"&quot;",
            b'\r' => b"&#13;",
            b'\n' if is_attribute => b"&#10;",
            b'\t' if is_attribute => b"&#9;",
            other => std::slice::from_ref(other),
        };
        (false, text.iter().flat_map(escape).copied().collect())
    }
}

/// What goes before an item's name to make that of its element or attribute.
fn lead(written: &[u8], is_hexadecimal: bool) -> &'static [u8] {
    match written.first() {
        _ if is_hexadecimal => b"hex.",
        Some(first) if starts_name(first) => b"",
        _ => b"_",
    }
}
