//! OPEN and DELETE FILE of an indexed file on PostgreSQL.

use std::path::Path;
use std::sync::Arc;

use super::OpenFile;
use super::sharing::{Origin, is_silent, sharing};
use crate::definition::{Definition, OpenMode, Organization, Sharing};
use crate::indexed::{Common, Holder, Indexed};
use crate::lock::{LockRequest, Locks};
use crate::server::{Session, shown_name};
use crate::status::{FileStatus, Refusal};

/// Gives `file` its records and its locks.
pub(super) fn open(file: &mut OpenFile, url: &Path, definition: &Definition) -> Result<FileStatus, Refusal> {
    let mode = file.mode;
    let name = shown_name(url);
    if definition.organization != Organization::Indexed {
        let explanation = format!("{}: only an indexed file can be kept in PostgreSQL", name.display());
        return Err(Refusal::explained(FileStatus::PermissionDenied, explanation));
    }
    file.origin = Some(Origin::on_server(&name, definition));
    if is_silent(definition)
        && mode != OpenMode::Output
        && let Some(common) = Common::find_on_server(url)
    {
        file.records = Some(Box::new(common.join(&name, definition, mode, |disk| Ok(Arc::clone(disk)))?));
        return Ok(FileStatus::Success);
    }
    let session = Session::connect(url)?;
    let join = |sharing| Locks::none_in(&session).admit(mode, sharing, definition.lock_mode);
    file.locks = match join(sharing(definition, mode)) {
        // A reader that says nothing about sharing goes along with writers who allow it.
        Err(FileStatus::SharingConflict) if mode == OpenMode::Input && is_silent(definition) => join(Sharing::All),
        joined => joined,
    }?;
    let is_shared = file.locks.is_shared;
    if is_shared {
        file.locks.begin_statement(mode != OpenMode::Input, LockRequest::Ignore)?;
    }
    let exists = session.exists()?;
    let status = match mode {
        _ if exists => FileStatus::Success,
        OpenMode::Output => FileStatus::Success,
        _ if !definition.optional => return Err(FileStatus::Missing.into()),
        OpenMode::Input => {
            file.locks = Locks::none();
            return Ok(FileStatus::OptionalAbsent);
        }
        _ => FileStatus::OptionalAbsent,
    };
    let records = Indexed::open_on_server(&session, definition, mode, is_shared, !exists || mode == OpenMode::Output)?;
    let records = if is_silent(definition) && !is_shared {
        file.records.insert(Box::new(Common::begin(records, Holder::Server { url: url.to_owned(), session })?))
    } else {
        file.records.insert(Box::new(records))
    };
    if is_shared {
        records.release().and(file.locks.end_statement())?;
    }
    Ok(status)
}

pub(super) fn delete(url: &Path) -> Result<(), Refusal> {
    let session = Session::connect(url)?;
    let _locks = Locks::none_in(&session).admit(OpenMode::Output, Sharing::NoOther, None)?;
    if session.exists()? { session.remove() } else { Err(FileStatus::Missing.into()) }
}
