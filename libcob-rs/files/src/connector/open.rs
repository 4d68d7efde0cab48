//! OPEN and DELETE FILE: finding or creating the file, and joining those who share it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{AfterChange, Exhausted, OpenFile};
use crate::definition::{Definition, LockMode, OpenMode, Organization, Settings, Sharing};
use crate::indexed::{self, Common, Indexed};
use crate::joined::Joined;
use crate::line_sequential::LineSequential;
use crate::lock::{LockRequest, Locks, Scope};
use crate::organization::{Outcome, Records};
use crate::printing::PageLayout;
use crate::relative::Relative;
use crate::sequential::Sequential;
use crate::status::{FileStatus, Refusal};
use crate::stream::{Backing, Device, Stream};

/// What a file is assigned to.
pub enum Target {
    Path(PathBuf),
    /// Files that are read one after the other, as if they were one.
    Concatenation(Vec<PathBuf>),
    /// It gets each record as soon as that is written.
    Device(Box<dyn Device>),
}

pub(super) fn open(
    target: Target,
    definition: &Definition,
    mode: OpenMode,
    layout: Option<PageLayout>,
    settings: &Settings,
) -> Result<(OpenFile, FileStatus), Refusal> {
    let layout = layout.map(PageLayout::checked).transpose()?;
    let is_text = layout.is_some() || definition.organization == Organization::LineSequential;
    let mut file = OpenFile {
        records: None,
        locks: Locks::none(),
        mode,
        access: definition.access,
        lengths: if is_text { 0 } else { definition.min_length }..=definition.max_length,
        after_change: if settings.sync { AfterChange::Sync } else { AfterChange::Buffer },
        has_just_read: false,
        exhausted: Exhausted::Neither,
    };
    let in_sequence = |backing| -> Outcome<Box<dyn Records>> {
        let stream = Stream::new(backing);
        Ok(match definition.organization {
            _ if definition.is_reversed
                && (is_text || !stream.is_disk() || definition.min_length != definition.max_length) =>
            {
                return Err(FileStatus::PermissionDenied);
            }
            _ if is_text => Box::new(LineSequential::open(stream, definition, mode, settings, layout)?),
            Organization::Sequential => Box::new(Sequential::open(stream, definition, mode, settings.variable_format)?),
            Organization::Relative if stream.is_disk() => Box::new(Relative::open(stream, definition, mode)),
            _ => return Err(FileStatus::PermissionDenied),
        })
    };
    let path = match target {
        Target::Path(path) => path,
        Target::Concatenation(_) if matches!(mode, OpenMode::Output | OpenMode::Extend) => {
            return Err(FileStatus::PermissionDenied.into());
        }
        Target::Concatenation(paths) => {
            file.records = Some(in_sequence(Backing::Joined(Joined::open(&paths, mode == OpenMode::InputOutput)?))?);
            return Ok((file, FileStatus::Success));
        }
        Target::Device(device) => {
            file.records = Some(in_sequence(Backing::Device(device))?);
            file.after_change = AfterChange::Flush;
            return Ok((file, FileStatus::Success));
        }
    };
    if path.as_os_str().is_empty() {
        return Err(FileStatus::BadName.into());
    }
    let metadata = fs::metadata(&path);
    let may_be_common = definition.organization == Organization::Indexed && is_silent(definition);
    if may_be_common
        && mode != OpenMode::Output
        && let Some(common) = metadata.as_ref().ok().and_then(Common::find)
    {
        let lock_for_writing = |readers: &Arc<File>| {
            Locks::leave(readers)?;
            let rejoin = |_: &FileStatus| _ = join_as(readers, definition, OpenMode::Input, Sharing::ReadOnly);
            join(&path, definition, mode).map(|(disk, ..)| disk).inspect_err(rejoin)
        };
        file.records = Some(Box::new(common.join(&path, definition, mode, lock_for_writing)?));
        return Ok((file, FileStatus::Success));
    }
    let status = match metadata {
        Ok(found) if found.is_dir() => return Err(FileStatus::PermissionDenied.into()),
        Ok(found) if !found.is_file() => {
            let device = File::options().read(mode == OpenMode::Input).write(mode != OpenMode::Input).open(&path)?;
            file.records = Some(in_sequence(Backing::Device(Box::new(device)))?);
            return Ok((file, FileStatus::Success));
        }
        Ok(_) => FileStatus::Success,
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
        Err(_) if mode == OpenMode::Output => FileStatus::Success,
        Err(_) if !definition.optional => return Err(FileStatus::Missing.into()),
        Err(_) if mode == OpenMode::Input => return Ok((file, FileStatus::OptionalAbsent)),
        Err(_) => FileStatus::OptionalAbsent,
    };
    let (disk, sharing);
    (disk, file.locks, sharing) = join(&path, definition, mode)?;
    if file.locks.is_shared {
        file.locks.begin_statement(mode != OpenMode::Input, LockRequest::Ignore)?;
    }
    file.records = if definition.organization == Organization::Indexed {
        match Indexed::open(&path, &disk, definition, mode, sharing)? {
            Some(records) if may_be_common && !file.locks.is_shared => Some(Box::new(Common::begin(records, disk)?)),
            records => records.map(|records| Box::new(records) as _),
        }
    } else {
        if mode == OpenMode::Output && disk.metadata()?.len() > 0 {
            disk.set_len(0)?;
            // After a truncation, ext4 writes the file out at the next close. Let that be now, while it is empty.
            // Closing any descriptor drops the locks of the process, so they are taken again.
            drop(File::open(&path));
            file.locks = join_as(&disk, definition, mode, sharing)?;
        }
        Some(in_sequence(Backing::Disk(disk))?)
    };
    if file.locks.is_shared {
        file.records.as_mut().map_or(Ok(()), |records| records.release())?;
        file.locks.end_statement()?;
    }
    Ok((file, status))
}

