//! XML GENERATE.

use super::{Content, Node, Placement, Value};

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
pub fn generate(root: &Node, options: &Options) -> Result<(Vec<u8>, Option<Fault>), Fault> {
    if !is_uri(options.namespace) {
        return Err(Fault::InvalidNamespace);
    }
    if !options.prefix.is_empty() && !is_name(options.prefix) {
        return Err(Fault::InvalidPrefix);
    }
    let mut writer = Writer { text: Vec::new(), options, fault: None };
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
    fn node(&mut self, node: &Node, is_root: bool) {
        match &node.content {
            Content::Table(occurrences) => occurrences.iter().for_each(|occurrence| self.node(occurrence, is_root)),
            Content::Group(children) => self.element(&name(&node.name, false), children, &[], is_root),
            Content::Value(placement, value) => {
                let (is_hexadecimal, text) = self.escaped(value, false);
                match placement {
                    Placement::Content => self.text.extend(text),
                    _ => self.element(&name(&node.name, is_hexadecimal), &[], &text, is_root),
                }
            }
        }
    }

    fn element(&mut self, own_name: &[u8], children: &[Node], text: &[u8], is_root: bool) {
        let Options { namespace, prefix, .. } = *self.options;
        let colon: &[u8] = if prefix.is_empty() { b"" } else { b":" };
        let tag = [prefix, colon, own_name].concat();
        self.text.extend([b"<", &tag[..]].concat());
        let mut inside = Vec::new();
        for child in children {
            match &child.content {
                Content::Value(Placement::Attribute, value) => {
                    let (is_hexadecimal, text) = self.escaped(value, true);
                    self.attribute(&name(&child.name, is_hexadecimal), &text);
                }
                _ => inside.push(child),
            }
        }
        if is_root && !namespace.is_empty() {
            let (_, uri) = self.escaped(&Value::Text(namespace.to_vec()), true);
            self.attribute(&[b"xmlns", colon, prefix].concat(), &uri);
        }
        if inside.is_empty() && text.is_empty() {
            return self.text.extend(b"/>");
        }
        self.text.extend([b">", text].concat());
        inside.into_iter().for_each(|child| self.node(child, false));
        self.text.extend([b"</", &tag[..], b">"].concat());
    }

    fn attribute(&mut self, name: &[u8], text: &[u8]) {
        self.text.extend([b" ", name, b"=\"", text, b"\""].concat());
    }

    /// Whether the value had to be written in hexadecimal, and its text.
    fn escaped(&mut self, value: &Value, is_attribute: bool) -> (bool, Vec<u8>) {
        let text = value.text(self.options.decimal_point);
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

fn name(written: &[u8], is_hexadecimal: bool) -> Vec<u8> {
    let before: &[u8] = match written.first() {
        _ if is_hexadecimal => b"hex.",
        Some(first) if starts_name(first) => b"",
        _ => b"_",
    };
    [before, written].concat()
}
