//! The connection of one open file: its table and its locks.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ferrocob_libpq::{Command, Connection, Parameter, Rows};
use twox_hash::XxHash3_64;

use crate::status::{FileStatus, Refusal};

const PREFIX: &str = "cobol_file_";
/// PostgreSQL would cut a longer name short.
const LONGEST_NAME: usize = 63 - PREFIX.len();
/// The seconds after which a server that does not answer is given up.
const TIMEOUT: u32 = 10;
const WAIT_FOR_DISK: &str = "SELECT set_config('synchronous_commit', 'on', true)";

pub fn is_on_server(path: &Path) -> bool {
    ferrocob_libpq::is_url(path.as_os_str().as_encoded_bytes())
}

/// A file's name for messages, which has no password.
pub fn shown_name(path: &Path) -> PathBuf {
    if is_on_server(path) { ferrocob_libpq::without_password(&path.to_string_lossy()).into() } else { path.to_owned() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    Shared,
    Exclusive,
    Nothing,
}

pub(crate) struct Session {
    pub name: PathBuf,
    table: String,
    /// Makes the numbers of this file's locks differ from those of any other.
    salt: i64,
    process: u32,
    /// The size of the changes that the server does not have yet.
    waiting_bytes: AtomicUsize,
    state: Mutex<State>,
}

struct State {
    connection: Connection,
    locks: Vec<(i64, Hold)>,
    /// Nothing deletes the key.
    waiting: BTreeMap<Vec<u8>, Option<Vec<u8>>>,
    /// Why accepted changes were lost. Nothing can be done after that.
    loss: Option<Refusal>,
}

impl Session {
    pub fn connect(path: &Path) -> Result<Arc<Session>, Refusal> {
        let name = shown_name(path);
        let whole = path.to_string_lossy();
        let parts =
            whole.rsplit_once('#').filter(|(_, file)| (1..=LONGEST_NAME).contains(&file.len()) && !file.contains('@'));
        let Some((url, file)) = parts else {
            let explanation = format!("{} must end in # and a name of at most {LONGEST_NAME} bytes", name.display());
            return Err(Refusal::explained(FileStatus::BadName, explanation));
        };
        let mut connection = Connection::open(url, &[], TIMEOUT).map_err(|error| refusal(&name, error))?;
        connection.wants_binary = true;
        // As with a local file, only COMMIT and CLOSE wait for the disk. A plan made for an empty table must suit a full one.
        let setup = [
            c"SET synchronous_commit = off",
            c"SET enable_seqscan = off",
            c"SET jit = off",
            c"SELECT current_schema()::text",
        ];
        let results =
            connection.run(&setup.map(|text| Command::Run(text, &[]))).map_err(|error| refusal(&name, error))?;
        let table = format!("\"{PREFIX}{}\"", file.replace('"', "\"\""));
        let schema = results.last().and_then(|schema| schema.get(0, 0)).unwrap_or_default();
        let salt = XxHash3_64::oneshot(&[schema, table.as_bytes()].concat()) as i64;
        Ok(Arc::new(Session {
            name,
            table,
            salt,
            process: std::process::id(),
            waiting_bytes: AtomicUsize::new(0),
            state: Mutex::new(State { connection, locks: Vec::new(), waiting: BTreeMap::new(), loss: None }),
        }))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `{table}` stands for the file's table.
    fn text(&self, template: &str) -> CString {
        CString::new(template.replace("{table}", &self.table)).unwrap_or_default()
    }

    /// Sends the waiting changes and then the commands, as one transaction. Gives the result of the last.
    fn run(&self, commands: &[Command]) -> Result<Option<Rows>, Refusal> {
        let mut state = self.state();
        state.loss.clone().map_or(Ok(()), Err)?;
        let waiting = std::mem::take(&mut state.waiting);
        let stored = || waiting.iter().filter_map(|(key, value)| Some((&key[..], value.as_deref()?)));
        let deleted = waiting.iter().filter(|(_, value)| value.is_none()).map(|(key, _)| &key[..]);
        let arrays = [array(stored().map(|it| it.0)), array(stored().map(|it| it.1)), array(deleted)];
        let parameters = arrays.each_ref().map(|array| Parameter::Binary(array));
        let change = (!waiting.is_empty()).then_some(Command::RunPrepared(c"change", &parameters));
        let all: Vec<Command> = change.into_iter().chain(commands.iter().copied()).collect();
        let outcome = if all.is_empty() { Ok(Vec::new()) } else { state.connection.run(&all) };
        let outcome = outcome.map(|mut results| results.pop()).map_err(|error| refusal(&self.name, error));
        if !waiting.is_empty() {
            state.loss = outcome.as_ref().err().cloned();
        }
        self.waiting_bytes.store(0, Ordering::Release);
        outcome
    }

    fn run_texts(&self, templates: &[&str]) -> Result<Option<Rows>, Refusal> {
        let texts: Vec<CString> = templates.iter().map(|template| self.text(template)).collect();
        self.run(&texts.iter().map(|text| Command::Run(text, &[])).collect::<Vec<_>>())
    }

    fn test(&self, text: &CStr, parameter: &[u8]) -> Result<bool, Refusal> {
        Ok(self
            .run(&[Command::Run(text, &[Parameter::Binary(parameter)])])?
            .is_some_and(|rows| rows.get(0, 0) == Some(&[1])))
    }

    pub fn exists(&self) -> Result<bool, Refusal> {
        self.test(c"SELECT to_regclass($1::text) IS NOT NULL", self.table.as_bytes())
    }

    /// Makes the table, or empties it. The entry with the empty key is the file's description.
    pub fn create(&self, description: &[u8]) -> Result<(), Refusal> {
        let table = if self.exists()? {
            "TRUNCATE {table}"
        } else {
            "CREATE TABLE {table} (key bytea PRIMARY KEY, value bytea NOT NULL)"
        };
        let describe = self.text("INSERT INTO {table} VALUES ('', $1)");
        self.run(&[Command::Run(&self.text(table), &[]), Command::Run(&describe, &[Parameter::Binary(description)])])
            .map(drop)
    }

    pub fn remove(&self) -> Result<(), Refusal> {
        self.run_texts(&[WAIT_FOR_DISK, "DROP TABLE {table}"]).map(drop)
    }

    /// From here until [`Self::commit`], nobody else sees any change.
    pub fn begin(&self) -> Result<(), Refusal> {
        self.run_texts(&["BEGIN"]).map(drop)
    }

    pub fn commit(&self) -> Result<(), Refusal> {
        self.run_texts(&[WAIT_FOR_DISK, "COMMIT"]).map(drop)
    }

    pub fn description(&self) -> Result<Vec<u8>, Refusal> {
        let rows = self.run_texts(&["SELECT value FROM {table} WHERE key = ''"])?;
        Ok(rows.as_ref().and_then(|rows| rows.get(0, 0)).unwrap_or_default().to_vec())
    }

    /// Comes once, before entries are read or changed.
    pub fn prepare(&self) -> Result<(), Refusal> {
        // An entry of an alternate index brings its record along.
        let read = |condition: &str| {
            self.text(&format!(
                "SELECT key, value, CASE WHEN key >= '\\x01' THEN (SELECT value FROM {{table}} WHERE key = '\\x00'::bytea || e.value) END \
                 FROM {{table}} e WHERE {condition} LIMIT $2::int"
            ))
        };
        let change = self.text(
            "WITH deleted AS (DELETE FROM {table} WHERE key = ANY ($3::bytea[])) \
             INSERT INTO {table} SELECT * FROM unnest($1::bytea[], $2::bytea[]) ON CONFLICT (key) DO UPDATE SET value = excluded.value",
        );
        let statements = [
            (c"up", read("key >= $1 ORDER BY key")),
            (c"down", read("key < $1 AND key > '' ORDER BY key DESC")),
            (c"change", change),
        ];
        let preparations = statements.iter().map(|(name, text)| Command::Prepare { name, text });
        self.run(&[Command::Run(c"DEALLOCATE ALL", &[])].into_iter().chain(preparations).collect::<Vec<_>>()).map(drop)
    }

    /// The entries from a key upwards, or those below it downwards. Each row is a key, its value, and any record.
    pub fn entries(&self, key: &[u8], ascends: bool, count: u32) -> Result<Option<Rows>, Refusal> {
        let parameters = [Parameter::Binary(key), Parameter::Binary(&count.to_be_bytes())];
        self.run(&[Command::RunPrepared(if ascends { c"up" } else { c"down" }, &parameters)])
    }

    /// Accepts changes that go to the server together, with the next command.
    pub fn change<'a>(&self, changes: impl Iterator<Item = (&'a [u8], Option<&'a [u8]>)>) -> Result<(), Refusal> {
        let mut state = self.state();
        state.loss.clone().map_or(Ok(()), Err)?;
        for (key, value) in changes {
            self.waiting_bytes.fetch_add(1 + key.len() + value.map_or(0, <[u8]>::len), Ordering::Release);
            state.waiting.insert(key.to_vec(), value.map(<[u8]>::to_vec));
        }
        Ok(())
    }

    /// A signal handler may ask this.
    pub fn waiting_bytes(&self) -> usize {
        self.waiting_bytes.load(Ordering::Acquire)
    }

    pub fn flush(&self) -> Result<(), Refusal> {
        self.run(&[]).map(drop)
    }

    /// A transaction that writes and waits for the disk has all earlier ones written too.
    pub fn sync(&self) -> Result<(), Refusal> {
        self.run_texts(&[WAIT_FOR_DISK, "UPDATE {table} SET value = value WHERE key = ''"]).map(drop)
    }

    /// False if another session is in the way and `waits` is not set.
    pub fn lock(&self, number: i64, hold: Hold, waits: bool) -> Result<bool, Refusal> {
        let text = match (hold, waits) {
            _ if self.state().locks.contains(&(number, hold)) => return Ok(true),
            (Hold::Shared, false) => c"SELECT pg_try_advisory_lock_shared($1::bigint)",
            (Hold::Shared, true) => c"SELECT true, pg_advisory_lock_shared($1::bigint)::text",
            (_, false) => c"SELECT pg_try_advisory_lock($1::bigint)",
            (_, true) => c"SELECT true, pg_advisory_lock($1::bigint)::text",
        };
        let is_taken = self.test(text, &(number ^ self.salt).to_be_bytes())?;
        self.state().locks.extend(is_taken.then_some((number, hold)));
        Ok(is_taken)
    }

    pub fn unlock(&self, numbers: Range<i64>) -> Result<(), Refusal> {
        let released: Vec<_> = self.state().locks.extract_if(.., |(number, _)| numbers.contains(number)).collect();
        let keys: Vec<_> = released.iter().map(|(number, _)| (number ^ self.salt).to_be_bytes()).collect();
        let parameters: Vec<_> = keys.iter().map(|key| [Parameter::Binary(key)]).collect();
        let text = |hold| match hold {
            Hold::Shared => c"SELECT pg_advisory_unlock_shared($1::bigint)",
            _ => c"SELECT pg_advisory_unlock($1::bigint)",
        };
        // Whoever gets a lock next must see the changes, so those are committed first.
        self.flush()?;
        self.run(
            &released
                .iter()
                .zip(&parameters)
                .map(|(&(_, hold), key)| Command::Run(text(hold), key))
                .collect::<Vec<_>>(),
        )
        .map(drop)
    }

    /// Whether another session has a lock. Trying to take it would tell too, but would be in the way of a third.
    pub fn is_held(&self, number: i64) -> Result<bool, Refusal> {
        let text = c"SELECT EXISTS (SELECT FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 1 AND granted \
            AND (classid::bigint << 32 | objid::bigint) = $1::bigint AND pid <> pg_backend_pid() \
            AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))";
        self.test(text, &(number ^ self.salt).to_be_bytes())
    }
}

impl Drop for Session {
    /// The server would free the locks by itself, but perhaps not before the next OPEN.
    fn drop(&mut self) {
        if self.process == std::process::id() {
            _ = self
                .state()
                .connection
                .run(&[Command::Run(c"ROLLBACK", &[]), Command::Run(c"SELECT pg_advisory_unlock_all()::text", &[])]);
        }
    }
}

fn refusal(name: &Path, error: ferrocob_libpq::Error) -> Refusal {
    let status = match &*error.state {
        "42501" | "25006" => FileStatus::PermissionDenied,
        _ => FileStatus::PermanentError,
    };
    Refusal::explained(status, format!("{}: {}", name.display(), error.message))
}

/// An array of `bytea`, in PostgreSQL's binary format.
fn array<'a>(elements: impl Iterator<Item = &'a [u8]> + Clone) -> Vec<u8> {
    const BYTEA: u32 = 17;
    let (dimensions, has_nulls, lower_bound) = (1, 0, 1);
    let header = [dimensions, has_nulls, BYTEA, elements.clone().count() as u32, lower_bound];
    let mut bytes: Vec<u8> = header.into_iter().flat_map(u32::to_be_bytes).collect();
    for element in elements {
        bytes.extend((element.len() as u32).to_be_bytes());
        bytes.extend_from_slice(element);
    }
    bytes
}
