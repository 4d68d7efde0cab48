//! Tangles of PERFORM, GO TO and ALTER, and the path that control must take through them.
//!
//! The rule is GnuCOBOL's: the end of a paragraph returns only if it ends the range of the latest PERFORM that has not
//! returned. Ranges may overlap, recurse, run backwards or be abandoned.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::builds::Line;

const PARAGRAPHS: usize = 12;
const PARAGRAPHS_IN_SECTION: usize = 4;
/// A program returns after entering this many paragraphs.
const FUEL: usize = 150;

/// Each is a subprogram, which is called twice: what ALTER did lasts, and the PERFORMs that were under way do not.
#[derive(Debug)]
pub struct Graphs(Vec<Vec<Paragraph>>);

#[derive(Clone, Debug)]
enum Paragraph {
    /// Nothing but a GO TO, which ALTER may change.
    Switch(usize),
    /// Each action happens when the count of steps is a multiple of its number.
    Actions(Vec<(usize, Action)>),
}

#[derive(Clone, Debug)]
enum Action {
    Perform { first: usize, last: usize, times: usize },
    PerformSection(usize),
    GoTo(usize),
    GoToDepending(Vec<usize>),
    Alter(usize, usize),
    ExitParagraph,
    ExitSection,
}

pub fn graphs() -> impl Strategy<Value = Graphs> {
    vec((0..4u32).prop_flat_map(graph), 1..24).prop_map(Graphs)
}

/// With no `disorder` there are only PERFORMs, which is the case that the compiler treats best.
fn graph(disorder: u32) -> impl Strategy<Value = Vec<Paragraph>> {
    let target = || 0..PARAGRAPHS;
    let action = prop_oneof![
        6 => (target(), prop_oneof![Just(0), 0..3usize], 1..3usize)
            .prop_map(|(first, more, times)| Action::Perform { first, last: (first + more) % PARAGRAPHS, times }),
        1 => (0..PARAGRAPHS / PARAGRAPHS_IN_SECTION).prop_map(Action::PerformSection),
        1 => Just(Action::ExitParagraph),
        disorder => target().prop_map(Action::GoTo),
        disorder / 2 => vec(target(), 1..4).prop_map(Action::GoToDepending),
        disorder / 2 => Just(Action::ExitSection),
        disorder / 3 * 4 => (target(), target()).prop_map(|(switch, target)| Action::Alter(switch, target)),
    ];
    let paragraph = prop_oneof![
        8 => vec((1..5usize, action), 0..3).prop_map(Paragraph::Actions),
        disorder => target().prop_map(Paragraph::Switch),
    ];
    vec(paragraph, PARAGRAPHS).prop_map(|mut paragraphs| {
        // A ring of switches would use no fuel, so they lead to other paragraphs only.
        paragraphs[0] = Paragraph::Actions(vec![(1, Action::Perform { first: 5, last: 5, times: 1 })]);
        let is_switch: Vec<_> = paragraphs.iter().map(|paragraph| matches!(paragraph, Paragraph::Switch(_))).collect();
        for paragraph in &mut paragraphs {
            match paragraph {
                Paragraph::Switch(target) if is_switch[*target] => *target = 0,
                Paragraph::Switch(_) => {}
                Paragraph::Actions(actions) => actions.retain(|(_, action)| match action {
                    Action::Alter(switch, target) => is_switch[*switch] && !is_switch[*target],
                    _ => true,
                }),
            }
        }
        paragraphs
    })
}

