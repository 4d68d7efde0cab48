//! What a C function gets for the name of a program's file.

pub mod first;
pub mod layout;

use ferrocob_abi::field::{Attribute, Field as Descriptor, flag, kind};
use ferrocob_abi::file as abi;
use ferrocob_files::{Connector, Key, KeyPart};

use self::layout::{ACCESS_MODES, CLOSED, CobFile, CobKey, ORGANIZATIONS};
use crate::assign;

const NUMBER: &Attribute = &Attribute { kind: kind::BINARY, digits: 18, flags: flag::COMP_5, ..Attribute::TEXT };

/// A `cob_file`, and what it points to. C may keep any of these addresses.
pub struct View {
    file: CobFile,
    assign: Descriptor,
    record: Descriptor,
    keys: Vec<CobKey>,
    key_fields: Vec<Vec<Descriptor>>,
    relative_key: i64,
}

impl View {
    pub fn new(shared: &abi::File, definition: &abi::Definition) -> Box<View> {
        let record = text(shared.record, definition.greatest_length);
        let mut view = Box::new(View {
            file: CobFile::default(),
            assign: record,
            record,
            keys: Vec::new(),
            key_fields: Vec::new(),
            relative_key: 0,
        });
        let field = |part: &KeyPart| text(shared.record.wrapping_add(part.offset), part.length);
        for key in assign::keys(definition) {
            view.add_key(key.parts.iter().map(field).collect(), Some(&key));
        }
        if definition.organization == abi::Organization::Relative {
            let data = (&raw mut view.relative_key).cast();
            view.add_key(vec![Descriptor { length: size_of::<i64>(), data, attribute: NUMBER }], None);
        }
        view
    }

    fn add_key(&mut self, fields: Vec<Descriptor>, declared: Option<&Key>) {
        let mut key = CobKey::default();
        key.field = fields.as_ptr();
        if let Some(declared) = declared {
            key.tf_duplicates = declared.duplicates.into();
            key.tf_suppress = declared.suppress.is_some().into();
            key.char_suppress = declared.suppress.unwrap_or(0).into();
            key.offset = declared.parts.first().map_or(0, |part| part.offset as u32);
        }
        if fields.len() > 1 {
            key.count_components = fields.len().min(key.component.len()) as i32;
            key.component.iter_mut().zip(&fields).for_each(|(component, field)| *component = field);
        }
        self.keys.push(key);
        self.key_fields.push(fields);
    }

    /// Brings it up to date for a CALL. `name` is the item or literal after ASSIGN.
    pub fn refresh(
        &mut self,
        shared: &mut abi::File,
        definition: &abi::Definition,
        connector: &Connector,
        name: Descriptor,
    ) -> *mut CobFile {
        self.assign = text(name.data, name.length);
        self.record = text(shared.record, definition.greatest_length);
        self.relative_key = shared.relative_key;
        let file = &mut self.file;
        file.select_name = definition.name;
        file.file_status = shared.status.as_mut_ptr();
        file.assign = &raw const self.assign;
        file.record = &raw mut self.record;
        file.keys = if self.keys.is_empty() { std::ptr::null_mut() } else { self.keys.as_mut_ptr() };
        file.nkeys = self.keys.len();
        file.record_min = definition.least_length;
        file.record_max = definition.greatest_length;
        file.fd = connector.descriptor().unwrap_or(-1);
        file.organization =
            ORGANIZATIONS.iter().position(|&known| known == definition.organization).unwrap_or(ORGANIZATIONS.len())
                as u8;
        file.access_mode = ACCESS_MODES.iter().position(|&known| known == definition.access).unwrap_or(0) as u8 + 1;
        file.last_open_mode = shared.open_mode as u8;
        file.open_mode = if connector.mode().is_some() { file.last_open_mode } else { CLOSED };
        file.flag_optional = (definition.flags & abi::flag::OPTIONAL != 0).into();
        file.file_version = CobFile::VERSION;
        file.file = shared;
        file
    }
}

fn text(data: *mut u8, length: usize) -> Descriptor {
    Descriptor { length, data, attribute: &Attribute::TEXT }
}
