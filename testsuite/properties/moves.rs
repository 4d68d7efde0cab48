//! MOVEs between numbers of every usage that stay in memory, whose digits are taken over as they are.

use fastrand::Rng;
use proptest::prelude::*;

const MOVES: usize = 60;

pub fn programs() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u64>().no_shrink(), 1..=MOVES).prop_map(|seeds| {
        let (entries, statements): (String, String) = seeds.into_iter().enumerate().map(chain).unzip();
        format!(
            "IDENTIFICATION DIVISION. PROGRAM-ID. GENERATED. DATA DIVISION. WORKING-STORAGE SECTION.\n\
             01 I BINARY-LONG.\n{entries}PROCEDURE DIVISION.\n{statements}"
        )
    })
}

/// The entries and a paragraph for MOVEs from one table to a second, and on to a third.
fn chain((number, seed): (usize, u64)) -> (String, String) {
    let dice = &mut Rng::with_seed(seed);
    let [first, second] = [(); 2].map(|()| clauses(dice));
    let third = if dice.bool() { clauses(dice) } else { edited(dice) };
    let entries = format!(
        "01 R{number}. 02 OCCURS 4. 03 G{number}. 04 A{number} {first}. 03 B{number} {second}. 03 C{number} {third}.\n"
    );
    let values: String = (1..=4).map(|row| format!("MOVE {} TO A{number} ({row})\n", literal(dice))).collect();
    let junk = format!("MOVE X\"{:02X}\" TO G{number} (4) (1:1)", dice.u8(..));
    let moves = format!("MOVE A{number} (I) TO B{number} (I) MOVE B{number} (I) TO C{number} (I)");
    let rows = "PERFORM VARYING I FROM 1 BY 1 UNTIL I > 4";
    let fill = format!("{values}{junk}");
    (entries, format!("S{number}.\n{fill}.\nM{number}. {rows} {moves} END-PERFORM DISPLAY R{number}.\n"))
}

fn clauses(dice: &mut Rng) -> String {
    let most = *dice.choice(&[4, 10, 19]).unwrap_or(&4);
    let digits = match (dice.usize(1..=most), dice.usize(1..=most), dice.u8(..8)) {
        (whole, _, 0..3) => format!("9({whole})"),
        (whole, _, 3) => format!("9({whole})PP"),
        (_, places, 4) => format!("VPP9({places})"),
        (whole, places, _) => format!("9({whole})V9({places})"),
    };
    let (sign, usage) = [
        ("", ""),
        ("S", ""),
        ("S", "LEADING"),
        ("S", "LEADING SEPARATE"),
        ("S", "TRAILING SEPARATE"),
        ("", "COMP-3"),
        ("S", "COMP-3"),
        ("S", "COMP-3"),
        ("", "COMP-6"),
    ][dice.usize(..9)];
    format!("PIC {sign}{digits} {usage}")
}

fn edited(dice: &mut Rng) -> String {
    let [whole, places] = [(); 2].map(|()| dice.usize(2..14));
    let (lead, end) = [("Z", "CR"), ("-", ""), ("*", "+"), ("9", "")][dice.usize(..4)];
    format!("PIC {lead}({whole})9.9({places}){end}")
}

/// Many digits are zeros, so that a receiver is often left with nothing else.
fn literal(dice: &mut Rng) -> String {
    let sparse = dice.u8(..10);
    let mut digit = || if dice.u8(..10) < sparse { '0' } else { dice.digit(10) };
    let [whole, fraction]: [String; 2] = [(); 2].map(|()| (0..19).map(|_| digit()).collect());
    format!("{}{whole}.{fraction}", if dice.bool() { "-" } else { "" })
}