impl fmt::Display for Graphs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "IDENTIFICATION DIVISION.\nPROGRAM-ID. generated.\nPROCEDURE DIVISION.")?;
        (0..self.0.len()).try_for_each(|graph| writeln!(f, "PERFORM 2 TIMES CALL \"graph{graph}\" END-PERFORM"))?;
        writeln!(f, "STOP RUN.\nEND PROGRAM generated.")?;
        for (graph, paragraphs) in self.0.iter().enumerate() {
            writeln!(f, "IDENTIFICATION DIVISION.\nPROGRAM-ID. graph{graph}.\nDATA DIVISION.\nLOCAL-STORAGE SECTION.")?;
            writeln!(f, "01 STEPS PIC 999 VALUE 0.\n01 CHOICE PIC 9.\nPROCEDURE DIVISION.")?;
            for (number, paragraph) in paragraphs.iter().enumerate() {
                if number % PARAGRAPHS_IN_SECTION == 0 {
                    writeln!(f, "S{} SECTION.", number / PARAGRAPHS_IN_SECTION)?;
                }
                match paragraph {
                    Paragraph::Switch(target) => writeln!(f, "P{number}. GO TO P{target}.")?,
                    Paragraph::Actions(actions) => {
                        writeln!(f, "P{number}. ADD 1 TO STEPS IF STEPS > {FUEL} GOBACK END-IF")?;
                        writeln!(f, "  DISPLAY \"{graph}:P{number}\"")?;
                        for (period, action) in actions {
                            match period {
                                1 => writeln!(f, "  {action}")?,
                                _ => writeln!(f, "  IF FUNCTION MOD(STEPS {period}) = 0 {action} END-IF")?,
                            }
                        }
                        writeln!(f, "  DISPLAY \"{graph}:P{number} ends\".")?;
                    }
                }
            }
            writeln!(f, "END PROGRAM graph{graph}.")?;
        }
        Ok(())
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Action::Perform { first, last, times: 1 } => write!(f, "PERFORM P{first} THRU P{last}"),
            // The count of a loop that may be entered again before it ends differs between compilers.
            Action::Perform { first, last, times } => {
                f.write_str(&format!("PERFORM P{first} THRU P{last} ").repeat(*times))
            }
            Action::PerformSection(section) => write!(f, "PERFORM S{section}"),
            Action::GoTo(target) => write!(f, "GO TO P{target}"),
            Action::GoToDepending(targets) => {
                let names: String = targets.iter().map(|target| format!("P{target} ")).collect();
                write!(f, "MOVE FUNCTION MOD(STEPS 5) TO CHOICE GO TO {names}DEPENDING ON CHOICE")
            }
            Action::Alter(switch, target) => write!(f, "ALTER P{switch} TO PROCEED TO P{target}"),
            Action::ExitParagraph => write!(f, "EXIT PARAGRAPH"),
            Action::ExitSection => write!(f, "EXIT SECTION"),
        }
    }
}

impl Graphs {
    pub fn run(&self) -> Vec<Line> {
        let mut lines = Vec::new();
        for (graph, paragraphs) in self.0.iter().enumerate() {
            let mut walk = Walk { graph, paragraphs: paragraphs.clone(), steps: 0, lines: &mut lines };
            for _ in 0..2 {
                walk.steps = 0;
                walk.perform(0, None);
            }
        }
        lines
    }
}

struct Walk<'a> {
    graph: usize,
    paragraphs: Vec<Paragraph>,
    steps: usize,
    lines: &'a mut Vec<Line>,
}

/// The end of a section comes just after the end of its last paragraph, and EXIT SECTION reaches only the former.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Paragraph(usize),
    Section(usize),
}

enum Outcome {
    Reached(End),
    Jump(usize),
}

impl Walk<'_> {
    /// `None` once the program has returned.
    fn perform(&mut self, mut current: usize, end: Option<End>) -> Option<()> {
        loop {
            current = match self.paragraph(current)? {
                Outcome::Jump(target) => target,
                Outcome::Reached(reached) if Some(reached) == end => return Some(()),
                Outcome::Reached(End::Section(section)) => (section + 1) * PARAGRAPHS_IN_SECTION,
                Outcome::Reached(End::Paragraph(_)) => match end {
                    Some(End::Section(section)) if current + 1 == (section + 1) * PARAGRAPHS_IN_SECTION => {
                        return Some(());
                    }
                    _ => current + 1,
                },
            };
        }
    }

    fn paragraph(&mut self, number: usize) -> Option<Outcome> {
        let actions = match self.paragraphs.get(number)? {
            Paragraph::Switch(target) => return Some(Outcome::Jump(*target)),
            Paragraph::Actions(actions) => actions.clone(),
        };
        self.steps += 1;
        if self.steps > FUEL {
            return None;
        }
        self.say(format!("P{number}"));
        for (period, action) in actions {
            match action {
                _ if !self.steps.is_multiple_of(period) => {}
                Action::Perform { first, last, times } => {
                    (0..times).try_for_each(|_| self.perform(first, Some(End::Paragraph(last))))?;
                }
                Action::PerformSection(section) => {
                    self.perform(section * PARAGRAPHS_IN_SECTION, Some(End::Section(section)))?
                }
                Action::GoTo(target) => return Some(Outcome::Jump(target)),
                Action::GoToDepending(targets) => {
                    if let Some(target) = (self.steps % 5).checked_sub(1).and_then(|index| targets.get(index)) {
                        return Some(Outcome::Jump(*target));
                    }
                }
                Action::Alter(switch, target) => self.paragraphs[switch] = Paragraph::Switch(target),
                Action::ExitParagraph => return Some(Outcome::Reached(End::Paragraph(number))),
                Action::ExitSection => return Some(Outcome::Reached(End::Section(number / PARAGRAPHS_IN_SECTION))),
            }
        }
        self.say(format!("P{number} ends"));
        Some(Outcome::Reached(End::Paragraph(number)))
    }

    fn say(&mut self, text: String) {
        self.lines.push(Line::exactly(format!("{}:{text}", self.graph), format!("step {}", self.steps)));
    }
}
