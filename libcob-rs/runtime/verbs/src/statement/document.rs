//! XML GENERATE and JSON GENERATE. Generated code hands over the items one by one, and then asks for the text.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::operands::{DocumentItem, Generate};
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::Format;
use ferrocob_values::document::{Content, Node, Placement, Value, json, xml};
use ferrocob_values::intrinsic::text::trim_end;

#[derive(Clone, Copy)]
pub enum Language {
    Json,
    Xml,
}

pub fn begin(thread: &Thread, name: Operand, content: Content) {
    thread.document.borrow_mut().begin(Node { name: name.region().to_vec(), content });
}

pub fn end(thread: &Thread) {
    thread.document.borrow_mut().end();
}

pub fn add(thread: &Thread, placement: Placement, DocumentItem { name, item }: DocumentItem<Operand>) {
    begin(thread, name, Content::Value(placement, item.read(Value::of)));
    end(thread);
}

/// Returns whether the statement succeeded.
pub fn generate(thread: &Thread, language: Language, operands: Generate<Operand>) -> bool {
    let Generate { receiver, code, count_in, .. } = operands;
    let Some(root) = thread.document.borrow_mut().finish() else { return false };
    let Some(decimal_point) = operands.decimal_point.region().first() else { return false };
    let (exception, fault) = match language {
        Language::Json => {
            let fits = deliver(&json::generate(&root, decimal_point), receiver, count_in, 0);
            (Exception::JsonImp, (!fits).then_some(json::RECEIVER_TOO_SMALL))
        }
        Language::Xml => {
            let namespace = operands.namespace.region().to_vec();
            let prefix = operands.namespace_prefix.region().to_vec();
            let options = xml::Options {
                has_declaration: operands.declaration.length() > 0,
                namespace: trim_end(&namespace),
                prefix: trim_end(&prefix),
                decimal_point,
            };
            let fault = match xml::generate(&root, &options) {
                Ok((text, fault)) if deliver(&text, receiver, count_in, 1) => fault,
                Ok(_) => Some(xml::Fault::ReceiverTooSmall),
                Err(fault) => Some(fault),
            };
            (Exception::XmlImp, fault.map(|fault| fault as i64))
        }
    };
    code.store_integer(fault.unwrap_or(0));
    fault.inspect(|_| exception::raise(exception)).is_none()
}

/// Whether all of the text fits. If not, the count is as in GnuCOBOL: the whole document, and for XML a line end.
fn deliver(text: &[u8], receiver: Operand, count: Operand, line_end: usize) -> bool {
    let (needed, available) = if let Format::National { .. } = receiver.format() {
        let units: Vec<u16> = String::from_utf8_lossy(text).encode_utf16().collect();
        let padded = units.iter().copied().chain(std::iter::repeat(u16::from(b' ')));
        receiver.region().cells().iter().zip(padded.flat_map(u16::to_be_bytes)).for_each(|(cell, byte)| cell.set(byte));
        (units.len(), receiver.length() / 2)
    } else {
        receiver.store_bytes(text);
        (text.len(), receiver.length())
    };
    if let Some(count) = count.present() {
        count.store_integer((needed + if needed > available { line_end } else { 0 }) as i64);
    }
    needed <= available
}
