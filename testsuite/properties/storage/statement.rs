//! The statements of one scene.

use fastrand::Rng;

use super::Subscripts;
use super::record::{Item, Kind, Record};

/// Digits, signs in other codes, half-filled fields and plain junk.
const TEXTS: [&str; 12] = [
    "\"0123456789\"",
    "\"025p\"",
    "\"N/A \"",
    "\"7\"",
    "\" 12\"",
    "\"000p000p\"",
    "X\"00000D\"",
    "X\"12345F\"",
    "SPACES",
    "ZEROS",
    "LOW-VALUES",
    "HIGH-VALUES",
];
const ANY: &[Kind] = &[Kind::Number, Kind::Text, Kind::Group];
const BYTES: &[Kind] = &[Kind::Text, Kind::Group];

pub struct Writer<'r> {
    pub dice: Rng,
    pub record: &'r Record,
    pub subscripts: Subscripts,
}

/// A statement, and those that set its subscripts just before it.
#[derive(Default)]
struct Statement {
    setup: Vec<String>,
    /// There is one subscript and one length for each scene, so a second reference makes do with literals.
    has_variable: bool,
}

impl<'r> Writer<'r> {
    pub fn scene(mut self) -> Vec<String> {
        let mut lines = Vec::new();
        for _ in 0..self.dice.usize(3..14) {
            let mut statement = Statement::default();
            let text = self.statement(&mut statement);
            lines.extend(self.set_count().into_iter().chain(statement.setup).chain([text]));
        }
        lines.extend(self.set_count());
        lines.push(self.show());
        // What is in a loop is inline, and what is not mostly calls shared code.
        if self.dice.u8(..4) != 0 {
            lines.insert(0, "PERFORM 2 TIMES".into());
            lines.push("END-PERFORM".into());
        }
        lines
    }

    /// A write to the record may have left anything in the item that its length depends on.
    fn set_count(&mut self) -> Option<String> {
        let most = self.record.most_occurrences?;
        Some(format!("COMPUTE {}-COUNT = NOUGHT + {}", self.record.name, self.dice.usize(1..=most)))
    }

    /// How the record is looked at decides how its items are kept, so the ways differ from scene to scene.
    fn show(&mut self) -> String {
        let name = &self.record.name;
        let shown: Vec<&str> = match self.dice.u8(..3) {
            0 => vec![name],
            way => {
                let is_shown = |item: &&Item| item.kind != Kind::Group || (way == 1 && item.name != *name);
                let single = self.record.items.iter().filter(|item| item.table.is_none());
                single.filter(is_shown).map(|item| item.name.as_str()).collect()
            }
        };
        format!("DISPLAY \"{name} \"\n{}\nNOTE TOTAL HITS", shown.join("\n"))
    }

