//! A file's place on a PostgreSQL server, named as `postgresql://…#name`.
//!
//! The file is the table `cobol_file_name`, with a row for each entry of its ordered map. Each OPEN has a session of its
//! own. Its locks are the session's advisory locks, so they hold between machines and go with a client that dies.

mod session;
mod write_behind;

pub(crate) use session::{Hold, Session};
pub use session::{is_on_server, shown_name};
pub(crate) use write_behind::WriteBehind;