fn join(path: &Path, definition: &Definition, mode: OpenMode) -> Outcome<(Arc<File>, Locks, Sharing)> {
    let stated = definition.sharing.or(definition.lock_mode.map(|lock_mode| match lock_mode {
        LockMode::Exclusive => Sharing::NoOther,
        LockMode::Automatic { .. } | LockMode::Manual { .. } => Sharing::All,
    }));
    let sharing = match mode {
        OpenMode::Output => Sharing::NoOther,
        OpenMode::Input => stated.unwrap_or(Sharing::ReadOnly),
        OpenMode::InputOutput | OpenMode::Extend => stated.unwrap_or(Sharing::NoOther),
    };
    let open = |read, write| File::options().read(read).write(write).create(mode != OpenMode::Input).open(path);
    let opened = match mode {
        // Only a descriptor that may write can take an exclusive lock.
        OpenMode::Input if sharing == Sharing::NoOther => open(true, true).or_else(|_| open(true, false)),
        OpenMode::Input => open(true, false),
        OpenMode::InputOutput => open(true, true),
        OpenMode::Output | OpenMode::Extend => open(true, true).or_else(|_| open(false, true)),
    };
    let disk = Arc::new(opened.map_err(|error| match FileStatus::from(error) {
        FileStatus::Missing => FileStatus::PermanentError,
        status => status,
    })?);
    match join_as(&disk, definition, mode, sharing) {
        // A reader that says nothing about sharing goes along with writers who allow it.
        Err(FileStatus::SharingConflict) if mode == OpenMode::Input && stated.is_none() => {
            join_as(&disk, definition, mode, Sharing::All).map(|locks| (disk, locks, Sharing::All))
        }
        joined => joined.map(|locks| (disk, locks, sharing)),
    }
}

fn is_silent(definition: &Definition) -> bool {
    definition.sharing.is_none() && definition.lock_mode.is_none()
}

fn join_as(disk: &Arc<File>, definition: &Definition, mode: OpenMode, sharing: Sharing) -> Outcome<Locks> {
    let scope = if is_silent(definition) && definition.organization != Organization::Indexed {
        Scope::Process
    } else {
        Scope::Connector
    };
    Locks::join(disk, scope, mode, sharing, definition.lock_mode)
}

/// DELETE FILE, of a file that no connector has open.
pub fn delete_file(path: &Path, definition: &Definition) -> Outcome<()> {
    let _locks = match File::options().write(true).open(path) {
        Ok(disk) => Some(Locks::join(&Arc::new(disk), Scope::Process, OpenMode::Output, Sharing::NoOther, None)?),
        Err(_) => None,
    };
    if definition.organization == Organization::Indexed {
        let alternates = indexed::berkeley::alternate_indexes(path).take(definition.keys.len().saturating_sub(1));
        alternates.for_each(|index| _ = fs::remove_file(index));
    }
    Ok(fs::remove_file(path)?)
}
