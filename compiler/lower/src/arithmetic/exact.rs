//! Expressions as inline integer arithmetic.

use ferrocob_ir::{self as ir, Cell, Exit, Operation, Predicate, Runtime, Value};
use ferrocob_sema::model::{Bitwise, Expression, Function, FunctionArgument, Literal, Operator, Reference};
use ferrocob_values::decimal::{POWERS_OF_TEN, QUOTIENT_PLACES};
use ferrocob_values::intrinsic::Intrinsic;
use ferrocob_values::{Decimal, Format, Rounding};

use super::Number;
use crate::operand::Operand;
use crate::procedure::Procedure;

/// An expression whose operands have more digits than this between them is left to the runtime.
const MOST_DIGITS: u32 = 150;
const GREATEST_EXPONENT: i64 = 12;

/// The value of an expression as a fraction.
#[derive(Clone, Copy, Debug)]
pub struct Exact {
    pub numerator: Number,
    /// Not zero.
    pub denominator: Option<Value>,
    /// Whether there was a division by zero.
    pub undefined: Value,
    pub cut: Cut,
}

/// How the value with its quotients cut short relates to the fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// There is no quotient.
    None,
    /// It is one quotient, cut toward zero after this many places.
    Quotient(i32),
    /// It is such a quotient plus numbers of fewer places.
    Sum(i32),
    /// It differs by less than this.
    Within(f64),
}

impl Cut {
    pub fn error(self) -> f64 {
        match self {
            Cut::None => 0.0,
            Cut::Quotient(places) | Cut::Sum(places) => 10f64.powi(-places),
            Cut::Within(error) => error,
        }
    }
}

/// What decides whether an expression can be inline.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub digits: u32,
    /// It has a quotient that may not end.
    pub fraction: bool,
    pub divides: bool,
}

impl Shape {
    pub fn of_digits(digits: u32) -> Shape {
        Shape { digits, ..Shape::default() }
    }
}

/// The exact reciprocal of a constant that has no prime factor but two and five.
fn reciprocal(divisor: &Decimal) -> Option<Decimal> {
    let coefficient = divisor.small_coefficient().filter(|&coefficient| coefficient != 0)?;
    let places = POWERS_OF_TEN[..=12].iter().position(|power| power % coefficient == 0)?;
    Some(Decimal::new(POWERS_OF_TEN[places] / coefficient, places as i32 - divisor.scale()))
}

fn literal_value(expression: &Expression) -> Option<&Decimal> {
    if let Expression::Literal(Literal::Number { value, .. }) = expression { Some(value) } else { None }
}

fn small_exponent(expression: &Expression) -> Option<u32> {
    let exponent = literal_value(expression).filter(|value| value.is_integer())?.to_i64();
    (1..=GREATEST_EXPONENT).contains(&exponent).then_some(exponent as u32)
}

/// Whether evaluating an expression twice gives what evaluating it once does.
pub fn is_repeatable(expression: &Expression) -> bool {
    let reference = |reference: &Reference| {
        let modification =
            reference.modification.iter().flat_map(|part| [Some(&part.start), part.length.as_ref()]).flatten();
        reference.subscripts.iter().chain(modification).all(is_repeatable)
    };
    match expression {
        Expression::Data(data) | Expression::Address(data) => reference(data),
        Expression::Function(call) => match &call.function {
            Function::User { .. } | Function::Intrinsic(Intrinsic::Random, _) => false,
            Function::Intrinsic(_, arguments) => arguments.iter().all(|argument| match argument {
                FunctionArgument::One(argument) => is_repeatable(argument),
                FunctionArgument::All { subscripts, .. } => subscripts.iter().flatten().all(is_repeatable),
            }),
        },
        Expression::Length(inner) | Expression::Negate(inner) | Expression::Truncate(inner, _) => is_repeatable(inner),
        Expression::Binary(_, left, right) | Expression::Bitwise(_, left, right) => {
            is_repeatable(left) && is_repeatable(right)
        }
        _ => true,
    }
}

impl Procedure<'_, '_> {
    /// `None` for an expression that only the runtime can evaluate.
    pub fn shape(&self, expression: &Expression) -> Option<Shape> {
        let shape = self.shape_of_parts(expression).filter(|shape| shape.digits <= MOST_DIGITS)?;
        (!shape.fraction || is_repeatable(expression)).then_some(shape)
    }

