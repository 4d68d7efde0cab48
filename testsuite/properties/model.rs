//! What a generated program must print, worked out in rational arithmetic.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::builds::Line;
use crate::item::Literal;
use crate::program::Program;
use crate::statement::{Arithmetic, Condition, Expression, Form, Loop, Name, Operator, Receiver, Statement};

/// A quotient is cut off this many places after those that its operands call for.
const QUOTIENT_PLACES: i32 = 38;

pub fn run(program: &Program) -> Vec<Line> {
    let integers = program.variables.iter().map(|variable| variable.initial.for_item(&variable.item).integer).collect();
    let mut machine = Machine { program, integers, lines: Vec::new(), count: 0, cause: String::new() };
    machine.block(&program.statements);
    machine.cause = "the last statement".into();
    (0..program.variables.len()).for_each(|item| machine.show(item));
    machine.lines
}

struct Machine<'a> {
    program: &'a Program,
    /// The digits of each item, without the decimal point.
    integers: Vec<BigInt>,
    lines: Vec<Line>,
    /// The number of the current statement in the source.
    count: usize,
    cause: String,
}

#[derive(Clone)]
struct Number {
    value: BigRational,
    places: i32,
}

fn ten_to(exponent: i32) -> BigRational {
    BigRational::from(BigInt::from(10)).pow(exponent)
}

impl Number {
    fn new(integer: &BigInt, places: i32) -> Number {
        Number { value: ten_to(-places) * integer, places }
    }

    fn cut(value: BigRational, places: i32) -> Number {
        Number::new(&(value * ten_to(places)).to_integer(), places)
    }

    /// `None` for a division by zero.
    fn apply(&self, operator: Operator, other: &Number) -> Option<Number> {
        let (left, right, widest) = (&self.value, &other.value, self.places.max(other.places));
        Some(match operator {
            Operator::Add => Number { value: left + right, places: widest },
            Operator::Subtract => Number { value: left - right, places: widest },
            Operator::Multiply => Number { value: left * right, places: self.places + other.places },
            Operator::Divide if right.is_zero() => return None,
            Operator::Divide => Number::cut(left / right, (self.places - other.places).max(0) + QUOTIENT_PLACES),
        })
    }
}

/// `None` where rounding is needed and prohibited.
fn round(value: &BigRational, mode: Option<&str>) -> Option<BigInt> {
    let (below, above) = (value.floor().to_integer(), value.ceil().to_integer());
    let (inward, outward) = if value.is_negative() { (&above, &below) } else { (&below, &above) };
    let is_tie = *value.denom() == BigInt::from(2);
    let rounded = match mode {
        None | Some("TRUNCATION") => inward,
        Some("AWAY-FROM-ZERO") => outward,
        Some("TOWARD-GREATER") => &above,
        Some("TOWARD-LESSER") => &below,
        Some("PROHIBITED") => return value.is_integer().then_some(below),
        Some("NEAREST-TOWARD-ZERO") if is_tie => inward,
        Some("NEAREST-EVEN") if is_tie && below.is_even() => &below,
        Some("NEAREST-EVEN") if is_tie => &above,
        Some(_) => &value.round().to_integer(),
    };
    Some(rounded.clone())
}

fn size(statements: &[Statement]) -> usize {
    let size_of = |statement: &Statement| match statement {
        Statement::If(_, then, otherwise) => 1 + size(then) + size(otherwise),
        Statement::Loop(Loop { body, .. }) => 1 + size(body),
        _ => 1,
    };
    statements.iter().map(size_of).sum()
}

