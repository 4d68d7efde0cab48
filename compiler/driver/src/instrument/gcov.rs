//! The two files that gcov reads, in the formats of GCC 9 and later.
//!
//! gcov wants a flow graph and works the counts of lines out from its arcs. Every arc here has a counter of its own, so
//! the graph need not be the program's: the lines of a function all hang between one block and another.

use std::process::Command;

use ferrocob_abi::coverage::Term;
use ferrocob_source::Location;

const FUNCTION: u32 = 0x0100_0000;
const BLOCKS: u32 = 0x0141_0000;
const ARCS: u32 = 0x0143_0000;
const LINES: u32 = 0x0145_0000;
const ARC_COUNTS: u32 = 0x01A1_0000;
const SUMMARY: u32 = 0xA100_0000;

/// The blocks that every function has. Those of its lines come after them.
const ENTRY: u32 = 0;
const EXIT: u32 = 1;
const FORK: u32 = 2;

#[derive(Clone, Copy)]
pub struct Version {
    major: u8,
    minor: u8,
}

impl Version {
    /// gcov refuses the files of any version but its own.
    pub fn installed() -> Version {
        let output = Command::new(std::env::var_os("GCOV").unwrap_or("gcov".into())).arg("--version").output();
        let text = output.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
        let parse = |word: &str| {
            let mut numbers = word.split('.').map(str::parse);
            Some(Version { major: numbers.next()?.ok()?, minor: numbers.next()?.ok()? })
        };
        let after_package = text.lines().next().and_then(|line| line.rsplit(')').next()).unwrap_or_default();
        after_package.split_whitespace().find_map(parse).unwrap_or(Version { major: 12, minor: 2 })
    }

    /// Before this, lengths were counted in words.
    fn counts_bytes(self) -> bool {
        self.major >= 12
    }
}

pub struct Function<'m> {
    pub name: String,
    pub start: Location<'m>,
    /// The counter of its entries.
    pub entries: u32,
    pub lines: Vec<Line<'m>>,
}

pub struct Line<'m> {
    pub place: Location<'m>,
    pub runs: u32,
    /// Each with the count of each way that it can go.
    pub decisions: Vec<Vec<Sum>>,
}

/// A counter, or the difference of two.
#[derive(Clone, Copy)]
pub struct Sum {
    pub plus: u32,
    pub minus: Option<u32>,
}

impl Sum {
    pub fn of(counter: u32) -> Sum {
        Sum { plus: counter, minus: None }
    }
}

pub struct Files {
    pub notes: Vec<u8>,
    /// The file of counts, with every count zero.
    pub template: Vec<u8>,
    /// The encoded [`Term`]s that fill it in.
    pub terms: Vec<u8>,
}

pub fn files(functions: &[Function], stamp: u32, version: Version) -> Files {
    let mut notes = Writer::new(b"gcno", version, stamp);
    notes.string(&std::env::current_dir().unwrap_or_default().to_string_lossy());
    notes.words([0]);
    let mut counts = Writer::new(b"gcda", version, stamp);
    let mut terms = Vec::new();
    counts.record(SUMMARY, |counts| {
        terms.push(Term::Runs { offset: counts.bytes.len() as u32 });
        counts.words([0, 0]);
    });
    for (number, function) in (1..).zip(functions) {
        let arcs = describe(function, number, &mut notes);
        counts.record(FUNCTION, |counts| counts.words([number, 0, 0]));
        counts.record(ARC_COUNTS, |counts| {
            for sum in arcs {
                terms.push(Term::Count { offset: counts.bytes.len() as u32, plus: sum.plus, minus: sum.minus });
                counts.words([0, 0]);
            }
        });
    }
    Files { notes: notes.bytes, template: counts.bytes, terms: terms.into_iter().flat_map(Term::encode).collect() }
}

/// Returns the counts of the function's arcs, in the order of their blocks.
fn describe(function: &Function, number: u32, notes: &mut Writer) -> Vec<Sum> {
    let Function { name, start, entries, lines } = function;
    let own_lines = lines.iter().filter(|line| line.place.file == start.file).map(|line| line.place.line);
    notes.record(FUNCTION, |notes| {
        notes.words([number, 0, 0]);
        notes.string(name);
        notes.words([0]);
        notes.string(&start.path.to_string_lossy());
        notes.words([start.line, 1, own_lines.max().unwrap_or(0).max(start.line), 1]);
    });
    let block_count = |line: &Line| line.decisions.len().max(1) as u32;
    let join = FORK + 1 + lines.iter().map(block_count).sum::<u32>();
    notes.record(BLOCKS, |notes| notes.words([join + 1]));

    let mut from_fork = Vec::new();
    let mut of_lines = Vec::new();
    for line in lines {
        let first = FORK + 1 + of_lines.len() as u32;
        from_fork.push((first, Sum::of(line.runs)));
        let straight = [vec![Sum::of(line.runs)]];
        for (block, ways) in (first..).zip(if line.decisions.is_empty() { &straight[..] } else { &line.decisions }) {
            let next = if block + 1 == first + block_count(line) { join } else { block + 1 };
            of_lines.push((block, ways.iter().map(|&count| (next, count)).collect(), &line.place));
        }
    }
    let entered = Sum::of(*entries);
    let blocks = [(ENTRY, vec![(FORK, entered)]), (FORK, from_fork)]
        .into_iter()
        .chain(of_lines.iter().map(|(block, arcs, _)| (*block, Vec::clone(arcs))))
        .chain([(join, vec![(EXIT, entered)])]);
    let mut counts = Vec::new();
    for (block, arcs) in blocks {
        let destinations = arcs.iter().flat_map(|&(destination, _)| [destination, 0]);
        notes.record(ARCS, |notes| notes.words(std::iter::once(block).chain(destinations)));
        counts.extend(arcs.iter().map(|arc| arc.1));
    }
    for (block, _, place) in of_lines {
        notes.record(LINES, |notes| {
            notes.words([block, 0]);
            notes.string(&place.path.to_string_lossy());
            notes.words([place.line, 0, 0]);
        });
    }
    counts
}

struct Writer {
    bytes: Vec<u8>,
    version: Version,
}

impl Writer {
    fn new(magic: &[u8; 4], version: Version, stamp: u32) -> Writer {
        let mut writer = Writer { bytes: Vec::new(), version };
        let tag = [b'A' + version.major / 10, b'0' + version.major % 10, b'0' + version.minor % 10, b'*'];
        writer.words([u32::from_be_bytes(*magic), u32::from_be_bytes(tag), stamp]);
        // A checksum, which gcov only compares.
        writer.words(version.counts_bytes().then_some(0));
        writer
    }

    fn words(&mut self, words: impl IntoIterator<Item = u32>) {
        self.bytes.extend(words.into_iter().flat_map(u32::to_le_bytes));
    }

    fn length(&self, bytes: usize) -> u32 {
        (if self.version.counts_bytes() { bytes } else { bytes / 4 }) as u32
    }

    fn string(&mut self, text: &str) {
        let padded = (text.len() + 1).next_multiple_of(if self.version.counts_bytes() { 1 } else { 4 });
        self.words([self.length(padded)]);
        self.bytes.extend(text.bytes().chain(std::iter::repeat(0)).take(padded));
    }

    fn record(&mut self, tag: u32, body: impl FnOnce(&mut Self)) {
        self.words([tag, 0]);
        let start = self.bytes.len();
        body(self);
        let length = self.length(self.bytes.len() - start);
        self.bytes[start - 4..start].copy_from_slice(&length.to_le_bytes());
    }
}
