//! `cob_file`: what a C function gets for the name of a file.

use std::ffi::c_char;

use ferrocob_abi::field::{Attribute, Field as Descriptor};
use ferrocob_values::Format;

use super::File;

#[repr(C)]
pub struct CobFile {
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

impl File<'_> {
    /// `name` is the item or literal after ASSIGN.
    pub(super) fn view(&mut self, name: Descriptor) -> *mut CobFile {
        let record = Descriptor { length: self.definition.greatest_length, data: self.shared.record, ..name };
        let current = CobFile {
            select_name: self.definition.name,
            file_status: self.shared.status.as_mut_ptr(),
            assign: std::ptr::null(),
            record: std::ptr::null(),
            record_min: self.definition.least_length,
            record_max: self.definition.greatest_length,
            nkeys: self.definition.key_count,
            fd: self.state.connector.descriptor().unwrap_or(-1),
            fields: [name, record],
            attribute: Attribute::of(Format::TEXT),
        };
        // C may have kept the address.
        let view = match &mut self.state.view {
            Some(view) => {
                **view = current;
                view
            }
            none => none.insert(Box::new(current)),
        };
        view.fields.iter_mut().for_each(|field| field.attribute = &raw const view.attribute);
        (view.assign, view.record) = (&raw const view.fields[0], &raw const view.fields[1]);
        &raw mut **view
    }
}