    fn statement(&mut self, statement: &mut Statement) -> String {
        let (text, amount) = (TEXTS[self.dice.usize(..TEXTS.len())], self.dice.i32(-300..300));
        let way = self.dice.u8(..30);
        let mut number = || self.reference(statement, &[Kind::Number]);
        match way {
            0..=2 => return format!("MOVE {amount} TO {}", number()),
            3..=5 => return format!("ADD {amount} TO {}", number()),
            6 | 7 => return format!("MOVE {} TO {}", number(), number()),
            8 => return format!("COMPUTE {} = {} * 3 - {}", number(), number(), number()),
            9 => return format!("ADD {} TO TOTAL", number()),
            10 => return format!("IF {} NUMERIC ADD 1 TO HITS END-IF", number()),
            11 => return format!("IF {} < {} ADD 3 TO HITS END-IF", number(), number()),
            _ => {}
        }
        let kinds = if matches!(way, 12..=17) { ANY } else { BYTES };
        let varies = self.record.most_occurrences.is_some();
        let mut item = || self.reference(statement, kinds);
        match way {
            12 | 13 => format!("MOVE {} TO {}", item(), item()),
            14 => format!("INITIALIZE {}", item()),
            15 => format!("INITIALIZE {} ALL TO VALUE", item()),
            16 => format!("DISPLAY {}", item()),
            17 => format!("CALL \"PAIR\" USING {} {}", item(), item()),
            18..=20 => format!("MOVE {text} TO {}", item()),
            21 => format!("STRING {text} DELIMITED SIZE INTO {}", item()),
            22 => format!("STRING {} DELIMITED \"0\" INTO NOTE", item()),
            // The first receiver could overwrite the count that the second depends on.
            23 if varies => format!("UNSTRING CARD DELIMITED \"3\" INTO NOTE {}", item()),
            23 => format!("UNSTRING CARD DELIMITED \"3\" INTO {} {}", item(), item()),
            24 => format!("READ CARDS INTO {}", item()),
            25 => format!("INSPECT {} REPLACING FIRST \"0\" BY SPACE", item()),
            26 => format!("IF {} > {} ADD 7 TO HITS END-IF", item(), item()),
            27 => format!("MOVE {} TO NOTE", item()),
            28 => format!("CALL \"POKE\" USING CONTENT {} VALUE 1", item()),
            _ => {
                let whole = self.pick(ANY).filter(|item| item.table.is_none());
                let Some(Item { name, bytes, .. }) = whole else { return "CONTINUE".into() };
                let end = match self.strays() {
                    true => self.record.length,
                    // A record of varying length may now be shorter than its bytes.
                    false if varies && bytes.end == self.record.length => bytes.start + 1,
                    false => bytes.end,
                };
                format!("CALL \"POKE\" USING {name} VALUE {}", self.dice.usize(1..=end - bytes.start))
            }
        }
    }

    fn pick(&mut self, kinds: &[Kind]) -> Option<&'r Item> {
        let fit: Vec<_> = self.record.items.iter().filter(|item| kinds.contains(&item.kind)).collect();
        self.dice.choice(fit)
    }

    fn strays(&mut self) -> bool {
        self.subscripts == Subscripts::Straying && self.dice.u8(..3) != 0
    }

    fn reference(&mut self, statement: &mut Statement, kinds: &[Kind]) -> String {
        let Some(Item { name, kind, bytes, table }) = self.pick(kinds) else { return "TOTAL".into() };
        let is_variable = !statement.has_variable && self.dice.u8(..4) != 0;
        let strays = is_variable && self.strays();
        let prefix = &self.record.name;
        let mut variable = |suffix: &str, value: i64| {
            if !is_variable {
                return value.to_string();
            }
            statement.has_variable = true;
            // The item may have no sign, and a subscript that strays backwards may need one.
            statement.setup.push(format!("COMPUTE {prefix}-{suffix} = NOUGHT + {}", value.max(0)));
            format!("{prefix}-{suffix}{}", if value < 0 { format!(" - {}", -value) } else { String::new() })
        };
        if let Some(table) = table {
            let (before, after) = match (strays, table.varies) {
                (true, _) => (bytes.start / table.stride, (self.record.length - bytes.end) / table.stride),
                (false, true) => (0, 0),
                (false, false) => (0, table.count - 1),
            };
            let subscript = 1 + self.dice.i64(-(before as i64)..=after.min(90) as i64);
            return format!("{name} ({})", variable("AT", subscript));
        }
        let varies = name == prefix && self.record.most_occurrences.is_some();
        if *kind == Kind::Number || varies || self.dice.u8(..3) != 0 {
            return name.clone();
        }
        let room = if strays { 0..self.record.length } else { bytes.clone() };
        let start = self.dice.usize(room.start..room.end.min(bytes.start + 90));
        let length = self.dice.usize(1..=(room.end - start).min(9));
        let start = variable("AT", 1 + start as i64 - bytes.start as i64);
        let length = if self.dice.bool() && length <= bytes.len() {
            length.to_string()
        } else {
            variable("SPAN", length as i64)
        };
        format!("{name} ({start}:{length})")
    }
}
