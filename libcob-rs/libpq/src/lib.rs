//! PostgreSQL's own client library, which EXEC SQL and indexed files both use.
//!
//! It is loaded when the first connection is made, so no program needs it to start, and nothing needs it to build.
//! Authentication, TLS and the meaning of a URL are therefore exactly libpq's.

mod connection;
mod functions;
mod rows;
mod url;

pub use connection::{Command, Connection, Error, Parameter};
pub use rows::Rows;
pub use url::{is_url, without_password};
