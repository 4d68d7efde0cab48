//! Statements and functions on text, whose inline forms must agree with the runtime's general ones.

use std::fmt;

use proptest::prelude::*;

/// The lengths fall on both sides of the sizes at which scanning changes its method.
const LENGTHS: [usize; 8] = [1, 3, 7, 9, 16, 21, 40, 70];

#[derive(Debug)]
pub struct Statements(Vec<String>);

impl fmt::Display for Statements {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "IDENTIFICATION DIVISION. PROGRAM-ID. GENERATED. DATA DIVISION. WORKING-STORAGE SECTION.")?;
        writeln!(f, "01 N PIC 999. 01 M PIC 999 COMP. 01 P PIC 999. 01 AMOUNT PIC S9(15)V999 COMP-3.")?;
        writeln!(f, "01 OLD PIC X(3). 01 FRESH PIC X(3). 01 TEXTS.")?;
        for (number, length) in LENGTHS.iter().enumerate() {
            writeln!(f, "05 T{number} PIC X({length}).")?;
        }
        writeln!(f, "PROCEDURE DIVISION. PERFORM 2 TIMES")?;
        for statement in &self.0 {
            writeln!(f, "{statement}\nDISPLAY TEXTS N M P AMOUNT")?;
        }
        writeln!(f, "END-PERFORM. STOP RUN.")
    }
}

fn literal(pattern: &'static str) -> impl Strategy<Value = String> + Clone {
    pattern.prop_map(|text| format!("\"{text}\""))
}

fn item() -> impl Strategy<Value = String> + Clone {
    (0..LENGTHS.len(), 0..70usize, 0..70usize, 0..4u8).prop_map(|(number, start, count, form)| {
        let start = start % LENGTHS[number] + 1;
        let count = count % (LENGTHS[number] - start + 1) + 1;
        match form {
            0 => format!("T{number}({start}:{count})"),
            1 => format!("T{number}(FUNCTION MOD(N, {start}) + 1:{count})"),
            _ => format!("T{number}"),
        }
    })
}

fn text() -> impl Strategy<Value = String> + Clone {
    item().prop_recursive(2, 4, 1, |inner| {
        let functions =
            ["TRIM(#)", "TRIM(# LEADING)", "TRIM(# TRAILING)", "UPPER-CASE(#)", "LOWER-CASE(#)", "REVERSE(#)"];
        (prop::sample::select(functions.to_vec()), inner)
            .prop_map(|(function, inner)| format!("FUNCTION {}", function.replace('#', &inner)))
    })
}

fn character() -> impl Strategy<Value = String> + Clone {
    prop_oneof![4 => literal("[ aZ,1]"), 1 => Just("SPACE".to_owned()), 1 => Just("OLD(1:1)".to_owned()), 1 => Just("FRESH(2:1)".to_owned())]
}

fn pattern() -> impl Strategy<Value = String> + Clone {
    prop_oneof![character(), literal("[ aZ,1]{2,3}")]
}

fn bounds() -> impl Strategy<Value = String> + Clone {
    let bound = |word: &'static str| {
        prop::option::weighted(0.25, pattern()).prop_map(move |found| found.map(|found| format!(" {word} {found}")))
    };
    (bound("BEFORE"), bound("AFTER"), any::<bool>()).prop_map(|(before, after, is_before_first)| {
        let phrases = if is_before_first { [before, after] } else { [after, before] };
        phrases.into_iter().flatten().collect()
    })
}

fn inspect() -> impl Strategy<Value = String> {
    let scope = || prop::sample::select(vec!["ALL", "ALL", "LEADING", "TRAILING"]);
    let tally = prop_oneof![
        4 => (scope(), pattern(), bounds()).prop_map(|(scope, pattern, bounds)| format!("{scope} {pattern}{bounds}")),
        1 => bounds().prop_map(|bounds| format!("CHARACTERS{bounds}")),
    ];
    let replacement = prop_oneof![
        4 => (scope(), character(), character(), bounds()).prop_map(|(scope, old, new, bounds)| format!("{scope} {old} BY {new}{bounds}")),
        1 => (literal("[ a,]{2}"), literal("[Z1]{2}"), bounds()).prop_map(|(old, new, bounds)| format!("FIRST {old} BY {new}{bounds}")),
        1 => (character(), bounds()).prop_map(|(new, bounds)| format!("CHARACTERS BY {new}{bounds}")),
    ];
    let alphabets = prop_oneof![
        (literal("[ abZ,]{3}"), literal("[ ABz1]{3}")).prop_map(|(old, new)| format!("{old} TO {new}")),
        Just("OLD TO FRESH".to_owned()),
        Just("\"abc\" TO \"ABC\"".to_owned()),
    ];
    let phrases = prop_oneof![
        prop::collection::vec(tally, 1..3).prop_map(|phrases| format!("TALLYING M FOR {}", phrases.join(" "))),
        prop::collection::vec(replacement, 1..3).prop_map(|phrases| format!("REPLACING {}", phrases.join(" "))),
        (alphabets, bounds()).prop_map(|(alphabets, bounds)| format!("CONVERTING {alphabets}{bounds}")),
    ];
    (item(), phrases).prop_map(|(item, phrases)| format!("INSPECT {item} {phrases}"))
}

fn statement() -> impl Strategy<Value = String> {
    let delimiters = (any::<bool>(), prop::collection::vec(pattern(), 1..4)).prop_map(|(all, delimiters)| {
        delimiters.iter().map(|one| format!("{}{one}", if all { "ALL " } else { "" })).collect::<Vec<_>>().join(" OR ")
    });
    prop_oneof![
        4 => (literal(" {0,3}[ abZ,1]{1,60}"), item()).prop_map(|(text, item)| format!("MOVE {text} TO {item} OLD")),
        2 => (literal(" ?[-+]?[0-9]{1,16}(\\.[0-9]{0,8})? ?(CR|-|\\+)?"), item()).prop_map(|(text, item)| format!("MOVE {text} TO {item} FRESH")),
        5 => inspect(),
        2 => (text(), item()).prop_map(|(text, item)| format!("MOVE {text} TO {item}")),
        1 => text().prop_map(|text| format!("MOVE {text} TO AMOUNT COMPUTE N = FUNCTION LENGTH({text})")),
        2 => text().prop_map(|text| format!("COMPUTE AMOUNT ROUNDED = FUNCTION NUMVAL({text}) / 3")),
        1 => (text(), text()).prop_map(|(left, right)| format!("IF {left} < {right} ADD 1 TO N END-IF")),
        2 => (text(), pattern(), text(), item(), 0..20u8).prop_map(|(first, delimiter, second, target, start)| {
            format!("MOVE {start} TO P STRING {first} DELIMITED {delimiter}\n{second} DELIMITED SIZE\nINTO {target} POINTER P OVERFLOW ADD 1 TO N END-STRING")
        }),
        2 => (item(), delimiters, item(), item(), 1..5u8).prop_map(|(source, delimiters, first, second, start)| {
            format!("MOVE {start} TO P UNSTRING {source} DELIMITED {delimiters}\nINTO {first} DELIMITER OLD COUNT M {second} AMOUNT POINTER P TALLYING N")
        }),
    ]
}

pub fn statements() -> impl Strategy<Value = Statements> {
    prop::collection::vec(statement(), 120).prop_map(Statements)
}
