//! A generated program of arithmetic and moves, and its source. It shows each item that a statement stores in.

use std::fmt::{self, Write};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::item::{self, Digits, Item, Sizes, Usage};
use crate::statement::{
    self, Arithmetic, COUNTERS, EDITED, Expression, Form, Loop, NUMBERS, Name, Receiver, Statement,
};

const STATEMENTS: usize = 120;
/// Room for the longest item, three times over for a table, at the greatest offset.
const OVERLAY_LENGTH: usize = 200;
const OVERLAY_OFFSETS: usize = 40;

/// How far a program strays from what the language defines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rules {
    Defined,
    /// Binary items overflow their storage, and a statement may read what it has already stored.
    Overflowing,
    /// The aliased items also overlap, in a record that is filled with bytes of any kind.
    Junk,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub statements: Vec<Statement>,
    junk: Option<Vec<u8>>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub item: Item,
    pub initial: Digits,
    /// It is shown through a group that contains it, so it has to be in memory.
    pub is_aliased: bool,
    offset: usize,
}

pub fn programs(sizes: Sizes, rules: Rules) -> impl Strategy<Value = Program> {
    let variables = |items: BoxedStrategy<Item>, count| {
        let parts = (items, item::digit_patterns(), any::<bool>(), 1..OVERLAY_OFFSETS);
        vec(parts.prop_map(|(item, initial, is_aliased, offset)| Variable { item, initial, is_aliased, offset }), count)
    };
    let counter = select(vec![
        Usage::Binary,
        Usage::Comp5,
        Usage::Packed,
        Usage::Zoned { is_leading: false, is_separate: false },
    ])
    .prop_map(|usage| Item { digits: 3, scale: 0, is_signed: true, usage });
    let variables = [
        variables(counter.boxed(), COUNTERS),
        variables(item::numbers(sizes).boxed(), NUMBERS),
        variables(item::edited_numbers(sizes).boxed(), EDITED),
    ];
    let byte = prop_oneof![4 => b'0'..=b'9', 2 => select(&b"  \0\xFF+-py{}"[..]), 2 => any::<u8>()];
    let statements = vec(statement::statements(sizes, COUNTERS), 1..2 * STATEMENTS);
    (statements, variables, vec(byte, OVERLAY_LENGTH).no_shrink()).prop_map(move |(mut statements, variables, junk)| {
        let variables = variables.concat();
        if rules == Rules::Defined {
            keep_defined(&mut statements, &variables);
        }
        Program { variables, statements, junk: (rules == Rules::Junk).then_some(junk) }
    })
}

fn keep_defined(statements: &mut [Statement], variables: &[Variable]) {
    let may_wrap = |item: usize| variables[item].item.is_limited_by_storage();
    for statement in statements {
        match statement {
            Statement::Move(source, item) if may_wrap(*item) => {
                let is_edited = matches!(source, Expression::Item(source) if *source >= COUNTERS + NUMBERS);
                let form = Form::Compute(if is_edited { Expression::Item(0) } else { source.clone() });
                let receivers = vec![Receiver { item: *item, mode: None }];
                *statement = Statement::Arithmetic(Arithmetic { form, receivers, has_size_error: true });
            }
            Statement::Arithmetic(Arithmetic { form, receivers, has_size_error }) => {
                *has_size_error |= receivers.iter().any(|receiver| may_wrap(receiver.item));
                if form.reads(receivers[0].item) && !matches!(form, Form::Remainder(..)) {
                    receivers.truncate(1);
                }
            }
            Statement::If(_, then, otherwise) => {
                keep_defined(then, variables);
                keep_defined(otherwise, variables);
            }
            Statement::Loop(Loop { body, .. }) => keep_defined(body, variables),
            Statement::Move(..) | Statement::Reset(..) => {}
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "IDENTIFICATION DIVISION.\nPROGRAM-ID. generated.\nDATA DIVISION.\nWORKING-STORAGE SECTION.")?;
        writeln!(f, "01 ROW PIC 9 VALUE 2.")?;
        let mut writer = Writer { program: self, paragraphs: Vec::new(), count: 0 };
        writer.data(f)?;
        writeln!(f, "PROCEDURE DIVISION.\nMAIN.")?;
        f.write_str(&writer.block(&self.statements)?)?;
        for item in 0..self.variables.len() {
            writeln!(f, "{}", writer.show(item))?;
        }
        writeln!(f, "STOP RUN.")?;
        writer.paragraphs.iter().enumerate().try_for_each(|(number, body)| writeln!(f, "BODY-{number}.\n{body}."))
    }
}

struct Writer<'a> {
    program: &'a Program,
    paragraphs: Vec<String>,
    /// The statements written so far.
    count: usize,
}

