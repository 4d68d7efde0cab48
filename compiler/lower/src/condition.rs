//! Conditions and comparison.

use std::cmp::Ordering;

use ferrocob_ir::{Base, BlockId, Bound, Cell, Exit, Operation, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Condition, Expression, Literal, Relation};
use ferrocob_values::format::{Encoding, Numeric};
use ferrocob_values::{Field, Format, compare, moves};

use crate::arithmetic::is_repeatable;
use crate::operand::Operand;
use crate::procedure::Procedure;

/// Text up to this length is compared or classified inline.
const LONGEST_INLINE: usize = 128;

/// Two things whose comparison gives that of two operands.
#[derive(Clone, Copy)]
pub enum Comparands {
    Integers(Value, Value),
    /// Two runs of bytes of one length, and what is left of a longer one, which is to be spaces for equality.
    Bytes {
        left: Place,
        right: Place,
        length: usize,
        rest: Option<(Place, usize)>,
    },
}

impl<'u> Procedure<'_, 'u> {
    /// Ends the current block by going to one of two others.
    pub fn decide(&mut self, condition: &'u Condition, then: BlockId, otherwise: BlockId) {
        let truth = match condition {
            Condition::Not(inner) => return self.decide(inner, otherwise, then),
            Condition::And(all) | Condition::Or(all) => {
                let is_and = matches!(condition, Condition::And(_));
                for part in all {
                    let next = self.builder.block();
                    if is_and {
                        self.decide(part, next, otherwise)
                    } else {
                        self.decide(part, then, next)
                    }
                    self.builder.switch_to(next);
                }
                return self.builder.jump(if is_and { then } else { otherwise });
            }
            Condition::Constant(truth) => self.builder.truth(*truth),
            Condition::Relation(left, relation, right) => {
                // As in GnuCOBOL, an item is not checked for being numeric just to be compared.
                let checks = self.checks;
                self.checks.numeric &=
                    [left, right].iter().any(|side| matches!(side, Expression::Binary(..) | Expression::Truncate(..)));
                let comparands = self.comparands(left, right, matches!(relation, Relation::Equal | Relation::NotEqual));
                self.checks = checks;
                self.holds(comparands, predicate(*relation))
            }
            Condition::Numeric(expression) => {
                let operand = self.borrowed(expression);
                self.is_valid_number(&operand)
            }
            Condition::Class(expression, members) => {
                let operand = self.borrowed_characters(expression);
                self.is_in_class(&operand, members)
            }
            Condition::Omitted(item) => {
                let address = self.area_address(self.unit.items[*item].area);
                self.builder.is_zero(address)
            }
            Condition::Service(service, operands) => {
                let failed = self.service(*service, operands.iter().map(Some));
                self.builder.not(failed)
            }
        };
        self.builder.exit_to(Exit::Branch { condition: truth, then, otherwise }, then);
    }

    pub fn holds(&mut self, comparands: Comparands, predicate: Predicate) -> Value {
        match comparands {
            Comparands::Integers(left, right) => self.builder.compare(predicate, left, right),
            Comparands::Bytes { left, right, length, rest }
                if matches!(predicate, Predicate::Equal | Predicate::NotEqual) =>
            {
                let mut equal = self.builder.emit(Operation::Equal(left, right, length));
                if let Some((place, length)) = rest {
                    let blank = self.builder.emit(Operation::AllWithin(place, length, b' ', b' '));
                    equal = self.builder.and(equal, blank);
                }
                if predicate == Predicate::Equal { equal } else { self.builder.not(equal) }
            }
            Comparands::Bytes { left, right, length, .. } => {
                let order = self.builder.emit(Operation::Order(left, right, length));
                self.builder.compare_with(predicate, order, 0)
            }
        }
    }

    /// With `equality`, the result serves to test for that alone.
    pub fn comparands(&mut self, left: &Expression, right: &Expression, equality: bool) -> Comparands {
        let is_simple = |expression: &Expression| matches!(expression, Expression::Data(_) | Expression::Literal(_));
        let is_float = |expression: &Expression| match expression {
            Expression::Data(reference) => {
                matches!(self.unit.items[reference.item].format, Format::Float(kind) if kind.is_binary())
            }
            _ => false,
        };
        let as_fields = is_simple(left) && is_simple(right) && (is_float(left) || is_float(right) || self.is_generic());
        if let (Expression::Data(left), Expression::Data(right), true) = (left, right, self.program.rules.fast_compare)
            && let Some((one, other)) = self.declared_format(left).zip(self.declared_format(right))
            && compares_by_bytes(one, other)
        {
            let length = self.unit.items[left.item].length;
            return Comparands::Bytes {
                left: self.locate(left).place,
                right: self.locate(right).place,
                length,
                rest: None,
            };
        }
        if self.is_numeric(left) && self.is_numeric(right) && !as_fields {
            let (left, right) = self.numeric_comparands(left, right);
            return Comparands::Integers(left, right);
        }
        let (left, right) = (self.compared_operand(left, right), self.compared_operand(right, left));
        self.text_comparands(&left, &right, equality).unwrap_or_else(|| {
            let left = self.describe(&[left]);
            let right = self.describe(&[right]);
            let order = self.runtime(Runtime::Compare, &[left, right]);
            self.by_order(order)
        })
    }

    fn compared_operand(&mut self, expression: &Expression, other: &Expression) -> Operand {
        match expression {
            Expression::Literal(Literal::Number { .. })
                if !self.is_numeric(other) && !matches!(other, Expression::Function(_)) =>
            {
                self.characters(expression)
            }
            Expression::Literal(Literal::Null) if !self.is_numeric(other) => {
                self.constant_operand(Format::Repeated, vec![0])
            }
            _ if is_repeatable(other) => self.borrowed(expression),
            _ => self.operand(expression),
        }
    }

    fn by_order(&mut self, order: Value) -> Comparands {
        Comparands::Integers(self.builder.assume(order, Bound::ORDER), self.builder.integer(0))
    }

    fn text_comparands(&mut self, left: &Operand, right: &Operand, equality: bool) -> Option<Comparands> {
        let collation = self.program.collation.as_deref();
        if let (Some(one), Some(other)) = (self.constant_bytes(left), self.constant_bytes(right)) {
            let order =
                compare::compare(Field::new(left.format()?, &one), Field::new(right.format()?, &other), collation);
            let order = self.builder.integer(order as i8);
            return Some(self.by_order(order));
        }
        // A numeric item meets SPACES and the like with its bytes.
        let is_filler =
            |operand| self.constant_bytes(operand).is_some_and(|bytes| !bytes.iter().all(u8::is_ascii_digit));
        let by_bytes = [left, right].into_iter().any(|operand| operand.is_repeated() && is_filler(operand));
        let is_text = |operand: &Operand| {
            operand.is_plain_text()
                || operand.is_repeated()
                || (by_bytes && matches!(operand.format(), Some(Format::Numeric(_))))
        };
        let is_number = |operand: &Operand| operand.format().is_some_and(Format::is_numeric);
        if self.is_generic() || !is_text(left) || !is_text(right) || (is_number(left) && is_number(right)) {
            return None;
        }
        if collation.is_none() {
            let (left, right) = (self.stretched(left, right), self.stretched(right, left));
            if let (Some(one), Some(other), false) = (
                self.builder.size_of(left.length),
                self.builder.size_of(right.length),
                left.is_repeated() || right.is_repeated(),
            ) {
                let length = one.min(other);
                let longer = if one < other { right.place } else { left.place };
                let rest = (one != other).then_some((longer.plus(length), one.abs_diff(other)));
                if rest.is_none_or(|(_, extra)| equality && extra <= LONGEST_INLINE) {
                    return Some(Comparands::Bytes { left: left.place, right: right.place, length, rest });
                }
            }
        }
        let (text, other) = if left.is_repeated() { (right, left) } else { (left, right) };
        let function = if other.is_repeated() { Runtime::CompareRepeated } else { Runtime::CompareText };
        let arguments = [self.read(text), text.length, self.read(other), other.length, self.table(collation)];
        let order = self.runtime(function, &arguments);
        let order = if left.is_repeated() { self.builder.negate(order) } else { order };
        Some(self.by_order(order))
    }

    /// A literal made as long as what it is compared with.
    fn stretched(&mut self, operand: &Operand, other: &Operand) -> Operand {
        let length = self.builder.size_of(other.length).filter(|&length| length <= 4 * LONGEST_INLINE);
        let Some((bytes, length)) = self.constant_bytes(operand).zip(length) else { return *operand };
        let mut stretched = vec![0; length];
        if operand.is_repeated() {
            moves::fill(&bytes, &mut stretched);
        } else if compare::compare_text(bytes.get(length..).unwrap_or_default(), b"", None) == Ordering::Equal {
            moves::move_text(&bytes, &mut stretched, false);
        } else {
            return *operand;
        }
        self.constant_operand(Format::TEXT, stretched)
    }

    /// The NUMERIC class test.
    pub fn is_valid_number(&mut self, operand: &Operand) -> Value {
        let length =
            self.builder.size_of(operand.length).filter(|&length| length <= LONGEST_INLINE && !self.is_generic());
        match (operand.format(), length) {
            (Some(Format::Numeric(numeric)), Some(length)) => self.builder.emit(Operation::IsValid {
                place: operand.place,
                numeric,
                length,
                host_sign: self.program.rules.host_sign,
            }),
            (_, Some(length)) if operand.is_plain_text() => {
                self.builder.emit(Operation::AllWithin(operand.place, length, b'0', b'9'))
            }
            _ => {
                let field = self.describe(&[*operand]);
                self.runtime_test(Runtime::IsNumeric, &[field])
            }
        }
    }

    fn is_in_class(&mut self, operand: &Operand, members: &[bool; 256]) -> Value {
        let table = members.map(u8::from);
        if self.builder.size_of(operand.length) == Some(1) {
            let byte = self.builder.load(operand.place, Cell::BYTE);
            let table = Place::at(Base::Constant(self.lowering.bytes(table)));
            let entry = self.builder.advance(table, byte);
            let member = self.builder.load(entry, Cell::BYTE);
            return self.builder.is_not_zero(member);
        }
        let arguments = [self.read(operand), operand.length, self.table(Some(&table))];
        self.runtime_test(Runtime::InClass, &arguments)
    }
}

/// Whether two numbers are unsigned DISPLAY items of one PICTURE. Their bytes decide, whatever the collating sequence,
/// so a key of spaces is less than one of zeros.
fn compares_by_bytes(left: Format, right: Format) -> bool {
    left == right && matches!(left, Format::Numeric(Numeric { encoding: Encoding::Zoned { .. }, signed: false, .. }))
}

fn predicate(relation: Relation) -> Predicate {
    match relation {
        Relation::Equal => Predicate::Equal,
        Relation::NotEqual => Predicate::NotEqual,
        Relation::Less => Predicate::Less,
        Relation::NotLess => Predicate::NotLess,
        Relation::Greater => Predicate::Greater,
        Relation::NotGreater => Predicate::NotGreater,
    }
}
