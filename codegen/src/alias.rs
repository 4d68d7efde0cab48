//! What LLVM is told about which accesses can meet, as type-based alias tags.
//!
//! Accesses to storages of different [`Exposure`] never meet. A call of the runtime that runs no COBOL may touch any
//! storage but a sealed one, so native copies of items stay in registers across it.
//!
//! # Why no byte changes
//!
//! A tag goes by the storage and never by the item, its format or its offset. So all accesses to one record have the
//! same tag, those that are out of range but within it included, and LLVM takes them to meet unless their addresses show otherwise.
//! An access through a pointer has the tag of the storages whose address escapes, and no pointer leads to any other:
//! the runtime does not keep an address that it was lent. A call that can run COBOL or C has no tag, nor has an
//! operation that reads two storages of different exposures.

use ferrocob_ir::Exposure;
use inkwell::context::Context;
use inkwell::values::{InstructionValue, MetadataValue};

pub type Tag<'c> = Option<MetadataValue<'c>>;

pub struct Aliases<'c> {
    kind: u32,
    sealed: MetadataValue<'c>,
    lent: MetadataValue<'c>,
    open: MetadataValue<'c>,
    /// Both of the last two.
    pub reachable: MetadataValue<'c>,
    /// For the loads and the stores of the operation that is being built.
    pub reading: Tag<'c>,
    pub writing: Tag<'c>,
}

impl<'c> Aliases<'c> {
    pub fn new(context: &'c Context) -> Self {
        let zero = context.i64_type().const_zero();
        let kind = |name, parent: MetadataValue<'c>| {
            context.metadata_node(&[context.metadata_string(name).into(), parent.into(), zero.into()])
        };
        let tag = |kind: MetadataValue<'c>| context.metadata_node(&[kind.into(), kind.into(), zero.into()]);
        let storage = kind("storage", context.metadata_node(&[context.metadata_string("COBOL").into()]));
        let reachable = kind("reachable", storage);
        Aliases {
            kind: context.get_kind_id("tbaa"),
            sealed: tag(kind("sealed", storage)),
            lent: tag(kind("lent", reachable)),
            open: tag(kind("open", reachable)),
            reachable: tag(reachable),
            reading: None,
            writing: None,
        }
    }

    pub fn tag(&self, exposure: Exposure) -> MetadataValue<'c> {
        match exposure {
            Exposure::Sealed => self.sealed,
            Exposure::Lent => self.lent,
            Exposure::Open => self.open,
        }
    }

    pub fn mark(&self, instruction: Option<InstructionValue<'c>>, tag: Tag<'c>) {
        if let Some((instruction, tag)) = instruction.zip(tag) {
            _ = instruction.set_metadata(tag, self.kind);
        }
    }
}
