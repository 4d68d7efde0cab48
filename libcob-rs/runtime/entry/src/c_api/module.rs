//! `cob_module`: a program as C sees it. `libcob/global.h` documents the members.

use std::ffi::{c_char, c_void};
use std::ptr::null;

use ferrocob_abi::field::Field as Descriptor;
use ferrocob_abi::program::{Frame, flag};
use ferrocob_os::raw::lossy;
use ferrocob_state::operand::Operand;
use ferrocob_state::program::Program;
use ferrocob_values::compare::Collation;

/// C may look at so many arguments, and finds NULL for those that were not passed.
const ARGUMENT_PLACES: usize = 192;

#[derive(Default)]
#[repr(C)]
pub struct Module {
    pub next: *mut Module,
    pub cob_procedure_params: *const *const Descriptor,
    pub module_name: *const c_char,
    module_formatted_date: *const c_char,
    module_source: *const c_char,
    pub module_entry: *const c_void,
    pub module_cancel: *const c_void,
    pub collating_sequence: *const Collation,
    _screen_count_and_path: [usize; 4],
    module_active: u32,
    module_date: u32,
    module_time: u32,
    module_type: u32,
    _signature: [u32; 2],
    module_num_params: i32,
    pub ebcdic_sign: u8,
    decimal_point: u8,
    currency_symbol: u8,
    numeric_separator: u8,
    flag_filename_mapping: u8,
    _flag_binary_truncate: u8,
    flag_pretty_display: u8,
    flag_host_sign: u8,
    _other_flags: [u8; 8],
    module_stmt: u32,
    module_sources: *const *const c_char,
    _registers: [usize; 11],
    gc_version: *const c_char,
    _xml_mode_and_frame: [usize; 2],
    section_name: *const c_char,
    paragraph_name: *const c_char,
    _statement: u32,
}

const _: () = assert!(size_of::<Module>() == 288);

/// The module of one activation, and what it points to. It stays at one address.
#[derive(Default)]
pub struct Mirror {
    pub module: Module,
    arguments: Vec<*const Descriptor>,
    source: *const c_char,
    formatted_date: String,
    program: Option<Program>,
}

impl Mirror {
    pub fn refresh(&mut self, program: Program, frame: &Frame) {
        if self.program != Some(program) {
            self.describe(program);
        }
        // SAFETY: the frame is active, and its arguments are read only while its CALL lasts.
        let (arguments, location, parent) = unsafe {
            (Operand::list(frame.arguments, frame.argument_count), frame.location.as_ref(), frame.parent.as_ref())
        };
        let address = |argument: &Operand| argument.present().map_or(null(), |_| std::ptr::from_ref(argument).cast());
        self.arguments.clear();
        self.arguments.extend(arguments.iter().map(address));
        self.arguments.resize(arguments.len().max(ARGUMENT_PLACES), null());
        self.source = location.map_or(program.source, |location| location.file);
        let module = &mut self.module;
        module.cob_procedure_params = self.arguments.as_ptr();
        module.module_sources = &raw const self.source;
        module.module_num_params = parent.map_or(0, |parent| parent.argument_count as i32);
        module.module_stmt = location.map_or(0, |location| location.line as u32);
        module.section_name = location.map_or(null(), |location| location.section);
        module.paragraph_name = location.map_or(null(), |location| location.paragraph);
    }

    fn describe(&mut self, program: Program) {
        let digits = |places: std::ops::Range<usize>| lossy(&program.compiled()[places]).parse().unwrap_or(0);
        self.program = Some(program);
        self.formatted_date = program.compiled_in_words() + "\0";
        self.module = Module {
            module_name: program.name,
            module_formatted_date: self.formatted_date.as_ptr().cast(),
            module_source: program.source,
            module_entry: program.entries().next().map_or(null(), |(_, entry)| entry.function),
            collating_sequence: program.collation,
            module_active: 1,
            module_date: digits(0..8),
            module_time: digits(8..14),
            module_type: program.has(flag::FUNCTION).into(),
            ebcdic_sign: program.has(flag::EBCDIC_SIGN).into(),
            decimal_point: program.symbols.decimal_point,
            currency_symbol: program.symbols.currency,
            numeric_separator: if program.symbols.decimal_point == b',' { b'.' } else { b',' },
            flag_filename_mapping: program.has(flag::FILENAME_MAPPING).into(),
            flag_pretty_display: program.has(flag::PRETTY_DISPLAY).into(),
            flag_host_sign: program.has(flag::HOST_SIGN).into(),
            gc_version: c"3.2".as_ptr(),
            ..Module::default()
        };
    }
}
