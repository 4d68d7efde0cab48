//! A connection, which is always in pipeline mode: any number of commands take one round trip.

use std::ffi::{CStr, CString, c_char, c_int};
use std::ptr::{null, null_mut};

use crate::functions::{Functions, Handle, functions, string};
use crate::rows::Rows;
use crate::url::has_stray_delimiter;

pub struct Connection {
    pq: &'static Functions,
    /// A live `PGconn`.
    handle: Handle,
    process: u32,
    is_lost: bool,
    /// Whether results come in PostgreSQL's binary format, and not as text.
    pub wants_binary: bool,
}

// SAFETY: libpq lets any one thread at a time use a connection.
unsafe impl Send for Connection {}

#[derive(Clone, Copy)]
pub enum Command<'a> {
    Run(&'a CStr, &'a [Parameter<'a>]),
    Prepare { name: &'a CStr, text: &'a CStr },
    RunPrepared(&'a CStr, &'a [Parameter<'a>]),
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Null,
    Text(&'a CStr),
    Binary(&'a [u8]),
}

#[derive(Clone, Debug)]
pub struct Error {
    /// The SQLSTATE. Its class is 08 if there is no connection.
    pub state: String,
    pub message: String,
    /// How many of the commands had succeeded.
    pub completed: usize,
}

impl Error {
    fn unconnected(message: &str) -> Error {
        Error { state: "08001".into(), message: message.split_whitespace().collect::<Vec<_>>().join(" "), completed: 0 }
    }
}

const CONNECTION_OK: c_int = 0;
const LAST_SUCCESS: c_int = 2;
const FATAL_ERROR: c_int = 7;
const PIPELINE_SYNC: c_int = 10;
const PIPELINE_ABORTED: c_int = 11;

extern "C" fn ignore_notice(_: Handle, _: *const c_char) {}

impl Connection {
    /// `overrides` are libpq's keywords and their values. After `timeout` seconds, a host that does not answer is given up.
    pub fn open(url: &str, overrides: &[(&str, &str)], timeout: u32) -> Result<Connection, Error> {
        let pq =
            functions().ok_or_else(|| Error::unconnected("PostgreSQL needs libpq.so.5, of release 14 or later"))?;
        let malformed =
            || Error::unconnected("the PostgreSQL URL is malformed; percent-encode any @, / or % in a password");
        let seconds = timeout.to_string();
        let defaults = [
            ("fallback_application_name", "ferrocob"),
            ("connect_timeout", &*std::env::var("PGCONNECT_TIMEOUT").unwrap_or(seconds.clone())),
            ("keepalives_idle", &seconds),
            ("keepalives_interval", "2"),
            ("keepalives_count", "5"),
            ("tcp_user_timeout", &(u64::from(timeout) * 3000).min(1 << 30).to_string()),
            ("dbname", url),
        ];
        let pair = |&(keyword, value): &(&str, &str)| Some([CString::new(keyword).ok()?, CString::new(value).ok()?]);
        let pairs: Vec<_> = defaults.iter().chain(overrides).map(pair).collect::<Option<_>>().ok_or_else(malformed)?;
        let list = |side: usize| pairs.iter().map(|pair| pair[side].as_ptr()).chain([null()]).collect::<Vec<_>>();
        // SAFETY: the lists hold C strings and end in null, and the handle is used only while it is live.
        unsafe {
            // libpq's own message about a malformed URL quotes it, password and all.
            let parsed = (pq.PQconninfoParse)(pairs[defaults.len() - 1][1].as_ptr(), null_mut());
            (pq.PQconninfoFree)(parsed);
            if parsed.is_null() || has_stray_delimiter(url) {
                return Err(malformed());
            }
            let handle = (pq.PQconnectdbParams)(list(0).as_ptr(), list(1).as_ptr(), 1);
            let connection =
                Connection { pq, handle, process: std::process::id(), is_lost: false, wants_binary: false };
            if (pq.PQstatus)(handle) != CONNECTION_OK || (pq.PQenterPipelineMode)(handle) == 0 {
                let message = string((pq.PQerrorMessage)(handle));
                // The reason comes first, since a caller may have room for only the start.
                return Err(Error::unconnected(&match message.split_once(" failed: ") {
                    Some((attempt, reason)) => format!("{} ({attempt})", reason.trim_start_matches("FATAL: ").trim()),
                    None => message,
                }));
            }
            (pq.PQsetNoticeProcessor)(handle, ignore_notice, null_mut());
            Ok(connection)
        }
    }

    pub fn is_lost(&self) -> bool {
        self.is_lost
    }

    /// Gives a result for each command. After one fails, the rest are not run.
    pub fn run(&mut self, commands: &[Command]) -> Result<Vec<Rows>, Error> {
        // SAFETY: see `handle`.
        let is_sent = !self.is_lost
            && commands.iter().all(|&command| self.send(command))
            && unsafe { (self.pq.PQpipelineSync)(self.handle) } != 0;
        let mut results = Vec::with_capacity(commands.len());
        let mut failure = None;
        // Each command's result is followed by a null. Two in a row mean that nothing more will come.
        let mut follows_null = !is_sent;
        while !self.is_lost {
            // SAFETY: see `handle`.
            let result = unsafe { (self.pq.PQgetResult)(self.handle) };
            self.is_lost = !is_sent || (result.is_null() && follows_null);
            follows_null = result.is_null();
            let Some(rows) = (!follows_null).then(|| Rows { pq: self.pq, result }) else { continue };
            match rows.status() {
                0..=LAST_SUCCESS => results.push(rows),
                PIPELINE_SYNC => return failure.map_or(Ok(results), Err),
                PIPELINE_ABORTED => {}
                FATAL_ERROR => {
                    let error = Error {
                        state: rows.error_field(b'C'),
                        message: rows.error_field(b'M'),
                        completed: results.len(),
                    };
                    // An error without an SQLSTATE is libpq's own, about the connection.
                    self.is_lost |= error.state.is_empty() || rows.error_field(b'V') != "ERROR";
                    failure.get_or_insert(error);
                }
                // COPY wants a dialogue that nobody here can hold.
                _ => self.is_lost = true,
            }
        }
        let reason = failure.map(|error| error.message).filter(|message| !message.is_empty());
        let message =
            "the connection to PostgreSQL is lost".to_owned() + &reason.map_or(String::new(), |it| format!(": {it}"));
        Err(Error { state: "08006".into(), message, completed: results.len() })
    }

    fn send(&self, command: Command) -> bool {
        let parameters = match command {
            Command::Run(_, parameters) | Command::RunPrepared(_, parameters) => parameters,
            Command::Prepare { .. } => &[],
        };
        let mut values = Vec::with_capacity(parameters.len());
        let mut lengths = Vec::with_capacity(parameters.len());
        let mut formats = Vec::with_capacity(parameters.len());
        for parameter in parameters {
            values.push(match parameter {
                Parameter::Null => null(),
                Parameter::Text(text) => text.as_ptr(),
                Parameter::Binary(bytes) => bytes.as_ptr().cast(),
            });
            lengths.push(if let Parameter::Binary(bytes) = parameter { bytes.len() as c_int } else { 0 });
            formats.push(matches!(parameter, Parameter::Binary(_)).into());
        }
        let count = parameters.len() as c_int;
        let (values, lengths, formats) = (values.as_ptr(), lengths.as_ptr(), formats.as_ptr());
        let format = self.wants_binary.into();
        // SAFETY: the three lists have `count` elements, which libpq copies before it returns.
        let is_sent = unsafe {
            match command {
                Command::Run(text, _) => (self.pq.PQsendQueryParams)(
                    self.handle,
                    text.as_ptr(),
                    count,
                    null(),
                    values,
                    lengths,
                    formats,
                    format,
                ),
                Command::Prepare { name, text } => {
                    (self.pq.PQsendPrepare)(self.handle, name.as_ptr(), text.as_ptr(), 0, null())
                }
                Command::RunPrepared(name, _) => {
                    (self.pq.PQsendQueryPrepared)(self.handle, name.as_ptr(), count, values, lengths, formats, format)
                }
            }
        };
        is_sent != 0
    }
}

impl Drop for Connection {
    /// A forked child only closes its descriptor: a goodbye to the server would end its parent's session.
    fn drop(&mut self) {
        // SAFETY: see `handle`.
        unsafe {
            if self.process == std::process::id() {
                (self.pq.PQfinish)(self.handle);
            } else {
                libc::close((self.pq.PQsocket)(self.handle));
            }
        }
    }
}
