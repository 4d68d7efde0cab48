//! `cob_file` as release 0.1 laid it out, for the C that a program of that release calls.

use std::ffi::c_char;

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_abi::file as abi;
use ferrocob_values::Format;

#[repr(C)]
pub struct FirstView {
    select_name: *const c_char,
    file_status: *mut u8,
    assign: *const Descriptor,
    record: *const Descriptor,
    record_min: usize,
    record_max: usize,
    nkeys: usize,
    fd: i32,
    /// What `assign` and `record` point to. C does not see these.
    fields: [Descriptor; 2],
    attribute: Attribute,
}

impl FirstView {
    /// `name` is the item or literal after ASSIGN.
    pub fn refresh(
        view: &mut Option<Box<FirstView>>,
        shared: &mut abi::File,
        definition: &abi::Definition,
        name: Descriptor,
        fd: i32,
    ) -> *mut FirstView {
        let record = Descriptor { length: definition.greatest_length, data: shared.record, ..name };
        let current = FirstView {
            select_name: definition.name,
            file_status: shared.status.as_mut_ptr(),
            assign: std::ptr::null(),
            record: std::ptr::null(),
            record_min: definition.least_length,
            record_max: definition.greatest_length,
            nkeys: definition.key_count,
            fd,
            fields: [name, record],
            attribute: Attribute::of(Format::TEXT),
        };
        // C may have kept the address.
        let view = match view {
            Some(view) => {
                **view = current;
                view
            }
            none => none.insert(Box::new(current)),
        };
        view.fields.iter_mut().for_each(|field| field.attribute = &raw const view.attribute);
        view.assign = &raw const view.fields[0];
        view.record = &raw const view.fields[1];
        &raw mut **view
    }
}
