//! The bytes that an operation is known to give an item.

use ferrocob_values::numeric::{decode, encode};
use la_arena::Arena;

use super::item::Item;
use super::touch::{Kind, touches};
use crate::{Base, Constant, Function, Operation, Place};

/// What a write of constant bytes leaves in an item.
pub struct Image {
    pub value: i128,
    /// A store of the value would give other bytes.
    pub is_junk: bool,
}

/// `None` unless the operation writes constant bytes over the whole item, as VALUE clauses and INITIALIZE do.
pub fn image(constants: &Arena<Constant>, function: &Function, operation: &Operation, item: &Item) -> Option<Image> {
    let (_, written) = touches(function, operation).find(|touch| touch.kind == Kind::Write)?.fixed_bytes()?;
    let skipped = item.bytes.start.checked_sub(written.start).filter(|_| item.bytes.end <= written.end)?;
    let bytes = match *operation {
        Operation::Fill { byte, .. } => vec![function.bound(byte).constant()? as u8; item.bytes.len()],
        Operation::Copy { source: Place { base: Base::Constant(constant), offset, index: None, .. }, .. } => {
            let source = constants[constant].bytes.get(usize::try_from(offset).ok()? + skipped..)?;
            source.get(..item.bytes.len())?.to_vec()
        }
        _ => return None,
    };
    let value = decode(item.numeric, &bytes).small_coefficient()?;
    let mut stored = vec![0; bytes.len()];
    encode(item.numeric, value, &mut stored);
    Some(Image { value, is_junk: stored != bytes })
}
