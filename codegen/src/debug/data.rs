//! Data items as DWARF variables.
//!
//! Text and native integers have C's types. Any other number is an array of bytes under a type name that spells out its
//! format, which `gdb.py` reads.

use ferrocob_ir::{Base, Function, Outline, Record, Shape};
use ferrocob_values::Format;
use ferrocob_values::format::{ByteOrder, Encoding, Float, Numeric, Overpunch, SignPosition};
use inkwell::debug_info::{AsDIScope, DIFlags, DIFlagsConstants, DIScope, DIType};
use inkwell::llvm_sys::core::{LLVMGlobalAddDebugInfo, LLVMValueAsMetadata};
use inkwell::values::{AsValueRef, PointerValue};
use rustc_hash::FxHashMap;

use super::{DebugInfo, DebugScope, Unit};
use crate::Result;
use crate::symbols::Symbols;

const DEREFERENCE: i64 = 0x06;
const PLUS: i64 = 0x23;
const ADDRESS: u32 = 0x01;
const FLOAT: u32 = 0x04;
const SIGNED: u32 = 0x05;
const SIGNED_CHARACTER: u32 = 0x06;
const UNSIGNED: u32 = 0x07;
const UNSIGNED_CHARACTER: u32 = 0x08;

/// Up to this many paragraphs times records, every paragraph has every record as a local. Beyond, only those it uses.
const MOST_LOCALS: usize = 50_000;

/// Such as `zoned S5 V2 LEADING`: the encoding, the sign and the digits, the scale, and anything unusual.
fn format_name(numeric: Numeric) -> String {
    let (encoding, detail) = match numeric.encoding {
        Encoding::Packed => ("packed", String::new()),
        Encoding::UnsignedPacked => ("comp-6", String::new()),
        Encoding::Binary { order, .. } => {
            (if order == ByteOrder::Big { "big-endian" } else { "native" }, String::new())
        }
        Encoding::Zoned { sign, overpunch } => {
            let words = [
                (sign.is_leading(), " LEADING"),
                (SignPosition::is_separate(sign), " SEPARATE"),
                (overpunch == Overpunch::Ebcdic, " EBCDIC"),
            ];
            ("zoned", words.into_iter().filter(|word| word.0).map(|word| word.1).collect())
        }
    };
    format!("cobol {encoding} {}{} V{}{detail}", if numeric.signed { "S" } else { "" }, numeric.digits, numeric.scale)
}

impl<'c> Unit<'c> {
    fn basic(&self, name: &str, length: usize, encoding: u32) -> DIType<'c> {
        self.builder
            .create_basic_type(name, 8 * length as u64, encoding, DIFlags::ZERO)
            .expect("the type has a name")
            .as_type()
    }

    fn array(&self, element: DIType<'c>, length: usize, first: i64, count: usize) -> DIType<'c> {
        let bounds = first..first + count as i64;
        self.builder.create_array_type(element, 8 * (length * count) as u64, 8, &[bounds]).as_type()
    }

    /// Subscripts count from 1, as in the source.
    pub(super) fn table_type(&self, shape: &Shape) -> DIType<'c> {
        let element = self.item_type(shape);
        shape.occurs.map_or(element, |count| self.array(element, shape.length, 1, count))
    }

    fn item_type(&self, shape: &Shape) -> DIType<'c> {
        let scope = self.scope.as_debug_info_scope();
        let file = self.scope.get_file();
        let length = shape.length;
        match shape.format {
            Format::Group if !shape.members.is_empty() => {
                let member = |member: &Shape| {
                    let ty = self.table_type(member);
                    let offset = 8 * member.offset as u64;
                    let bits = 8 * (member.length * member.occurs.unwrap_or(1)) as u64;
                    self.builder
                        .create_member_type(scope, &member.name, file, 0, bits, 0, offset, DIFlags::ZERO, ty)
                        .as_type()
                };
                let members: Vec<_> = shape.members.iter().map(member).collect();
                let bits = 8 * length as u64;
                self.builder
                    .create_struct_type(scope, "", file, 0, bits, 0, DIFlags::ZERO, None, &members, 0, None, "")
                    .as_type()
            }
            Format::Numeric(Numeric {
                encoding: Encoding::Binary { order: ByteOrder::Little, .. },
                scale: 0,
                signed,
                ..
            }) if matches!(length, 2 | 4 | 8) => self.basic(
                &format!("{}int{}_t", if signed { "" } else { "u" }, 8 * length),
                length,
                if signed { SIGNED } else { UNSIGNED },
            ),
            Format::Numeric(numeric) => {
                let is_text = matches!(numeric.encoding, Encoding::Zoned { .. });
                let byte = if is_text {
                    self.basic("char", 1, SIGNED_CHARACTER)
                } else {
                    self.basic("unsigned char", 1, UNSIGNED_CHARACTER)
                };
                self.builder
                    .create_typedef(self.array(byte, 1, 0, length), &format_name(numeric), file, 0, scope, 0)
                    .as_type()
            }
            Format::Float(Float::Single) => self.basic("float", 4, FLOAT),
            Format::Float(Float::Double) => self.basic("double", 8, FLOAT),
            Format::Pointer => self
                .builder
                .create_pointer_type("", self.basic("void", 1, ADDRESS), 64, 0, Default::default())
                .as_type(),
            _ => self.array(self.basic("char", 1, SIGNED_CHARACTER), 1, 0, length),
        }
    }
}

