//! `-fprof`: the time in each program, paragraph and CALL, with what those perform and call, as a table at the end.

use std::cell::RefCell;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ferrocob_abi::operands::{ProfileEvent, ProfileRows};
use ferrocob_abi::profile::{Event, Kind, Row};
use ferrocob_os::raw::lossy;
use ferrocob_os::{clock, stdio};
use ferrocob_state::operand::Operand;
use ferrocob_state::thread::Thread;
use ferrocob_state::{config, error};

/// Nothing unless COB_PROF_ENABLE is set when the first program starts.
static PROFILE: LazyLock<Mutex<Option<Profile>>> = LazyLock::new(|| {
    // SAFETY: the function lives as long as the runtime.
    let is_on = config::PROF_ENABLE.flag() && unsafe { libc::atexit(write) } == 0;
    Mutex::new(is_on.then(|| Profile { lines: Vec::new(), starts: Vec::new(), owner: std::process::id() }))
});

struct Profile {
    lines: Vec<Line>,
    /// The stamp of each program, and its first line.
    starts: Vec<(i64, usize)>,
    owner: u32,
}

struct Line {
    row: Row,
    calls: u64,
    time: Duration,
    /// How many timers run for it, as under recursion, and when the first was started.
    running: Option<(usize, Instant)>,
}

/// What a thread is in the middle of, outermost first.
#[derive(Default)]
struct Open(RefCell<Vec<Step>>);

struct Step {
    event: Event,
    subject: usize,
    /// The number of programs that were active.
    depth: usize,
}

fn profile() -> MutexGuard<'static, Option<Profile>> {
    PROFILE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn declare(ProfileRows { stamp, rows }: ProfileRows<Operand>) {
    let stamp = stamp.integer();
    if let Some(profile) = profile().as_mut().filter(|profile| profile.starts.iter().all(|known| known.0 != stamp)) {
        profile.starts.push((stamp, profile.lines.len()));
        let line = |row| Line { row, calls: 0, time: Duration::ZERO, running: None };
        profile.lines.extend(rows.region().read(lossy).lines().filter_map(Row::decode).map(line));
    }
}

pub fn note(thread: &Thread, ProfileEvent { stamp, event, subject }: ProfileEvent<Operand>) -> Option<()> {
    let mut guard = profile();
    let profile = guard.as_mut()?;
    let stamp = stamp.integer();
    let subject = profile.starts.iter().find(|known| known.0 == stamp)?.1 + subject.integer() as usize;
    let event = Event::numbered(event.integer() as usize)?;
    let depth = thread.activations().count();
    let mut open = thread.attachments.get::<Open>().0.borrow_mut();
    let latest =
        |wanted| open.iter().rposition(|step| (step.event, step.subject, step.depth) == (wanted, subject, depth));
    let shallow = open.partition_point(|step| step.depth <= depth);
    let kept = match event {
        Event::Begin if latest(Event::Begin).is_some() => return None,
        Event::End => open.partition_point(|step| step.depth < depth),
        Event::EndPerform => latest(Event::Perform)?,
        Event::EndCall => latest(Event::Call)?,
        Event::Paragraph if open[..shallow].last().is_some_and(|last| (last.event, last.depth) == (event, depth)) => {
            shallow - 1
        }
        _ => shallow,
    };
    open.drain(kept..).filter(|step| step.event != Event::Perform).for_each(|step| profile.lines[step.subject].stop());
    match event {
        Event::Pass => profile.lines[subject].calls += 1,
        Event::Perform => open.push(Step { event, subject, depth }),
        Event::Begin | Event::Paragraph | Event::Call => {
            profile.lines[subject].start();
            open.push(Step { event, subject, depth });
        }
        Event::End | Event::EndPerform | Event::EndCall => {}
    }
    if open.len() as i64 > 2 * config::PROF_MAX_DEPTH.integer() {
        error::warn(format_args!("procedures nest more deeply than COB_PROF_MAX_DEPTH, so no profile is written"));
        *guard = None;
    }
    Some(())
}

