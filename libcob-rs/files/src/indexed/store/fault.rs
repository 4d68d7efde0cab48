//! Why the store could not do something. A fault holds nothing on the heap, so a signal handler may meet one.

use std::io;
use std::path::Path;

use crate::status::{FileStatus, Refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Damaged { page: u32 },
    Truncated,
    NotIndexed,
    LaterFormat(u32),
    System(FileStatus),
}

impl Fault {
    pub fn status(self) -> FileStatus {
        match self {
            Self::Damaged { .. } | Self::Truncated => FileStatus::PermanentError,
            Self::NotIndexed | Self::LaterFormat(_) => FileStatus::ConflictingAttributes,
            Self::System(status) => status,
        }
    }

    pub fn refusal(self, path: &Path) -> Refusal {
        const ADVICE: &str = "`cobfile salvage` saves its whole records";
        let path = path.display();
        let explanation = match self {
            Self::Damaged { page } => format!("{path} is damaged at page {page}; {ADVICE}"),
            Self::Truncated => format!("{path} is truncated; {ADVICE}"),
            Self::NotIndexed => format!("{path} is not an indexed file"),
            Self::LaterFormat(format) => format!("{path} is of format {format}, which needs a later release"),
            Self::System(status) => return status.into(),
        };
        Refusal::explained(self.status(), explanation)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::System(error.into())
    }
}