    fn shape_of_parts(&self, expression: &Expression) -> Option<Shape> {
        let digits = match expression {
            Expression::Length(_) | Expression::FileHandle(_) => 10,
            Expression::Address(_)
            | Expression::ProgramAddress(_)
            | Expression::FileControl { .. }
            | Expression::Bitwise(..) => 20,
            Expression::Literal(Literal::Zero | Literal::Null) => 1,
            Expression::Literal(Literal::Number { digits, .. }) => (*digits).into(),
            Expression::Literal(_) => return None,
            _ if self.is_generic() => return None,
            Expression::Data(reference) => {
                let item = &self.unit.items[reference.item];
                match item.format {
                    _ if reference.modification.is_some() || item.any.is_some() => return None,
                    Format::Numeric(numeric) => {
                        u32::from(numeric.digits) + u32::from(numeric.scale.unsigned_abs()) / 2 + 1
                    }
                    Format::Pointer => 20,
                    _ => return None,
                }
            }
            Expression::Function(call) => return self.function_shape(call),
            Expression::Negate(inner) => return self.shape_of_parts(inner),
            Expression::Truncate(inner, places) => {
                let digits = self.shape(inner)?.digits + places.unsigned_abs();
                return Some(Shape { digits, fraction: false, divides: true });
            }
            Expression::Binary(Operator::Power, base, exponent) => {
                let base = self.shape_of_parts(base).filter(|base| !base.divides)?;
                base.digits * small_exponent(exponent)?
            }
            Expression::Binary(operator, left, right) => {
                let one = self.shape_of_parts(left)?;
                let other = self.shape_of_parts(right)?;
                let divides = *operator == Operator::Divide;
                let fraction = one.fraction || other.fraction;
                let adds = matches!(operator, Operator::Add | Operator::Subtract) && !fraction;
                return (!divides || !other.fraction).then(|| Shape {
                    digits: if adds { one.digits.max(other.digits) + 1 } else { one.digits + other.digits },
                    fraction: fraction || (divides && literal_value(right).and_then(reciprocal).is_none()),
                    divides: divides || one.divides || other.divides,
                });
            }
        };
        Some(Shape::of_digits(digits))
    }

    /// Hands the value of an expression to `inline` if its shape is `suitable`, and otherwise runs `generic`. Where that
    /// depends on what an operand holds, both are generated.
    pub fn evaluate(
        &mut self,
        expression: &Expression,
        suitable: impl Fn(Shape) -> bool,
        inline: impl FnOnce(&mut Self, Exact),
        generic: impl FnOnce(&mut Self),
    ) {
        if self.shape(expression).is_some_and(&suitable) {
            let exact = self.exact(expression);
            return inline(self, exact);
        }
        let wrong_guess = self.builder.cold_block();
        let end = self.builder.block();
        self.wrong_guess = Some(wrong_guess);
        let is_hopeful = is_repeatable(expression) && self.shape(expression).is_some_and(suitable);
        let exact = is_hopeful.then(|| self.exact(expression));
        self.wrong_guess = None;
        if let Some(exact) = exact {
            inline(self, exact);
            self.builder.exit_to(Exit::Jump(end), wrong_guess);
        }
        generic(self);
        self.builder.enter(end);
    }

    /// Whether an expression is inline and has no division.
    pub fn is_plain(&self, expression: &Expression) -> bool {
        self.shape(expression).is_some_and(|shape| !shape.divides)
    }

    pub fn plain_number(&mut self, expression: &Expression) -> Option<Number> {
        self.is_plain(expression).then(|| self.exact(expression).numerator)
    }

    pub fn plain(&mut self, numerator: Number) -> Exact {
        Exact { numerator, denominator: None, undefined: self.builder.truth(false), cut: Cut::None }
    }

    pub fn constant_number(&mut self, value: &Decimal) -> Number {
        Number { integer: self.builder.big(&value.coefficient()), scale: value.scale() }
    }

    /// The value of a located item, if it is a fixed-point number or a pointer.
    pub fn load(&mut self, operand: &Operand) -> Option<Number> {
        match (operand.format()?, self.builder.size_of(operand.length)?) {
            (Format::Numeric(numeric), length) if numeric.digits <= 38 => Some(Number {
                integer: self.builder.load(operand.place, Cell::Number(numeric, length)),
                scale: numeric.scale.into(),
            }),
            (Format::Pointer, _) => Some(Number::whole(self.builder.load(operand.place, Cell::integer(8, false)))),
            _ => None,
        }
    }

