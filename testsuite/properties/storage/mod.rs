//! Programs whose statements reach the same bytes in many ways.
//!
//! A program is a series of scenes, each with a record of its own and a few statements on it. Were they all on one
//! record, some statement would soon keep each of its items in memory, and the optimizer would have nothing to get wrong.

mod record;
mod statement;

use std::fmt;

use fastrand::Rng;
use proptest::prelude::*;

use record::Record;
use statement::Writer;

pub const FLAGS: &[&str] = &["-fmove-noninteger-to-alphanumeric=ok"];
const MOST_SCENES: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subscripts {
    InRange,
    /// Subscripts, reference modifiers and called programs may leave their item, but not its record.
    Straying,
}

#[derive(Debug)]
pub struct Program(Vec<Scene>);

#[derive(Debug)]
struct Scene {
    entries: Vec<String>,
    statements: Vec<String>,
}

/// A failure shrinks to fewer scenes.
pub fn programs(subscripts: Subscripts) -> impl Strategy<Value = Program> {
    prop::collection::vec(any::<u64>().no_shrink(), 1..=MOST_SCENES).prop_map(move |seeds| {
        Program(seeds.into_iter().enumerate().map(|(number, seed)| scene(number, seed, subscripts)).collect())
    })
}

fn scene(number: usize, seed: u64, subscripts: Subscripts) -> Scene {
    let mut dice = Rng::with_seed(seed);
    let record = Record::generate(&mut dice, number);
    let statements = Writer { dice, record: &record, subscripts }.scene();
    Scene { entries: record.entries, statements }
}

const HEAD: &str = r#"IDENTIFICATION DIVISION. PROGRAM-ID. GENERATED.
ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT CARDS ASSIGN TO "cards".
DATA DIVISION. FILE SECTION. FD CARDS. 01 CARD PIC X(16).
WORKING-STORAGE SECTION. 01 NOUGHT PIC 9. 01 NOTE PIC X(12). 01 TOTAL PIC S9(18) COMP-3. 01 HITS PIC 9(4) COMP."#;

/// The compiler cannot know that NOUGHT is zero, and so cannot know a subscript.
const START: &str = r#"PROCEDURE DIVISION. ACCEPT NOUGHT FROM ARGUMENT-NUMBER OPEN OUTPUT CARDS
PERFORM 2000 TIMES WRITE CARD FROM "0123456789012345" WRITE CARD FROM "12 N/A 34p0  -7" END-PERFORM
CLOSE CARDS OPEN INPUT CARDS."#;

const END: &str = r#"CLOSE CARDS STOP RUN. END PROGRAM GENERATED.
IDENTIFICATION DIVISION. PROGRAM-ID. POKE. DATA DIVISION. LINKAGE SECTION.
01 BYTES PIC X ANY LENGTH. 01 PLACE BINARY-LONG.
PROCEDURE DIVISION USING BYTES BY VALUE PLACE. DISPLAY BYTES (PLACE:1) MOVE "7" TO BYTES (PLACE:1) GOBACK.
END PROGRAM POKE.
IDENTIFICATION DIVISION. PROGRAM-ID. PAIR. DATA DIVISION. LINKAGE SECTION. 01 ONE PIC 9. 01 TWO PIC S9.
PROCEDURE DIVISION USING ONE TWO. ADD 1 TO ONE SUBTRACT 2 FROM TWO ADD TWO TO ONE DISPLAY ONE TWO GOBACK.
END PROGRAM PAIR."#;

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEAD}")?;
        self.0.iter().flat_map(|scene| &scene.entries).try_for_each(|entry| writeln!(f, "{entry}."))?;
        writeln!(f, "{START}")?;
        self.0.iter().try_for_each(|scene| writeln!(f, "{}.", scene.statements.join("\n")))?;
        writeln!(f, "{END}")
    }
}