/// The DWARF operations that lead from `start` bytes into a block to `offset` bytes into a record.
fn path(record: &Record, start: u64, offset: usize) -> Vec<i64> {
    let hops = record.hops.iter().flat_map(|&after| [DEREFERENCE, PLUS, after as i64]);
    [PLUS, start as i64].into_iter().chain(hops).chain([PLUS, (record.shape.offset + offset) as i64]).collect()
}

/// Every item outside tables that is part of `shape`, with its offset in it.
fn parts<'s>(shape: &'s Shape, offset: usize, found: &mut Vec<(&'s Shape, usize)>) {
    found.push((shape, offset));
    if shape.occurs.is_none() {
        shape.members.iter().for_each(|member| parts(member, offset + member.offset, found));
    }
}

impl<'c> Symbols<'c, '_> {
    fn attach(
        &mut self,
        debug: &DebugInfo<'c>,
        unit: usize,
        scope: DIScope<'c>,
        name: &str,
        (record, offset, ty): (&Record, usize, DIType<'c>),
    ) {
        let Unit { builder, scope: whole, .. } = &debug.units[unit];
        let expression = Some(builder.create_expression(path(record, 0, offset)));
        let variable = builder.create_global_variable_expression(
            scope,
            name,
            "",
            whole.get_file(),
            0,
            ty,
            true,
            expression,
            None,
            0,
        );
        let global = self.storage(record.storage);
        let variable = variable.as_metadata_value(self.context);
        // SAFETY: both belong to this module. inkwell can only replace what a global has, not add to it.
        unsafe { LLVMGlobalAddDebugInfo(global.as_value_ref(), LLVMValueAsMetadata(variable.as_value_ref())) };
    }

    /// Lets a debugger find any item whose name is unique in its program, also with underscores for its hyphens.
    pub fn describe_items(&mut self, debug: &DebugInfo<'c>) {
        let module = self.module;
        for (unit, outline) in module.outlines.iter().enumerate() {
            let mut items: Vec<(&Record, &Shape, usize)> = Vec::new();
            for record in outline.records.iter().filter(|record| module.storages[record.storage].instance.is_none()) {
                let mut found = Vec::new();
                parts(&record.shape, 0, &mut found);
                items.extend(found.into_iter().map(|(shape, offset)| (record, shape, offset)));
            }
            let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
            items.iter().for_each(|item| *uses.entry(&item.1.name).or_default() += 1);
            for (record, shape, offset) in items.into_iter().filter(|item| uses[&*item.1.name] == 1) {
                let scope = debug.units[unit].scope.as_debug_info_scope();
                let ty = debug.units[unit].table_type(shape);
                let alias = Some(shape.name.replace('-', "_")).filter(|alias| !uses.contains_key(&**alias));
                for name in std::iter::once(&shape.name).chain(&alias) {
                    self.attach(debug, unit, scope, name, (record, offset, ty));
                }
            }
        }
    }

    /// Makes the program's records locals of one of its functions. `instance` is the block of a reentrant program.
    pub fn describe_locals(
        &mut self,
        debug: &DebugInfo<'c>,
        scope: DebugScope<'c>,
        function: &Function,
        instance: Option<PointerValue<'c>>,
    ) -> Result<()> {
        let Outline { records, functions } = &self.module.outlines[scope.unit];
        let places = function.instructions.values().flat_map(|instruction| instruction.operation.places());
        let used: rustc_hash::FxHashSet<Base> = places.map(|place| place.base).collect();
        let is_wanted = |record: &Record| {
            records.len() * functions.len() <= MOST_LOCALS || used.contains(&Base::Storage(record.storage))
        };
        let holder = instance.map(|_| self.stack(self.pointer().into())).transpose()?;
        if let Some((holder, instance)) = holder.zip(instance) {
            // No code reads it, but the debugger does.
            _ = self.builder.build_store(holder, instance)?.set_volatile(true);
        }
        let unit = &debug.units[scope.unit];
        let within = scope.subprogram.as_debug_info_scope();
        for (record, &ty) in records.iter().zip(&unit.types).filter(|(record, _)| is_wanted(record)) {
            match (self.plan.offsets.get(record.storage), holder) {
                (None, _) => self.attach(debug, scope.unit, within, &record.shape.name, (record, 0, ty)),
                (Some(&start), Some(holder)) => {
                    let variable = unit.builder.create_auto_variable(
                        within,
                        &record.shape.name,
                        unit.scope.get_file(),
                        0,
                        ty,
                        true,
                        DIFlags::ZERO,
                        0,
                    );
                    let expression =
                        unit.builder.create_expression([vec![DEREFERENCE], path(record, start, 0)].concat());
                    let location = debug.location(scope, scope.start);
                    // SAFETY: all of these belong to this module. inkwell's wrapper takes the record for an instruction.
                    unsafe {
                        inkwell::llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd(
                            unit.builder.as_mut_ptr(),
                            holder.as_value_ref(),
                            variable.as_mut_ptr(),
                            expression.as_mut_ptr(),
                            location.as_mut_ptr(),
                            self.current_block().as_mut_ptr(),
                        );
                    }
                }
                (Some(_), None) => {}
            }
        }
        Ok(())
    }
}
