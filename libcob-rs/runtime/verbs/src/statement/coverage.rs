//! `--coverage`: counts that are added to gcov's files when the process ends.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Component, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use ferrocob_abi::coverage::Term;
use ferrocob_abi::operands::{Count, CountersOfSource};
use ferrocob_os::raw::path_of;
use ferrocob_os::stdio;
use ferrocob_state::operand::Operand;

/// The magic number, the version and the stamp, which are the same if two files have the same layout.
const HEADER: usize = 12;

/// By stamp. They are copies, since a module may be unloaded.
static SOURCES: Mutex<BTreeMap<i64, Source>> = Mutex::new(BTreeMap::new());

struct Source {
    path: PathBuf,
    template: Vec<u8>,
    terms: Vec<Term>,
    counts: Vec<u64>,
    /// The process whose counts these are. A forked child does not write them again.
    owner: u32,
}

fn sources() -> MutexGuard<'static, BTreeMap<i64, Source>> {
    SOURCES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn declare(CountersOfSource { stamp, path, template, terms }: CountersOfSource<Operand>) {
    static REGISTER: Once = Once::new();
    // SAFETY: the function lives as long as the runtime.
    REGISTER.call_once(|| _ = unsafe { libc::atexit(write_all) });
    sources().entry(stamp.integer()).or_insert_with(|| Source {
        path: path_of(&path.region().to_vec()).to_owned(),
        template: template.region().to_vec(),
        terms: Term::decode(&terms.region().to_vec()).collect(),
        counts: Vec::new(),
        owner: std::process::id(),
    });
}

pub fn count(Count { stamp, counter }: Count<Operand>) {
    if let Some(source) = sources().get_mut(&stamp.integer()) {
        let counter = counter.integer() as usize;
        source.counts.resize(source.counts.len().max(counter + 1), 0);
        source.counts[counter] += 1;
    }
}

extern "C" fn write_all() {
    for source in sources().values().filter(|source| source.owner == std::process::id()) {
        if let Err(error) = source.add_to_file() {
            stdio::write_error(format!("libcob: warning: {}: {error}\n", source.moved_path().display()).as_bytes());
        }
    }
}

impl Source {
    /// As GCC's programs do, for one that runs elsewhere than where it was built.
    fn moved_path(&self) -> PathBuf {
        let Some(prefix) = std::env::var_os("GCOV_PREFIX") else { return self.path.clone() };
        let strip = std::env::var("GCOV_PREFIX_STRIP").ok().and_then(|count| count.parse().ok()).unwrap_or(0);
        let names: Vec<_> = self.path.components().filter(|part| *part != Component::RootDir).collect();
        PathBuf::from(prefix).join(names[strip.min(names.len().saturating_sub(1))..].iter().collect::<PathBuf>())
    }

    fn add_to_file(&self) -> io::Result<()> {
        let path = self.moved_path();
        path.parent().map(fs::create_dir_all).transpose()?;
        let mut file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        file.lock()?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        if bytes.len() != self.template.len() || bytes[..HEADER] != self.template[..HEADER] {
            bytes.clone_from(&self.template);
        }
        let counted = |counter: u32| self.counts.get(counter as usize).copied().unwrap_or(0);
        for term in &self.terms {
            let (offset, width, amount) = match *term {
                Term::Runs { offset } => (offset, 4, 1),
                Term::Count { offset, plus, minus } => {
                    (offset, 8, counted(plus).saturating_sub(minus.map_or(0, counted)))
                }
            };
            let place = &mut bytes[offset as usize..][..width];
            let earlier = place.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte));
            place.copy_from_slice(&earlier.wrapping_add(amount).to_le_bytes()[..width]);
        }
        file.rewind()?;
        file.write_all(&bytes)?;
        file.set_len(bytes.len() as u64)
    }
}
