//! Checking CALLs across separately compiled programs.
//!
//! Each object has a section that describes its entry points and its CALLs of literal names, a line for each. Objects
//! outlive releases, so a line that is not understood is passed over.

mod check;
mod describe;
mod headers;

pub use check::check;
pub use describe::describe;
pub use headers::header_probe;

pub const SECTION: &str = ".ferrocob.calls";

/// An entry point with its parameters, or a CALL with its arguments.
#[derive(Clone)]
struct Signature {
    is_entry: bool,
    name: String,
    /// `file:line`.
    place: String,
    slots: Vec<Slot>,
}

#[derive(Clone)]
struct Slot {
    passing: Passing,
    /// The bytes that an argument has, or that a parameter needs. Zero if that is not known.
    length: usize,
    name: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Address,
    /// An argument that is OMITTED, or a parameter that may be.
    Omitted,
    Integer,
    Floating,
    /// A pointer BY VALUE, which goes with an address.
    Pointer,
}

const PASSINGS: [(Passing, &str); 5] = [
    (Passing::Address, "address"),
    (Passing::Omitted, "omitted"),
    (Passing::Integer, "integer"),
    (Passing::Floating, "floating"),
    (Passing::Pointer, "pointer"),
];

impl Signature {
    /// Fields between tabs: the kind, the name, the place, and three for each slot.
    fn line(&self) -> String {
        let word = |passing| PASSINGS.iter().find(|entry| entry.0 == passing).map_or("", |entry| entry.1);
        let slots = self
            .slots
            .iter()
            .flat_map(|slot| [word(slot.passing).to_owned(), slot.length.to_string(), slot.name.clone()]);
        let head = [if self.is_entry { "entry" } else { "call" }, &self.name, &self.place].map(str::to_owned);
        head.into_iter().chain(slots).map(|field| field.replace(char::is_control, "?")).collect::<Vec<_>>().join("\t")
            + "\n"
    }

    fn parse(line: &str) -> Option<Signature> {
        let fields: Vec<_> = line.split('\t').collect();
        let [kind @ ("entry" | "call"), name, place, ref slots @ ..] = fields[..] else { return None };
        let slot = |&[passing, length, name]: &[&str; 3]| {
            let passing = PASSINGS.iter().find(|entry| entry.1 == passing)?.0;
            Some(Slot { passing, length: length.parse().ok()?, name: name.to_owned() })
        };
        let slots = slots.as_chunks().0.iter().map(slot).collect::<Option<_>>()?;
        Some(Signature { is_entry: kind == "entry", name: name.to_owned(), place: place.to_owned(), slots })
    }
}
