//! An exception condition that has been raised, and where.

use std::sync::LazyLock;

use ferrocob_abi::exception::Exception;
use ferrocob_abi::program::Location;
use ferrocob_os::raw::{c_bytes, lossy};

use crate::program::Program;

pub struct Raised {
    pub condition: Condition,
    pub(crate) program: Option<Program>,
    /// Null, or a constant of that program.
    pub(crate) location: *const Location,
    /// The place and the verb, once their module may be gone.
    pub(crate) remembered: Option<(Option<String>, Vec<u8>)>,
    /// For an input-output condition: the status, then the file's name.
    pub file: Vec<u8>,
}

pub enum Condition {
    Known(Exception),
    /// Raised by name.
    Named(Vec<u8>),
}

impl Raised {
    pub fn name(&self) -> &[u8] {
        match &self.condition {
            Condition::Known(exception) => exception.name().as_bytes(),
            Condition::Named(name) => name,
        }
    }

    /// Before a module is unloaded.
    pub fn forget_place(&mut self) {
        self.remembered = Some((self.place(), self.verb().to_vec()));
        self.program = None;
        self.location = std::ptr::null();
    }

    /// FUNCTION EXCEPTION-LOCATION.
    pub fn place(&self) -> Option<String> {
        if let Some((place, _)) = &self.remembered {
            return place.clone();
        }
        let program = lossy(self.program?.name());
        // SAFETY: the program's module is loaded, or the place would have been forgotten.
        unsafe {
            let Some(location) = self.location.as_ref() else { return Some(format!("{program}; ; 0")) };
            let names = [location.paragraph, location.section].map(|name| lossy(c_bytes(name)));
            let procedure = names.into_iter().filter(|name| !name.is_empty()).collect::<Vec<_>>().join(" OF ");
            Some(format!("{program}; {procedure}; {}", location.line))
        }
    }

    /// FUNCTION EXCEPTION-STATEMENT.
    pub fn verb(&self) -> &[u8] {
        if let Some((_, verb)) = &self.remembered {
            return verb;
        }
        // SAFETY: as in `place`.
        unsafe { self.location.as_ref().map_or(&[], |location| c_bytes(location.verb)) }
    }

    /// The number that ACCEPT FROM EXCEPTION STATUS gives. Zero for a name that GnuCOBOL does not have.
    pub fn code(&self) -> u16 {
        listed().find(|listed| listed.name.as_bytes() == self.name()).map_or(0, |listed| listed.code)
    }
}

/// An exception condition that `libcob/exception.def` lists.
#[derive(Clone, Copy)]
pub struct Listed {
    pub code: u16,
    pub name: &'static str,
}

/// In the order of `enum cob_exception_id`, from 1.
pub fn listed() -> impl Iterator<Item = Listed> {
    const GENERAL: &str = include_str!("../../../include/libcob/exception.def");
    const FILES: &str = include_str!("../../../include/libcob/exception-io.def");
    static LISTED: LazyLock<Vec<Listed>> = LazyLock::new(|| {
        let lines = GENERAL.lines().flat_map(|line| if line.starts_with("#include") { FILES } else { line }.lines());
        let parse = |line: &'static str| {
            let code = line.strip_prefix("COB_EXCEPTION(")?.get(..4)?;
            Some(Listed { code: u16::from_str_radix(code, 16).ok()?, name: line.split('"').nth(1)? })
        };
        lines.filter_map(parse).collect()
    });
    LISTED.iter().copied()
}