    /// For an expression that has a shape.
    pub fn exact(&mut self, expression: &Expression) -> Exact {
        let number = match expression {
            Expression::Data(reference) => {
                let operand = self.locate(reference);
                self.check_numeric(reference.item, &operand);
                self.load(&operand).expect("an item that has a shape is a fixed-point number")
            }
            Expression::Literal(Literal::Number { value, .. }) => self.constant_number(value),
            Expression::Literal(_) => Number::whole(self.builder.integer(0)),
            Expression::Function(call) => self.function_number(call),
            Expression::Length(inner) => Number::whole(self.borrowed(inner).length),
            Expression::FileHandle(file) => {
                let file = self.file_address(*file);
                Number::whole(self.runtime(Runtime::FileHandle, &[file]))
            }
            Expression::Address(_) | Expression::ProgramAddress(_) | Expression::FileControl { .. } => {
                let pointer = self.pointer(expression);
                Number::whole(self.builder.emit(Operation::PointerToInteger(pointer)))
            }
            Expression::Bitwise(how, left, right) => {
                let left = self.integer(left);
                let right = self.integer(right);
                Number::whole(self.builder.emit(Operation::Bitwise(bitwise(*how), left, right)))
            }
            Expression::Negate(inner) => {
                let mut exact = self.exact(inner);
                exact.numerator.integer = self.builder.negate(exact.numerator.integer);
                return exact;
            }
            Expression::Truncate(inner, scale) => {
                let exact = self.exact(inner);
                let integer = self.round(&exact, *scale, Rounding::Truncation, &|this| this.push(inner)).integer;
                return Exact { undefined: exact.undefined, ..self.plain(Number { integer, scale: *scale }) };
            }
            Expression::Binary(Operator::Power, base, exponent) => {
                let base = self.exact(base).numerator;
                let exponent = small_exponent(exponent).unwrap_or(1);
                let integer = (1..exponent).fold(base.integer, |power, _| self.builder.multiply(power, base.integer));
                Number { integer, scale: base.scale * exponent as i32 }
            }
            Expression::Binary(operator, left, right) => {
                let left = self.exact(left);
                if let Some(factor) =
                    literal_value(right).and_then(reciprocal).filter(|_| *operator == Operator::Divide)
                {
                    let factor = self.constant_number(&factor);
                    let factor = self.plain(factor);
                    return self.combine(Operator::Multiply, left, factor);
                }
                let right = self.exact(right);
                return self.combine(*operator, left, right);
            }
        };
        self.plain(number)
    }

    /// The integer for a number at a scale that is no less than its own.
    pub fn rescale(&mut self, number: Number, scale: i32) -> Value {
        let factor = self.builder.power_of_ten(scale.abs_diff(number.scale));
        self.builder.multiply(number.integer, factor)
    }

    /// The integers for two numbers at one scale, and that scale.
    pub fn align(&mut self, left: Number, right: Number) -> (Value, Value, i32) {
        let scale = left.scale.max(right.scale);
        (self.rescale(left, scale), self.rescale(right, scale), scale)
    }

    fn times(&mut self, number: Number, factor: Option<Value>) -> Number {
        Number {
            integer: factor.map_or(number.integer, |factor| self.builder.multiply(number.integer, factor)),
            ..number
        }
    }

    /// The greatest magnitude of an integer.
    pub fn greatest(&self, integer: Value) -> f64 {
        let bound = self.builder.bound(integer);
        bound.magnitude().map_or(2f64.powi(bound.bits() as i32), |magnitude| magnitude as f64)
    }

    /// The least magnitude of an integer that is not zero.
    fn least(&self, integer: Value) -> f64 {
        self.builder.bound(integer).absolute().range().map_or(1.0, |(least, _)| least.max(1) as f64)
    }

    fn magnitude(&self, exact: &Exact) -> f64 {
        self.greatest(exact.numerator.integer) * 10f64.powi(-exact.numerator.scale)
            / exact.denominator.map_or(1.0, |denominator| self.least(denominator))
    }