impl Machine<'_> {
    fn block(&mut self, statements: &[Statement]) {
        for statement in statements {
            let start = self.count;
            self.count += 1;
            self.statement(statement);
            self.count = start + size(std::slice::from_ref(statement));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Reset(digits, item) => {
                self.integers[*item] = digits.for_item(&self.program.variables[*item].item).integer;
            }
            Statement::Move(source, item) => {
                self.explain(format!("MOVE {source} TO {}", Name(*item)));
                self.store(self.evaluate(source), Receiver { item: *item, mode: None }, false);
                self.show(*item);
            }
            Statement::Arithmetic(arithmetic) => {
                self.explain(arithmetic.to_string());
                let fits = self.arithmetic(arithmetic);
                if arithmetic.has_size_error {
                    self.say(if fits { "fits" } else { "size" });
                }
                arithmetic.receivers.iter().for_each(|receiver| self.show(receiver.item));
            }
            Statement::If(condition, then, otherwise) => {
                self.explain(format!("IF {condition}"));
                if self.holds(condition) {
                    self.say("yes");
                    self.block(then);
                } else {
                    self.say("no");
                    self.count += size(then);
                    self.block(otherwise);
                }
            }
            Statement::Loop(Loop { counter, from, by, turns, body, .. }) => {
                let start = self.count;
                for turn in 0..*turns {
                    (self.integers[*counter], self.count) = ((from + turn * by).into(), start);
                    self.block(body);
                }
                self.integers[*counter] = (from + turns * by).into();
            }
        }
    }

    /// Whether there was no size error.
    fn arithmetic(&mut self, Arithmetic { form, receivers, has_size_error }: &Arithmetic) -> bool {
        let value = match form {
            Form::Compute(expression) => self.evaluate(expression),
            Form::Giving(operator, left, right) => self.binary(left, *operator, right),
            Form::Update(_, operands) => match &operands[..] {
                [left, right] => self.binary(left, Operator::Add, right),
                _ => self.evaluate(&operands[0]),
            },
            Form::Remainder(left, right) => {
                let quotient = self.binary(left, Operator::Divide, right);
                let remainder = quotient.as_ref().and_then(|quotient| {
                    let kept =
                        Number::cut(quotient.value.clone(), self.program.variables[receivers[0].item].item.scale);
                    self.evaluate(left)?
                        .apply(Operator::Subtract, &kept.apply(Operator::Multiply, &self.evaluate(right)?)?)
                });
                return self.store(quotient, receivers[0], *has_size_error)
                    & self.store(remainder, receivers[1], *has_size_error);
            }
        };
        let mut all_fit = true;
        for receiver in receivers {
            let result = match (form, &value) {
                (Form::Update(operator, _), Some(operand)) => self.load(receiver.item).apply(*operator, operand),
                _ => value.clone(),
            };
            all_fit &= self.store(result, *receiver, *has_size_error);
        }
        all_fit
    }

    fn store(&mut self, number: Option<Number>, receiver: Receiver, is_guarded: bool) -> bool {
        let item = &self.program.variables[receiver.item].item;
        let rounded = number.and_then(|number| round(&(number.value * ten_to(item.scale)), receiver.mode));
        let Some(integer) = rounded.map(|integer| if item.is_signed { integer } else { integer.abs() }) else {
            return false;
        };
        let fits = item.holds(&integer);
        if fits || !is_guarded {
            self.integers[receiver.item] = if fits { integer } else { integer % BigInt::from(10).pow(item.digits) };
        }
        fits
    }

    fn load(&self, item: usize) -> Number {
        Number::new(&self.integers[item], self.program.variables[item].item.scale)
    }

    fn evaluate(&self, expression: &Expression) -> Option<Number> {
        match expression {
            Expression::Item(item) => Some(self.load(*item)),
            Expression::Literal(Literal { integer, scale }) => Some(Number::new(integer, *scale)),
            Expression::Negated(inner) => self.evaluate(inner).map(|number| Number { value: -number.value, ..number }),
            Expression::Power(base, exponent) => self
                .evaluate(base)
                .map(|base| Number { value: base.value.pow(*exponent), places: base.places * exponent }),
            Expression::Binary(left, operator, right) => self.binary(left, *operator, right),
        }
    }

    fn binary(&self, left: &Expression, operator: Operator, right: &Expression) -> Option<Number> {
        self.evaluate(left)?.apply(operator, &self.evaluate(right)?)
    }

    fn holds(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Compare(left, relation, right) => {
                let difference = self.binary(left, Operator::Subtract, right).expect("conditions do not divide");
                relation.contains(["<", "=", ">"][(difference.value.cmp(&Zero::zero()) as i8 + 1) as usize])
            }
            Condition::Sign(item, "POSITIVE") => self.integers[*item].is_positive(),
            Condition::Sign(item, "NEGATIVE") => self.integers[*item].is_negative(),
            Condition::Sign(item, _) => self.integers[*item].is_zero(),
            Condition::Not(inner) => !self.holds(inner),
            Condition::And(left, right) => self.holds(left) && self.holds(right),
            Condition::Or(left, right) => self.holds(left) || self.holds(right),
        }
    }

    /// Notes a statement, with the items that it names as they are before it.
    fn explain(&mut self, source: String) {
        let words: Vec<_> = source.split(|character: char| !character.is_alphanumeric()).collect();
        let named = self.program.variables.iter().enumerate().filter(|(item, _)| words.contains(&&*format!("N{item}")));
        let items = named.map(|(number, variable)| {
            let value = Literal { integer: self.integers[number].clone(), scale: variable.item.scale };
            format!("\n  N{number} {} was {value}", variable.item.clauses())
        });
        self.cause = source.replace('\n', " ") + &items.collect::<String>();
    }

    fn say(&mut self, word: &str) {
        self.lines.push(Line::exactly(format!("{}:{word}", self.count), &self.cause));
    }

    fn show(&mut self, number: usize) {
        let (variable, integer) = (&self.program.variables[number], &self.integers[number]);
        let form = |is_negative| {
            let bytes = match variable.is_aliased {
                true if Name(number).is_element() => {
                    let initial = variable.initial.for_item(&variable.item).integer;
                    let other = variable.item.bytes(&initial, initial.is_negative());
                    [other.clone(), variable.item.bytes(integer, is_negative), other].concat()
                }
                true => variable.item.bytes(integer, is_negative),
                false => variable.item.shadow().bytes(integer, is_negative),
            };
            [format!("{}:N{number}=", self.count).into_bytes(), bytes].concat()
        };
        let forms = vec![form(integer.is_negative()), form(!integer.is_positive())];
        self.lines.push(Line { forms, cause: self.cause.clone() });
    }
}
