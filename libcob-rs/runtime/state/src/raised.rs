//! An exception condition that has been raised, and where.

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

    /// The number that ACCEPT FROM EXCEPTION STATUS gives in GnuCOBOL.
    pub fn code(&self) -> i64 {
        use Exception::*;
        let Some(&exception) = Exception::ALL.iter().find(|known| known.name().as_bytes() == self.name()) else {
            return 0;
        };
        match exception {
            ArgumentFunction => 0x0101,
            ArgumentImp => 0x0102,
            BoundOdo => 0x0202,
            BoundPtr => 0x0204,
            BoundRefMod => 0x0205,
            BoundSubscript => 0x0207,
            DataIncompatible => 0x0303,
            DataPtrNull => 0x0304,
            IoAtEnd => 0x0501,
            IoEop => 0x0502,
            IoFileSharing => 0x0504,
            IoImp => 0x0505,
            IoInvalidKey => 0x0506,
            IoLinage => 0x0507,
            IoLogicError => 0x0508,
            IoPermanentError => 0x0509,
            IoRecordOperation => 0x050A,
            IoRecordContent => 0x050B,
            ImpAccept => 0x0601,
            ImpDisplay => 0x0602,
            XmlImp => 0x1604,
            JsonImp => 0x1710,
            OverflowString => 0x0A02,
            OverflowUnstring => 0x0A03,
            ProgramArgMismatch => 0x0B01,
            ProgramArgOmitted => 0x0B02,
            ProgramNotFound => 0x0B05,
            ProgramRecursiveCall => 0x0B07,
            RangeInspectSize => 0x0D03,
            SizeExponentiation => 0x1002,
            SizeOverflow => 0x1004,
            SizeTruncation => 0x1005,
            SizeZeroDivide => 0x1007,
            StorageNotAlloc => 0x1202,
            StorageNotAvail => 0x1203,
            FunctionNotFound => 0x1501,
        }
    }
}
