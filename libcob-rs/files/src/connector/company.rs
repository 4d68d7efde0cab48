//! One sequential or relative file that several connectors of a process have open.
//!
//! As in GnuCOBOL, programs that say nothing about sharing may each open the same file. To other processes they are a
//! single connector, which writes if any of them does. While one of several writes, none of them keeps records in
//! memory from one statement to the next.

use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::definition::{OpenMode, Sharing};
use crate::lock::Locks;
use crate::status::Outcome;

static COMPANIES: Mutex<Vec<Company>> = Mutex::new(Vec::new());

struct Company {
    identity: Identity,
    /// The descriptor that holds the locks, which may have outlived its connector.
    holder: Arc<File>,
    readers: usize,
    writers: usize,
    /// Odd while there are several members and one writes. It never has the same value again.
    phase: Arc<AtomicU64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Identity {
    process: u32,
    device: u64,
    inode: u64,
}

pub(super) struct Member {
    identity: Identity,
    writes: bool,
    phase: Arc<AtomicU64>,
    /// The quiet phase in which it filled its window.
    settled: u64,
}

fn companies() -> MutexGuard<'static, Vec<Company>> {
    COMPANIES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the locks of a reader or of a writer. A descriptor that has the other kind never holds less than a reader's.
fn hold(disk: &Arc<File>, writes: bool) -> Outcome<()> {
    let (mode, sharing) =
        if writes { (OpenMode::Output, Sharing::NoOther) } else { (OpenMode::Input, Sharing::ReadOnly) };
    Locks::join(disk, mode, sharing, None).map(drop)
}

impl Member {
    pub fn join(disk: &Arc<File>, metadata: &Metadata, writes: bool) -> Outcome<Self> {
        let identity = Identity { process: std::process::id(), device: metadata.dev(), inode: metadata.ino() };
        let mut companies = companies();
        let company = match companies.iter().position(|company| company.identity == identity) {
            Some(found) => &mut companies[found],
            None => {
                hold(disk, writes)?;
                let phase = Arc::default();
                companies.push_mut(Company { identity, holder: Arc::clone(disk), readers: 0, writers: 0, phase })
            }
        };
        if writes && company.writers == 0 && company.readers > 0 {
            // Only a descriptor that may write can take an exclusive lock, so this one takes the readers' over first.
            hold(disk, false)?;
            Locks::leave(&std::mem::replace(&mut company.holder, Arc::clone(disk)))?;
            hold(disk, true)?;
        }
        *company.count(writes) += 1;
        company.note_change();
        let phase = Arc::clone(&company.phase);
        Ok(Self { identity, writes, settled: phase.load(Ordering::Relaxed) & !1, phase })
    }

    /// Whether no other member can have changed the file, or wants to see its changes.
    #[inline]
    pub fn is_settled(&self) -> bool {
        self.phase.load(Ordering::Relaxed) == self.settled
    }

    /// Notes that its window is about to be emptied.
    pub fn settle(&mut self) {
        self.settled = self.phase.load(Ordering::Relaxed) & !1;
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        let mut companies = companies();
        let Some(found) = companies.iter().position(|company| company.identity == self.identity) else { return };
        let company = &mut companies[found];
        *company.count(self.writes) -= 1;
        company.note_change();
        // In a forked child the descriptor's locks are the parent's.
        let is_own = self.identity.process == std::process::id();
        match (company.readers, company.writers) {
            (0, 0) if is_own => _ = Locks::leave(&companies.swap_remove(found).holder),
            (0, 0) => _ = companies.swap_remove(found),
            (_, 0) if is_own && self.writes => _ = hold(&company.holder, false),
            _ => {}
        }
    }
}

impl Company {
    fn count(&mut self, of_writers: bool) -> &mut usize {
        if of_writers { &mut self.writers } else { &mut self.readers }
    }

    fn note_change(&self) {
        let is_crowded = self.writers > 0 && self.readers + self.writers > 1;
        if is_crowded != (self.phase.load(Ordering::Relaxed) % 2 == 1) {
            self.phase.fetch_add(1, Ordering::Relaxed);
        }
    }
}
