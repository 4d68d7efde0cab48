//! OPEN and DELETE FILE: finding or creating the file, and joining those who share it.

use std::fs::{self, File, Metadata};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::company::Member;
use super::on_server;
use super::sharing::{Origin, is_silent, sharing};
use super::{AfterChange, Exhausted, OpenFile};
use crate::backing::{Backing, Device};
use crate::definition::{Definition, OpenMode, Organization, Settings, Sharing};
use crate::indexed::{self, Common, Holder, Indexed};
use crate::joined::Joined;
use crate::line_sequential::LineSequential;
use crate::lock::{LockRequest, Locks};
use crate::organization::Records;
use crate::printing::PageLayout;
use crate::relative::Relative;
use crate::sequential::Sequential;
use crate::server::is_on_server;
use crate::status::{FileStatus, Outcome, Refusal};
use crate::stream::Stream;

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
        member: None,
        origin: None,
        is_device: false,
        is_inherited: false,
        is_positioned: false,
        has_just_read: false,
        exhausted: Exhausted::Neither,
    };
    let in_sequence = |backing| -> Result<Box<dyn Records>, Refusal> {
        let mut stream = Stream::new(backing);
        let was_sequential = definition.has_earlier_layout && is_text && layout.is_none() && stream.is_disk();
        Ok(match definition.organization {
            _ if definition.is_reversed
                && (is_text || !stream.is_disk() || definition.min_length != definition.max_length) =>
            {
                return Err(FileStatus::PermissionDenied.into());
            }
            _ if was_sequential && starts_with_a_record(&mut stream, definition) => {
                Box::new(Sequential::open(stream, definition, mode, settings)?)
            }
            _ if is_text => Box::new(LineSequential::open(stream, definition, mode, settings, layout)?),
            Organization::Sequential => Box::new(Sequential::open(stream, definition, mode, settings)?),
            Organization::Relative if stream.is_disk() => Box::new(Relative::open(stream, definition, mode)),
            _ => return Err(FileStatus::PermissionDenied.into()),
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
            (file.after_change, file.is_device) = (AfterChange::Flush, true);
            return Ok((file, FileStatus::Success));
        }
    };
    if path.as_os_str().is_empty() {
        return Err(FileStatus::BadName.into());
    }
    if is_on_server(&path) {
        return on_server::open(&mut file, &path, definition).map(|status| (file, status));
    }
    let metadata = fs::metadata(&path);
    let may_be_common = definition.organization == Organization::Indexed && is_silent(definition);
    if may_be_common
        && mode != OpenMode::Output
        && let Ok(found) = &metadata
        && let Some(common) = Common::find(found)
    {
        let lock_for_writing = |readers: &Arc<File>| {
            Locks::leave(readers)?;
            let rejoin = |_: &FileStatus| _ = Locks::join(readers, OpenMode::Input, Sharing::ReadOnly, None);
            let disk = open_disk(&path, definition, mode);
            disk.and_then(|disk| admit(&disk, definition, mode).map(|_| disk)).inspect_err(rejoin)
        };
        file.origin = Some(Origin::new(&path, found, definition, false)?);
        file.records = Some(Box::new(common.join(&path, definition, mode, lock_for_writing)?));
        return Ok((file, FileStatus::Success));
    }
    let is_new = metadata.is_err();
    let status = match metadata {
        Ok(found) if found.is_dir() => return Err(FileStatus::PermissionDenied.into()),
        Ok(found) if !found.is_file() => {
            let device = File::options().read(mode == OpenMode::Input).write(mode != OpenMode::Input).open(&path)?;
            file.is_device = true;
            if device.is_terminal() {
                file.after_change = AfterChange::Flush;
            }
            file.records = Some(in_sequence(Backing::Device(Box::new(device)))?);
            return Ok((file, FileStatus::Success));
        }
        Ok(_) => FileStatus::Success,
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
        // GnuCOBOL tells of a new OPTIONAL text file under OUTPUT too.
        Err(_) if mode == OpenMode::Output && !(is_text && definition.optional) => FileStatus::Success,
        Err(_) if !definition.optional => return Err(FileStatus::Missing.into()),
        Err(_) if mode == OpenMode::Input => return Ok((file, FileStatus::OptionalAbsent)),
        Err(_) => FileStatus::OptionalAbsent,
    };
    let disk = open_disk(&path, definition, mode)?;
    let Admitted { locks, member, found } = admit(&disk, definition, mode)?;
    (file.locks, file.member) = (locks, member);
    file.origin = Some(Origin::new(&path, &found, definition, is_new)?);
    if file.locks.is_shared {
        file.locks.begin_statement(mode != OpenMode::Input, LockRequest::Ignore)?;
    }
    file.records = if definition.organization == Organization::Indexed {
        match Indexed::open(&path, &disk, definition, mode, file.locks.is_shared)? {
            Some(records) if may_be_common && !file.locks.is_shared => {
                Some(Box::new(Common::begin(records, Holder::Disk(disk))?))
            }
            records => records.map(|records| Box::new(records) as _),
        }
    } else {
        if mode == OpenMode::Output && disk.metadata()?.len() > 0 {
            disk.set_len(0)?;
            // After a truncation, ext4 writes the file out at the next close. Let that be now, while it is empty.
            drop(File::open(&path));
        }
        Some(in_sequence(backing(disk, definition, mode))?)
    };
    if file.locks.is_shared {
        file.records.as_mut().map_or(Ok(()), |records| records.release())?;
        file.locks.end_statement()?;
    }
    Ok((file, status))
}

