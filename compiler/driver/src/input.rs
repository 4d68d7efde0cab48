//! What a file on the command line is.

use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Cobol,
    /// C or assembly.
    Native,
    Object,
    /// An archive or a shared library, which goes into every link.
    Library,
}

impl Kind {
    pub fn of(path: &Path) -> Kind {
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("c" | "s" | "S") => Kind::Native,
            Some("o" | "obj") => Kind::Object,
            Some("a" | "so") => Kind::Library,
            _ => Kind::Cobol,
        }
    }
}
