//! The connections, cursors and prepared statements of a run unit, and what each statement does with them.

use ferrocob_abi::operands::{self, Operands, Sql};
use ferrocob_abi::sql::{Action, Request, Role, Settings, flag};
use rustc_hash::FxHashMap;

use crate::address::Address;
use crate::connection::Connection;
use crate::cursor::Movement;
use crate::error::{self, Error, Result};
use crate::host::{Host, Item};
use crate::status::Status;

#[derive(Default)]
pub struct Session {
    /// By name. The one that is made without a name has [`DEFAULT`].
    connections: FxHashMap<String, Connection>,
    current: Option<String>,
    /// After a CONNECT has failed or a DISCONNECT, a statement must not go to COB_SQL_URL unasked.
    needs_connect: bool,
    /// Each text, with the name of its connection, by program and name.
    prepared: FxHashMap<String, (Vec<u8>, String)>,
    pub message: String,
}

const DEFAULT: &str = "DEFAULT";

/// One statement, with its operands sorted out.
struct Statement<'a> {
    request: Request,
    hosts: Vec<Host<'a>>,
    /// It goes before the names of cursors and prepared statements.
    program: String,
    cursor: String,
    prepared: Option<String>,
    settings: &'a Settings,
}

impl<'a> Statement<'a> {
    fn all(&self, role: Role) -> Vec<Host<'a>> {
        self.hosts.iter().filter(|host| host.shape.role == role).copied().collect()
    }

    fn one(&self, role: Role) -> Option<Host<'a>> {
        self.hosts.iter().find(|host| host.shape.role == role).copied()
    }

    fn text(&self, role: Role) -> Result<String> {
        self.one(role).map_or(Ok(String::new()), Host::text)
    }

    fn connection(&self) -> Result<Option<String>> {
        Ok(Some(self.text(Role::Connection)?.to_uppercase()).filter(|name| !name.is_empty()))
    }

    /// `FOR n ROWS`, which no array may be too short for.
    fn rows(&self) -> Result<Option<usize>> {
        let Some(count) = self.one(Role::Rows).map(Host::integer).transpose()? else { return Ok(None) };
        if count < 1 || count > self.capacity() as i64 {
            return error::ROWSET_SIZE.fail(format!("the host arrays cannot hold {count} rows"));
        }
        Ok(Some(count as usize))
    }

    fn capacity(&self) -> usize {
        self.hosts
            .iter()
            .map(|host| host.shape.elements as usize)
            .filter(|&elements| elements > 0)
            .min()
            .unwrap_or(32767)
    }
}

impl Session {
    pub fn serve(&mut self, settings: &Settings, operands: &[Item]) {
        let mut operands = operands.iter().copied();
        let mut next = || operands.next().unwrap_or(Item::OMITTED);
        let named = Sql::from_fn(&mut next);
        let mut status = Status::default();
        let result = match named.request.read(|field| Request::decode(field.bytes)) {
            None => error::UNACCEPTABLE.fail("the program was compiled for a later runtime"),
            Some(request) => {
                let program = named.program.name();
                let statement = Statement {
                    hosts: request
                        .hosts
                        .iter()
                        .map(|&shape| Host { shape, items: operands::Host::from_fn(&mut next) })
                        .collect(),
                    cursor: program.clone() + &named.cursor.name(),
                    prepared: named.statement.present().map(|name| program.clone() + &name.name()),
                    request,
                    program,
                    settings,
                };
                self.act(&statement, &mut status)
            }
        };
        let message = status.report(result.err(), &named);
        if !message.is_empty() {
            self.message = message;
        }
    }

    pub fn end(&mut self, commits: bool) -> bool {
        let ended = std::mem::take(self).connections.into_values().map(|connection| connection.close(commits));
        let failures: Vec<Error> = ended.filter_map(Result::err).collect();
        self.message = failures.first().map(|failure| failure.message.clone()).unwrap_or_default();
        failures.is_empty()
    }

    fn act(&mut self, statement: &Statement, status: &mut Status) -> Result<()> {
        let not_open = || error::CURSOR_NOT_OPEN.error("the cursor is not open");
        match statement.request.action {
            Action::Execute => self.execute(statement, status),
            Action::Prepare => self.prepare(statement),
            Action::Open => {
                if self.holder(&statement.cursor).is_some() {
                    return error::CURSOR_OPEN.fail("the cursor is already open");
                }
                let (text, name) = self.source(statement)?;
                let inputs = statement.all(Role::Input);
                let connection = self.connection(&name, statement)?;
                connection.open(&statement.cursor, &text, statement.prepared.clone(), &inputs, statement.request.flags)
            }
            Action::Fetch => {
                let movement = Movement {
                    orientation: statement.request.orientation,
                    distance: statement.one(Role::Position).map_or(Ok(0), Host::integer)?,
                    is_rowset: statement.request.flags & flag::ROWSET != 0,
                    rows: statement.rows()?,
                    capacity: statement.capacity(),
                };
                let connection = self.holder(&statement.cursor).ok_or_else(not_open)?;
                connection.fetch(&statement.cursor, movement, &statement.all(Role::Output), status)
            }
            Action::Close => self.holder(&statement.cursor).ok_or_else(not_open)?.close_cursor(&statement.cursor),
            Action::Connect => self.connect(statement),
            Action::Disconnect => match statement.connection()? {
                Some(name) if !self.connections.contains_key(&name) => Err(no_such_connection(&name)),
                name => name.or(self.current.clone()).map_or(Ok(()), |name| self.disconnect(&name)),
            },
            Action::DisconnectAll => {
                let names: Vec<String> = self.connections.keys().cloned().collect();
                names.iter().map(|name| self.disconnect(name)).collect::<Vec<_>>().into_iter().collect()
            }
            Action::SetConnection => {
                let name = statement.connection()?.unwrap_or(DEFAULT.to_owned());
                self.connection(&name, statement)?;
                self.current = Some(name);
                Ok(())
            }
        }
    }