    /// Any operator but power. A divisor has no denominator.
    pub fn combine(&mut self, operator: Operator, left: Exact, right: Exact) -> Exact {
        let mut undefined = self.builder.or(left.undefined, right.undefined);
        let product = |this: &mut Self, one: Option<Value>, other: Option<Value>| match one.zip(other) {
            Some((one, other)) => Some(this.builder.multiply(one, other)),
            None => one.or(other),
        };
        let mut denominator = product(self, left.denominator, right.denominator);
        let one = left.numerator;
        let other = right.numerator;
        let left_error = left.cut.error();
        let right_error = right.cut.error();
        let (numerator, cut) = match operator {
            Operator::Add | Operator::Subtract => {
                let wide_one = self.times(one, right.denominator);
                let wide_other = self.times(other, left.denominator);
                let (first, second, scale) = self.align(wide_one, wide_other);
                let integer = if operator == Operator::Add {
                    self.builder.add(first, second)
                } else {
                    self.builder.subtract(first, second)
                };
                let cut = match (left.cut, right.cut) {
                    (Cut::None, Cut::None) => Cut::None,
                    (Cut::Quotient(places) | Cut::Sum(places), Cut::None) if other.scale <= places => Cut::Sum(places),
                    (Cut::None, Cut::Quotient(places) | Cut::Sum(places)) if one.scale <= places => Cut::Sum(places),
                    _ => Cut::Within(left_error + right_error),
                };
                (Number { integer, scale }, cut)
            }
            Operator::Divide => {
                let zero = self.builder.is_zero(other.integer);
                undefined = self.builder.or(undefined, zero);
                let unit = self.builder.integer(1);
                let divisor = self.builder.select(zero, unit, other.integer);
                denominator = product(self, denominator, Some(divisor));
                let cut = match left.cut {
                    Cut::None => Cut::Quotient(QUOTIENT_PLACES),
                    _ => Cut::Within(
                        left_error * 10f64.powi(other.scale) / self.least(divisor) + 10f64.powi(-QUOTIENT_PLACES),
                    ),
                };
                (Number { scale: one.scale - other.scale, ..one }, cut)
            }
            Operator::Multiply | Operator::Power => {
                let error = left_error * self.magnitude(&right)
                    + right_error * self.magnitude(&left)
                    + left_error * right_error;
                let cut = if denominator.is_some() { Cut::Within(error) } else { Cut::None };
                (
                    Number {
                        integer: self.builder.multiply(one.integer, other.integer),
                        scale: one.scale + other.scale,
                    },
                    cut,
                )
            }
        };
        Exact { numerator, denominator, undefined, cut }
    }

    /// Two integers that compare as two numeric expressions do.
    pub fn numeric_comparands(&mut self, left: &Expression, right: &Expression) -> (Value, Value) {
        let shapes = self.shape(left).zip(self.shape(right));
        if shapes.is_some_and(|(one, other)| !one.divides && !other.divides) {
            let left = self.exact(left).numerator;
            let right = self.exact(right).numerator;
            let (left, right, _) = self.align(left, right);
            return (left, right);
        }
        let zero = self.builder.integer(0);
        let generic = |this: &mut Self| {
            this.push(left);
            this.push(right);
            this.runtime(Runtime::PopCompare, &[])
        };
        if shapes.is_none() || !is_repeatable(left) || !is_repeatable(right) {
            return (generic(self), zero);
        }
        let one = self.exact(left);
        let other = self.exact(right);
        let difference = self.combine(Operator::Subtract, one, other);
        let numerator = difference.numerator.integer;
        let denominator = difference.denominator.unwrap_or(zero);
        let flipped = self.builder.compare(Predicate::Less, denominator, zero);
        let opposite = self.builder.negate(numerator);
        let signed = self.builder.select(flipped, opposite, numerator);
        let order = self.builder.variable(ir::Type::Integer(self.builder.bound(signed).union(ir::Bound::I32)), signed);
        let least_gap = 10f64.powi(-difference.numerator.scale) / self.greatest(denominator);
        let doubtful = match difference.cut {
            Cut::None => self.builder.truth(false),
            cut if cut.error() * 2.0 < least_gap => self.builder.is_zero(numerator),
            _ => self.builder.truth(true),
        };
        let doubtful = self.builder.or(doubtful, difference.undefined);
        self.rarely(doubtful, |this| {
            let decided = generic(this);
            this.builder.set(order, decided);
        });
        (self.builder.get(order), zero)
    }
}

fn bitwise(how: Bitwise) -> ir::Bitwise {
    match how {
        Bitwise::And => ir::Bitwise::And,
        Bitwise::Or => ir::Bitwise::Or,
        Bitwise::Xor => ir::Bitwise::Xor,
        Bitwise::ShiftLeft => ir::Bitwise::ShiftLeft,
        Bitwise::ShiftRight => ir::Bitwise::ShiftRight,
    }
}
