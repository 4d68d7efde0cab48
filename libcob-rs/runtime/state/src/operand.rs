//! A field descriptor that is known to be good, and the reading and storing of what it describes.

use ferrocob_abi::field::{Attribute, Field as Descriptor, flag};
use ferrocob_os::raw::{slice, slice_mut};
use ferrocob_values::display::{Style, display};
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::{Decimal, Field, Format, moves, numeric};

use crate::program::Program;

/// Describes storage that stays in place for as long as the statement runs.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Operand(Descriptor);

impl Operand {
    /// # Safety
    /// The descriptor is valid, and what it points to outlives the operand.
    #[inline]
    pub unsafe fn at(descriptor: *const Descriptor) -> Operand {
        // SAFETY: the caller's promise.
        Operand(unsafe { *descriptor })
    }

    /// # Safety
    /// As for [`Self::at`], for each of `count` descriptors.
    #[inline]
    pub unsafe fn list<'a>(descriptors: *const Descriptor, count: usize) -> &'a [Operand] {
        // SAFETY: the caller's promise, and `Operand` is transparent.
        unsafe { slice(descriptors.cast(), count) }
    }

    pub fn descriptor(self) -> Descriptor {
        self.0
    }

    pub fn present(self) -> Option<Operand> {
        (!self.0.data.is_null()).then_some(self)
    }

    pub fn address(self) -> *mut u8 {
        self.0.data
    }

    #[inline]
    pub fn attribute<'a>(self) -> &'a Attribute {
        // SAFETY: the invariant of the type.
        unsafe { &*self.0.attribute }
    }

    pub fn is_constant(self) -> bool {
        self.attribute().flags & flag::CONSTANT != 0
    }

    #[inline]
    pub fn format<'a>(self) -> Format<'a> {
        // SAFETY: the invariant of the type.
        unsafe { self.attribute().format() }
    }

    #[inline]
    pub fn bytes<'a>(self) -> &'a [u8] {
        // SAFETY: the invariant of the type.
        unsafe { slice(self.0.data, self.0.length) }
    }

    /// Operands may overlap, so whatever is read while this is written must be copied unless it is [`Self::apart`].
    #[inline]
    pub fn bytes_mut<'a>(self) -> &'a mut [u8] {
        // SAFETY: the invariant of the type.
        unsafe { slice_mut(self.0.data, self.0.length) }
    }

    #[inline]
    pub fn apart(self, other: &[u8]) -> bool {
        let (own, other) = (self.bytes().as_ptr_range(), other.as_ptr_range());
        own.end <= other.start || other.end <= own.start
    }

    #[inline]
    pub fn field<'a>(self) -> Field<'a> {
        Field::new(self.format(), self.bytes())
    }

    #[inline]
    pub fn number(self) -> Decimal {
        numeric::load(self.field())
    }

    pub fn integer(self) -> i64 {
        self.number().to_i64()
    }

    /// The item as a name: up to a NUL, and without trailing spaces. A number is as DISPLAY shows it.
    pub fn name(self) -> Vec<u8> {
        let mut text = Vec::new();
        display(self.field(), Style { pretty: true, decimal_point: b'.' }, &mut text);
        let end = text.iter().position(|&byte| byte == 0).unwrap_or(text.len());
        text.truncate(trim_end(&text[..end]).len());
        text
    }

    /// MOVE to this operand.
    pub fn store(self, source: Field) {
        let copy = (!self.apart(source.bytes)).then(|| source.bytes.to_vec());
        let source = Field::new(source.format, copy.as_deref().unwrap_or(source.bytes));
        moves::move_field(source, self.format(), self.bytes_mut(), Program::running_symbols().decimal_point);
    }

    pub fn store_text(self, text: &[u8]) {
        self.store(Field::text(text));
    }

    pub fn store_integer(self, integer: i64) {
        moves::move_number(&integer.into(), self.format(), self.bytes_mut());
    }

    /// The address in a pointer item.
    pub fn pointer(self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(
            self.bytes().first_chunk().map_or(0, |&bytes| usize::from_ne_bytes(bytes)),
        )
    }

    pub fn store_pointer(self, pointer: *mut u8) {
        if let Some(bytes) = self.bytes_mut().first_chunk_mut() {
            *bytes = pointer.expose_provenance().to_ne_bytes();
        }
    }
}
