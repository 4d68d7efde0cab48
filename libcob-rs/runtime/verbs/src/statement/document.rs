//! XML GENERATE and JSON GENERATE. Generated code hands over the items one by one, and then asks for the text.

use ferrocob_abi::exception::Exception;
use ferrocob_abi::service::Service;
use ferrocob_state::exception;
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_values::document::{Content, Node, Placement, Value, json, xml};
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::{Format, moves};

/// Whether the service succeeded.
pub fn serve(thread: &Thread, service: Service, operands: &[Operand]) -> bool {
    let mut builder = thread.document.borrow_mut();
    let text = |index: usize| operands.get(index).map_or(&[][..], |operand| operand.bytes());
    let mut begin = |content| builder.begin(Node { name: text(0).to_vec(), content });
    match (service, operands) {
        (Service::DocumentGroup, _) => begin(Content::Group(Vec::new())),
        (Service::DocumentTable, _) => begin(Content::Table(Vec::new())),
        (Service::DocumentElement | Service::DocumentAttribute | Service::DocumentContent, [_, item]) => {
            let placement = match service {
                Service::DocumentAttribute => Placement::Attribute,
                Service::DocumentContent => Placement::Content,
                _ => Placement::Element,
            };
            begin(Content::Value(placement, Value::of(item.field())));
            builder.end();
        }
        (Service::GenerateJson | Service::GenerateXml, &[receiver, code, count, decimal_point, ..]) => {
            let (Some(root), &[decimal_point]) = (builder.finish(), decimal_point.bytes()) else { return false };
            let (exception, fault) = if service == Service::GenerateJson {
                let fits = deliver(&json::generate(&root, decimal_point), receiver, count, 0);
                (Exception::JsonImp, (!fits).then_some(json::RECEIVER_TOO_SMALL))
            } else {
                let (has_declaration, namespace, prefix) = (!text(4).is_empty(), trim_end(text(5)), trim_end(text(6)));
                let fault =
                    match xml::generate(&root, &xml::Options { has_declaration, namespace, prefix, decimal_point }) {
                        Ok((text, fault)) if deliver(&text, receiver, count, 1) => fault,
                        Ok(_) => Some(xml::Fault::ReceiverTooSmall),
                        Err(fault) => Some(fault),
                    };
                (Exception::XmlImp, fault.map(|fault| fault as i64))
            };
            code.store_integer(fault.unwrap_or(0));
            return fault.inspect(|_| exception::raise(exception)).is_none();
        }
        _ => builder.end(),
    }
    true
}

/// Whether all of the text fits. If not, the count is as in GnuCOBOL: the whole document, and for XML a line end.
fn deliver(text: &[u8], receiver: Operand, count: Operand, line_end: usize) -> bool {
    let (needed, available) = if let Format::National { .. } = receiver.format() {
        let units: Vec<u16> = String::from_utf8_lossy(text).encode_utf16().collect();
        let padded = units.iter().copied().chain(std::iter::repeat(u16::from(b' ')));
        receiver.bytes_mut().iter_mut().zip(padded.flat_map(u16::to_be_bytes)).for_each(|(byte, new)| *byte = new);
        (units.len(), receiver.bytes().len() / 2)
    } else {
        moves::move_text(text, receiver.bytes_mut(), false);
        (text.len(), receiver.bytes().len())
    };
    if let Some(count) = count.present() {
        count.store_integer((needed + if needed > available { line_end } else { 0 }) as i64);
    }
    needed <= available
}
