//! Reading and writing an item, given its address and length.

use std::ffi::c_char;

use ferrocob_os::raw::{c_bytes, slice, slice_mut};
use ferrocob_values::format::{BinaryKind, ByteOrder, Encoding, Numeric, Overpunch, SignPosition};
use ferrocob_values::intrinsic::text::trim_end;
use ferrocob_values::{moves, numeric};

use crate::c_api::global;
use crate::c_api::string::to_c_string;

fn packed(bytes: &[u8]) -> (Encoding, usize) {
    (Encoding::Packed, (2 * bytes.len()).saturating_sub(1))
}

fn unsigned_packed(bytes: &[u8]) -> (Encoding, usize) {
    (Encoding::UnsignedPacked, 2 * bytes.len())
}

fn native(_: &[u8]) -> (Encoding, usize) {
    (Encoding::Binary { order: ByteOrder::Little, kind: BinaryKind::Comp5 }, 0)
}

fn big_endian(_: &[u8]) -> (Encoding, usize) {
    (Encoding::Binary { order: ByteOrder::Big, kind: BinaryKind::CompX }, 0)
}

/// The sign is written as the calling program's `-fsign` says.
fn zoned_to_write(bytes: &[u8]) -> (Encoding, usize) {
    zoned(bytes, global::has_ebcdic_signs())
}

/// No byte is a sign in both conventions, so either is read.
fn zoned_to_read(bytes: &[u8]) -> (Encoding, usize) {
    zoned(bytes, matches!(bytes.last(), Some(b'{' | b'}' | b'A'..=b'R')))
}

fn zoned(bytes: &[u8], is_ebcdic: bool) -> (Encoding, usize) {
    let overpunch = if is_ebcdic { Overpunch::Ebcdic } else { Overpunch::Ascii };
    (Encoding::Zoned { sign: SignPosition::Trailing, overpunch }, bytes.len())
}

fn format((encoding, digits): (Encoding, usize), signed: bool) -> Numeric {
    Numeric { encoding, digits: digits.min(u16::MAX.into()) as u16, scale: 0, signed }
}

macro_rules! accessors {
    ($($type:ty, $signed:literal: $get:ident $to_read:ident $put:ident $to_write:ident;)*) => {$(
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $get(item: *const u8, length: i32) -> $type {
            let bytes = unsafe { slice(item, length.max(0) as usize) };
            let layout = $to_read(bytes);
            // An unsigned view of a decimal item is its magnitude.
            let value = numeric::decode(format(layout, $signed || layout.1 > 0), bytes).small_coefficient().unwrap_or(0);
            (if $signed { value } else { value.abs() }) as $type
        }

        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $put(value: $type, item: *mut u8, length: i32) {
            let bytes = unsafe { slice_mut(item, length.max(0) as usize) };
            numeric::encode(format($to_write(bytes), $signed), value.into(), bytes);
        }
    )*};
}

accessors! {
    i64, true: cob_get_s64_comp3 packed cob_put_s64_comp3 packed;
    u64, false: cob_get_u64_comp3 packed cob_put_u64_comp3 packed;
    u64, false: cob_get_u64_comp6 unsigned_packed cob_put_u64_comp6 unsigned_packed;
    i64, true: cob_get_s64_comp5 native cob_put_s64_comp5 native;
    u64, false: cob_get_u64_comp5 native cob_put_u64_comp5 native;
    i64, true: cob_get_s64_compx big_endian cob_put_s64_compx big_endian;
    u64, false: cob_get_u64_compx big_endian cob_put_u64_compx big_endian;
    i64, true: cob_get_s64_pic9 zoned_to_read cob_put_s64_pic9 zoned_to_write;
    u64, false: cob_get_u64_pic9 zoned_to_read cob_put_u64_pic9 zoned_to_write;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_pointer(item: *const *mut u8) -> *mut u8 {
    unsafe { item.read_unaligned() }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_pointer(value: *mut u8, item: *mut *mut u8) {
    unsafe { item.write_unaligned(value) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_comp1(item: *const f32) -> f32 {
    unsafe { item.read_unaligned() }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_comp2(item: *const f64) -> f64 {
    unsafe { item.read_unaligned() }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_comp1(value: f32, item: *mut f32) {
    unsafe { item.write_unaligned(value) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_comp2(value: f64, item: *mut f64) {
    unsafe { item.write_unaligned(value) };
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_get_picx(item: *const u8, length: usize, buffer: *mut u8, size: usize) -> *mut c_char {
    // The buffer may be the item itself.
    let text = trim_end(unsafe { slice(item, length) }).to_vec();
    unsafe { to_c_string(&text, buffer, size) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn cob_put_picx(item: *mut u8, length: usize, string: *const c_char) -> *mut u8 {
    let text = unsafe { c_bytes(string) }.to_vec();
    moves::move_text(&text, unsafe { slice_mut(item, length) }, false);
    item
}