    fn holder(&mut self, cursor: &str) -> Option<&mut Connection> {
        self.connections.values_mut().find(|connection| connection.has_cursor(cursor))
    }

    fn connection_name(&self, statement: &Statement) -> Result<String> {
        Ok(statement.connection()?.or(self.current.clone()).unwrap_or(DEFAULT.to_owned()))
    }

    fn connection(&mut self, name: &str, statement: &Statement) -> Result<&mut Connection> {
        if name == DEFAULT && !self.connections.contains_key(name) {
            if self.needs_connect {
                return error::NOT_CONNECTED
                    .fail("there is no connection; CONNECT makes one, by default to COB_SQL_URL");
            }
            self.connections.insert(name.to_owned(), Connection::new(Address::default().connect(statement.settings)?));
            self.current.get_or_insert_with(|| name.to_owned());
        }
        self.connections.get_mut(name).ok_or_else(|| no_such_connection(name))
    }

    fn connect(&mut self, statement: &Statement) -> Result<()> {
        let name = statement.connection()?.unwrap_or(DEFAULT.to_owned());
        let [database, user, password] = [Role::Database, Role::User, Role::Password].map(|role| statement.text(role));
        let address = Address { database: database?, user: user?, password: password? };
        if let Some(existing) = self.connections.get(&name).filter(|existing| !existing.is_lost()) {
            if address.database.is_empty() && address.user.is_empty() {
                self.current = Some(name);
                return Ok(());
            }
            if name != DEFAULT || existing.has_changes() {
                return error::CONNECTION_EXISTS
                    .fail("the connection exists; DISCONNECT it or end its unit of work first");
            }
        }
        self.needs_connect |= name == DEFAULT;
        self.connections.remove(&name);
        self.connections.insert(name.clone(), Connection::new(address.connect(statement.settings)?));
        if self.current.is_none() || statement.request.flags & flag::ADDITIONAL == 0 {
            self.current = Some(name);
        }
        Ok(())
    }

    /// As in Db2, this commits.
    fn disconnect(&mut self, name: &str) -> Result<()> {
        self.needs_connect = true;
        self.current.take_if(|current| current == name);
        self.connections.remove(name).map_or(Ok(()), |connection| connection.close(true))
    }

    /// The text to run, and the name of the connection to run it on.
    fn source(&self, statement: &Statement) -> Result<(Vec<u8>, String)> {
        let Some(name) = &statement.prepared else {
            let text =
                statement.one(Role::Text).map_or(Ok(Vec::new()), |text| text.load().map(|it| it.into_bytes()))?;
            return Ok((text, self.connection_name(statement)?));
        };
        let condition =
            if statement.request.action == Action::Open { error::CURSOR_NOT_PREPARED } else { error::NOT_PREPARED };
        let (text, connection) =
            self.prepared.get(name).ok_or_else(|| condition.error("the statement is not prepared"))?;
        Ok((text.clone(), statement.connection()?.unwrap_or(connection.clone())))
    }

    fn prepare(&mut self, statement: &Statement) -> Result<()> {
        let prepared = statement.prepared.clone().unwrap_or_default();
        if self.connections.values().any(|connection| connection.has_cursor_over(&prepared)) {
            return error::PREPARED_IN_USE.fail("the statement belongs to a cursor that is open");
        }
        self.prepared.remove(&prepared);
        let text = statement.one(Role::Text).map_or(Ok(Vec::new()), |text| text.load().map(|it| it.into_bytes()))?;
        let name = self.connection_name(statement)?;
        self.connection(&name, statement)?.check(&text)?;
        self.prepared.insert(prepared, (text, name));
        Ok(())
    }

    fn execute(&mut self, statement: &Statement, status: &mut Status) -> Result<()> {
        let (text, mut name) = self.source(statement)?;
        // A positioned UPDATE or DELETE goes where its cursor is.
        if let Some(cursor) = (self.connections.len() > 1).then(|| crate::translate::positioned_cursor(&text)).flatten()
        {
            let cursor = statement.program.clone() + &cursor;
            name =
                self.connections.iter().find(|(_, it)| it.has_cursor(&cursor)).map_or(name, |(name, _)| name.clone());
        }
        let inputs = statement.all(Role::Input);
        let rows = statement.rows()?;
        let connection = self.connection(&name, statement)?;
        let result = match rows {
            Some(rows) => {
                let is_atomic = statement.request.flags & flag::NOT_ATOMIC == 0;
                connection.execute_for_rows(&text, &inputs, rows, is_atomic, status)
            }
            None => connection.execute(&text, &statement.program, &inputs, &statement.all(Role::Output), status),
        };
        if connection.is_released { result.and(self.disconnect(&name)) } else { result }
    }
}

fn no_such_connection(name: &str) -> Error {
    error::NO_SUCH_CONNECTION.error(format!("there is no connection named {name}"))
}
