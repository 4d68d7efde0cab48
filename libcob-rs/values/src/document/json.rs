//! JSON GENERATE.

use super::{Kind, Node};
use crate::scan;

/// The JSON-CODE of a document that does not fit its receiver.
pub const RECEIVER_TOO_SMALL: i64 = 1;
pub const UNKNOWN_ENCODING: i64 = 2;

pub fn generate(root: Node, decimal_point: u8) -> Vec<u8> {
    let mut writer = Writer { text: Vec::with_capacity(512), decimal_point };
    if root.name().is_empty() {
        writer.content(root);
    } else {
        writer.object([root].into_iter());
    }
    writer.text
}

struct Writer {
    text: Vec<u8>,
    decimal_point: u8,
}

impl Writer {
    fn content(&mut self, node: Node) {
        match node.kind() {
            Kind::Group => self.object(node.members()),
            Kind::Table => self.list(*b"[]", node.members(), Writer::content),
            Kind::Number(_) | Kind::Word => self.text.extend_from_slice(&node.value(self.decimal_point)),
            Kind::Text(_) => self.string(&node.value(self.decimal_point)),
        }
    }

    fn object<'a>(&mut self, members: impl Iterator<Item = Node<'a>>) {
        self.list(*b"{}", members, |writer, member| {
            writer.string(member.name());
            writer.text.push(b':');
            writer.content(member);
        });
    }

    fn list<'a>(
        &mut self,
        [opening, closing]: [u8; 2],
        nodes: impl Iterator<Item = Node<'a>>,
        write: fn(&mut Writer, Node),
    ) {
        self.text.push(opening);
        for (index, node) in nodes.enumerate() {
            if index > 0 {
                self.text.push(b',');
            }
            write(self, node);
        }
        self.text.push(closing);
    }

    /// Bytes above ASCII are copied, whatever their encoding.
    fn string(&mut self, bytes: &[u8]) {
        self.text.push(b'"');
        let plain = scan::until(bytes, |lanes| {
            scan::within(0, 0x1F)(lanes) | scan::equal_to(b'"')(lanes) | scan::equal_to(b'\\')(lanes)
        });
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
