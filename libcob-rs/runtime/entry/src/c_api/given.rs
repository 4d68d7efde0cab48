//! A `cob_field` that C has given. Its attribute may be C's own, which is shorter than the runtime's.

use ferrocob_abi::field::{Attribute, Field as Descriptor, flag, kind};
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_state::thread::Thread;
use ferrocob_values::picture::Picture;

use super::global;

const BINARY_32: u16 = 0x18;
const BINARY_64: u16 = 0x19;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct CobAttribute {
    pub kind: u16,
    pub digits: u16,
    pub scale: i16,
    pub flags: u16,
    picture: *const u8,
}

#[derive(Clone, Copy)]
#[repr(C)]
struct PictureRun {
    symbol: u8,
    count: i32,
}

pub struct Given {
    data: *mut u8,
    length: usize,
    attribute: Attribute,
    /// What the attribute points to, if C wrote the PICTURE.
    mask: Vec<u8>,
}

impl Given {
    /// # Safety
    /// The field is null or valid, and its data outlives the result.
    #[inline]
    pub unsafe fn at(field: *const Descriptor) -> Given {
        let mut given = Given { data: std::ptr::null_mut(), length: 0, attribute: Attribute::TEXT, mask: Vec::new() };
        // SAFETY: here and below, the caller's promise.
        let Some(field) = (unsafe { field.as_ref() }) else { return given };
        given.data = field.data;
        given.length = field.length;
        let Some(&CobAttribute { kind, digits, scale, flags, picture }) =
            (unsafe { field.attribute.cast::<CobAttribute>().as_ref() })
        else {
            return given;
        };
        given.attribute = Attribute { kind, digits, scale, flags, ..Attribute::TEXT };
        match kind {
            kind::ZONED if global::has_ebcdic_signs() => given.attribute.flags |= flag::EBCDIC_SIGN,
            BINARY_32 => given.attribute.kind = kind::SINGLE,
            BINARY_64 => given.attribute.kind = kind::DOUBLE,
            kind::NUMERIC_EDITED | kind::ALPHANUMERIC_EDITED if !picture.is_null() => unsafe {
                given.take_picture(field.attribute, picture)
            },
            _ => {}
        }
        given
    }

    /// # Safety
    /// `picture` is that of the attribute: a mask of the runtime's, or a list of C's.
    unsafe fn take_picture(&mut self, attribute: *const Attribute, picture: *const u8) {
        // SAFETY: they stay in place while the CALL that entered C lasts.
        let mut passed = Thread::attached().into_iter().flat_map(|thread| unsafe { thread.arguments() });
        if let Some(argument) = passed.find(|argument| argument.attribute().mask == picture) {
            self.attribute = *argument.attribute();
            return;
        }
        let runs = picture.cast::<PictureRun>();
        // SAFETY: here and below, the caller's promise. A mask has no zero in it, so it never reads as a small count.
        if !runs.is_aligned() || !(1..=0xFFFF).contains(&unsafe { (*runs).count }) {
            self.attribute = unsafe { *attribute };
            return;
        }
        let runs = (0..).map(|index| unsafe { *runs.add(index) }).take_while(|run| run.symbol != 0);
        let text: Vec<u8> = runs.flat_map(spelled).collect();
        let symbols = Program::running_symbols();
        if let Ok(parsed) = Picture::parse(&text, symbols.currency, symbols.decimal_point) {
            self.mask = parsed.mask;
            self.attribute = Attribute {
                digits: parsed.digits,
                scale: parsed.scale,
                mask: self.mask.as_ptr(),
                mask_length: self.mask.len() as u32,
                symbols,
                ..self.attribute
            };
        }
    }

    #[inline]
    pub fn descriptor(&self) -> Descriptor {
        Descriptor { length: self.length, data: self.data, attribute: &self.attribute }
    }

    #[inline]
    pub fn operand(&self) -> Operand<'_> {
        // SAFETY: the promise of `at`.
        unsafe { Operand::at(&self.descriptor()) }
    }
}

fn spelled(run: PictureRun) -> Vec<u8> {
    match run.symbol {
        b'C' => b"CR".to_vec(),
        b'D' => b"DB".to_vec(),
        symbol => vec![symbol; run.count.max(0) as usize],
    }
}