impl Line {
    fn start(&mut self) {
        self.calls += 1;
        self.running.get_or_insert_with(|| (0, Instant::now())).0 += 1;
    }

    fn stop(&mut self) {
        match &mut self.running {
            Some((count @ 2.., _)) => *count -= 1,
            running => self.time += running.take().map_or(Duration::ZERO, |(_, start)| start.elapsed()),
        }
    }
}

extern "C" fn write() {
    let Some(Profile { mut lines, owner, .. }) = profile().take().filter(|it| it.owner == std::process::id()) else {
        return;
    };
    let mut section = None;
    for position in 0..lines.len() {
        while lines[position].running.is_some() {
            lines[position].stop();
        }
        let Line { row: Row { kind, .. }, time, .. } = lines[position];
        match (kind, section) {
            (Kind::Program, _) => section = None,
            (Kind::Section, _) => section = Some(position),
            (Kind::Paragraph, Some(section)) => lines[section].time += time,
            _ => {}
        }
    }
    let format = lossy(&config::PROF_FORMAT.text().unwrap_or_default());
    let heading = |letter| COLUMNS.iter().find(|column| column.0 == letter).map(|column| column.1.to_owned());
    let mut text = substitute(&format, '%', heading) + "\n";
    text.extend(lines.iter().map(|line| substitute(&format, '%', |letter| field(line, letter, owner)) + "\n"));
    let path =
        substitute(&lossy(&config::PROF_FILE.text().unwrap_or_default()), '$', |letter| part_of_name(letter, owner));
    if let Err(error) = std::fs::write(&path, text) {
        stdio::write_error(format!("libcob: warning: {path}: {error}\n").as_bytes());
    }
}

const COLUMNS: [(char, &str); 11] = [
    ('m', "program-id"),
    ('s', "section"),
    ('p', "paragraph"),
    ('e', "entry"),
    ('w', "location"),
    ('k', "kind"),
    ('f', "file"),
    ('i', "pid"),
    ('t', "time-ns"),
    ('h', "time"),
    ('n', "ncalls"),
];

fn field(Line { row, calls, time, .. }: &Line, letter: char, process: u32) -> Option<String> {
    Some(match letter {
        'm' => row.program.clone(),
        's' => row.section.clone(),
        'p' => row.paragraph.clone(),
        'e' => row.entry.clone(),
        'w' => format!("{}:{}", row.file, row.line),
        'k' => row.kind.name().to_owned(),
        'f' => row.file.clone(),
        'i' => process.to_string(),
        't' => time.as_nanos().to_string(),
        'h' => format!("{:.3} s", time.as_secs_f64()),
        'n' => calls.to_string(),
        _ => return None,
    })
}

fn part_of_name(letter: char, process: u32) -> Option<String> {
    let now = clock::now();
    Some(match letter {
        '$' => process.to_string(),
        'b' => std::env::current_exe().ok()?.file_name()?.to_string_lossy().into_owned(),
        'f' => std::env::current_exe().ok()?.to_string_lossy().into_owned(),
        'd' => format!("{:04}{:02}{:02}", now.date.year, now.date.month, now.date.day),
        't' => format!("{:02}{:02}{:02}", now.seconds / 3600, now.seconds / 60 % 60, now.seconds % 60),
        _ => return None,
    })
}

fn substitute(template: &str, mark: char, meaning: impl Fn(char) -> Option<String>) -> String {
    let mut text = String::new();
    let mut letters = template.chars().peekable();
    while let Some(letter) = letters.next() {
        match letters.peek().filter(|_| letter == mark).and_then(|&next| meaning(next)) {
            Some(replacement) => {
                text += &replacement;
                letters.next();
            }
            None => text.push(letter),
        }
    }
    text
}
