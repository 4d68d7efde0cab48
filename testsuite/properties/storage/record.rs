//! A record of numbers, texts, groups, tables and redefinitions, with the place of each item.

use std::ops::Range;

use fastrand::Rng;

/// The clauses of a numeric item, and its length.
const NUMBERS: [(&str, usize); 17] = [
    ("PIC 9", 1),
    ("PIC 999", 3),
    ("PIC 9(4)", 4),
    ("PIC 9(4)", 4),
    ("PIC S9(4)", 4),
    ("PIC S9(4)", 4),
    ("PIC S999V99", 5),
    ("PIC S999 SIGN LEADING", 3),
    ("PIC S999 SIGN TRAILING SEPARATE", 4),
    ("PIC S9(12)", 12),
    ("PIC S9(5) COMP-3", 3),
    ("PIC S9(4)V99 COMP-3", 4),
    ("PIC 9(3) COMP-3", 2),
    ("PIC 9(4) COMP-6", 2),
    ("PIC S9(4) COMP", 2),
    ("PIC 9(9) COMP", 4),
    ("PIC S9(4) COMP-5", 2),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Text,
    Group,
}

pub struct Item {
    pub name: String,
    pub kind: Kind,
    /// Of its first occurrence.
    pub bytes: Range<usize>,
    pub table: Option<Table>,
}

#[derive(Clone, Copy)]
pub struct Table {
    pub count: usize,
    pub stride: usize,
    /// The last table of a record may have OCCURS DEPENDING ON.
    pub varies: bool,
}

pub struct Record {
    /// Every name in the scene starts with this one.
    pub name: String,
    pub entries: Vec<String>,
    pub items: Vec<Item>,
    pub length: usize,
    /// The number of occurrences that the table of varying length can have.
    pub most_occurrences: Option<usize>,
}

impl Record {
    pub fn generate(dice: &mut Rng, number: usize) -> Record {
        let name = format!("R{number}");
        let subscript = ["PIC 99", "PIC S999", "PIC S9(4) COMP", "BINARY-LONG"][dice.usize(..4)];
        let entries = [format!("01 {name}-AT {subscript}"), format!("01 {name}-SPAN PIC 99"), format!("01 {name}")];
        let mut record = Record { name, entries: entries.into(), items: Vec::new(), length: 0, most_occurrences: None };
        let varies = dice.u8(..5) == 0;
        let holds_its_count = varies && dice.bool();
        if holds_its_count {
            record.entries.push(format!("05 {}-COUNT PIC 9 VALUE 1", record.name));
            record.length += 1;
        }
        if dice.bool() {
            record.table(dice, 5, false);
        }
        for _ in 0..dice.usize(1..5) {
            record.member(dice, 5);
        }
        if varies {
            record.table(dice, 5, true);
        }
        if varies && !holds_its_count {
            record.entries.push(format!("01 {}-COUNT PIC 9 VALUE 1", record.name));
        }
        let bytes = 0..record.length;
        record.items.push(Item { name: record.name.clone(), kind: Kind::Group, bytes, table: None });
        record
    }

    fn member(&mut self, dice: &mut Rng, level: u8) {
        match dice.u8(..10) {
            0 => self.table(dice, level, false),
            1 | 2 if level < 15 => self.group(level, "", |record| {
                (0..dice.usize(1..4)).for_each(|_| record.member(dice, level + 5));
            }),
            3 => {
                self.elementary(dice, level, "");
                self.redefine(dice, level);
            }
            // A group of one number shows the bytes of that number alone.
            4..=6 => self.group(level, "", |record| record.elementary(dice, level + 5, "")),
            _ => self.elementary(dice, level, ""),
        }
    }

    fn declare(&mut self, level: u8, clauses: &str) -> String {
        let name = format!("{}-{}", self.name, self.entries.len());
        self.entries.push(format!("{level:02} {name} {clauses}"));
        name
    }

    fn elementary(&mut self, dice: &mut Rng, level: u8, occurs: &str) {
        let (kind, clauses, length) = if dice.u8(..4) == 0 {
            let length = dice.usize(1..7);
            (Kind::Text, format!("PIC X({length})"), length)
        } else {
            let (clauses, length) = NUMBERS[dice.usize(..NUMBERS.len())];
            let value = if dice.bool() { format!(" VALUE {}", dice.u8(..10)) } else { String::new() };
            (Kind::Number, format!("{clauses}{value}"), length)
        };
        let name = self.declare(level, &format!("{clauses} {occurs}"));
        self.items.push(Item { name, kind, bytes: self.length..self.length + length, table: None });
        self.length += length;
    }

    fn group(&mut self, level: u8, occurs: &str, members: impl FnOnce(&mut Record)) {
        let (name, start) = (self.declare(level, occurs), self.length);
        members(self);
        self.items.push(Item { name, kind: Kind::Group, bytes: start..self.length, table: None });
    }

    /// Gives the last item another description.
    fn redefine(&mut self, dice: &mut Rng, level: u8) {
        let Some(Item { name, bytes, .. }) = self.items.last() else { return };
        let (redefines, start, room) = (format!("REDEFINES {name}"), bytes.start, bytes.len());
        let (kind, clauses, length) = match NUMBERS[dice.usize(..NUMBERS.len())] {
            (clauses, length) if length <= room => (Kind::Number, clauses.to_owned(), length),
            _ => (Kind::Text, format!("PIC X({room})"), room),
        };
        let name = self.declare(level, &format!("{redefines} {clauses}"));
        self.items.push(Item { name, kind, bytes: start..start + length, table: None });
    }

    fn table(&mut self, dice: &mut Rng, level: u8, varies: bool) {
        let (first, start, count) = (self.items.len(), self.length, dice.usize(2..5));
        let occurs = if varies {
            format!("OCCURS 1 TO {count} DEPENDING ON {}-COUNT", self.name)
        } else {
            format!("OCCURS {count}")
        };
        if dice.u8(..3) == 0 {
            self.group(level, &occurs, |record| (0..2).for_each(|_| record.elementary(dice, level + 5, "")));
        } else {
            self.elementary(dice, level, &occurs);
        }
        let stride = self.length - start;
        self.items[first..].iter_mut().for_each(|item| item.table = Some(Table { count, stride, varies }));
        self.length = start + stride * count;
        self.most_occurrences = varies.then_some(count);
    }
}
