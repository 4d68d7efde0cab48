//! JSON GENERATE.

use super::{Content, Node, Value};

/// The JSON-CODE of a document that does not fit its receiver.
pub const RECEIVER_TOO_SMALL: i64 = 1;
pub const UNKNOWN_ENCODING: i64 = 2;

pub fn generate(root: &Node, decimal_point: u8) -> Vec<u8> {
    let mut writer = Writer { text: Vec::with_capacity(512), decimal_point };
    if root.name.is_empty() {
        writer.content(&root.content);
    } else {
        writer.object(std::slice::from_ref(root));
    }
    writer.text
}

struct Writer {
    text: Vec<u8>,
    decimal_point: u8,
}

impl Writer {
    fn content(&mut self, content: &Content) {
        match content {
            Content::Group(members) => self.object(members),
            Content::Table(elements) => self.list(*b"[]", elements, |writer, node| writer.content(&node.content)),
            Content::Value(_, value @ (Value::Number(_) | Value::Word(_))) => {
                self.text.extend_from_slice(&value.text(self.decimal_point))
            }
            Content::Value(_, value) => self.string(&value.text(self.decimal_point)),
        }
    }

    fn object(&mut self, members: &[Node]) {
        self.list(*b"{}", members, |writer, member| {
            writer.string(&member.name);
            writer.text.push(b':');
            writer.content(&member.content);
        });
    }

    fn list(&mut self, [opening, closing]: [u8; 2], nodes: &[Node], write: fn(&mut Writer, &Node)) {
        self.text.push(opening);
        for (index, node) in nodes.iter().enumerate() {
            self.text.extend((index > 0).then_some(b','));
            write(self, node);
        }
        self.text.push(closing);
    }

    /// Bytes above ASCII are copied, whatever their encoding.
    fn string(&mut self, bytes: &[u8]) {
        self.text.push(b'"');
        let plain = bytes.iter().take_while(|&&byte| byte >= b' ' && byte != b'"' && byte != b'\\').count();
        self.text.extend_from_slice(&bytes[..plain]);
        for &byte in &bytes[plain..] {
            match b"\"\\\x08\x0C\n\r\t".iter().position(|&special| special == byte) {
                Some(index) => self.text.extend([b'\\', b"\"\\bfnrt"[index]]),
                None if byte < b' ' => self.text.extend(format!("\\u{byte:04x}").bytes()),
                None => self.text.push(byte),
            }
        }
        self.text.push(b'"');
    }
}
