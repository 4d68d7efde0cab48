//! The database that a script finds in COB_SQL_URL.

use std::env;
use std::path::Path;
use std::process::Command;

use libtest_mimic::Failed;

/// `ci/with-postgres` sets it.
const SERVER: &str = "FERROCOB_POSTGRES";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Database {
    None,
    Sqlite,
    Postgres,
}

impl Database {
    /// A script runs once for each, under its name and this suffix.
    pub fn of_script(folder: &Path) -> &'static [(Database, &'static str)] {
        match folder.parent().and_then(Path::file_name).and_then(|feature| feature.to_str()) {
            Some("sql") => &[(Database::Sqlite, ":sqlite"), (Database::Postgres, ":postgres")],
            Some("postgres") => &[(Database::Postgres, "")],
            _ => &[(Database::None, "")],
        }
    }

    pub fn is_available(self) -> bool {
        self != Database::Postgres || env::var_os(SERVER).is_some()
    }

    /// Makes an empty one.
    pub fn create(self) -> Result<Option<String>, Failed> {
        if self != Database::Postgres {
            return Ok((self == Database::Sqlite).then(|| "sqlite:test.db".to_owned()));
        }
        let server = env::var(SERVER)?;
        let name = format!("test_{:x}", fastrand::u64(..));
        let creation = format!("CREATE DATABASE {name}");
        let output = Command::new("psql").args(["-Xqc", &creation, &server]).env("LC_ALL", "C").output()?;
        if !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        Ok(server.rsplit_once('/').map(|(place, _)| format!("{place}/{name}")))
    }
}
