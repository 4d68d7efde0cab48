//! The words that a dialect reserves, and the functions and registers that it has.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::table::{FAMILIES, rows};

const WORDS: &str = include_str!("words.txt");
const BUILTINS: &str = include_str!("builtins.txt");
/// MS-COBOL's registers for a position on the screen, which exist only when `-fregister` asks for them.
const CURSOR_REGISTERS: [&str; 2] = ["LIN", "COL"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordClass {
    /// Never a name.
    Reserved,
    /// A name, unless it stands where the grammar has a use for it.
    Contextual,
    /// Always a name, though other dialects reserve it.
    User,
}

#[derive(Clone, Debug)]
struct WordMeaning {
    class: WordClass,
    keyword: Cow<'static, str>,
}

#[derive(Clone, Debug)]
pub struct Vocabulary {
    family: usize,
    entries: FxHashMap<Cow<'static, str>, WordMeaning>,
    functions: Availability,
    registers: Availability,
    has_cursor_registers: bool,
    system_names: Availability,
    /// The functions that may be written without FUNCTION; `ALL` stands for every one.
    implied_functions: Vec<String>,
}

/// Which names are available: all or none at first, and then changed name by name.
#[derive(Clone, Debug, Default)]
struct Availability {
    only_listed: bool,
    listed: FxHashSet<String>,
}

impl Availability {
    fn has(&self, name: &str) -> bool {
        self.listed.contains(name) == self.only_listed
    }

    fn set(&mut self, name: &str, available: bool) {
        if name == "DIALECT-ALL" {
            *self = Availability { only_listed: !available, listed: FxHashSet::default() };
        } else if available == self.only_listed {
            self.listed.insert(name.to_owned());
        } else {
            self.listed.remove(name);
        }
    }
}

/// The word, its keyword and its mark in the column of `family`.
fn column(family: usize) -> impl Iterator<Item = (&'static str, WordMeaning)> {
    rows(WORDS).filter_map(move |row| {
        let class = match row.as_bytes()[family] {
            b'R' => WordClass::Reserved,
            b'c' => WordClass::Contextual,
            _ => return None,
        };
        let spelling = &row[FAMILIES.len() + 1..];
        let (word, keyword) = spelling.split_once('=').unwrap_or((spelling, spelling));
        Some((word, WordMeaning { class, keyword: keyword.into() }))
    })
}

impl Vocabulary {
    pub(super) fn new(family: usize, lax: bool) -> Vocabulary {
        let mut vocabulary = Vocabulary {
            family,
            entries: FxHashMap::default(),
            functions: Availability::default(),
            registers: Availability::default(),
            has_cursor_registers: false,
            system_names: Availability::default(),
            implied_functions: Vec::new(),
        };
        if lax {
            vocabulary.loosen();
        } else {
            vocabulary.restrict();
        }
        vocabulary
    }

    fn restrict(&mut self) {
        let freed = column(0).filter(|(_, entry)| self.family != 0 && entry.class == WordClass::Reserved);
        let freed = freed.map(|(word, entry)| (word, WordMeaning { class: WordClass::User, ..entry }));
        self.entries = freed.chain(column(self.family)).map(|(word, entry)| (word.into(), entry)).collect();
        let Some(index) = self.family.checked_sub(1) else { return };
        self.functions.set("DIALECT-ALL", false);
        self.registers.set("DIALECT-ALL", false);
        for row in rows(BUILTINS).filter(|row| row.as_bytes()[index] == b'y') {
            match row[FAMILIES.len()..].split_once(' ') {
                Some(("function", name)) => self.functions.set(name, true),
                Some((_, name)) => self.registers.set(name, true),
                None => {}
            }
        }
    }

    /// The default dialect's words, with the vendor's own spellings and verbs.
    pub(super) fn loosen(&mut self) {
        let is_wanted =
            |(word, entry): &(&str, WordMeaning)| *word != entry.keyword || ["EXAMINE", "END-WAIT"].contains(word);
        let words = column(0).chain(column(self.family).filter(is_wanted));
        self.entries = words.map(|(word, entry)| (word.into(), entry)).collect();
        // GnuCOBOL has this verb in the lax dialects of these vendors too, where it has always been a valid name here.
        if ["ibm", "mvs", "mf", "acu", "rm", "bs2000"].contains(&FAMILIES[self.family]) {
            self.reserve("EXAMINE", "EXAMINE", WordClass::Contextual);
        }
        self.functions = Availability::default();
        self.registers = Availability::default();
    }

    /// The class of an upper-case word, and the spelling by which the grammar knows it.
    pub fn classify<'a>(&'a self, word: &'a str) -> (WordClass, &'a str) {
        match self.entries.get(word) {
            Some(WordMeaning { class: WordClass::User, .. }) => (WordClass::User, ""),
            Some(entry) => (entry.class, &entry.keyword),
            None => (WordClass::Contextual, word),
        }
    }

    /// The dialect's reserved and contextual words, in order.
    pub fn list(&self) -> Vec<(&str, WordClass)> {
        let listed = self.entries.iter().filter(|(_, entry)| entry.class != WordClass::User);
        let mut words: Vec<_> = listed.map(|(word, entry)| (word.as_ref(), entry.class)).collect();
        words.sort_by_key(|(word, _)| *word);
        words
    }

    pub fn has_function(&self, name: &str) -> bool {
        self.functions.has(name)
    }

    pub fn has_register(&self, name: &str) -> bool {
        if CURSOR_REGISTERS.contains(&name) { self.has_cursor_registers } else { self.registers.has(name) }
    }

    /// The special registers that the dialect has.
    pub fn registers(&self) -> impl Iterator<Item = &'static str> {
        rows(BUILTINS).filter_map(|row| Some(row.split_once(" register ")?.1)).filter(|name| self.has_register(name))
    }

    pub fn has_system_name(&self, name: &str) -> bool {
        self.system_names.has(name)
    }

    /// Whether `-fintrinsics` lets the function be written without FUNCTION.
    pub fn implies_function(&self, name: &str) -> bool {
        self.implied_functions.iter().any(|implied| implied == "ALL" || implied == name)
    }

    pub fn is_keyword(&self, word: &str) -> bool {
        self.entries.get(word).is_some_and(|entry| entry.class != WordClass::User)
    }

    pub(crate) fn reserve(&mut self, word: &str, keyword: &str, class: WordClass) {
        let keyword = self.entries.get(keyword).map_or(keyword, |entry| &entry.keyword).to_owned();
        self.entries.insert(word.to_owned().into(), WordMeaning { class, keyword: keyword.into() });
    }

    pub(crate) fn release(&mut self, word: &str) {
        self.reserve(word, word, WordClass::User);
    }

    /// `None` if there is no such setting; an error says what values it takes.
    pub(super) fn set(&mut self, name: &str, value: &str) -> Option<Result<(), &'static str>> {
        let value = value.to_ascii_uppercase().replace("\\ ", "-");
        let value = value.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let words = || value.split([',', ' ', '\t']).filter(|word| !word.is_empty());
        let available = !name.starts_with("not-");
        match name.trim_start_matches("not-") {
            "reserved-words" => {
                let family = FAMILIES.iter().position(|family| family.eq_ignore_ascii_case(&value));
                match (value.as_str(), family) {
                    ("DEFAULT" | "OFF", _) => self.loosen(),
                    (_, Some(family)) => {
                        self.family = family;
                        self.restrict();
                    }
                    (_, None) => return Some(Err("default, or the name of a dialect")),
                }
            }
            "reserved" if available => return Some(words().try_for_each(|word| self.add(word))),
            "reserved" => words().for_each(|word| self.release(word)),
            "intrinsics" => self.implied_functions.extend(words().map(str::to_owned)),
            "intrinsic-function" => words().for_each(|word| self.functions.set(word, available)),
            "register" => words().for_each(|word| self.set_register(word, available)),
            "system-name" => words().for_each(|word| self.system_names.set(word, available)),
            _ => return None,
        }
        Some(Ok(()))
    }

    fn set_register(&mut self, name: &str, available: bool) {
        if !CURSOR_REGISTERS.contains(&name) {
            return self.registers.set(name, available);
        }
        self.has_cursor_registers = available;
        if available {
            self.reserve(name, name, WordClass::Contextual);
        }
    }

    /// Takes `WORD`, `WORD*` for a contextual word, or `WORD=OTHER`.
    fn add(&mut self, entry: &str) -> Result<(), &'static str> {
        let (word, keyword) = entry.split_once(['=', ':']).unwrap_or((entry, entry));
        let class = if word.ends_with('*') { WordClass::Contextual } else { WordClass::Reserved };
        let word = word.trim_end_matches('*');
        let keyword = keyword.trim_end_matches('*');
        if word.is_empty() || word.len() > 63 || (word != keyword && !column(0).any(|(known, _)| known == keyword)) {
            return Err("a word, or WORD=OTHER where OTHER is a reserved word");
        }
        self.reserve(word, keyword, class);
        Ok(())
    }
}