impl Writer<'_> {
    fn is_overlaid(&self, item: usize) -> bool {
        self.program.junk.is_some() && self.program.variables[item].is_aliased && item >= COUNTERS
    }

    fn data(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let variables = || self.program.variables.iter().enumerate();
        let occurs = |number| if Name(number).is_element() { " OCCURS 3" } else { "" };
        for (number, Variable { item, initial, .. }) in variables().filter(|(number, _)| !self.is_overlaid(*number)) {
            let value = match &item.usage {
                Usage::Edited(_) => format!("\"{}\"", initial_text(item, initial)),
                _ => initial.for_item(item).to_string(),
            };
            writeln!(f, "01 G{number}. 05 N{number} {}{} VALUE {value}.", item.clauses(), occurs(number))?;
            writeln!(f, "01 S{number}. 05 V{number} {}.", item.shadow().clauses())?;
        }
        let Some(junk) = &self.program.junk else { return Ok(()) };
        let hexadecimal: String = junk.iter().map(|byte| format!("{byte:02X}")).collect();
        writeln!(f, "01 JUNK PIC X({OVERLAY_LENGTH}) VALUE\nX\"{hexadecimal}\".\n01 OVERLAY PIC X({OVERLAY_LENGTH}).")?;
        for (number, Variable { item, offset, .. }) in variables().filter(|(number, _)| self.is_overlaid(*number)) {
            let clauses = item.clauses() + occurs(number);
            writeln!(f, "01 G{number} REDEFINES OVERLAY. 05 FILLER PIC X({offset}). 05 N{number} {clauses}.")?;
        }
        Ok(())
    }

    fn show(&self, item: usize) -> String {
        match self.program.variables[item].is_aliased {
            true if self.is_overlaid(item) => format!("DISPLAY \"{}:N{item}=\" FUNCTION HEX-OF(G{item})", self.count),
            true => format!("DISPLAY \"{}:N{item}=\" G{item}", self.count),
            false => format!("MOVE {} TO V{item} DISPLAY \"{}:N{item}=\" S{item}", Name(item), self.count),
        }
    }

    fn block(&mut self, statements: &[Statement]) -> Result<String, fmt::Error> {
        let mut text = String::from("CONTINUE\n");
        statements.iter().try_for_each(|statement| self.statement(statement, &mut text))?;
        Ok(text)
    }

    fn statement(&mut self, statement: &Statement, text: &mut String) -> fmt::Result {
        if self.program.junk.is_some() && self.count.is_multiple_of(4) {
            writeln!(text, "MOVE JUNK({}:) TO OVERLAY", self.count % OVERLAY_OFFSETS + 1)?;
        }
        self.count += 1;
        match statement {
            Statement::Reset(digits, item) => {
                let literal = digits.for_item(&self.program.variables[*item].item);
                writeln!(text, "MOVE {literal} TO {}", Name(*item))
            }
            Statement::Move(source, item) => writeln!(text, "MOVE {source} TO {}\n{}", Name(*item), self.show(*item)),
            Statement::Arithmetic(arithmetic) => {
                writeln!(text, "{arithmetic}")?;
                if arithmetic.has_size_error {
                    let (count, verb) = (self.count, arithmetic.verb());
                    writeln!(
                        text,
                        "SIZE ERROR DISPLAY \"{count}:size\" NOT SIZE ERROR DISPLAY \"{count}:fits\" END-{verb}"
                    )?;
                }
                arithmetic.receivers.iter().try_for_each(|receiver| writeln!(text, "{}", self.show(receiver.item)))
            }
            Statement::If(condition, then, otherwise) => {
                let count = self.count;
                let (then, otherwise) = (self.block(then)?, self.block(otherwise)?);
                writeln!(
                    text,
                    "IF {condition}\nDISPLAY \"{count}:yes\" {then}ELSE DISPLAY \"{count}:no\" {otherwise}END-IF"
                )
            }
            Statement::Loop(Loop { counter, from, by, turns, is_inline, body }) => {
                let (counter, relation) = (Name(*counter), if *by > 0 { ">=" } else { "<=" });
                let varying =
                    format!("VARYING {counter} FROM {from} BY {by} UNTIL {counter} {relation} {}", from + by * turns);
                let body = self.block(body)?;
                if *is_inline {
                    return writeln!(text, "PERFORM {varying}\n{body}END-PERFORM");
                }
                self.paragraphs.push(body);
                writeln!(text, "PERFORM BODY-{} {varying}", self.paragraphs.len() - 1)
            }
        }
    }
}

fn initial_text(item: &Item, initial: &Digits) -> String {
    String::from_utf8_lossy(&item.bytes(&initial.for_item(item).integer, false)).into_owned()
}
