//! An EXEC SQL statement, as the compiler describes it.
//!
//! [`Service::Sql`](crate::service::Service::Sql) takes the operands of [`Sql`](crate::operands::Sql), and then those of a
//! [`Host`](crate::operands::Host) for each [`Shape`] in the request. After them come the groups that hold host arrays.
//! Nothing reads those: they show the optimizer that more than the first element may change.

use std::ffi::{CStr, c_void};

use crate::field::Field;

/// Declares an enum whose position is stored in a byte. Compiled programs hold it, so a new variant goes at the end.
macro_rules! coded {
    ($($(#[$about:meta])* $name:ident { $($(#[$about_variant:meta])* $variant:ident,)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($(#[$about_variant])* $variant,)*
        }

        impl $name {
            fn decode(byte: u8) -> Option<Self> {
                [$(Self::$variant),*].get(usize::from(byte)).copied()
            }
        }
    )*};
}

coded! {
    Action {
        /// Runs the text, or the prepared statement. With outputs, it must give one row.
        Execute,
        Prepare,
        Open,
        Fetch,
        Close,
        Connect,
        /// Without a connection's name, the current one.
        Disconnect,
        DisconnectAll,
        SetConnection,
    }

    /// Where FETCH moves a cursor.
    Orientation {
        Next,
        Prior,
        First,
        Last,
        Current,
        Before,
        After,
        Absolute,
        Relative,
    }

    /// What a host variable, or a literal in its place, is for.
    Role {
        Input,
        Output,
        /// The statement, with a `?` for each input.
        Text,
        Connection,
        Database,
        User,
        Password,
        /// The number after ABSOLUTE or RELATIVE.
        Position,
        /// `FOR n ROWS`
        Rows,
    }
}

/// What WHENEVER tells apart.
#[derive(Clone, Copy)]
pub enum Outcome {
    Success,
    Warning,
    NotFound,
    Error,
}

/// The bits of [`Request::flags`].
pub mod flag {
    /// OPEN: the cursor stays open after COMMIT.
    pub const HOLD: u8 = 1;
    pub const SCROLL: u8 = 2;
    /// OPEN: the cursor is SENSITIVE, or a statement of the program has WHERE CURRENT OF it.
    pub const POSITIONED: u8 = 4;
    /// FETCH moves by rowsets.
    pub const ROWSET: u8 = 8;
    /// INSERT of several rows goes on after one that fails.
    pub const NOT_ATOMIC: u8 = 16;
    /// CONNECT leaves the current connection so, if there is one.
    pub const ADDITIONAL: u8 = 32;
}

#[derive(Clone, Debug)]
pub struct Request {
    pub action: Action,
    pub orientation: Orientation,
    pub flags: u8,
    pub hosts: Vec<Shape>,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub role: Role,
    /// The elements of an array, or 0 for a lone item.
    pub elements: u32,
    /// The bytes from one element to the next.
    pub stride: u32,
    pub indicator_stride: u32,
}

/// Each request starts with this, by which the linking step knows an object that needs the library.
pub const MARK: &[u8] = b"\x7FEXEC SQL";
const SHAPE_LENGTH: usize = 13;

impl Request {
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = [MARK, &[self.action as u8, self.orientation as u8, self.flags]].concat();
        for host in &self.hosts {
            bytes.push(host.role as u8);
            bytes.extend([host.elements, host.stride, host.indicator_stride].into_iter().flat_map(u32::to_le_bytes));
        }
        bytes
    }

    pub fn decode(bytes: &[u8]) -> Option<Request> {
        let &[action, orientation, flags, ref hosts @ ..] = bytes.strip_prefix(MARK)? else { return None };
        let shape = |bytes: &[u8; SHAPE_LENGTH]| {
            let number = |index: usize| u32::from_le_bytes(bytes[1..].as_chunks().0[index]);
            let role = Role::decode(bytes[0])?;
            Some(Shape { role, elements: number(0), stride: number(1), indicator_stride: number(2) })
        };
        Some(Request {
            action: Action::decode(action)?,
            orientation: Orientation::decode(orientation)?,
            flags,
            hosts: hosts.as_chunks().0.iter().map(shape).collect::<Option<_>>()?,
        })
    }
}

/// The library of SQL engines, which the runtime loads for a run's first SQL statement.
pub const LIBRARY: &str = "libferrocob-sql.so.1";
/// The name of its [`Library`].
pub const LIBRARY_SYMBOL: &CStr = c"ferrocob_sql_library";

/// A session is the connections of one run unit.
#[repr(C)]
pub struct Library {
    pub begin: extern "C" fn() -> *mut c_void,
    pub execute: unsafe extern "C" fn(session: *mut c_void, &Settings, operands: *const Field, count: usize),
    /// Commits or rolls back, and disconnects. False if work that was to be committed is lost.
    pub end: unsafe extern "C" fn(session: *mut c_void, commits: bool) -> bool,
    /// The whole text of the last error or warning, which is good until the session is next used.
    pub message: unsafe extern "C" fn(session: *mut c_void, length: &mut usize) -> *const u8,
}

/// The runtime's settings. They are asked for only when a connection is made.
#[repr(C)]
pub struct Settings {
    /// Copies as much of COB_SQL_URL as fits, and gives its length.
    pub url: unsafe extern "C" fn(buffer: *mut u8, capacity: usize) -> usize,
    /// COB_SQL_TIMEOUT, in seconds.
    pub timeout: extern "C" fn() -> u32,
}
