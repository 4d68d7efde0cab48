//! Which database a CONNECT statement or COB_SQL_URL means.

use ferrocob_abi::sql::Settings;

use crate::engine::{Engine, Postgres, Sqlite};
use crate::error::{self, Result};

/// The operands of CONNECT. Those that it leaves out are empty.
#[derive(Default)]
pub struct Address {
    pub database: String,
    pub user: String,
    pub password: String,
}

impl Address {
    pub fn connect(mut self, settings: &Settings) -> Result<Box<dyn Engine>> {
        self.separate_credentials();
        let Address { database, user, password } = &self;
        let timeout = (settings.timeout)();
        let mut overrides = vec![("user", user.as_str()), ("password", password)];
        let url = if let Some(rest) = database.strip_prefix("pgsql://") {
            gixsql_url(rest)
        } else if database.starts_with("sqlite:") || database.contains("://") {
            database.clone()
        } else if let Some((name, place)) = database.split_once('@') {
            format!("postgresql://{place}/{name}")
        } else {
            // A plain name is one that a Db2 client would look up in its catalogue. Here the setting does that.
            let mut url = configured_url(settings);
            if url.is_empty() && !database.is_empty() && std::env::var_os("PGHOST").is_some() {
                url = "postgresql://".to_owned();
            }
            if !database.is_empty() && ferrocob_libpq::is_url(url.as_bytes()) && !names_database(&url) {
                overrides.push(("dbname", database));
            }
            url
        };
        if let Some(path) = url.strip_prefix("sqlite:") {
            Ok(Box::new(Sqlite::open(path.strip_prefix("//").unwrap_or(path), timeout)?))
        } else if ferrocob_libpq::is_url(url.as_bytes()) {
            Ok(Box::new(Postgres::open(&url, &overrides, timeout)?))
        } else if url.is_empty() {
            error::NOT_CONNECTED.fail("no database: set COB_SQL_URL to sqlite:FILE or postgresql://HOST/NAME")
        } else {
            error::NOT_CONNECTED.fail("COB_SQL_URL or CONNECT must give sqlite:FILE or postgresql://HOST/NAME")
        }
    }

    /// One operand may hold all: a URL, `user/password@database` or `user.password`.
    fn separate_credentials(&mut self) {
        if self.database.is_empty() && (self.user.contains("://") || self.user.starts_with("sqlite:")) {
            self.database = std::mem::take(&mut self.user);
        }
        if !self.password.is_empty() {
            return;
        }
        let whole = self.user.clone();
        let (credentials, database) =
            whole.split_once('@').filter(|_| self.database.is_empty()).unwrap_or((&whole, &self.database));
        let (user, password) = credentials.split_once('/').or(credentials.split_once('.')).unwrap_or((credentials, ""));
        *self = Address { database: database.into(), user: user.into(), password: password.into() };
    }
}

fn configured_url(settings: &Settings) -> String {
    let mut url = vec![0; 1 << 16];
    // SAFETY: the buffer has this capacity.
    let length = unsafe { (settings.url)(url.as_mut_ptr(), url.len()) };
    url.truncate(length);
    String::from_utf8_lossy(&url).trim().to_owned()
}

fn names_database(url: &str) -> bool {
    let place = ferrocob_libpq::without_password(url);
    url.contains("dbname=") || place.splitn(4, '/').nth(3).is_some_and(|name| !name.is_empty())
}

/// Of GixSQL's own options, one has a counterpart. The others reach libpq, which refuses what it does not know.
fn gixsql_url(rest: &str) -> String {
    let rest = rest.replace("default_schema=", "options=-csearch_path%3D");
    let (place, options) = rest.split_once('?').unwrap_or((&rest, ""));
    let is_kept = |option: &&str| *option != "autocommit=off" && !option.starts_with("native_cursors=");
    format!("postgresql://{place}?{}", options.split('&').filter(is_kept).collect::<Vec<_>>().join("&"))
}