/// Whether a print file starts with a length, or with a whole record that no motion of the paper follows.
fn starts_with_a_record(stream: &mut Stream, definition: &Definition) -> bool {
    let start = stream.peek(definition.max_length + 1).unwrap_or_default();
    let mut first_line = start.iter().take(definition.max_length + 1);
    start.first() == Some(&0)
        || start.len() >= definition.max_length && !first_line.any(|byte| b"\n\r\x0c".contains(byte))
}

/// Whether every record goes to the end of the file.
pub(super) fn appends(definition: &Definition, mode: OpenMode) -> bool {
    matches!(mode, OpenMode::Output | OpenMode::Extend)
        && matches!(definition.organization, Organization::Sequential | Organization::LineSequential)
}

pub(super) fn backing(disk: Arc<File>, definition: &Definition, mode: OpenMode) -> Backing {
    if appends(definition, mode) { Backing::Appended(disk) } else { Backing::Disk(disk) }
}

pub(super) fn open_disk(path: &Path, definition: &Definition, mode: OpenMode) -> Outcome<Arc<File>> {
    let mut options = File::options();
    options.append(appends(definition, mode)).create(mode != OpenMode::Input);
    let mut open = |read, write| options.read(read).write(write).open(path);
    let opened = match mode {
        // Only a descriptor that may write can take an exclusive lock.
        OpenMode::Input if sharing(definition, mode) == Sharing::NoOther => {
            open(true, true).or_else(|_| open(true, false))
        }
        OpenMode::Input => open(true, false),
        OpenMode::InputOutput => open(true, true),
        OpenMode::Output | OpenMode::Extend => open(true, true).or_else(|_| open(false, true)),
    };
    opened.map(Arc::new).map_err(|error| match FileStatus::from(error) {
        FileStatus::Missing => FileStatus::PermanentError,
        status => status,
    })
}

/// A connector's place among those that have its file open.
pub(super) struct Admitted {
    pub locks: Locks,
    pub member: Option<Member>,
    /// As the file was before the locks were taken.
    pub found: Metadata,
}

pub(super) fn admit(disk: &Arc<File>, definition: &Definition, mode: OpenMode) -> Outcome<Admitted> {
    let found = disk.metadata()?;
    let alone = |sharing| Locks::join(disk, mode, sharing, definition.lock_mode).map(|locks| (locks, None));
    let sharing = sharing(definition, mode);
    let admitted = if is_silent(definition) && definition.organization != Organization::Indexed {
        Member::join(disk, &found, mode != OpenMode::Input).map(|member| (Locks::none_on(disk), Some(member)))
    } else {
        alone(sharing)
    };
    let (locks, member) = match admitted {
        // A reader that says nothing about sharing goes along with writers who allow it.
        Err(FileStatus::SharingConflict) if mode == OpenMode::Input && is_silent(definition) => alone(Sharing::All),
        admitted => admitted,
    }?;
    Ok(Admitted { locks, member, found })
}

/// DELETE FILE, of a file that the connector does not have open.
pub fn delete_file(path: &Path, definition: &Definition) -> Outcome<()> {
    if is_on_server(path) {
        return on_server::delete(path).map_err(|refusal| refusal.status);
    }
    let disk = File::options().read(true).write(true).open(path).ok().map(Arc::new);
    let _member = disk.map(|disk| Member::join(&disk, &disk.metadata()?, true)).transpose()?;
    if definition.organization == Organization::Indexed {
        let alternates = indexed::berkeley::alternate_indexes(path).take(definition.keys.len().saturating_sub(1));
        alternates.for_each(|index| _ = fs::remove_file(index));
    }
    Ok(fs::remove_file(path)?)
}
