//! MOVE.

use ferrocob_ir::{Base, Bound, Cell, Operation, Place, Predicate, Runtime, Value};
use ferrocob_sema::model::{Expression, Literal, Reference};
use ferrocob_values::decimal::POWERS_OF_TEN;
use ferrocob_values::format::{Encoding, Float, Numeric};
use ferrocob_values::{Field, Format, Rounding, junk, moves, numeric};

use crate::arithmetic::{Exact, Number, SizeErrors};
use crate::operand::{Form, Operand};
use crate::procedure::Procedure;

/// A literal is moved to an item of up to this length at compile time.
pub const LONGEST_IMAGE: usize = 256;

fn takes_number(format: Format) -> bool {
    format.is_numeric() || matches!(format, Format::NumericEdited(_))
}

impl Procedure<'_, '_> {
    pub(super) fn move_statement(&mut self, source: &Expression, targets: &[Reference]) {
        let is_numeric_item =
            |target: &Reference| target.modification.is_none() && takes_number(self.unit.items[target.item].format);
        let is_computed = !matches!(source, Expression::Data(_) | Expression::Literal(_));
        if !is_computed || !targets.iter().all(is_numeric_item) {
            return self.move_fields(source, targets);
        }
        let store = |this: &mut Self, exact: Exact| {
            for target in targets {
                let target = this.locate(target);
                this.store_number(exact.numerator, &target);
            }
        };
        self.evaluate(source, |shape| !shape.divides, store, |this| this.move_fields(source, targets));
    }

    fn move_fields(&mut self, source: &Expression, targets: &[Reference]) {
        let operand = if targets.len() == 1 { self.borrowed(source) } else { self.operand(source) };
        if let Expression::Data(reference) = source
            && targets
                .iter()
                .any(|target| self.unit.items[target.item].format.is_numeric() && target.modification.is_none())
        {
            self.check_numeric(reference.item, &operand);
        }
        // The subscripts of a receiver are evaluated just before its own store, so `MOVE 1 TO I T (I)` sees the new I.
        for target in targets {
            let target = self.locate_target(target);
            match source {
                Expression::Literal(Literal::Null) if !target.format().is_some_and(takes_number) => {
                    self.builder.fill(target.place, 0, target.length)
                }
                _ => self.move_operand(&operand, &target),
            }
        }
    }

    pub fn move_operand(&mut self, source: &Operand, target: &Operand) {
        let inline = source.format().zip(target.format()).filter(|_| !self.is_generic());
        if inline.and_then(|(from, to)| self.move_inline(source, from, target, to)).is_none() {
            self.move_generically(source, target);
        }
    }

    fn move_generically(&mut self, source: &Operand, target: &Operand) {
        let from = self.describe(&[*source]);
        let copies_bytes = match (source.format(), target.format()) {
            (None | Some(Format::Group | Format::Repeated), _) => true,
            (Some(Format::Numeric(from)), Some(to)) if junk::is_carried(from, to) => true,
            (from, to) => from == to,
        };
        if copies_bytes {
            let to = self.describe_target(target);
            self.runtime(Runtime::Move, &[from, to]);
        } else {
            self.update(target, |this, to| this.runtime(Runtime::Move, &[from, to]));
        }
    }

    /// `None` if this is a move for the runtime.
    fn move_inline(
        &mut self,
        source: &Operand,
        from: Format<'static>,
        target: &Operand,
        to: Format<'static>,
    ) -> Option<()> {
        let target_length = self.builder.size_of(target.length);
        let constant = self.constant_bytes(source);
        if let (Some(bytes), Some(length @ ..=LONGEST_IMAGE)) = (&constant, target_length) {
            let mut image = vec![0; length];
            moves::move_field(Field::new(from, bytes), to, &mut image, self.program.symbols.decimal_point);
            self.store_image(target, image);
            return Some(());
        }
        let to_text = matches!(to, Format::Group | Format::Alphanumeric { .. });
        match (from, to) {
            (Format::Repeated, _) => {
                let [byte] = constant.filter(|_| to_text)?[..] else { return None };
                self.builder.fill(target.place, byte, target.length);
            }
            (Format::Numeric(_), _) if constant.is_some() && to_text => {
                let digits = moves::with_text(Field::new(from, &constant?), <[u8]>::to_vec);
                let digits = self.constant_operand(Format::TEXT, digits);
                self.move_text(&digits, target);
            }
            (Format::Group, _) | (_, Format::Group) => self.move_text(source, target),
            _ if from == to && from.is_numeric() && self.builder.size_of(source.length) == target_length => {
                self.builder.copy(target.place, source.place, target.length);
            }
            _ if to_text && source.is_plain_text() => self.move_text(source, target),
            (Format::Numeric(numeric), _) if to_text => self.move_digits(source, numeric, target)?,
            (Format::Float(Float::Single | Float::Double), Format::Numeric(_) | Format::NumericEdited(_))
            | (Format::Numeric(_), Format::Float(Float::Single | Float::Double)) => {
                self.push_operand(source);
                self.store_top(target, Rounding::Truncation, SizeErrors::IGNORED);
            }
            (Format::Numeric(numeric), _) if junk::is_carried(numeric, to) => {
                self.inline_receiver(Some(to))?;
                let number = self.load(source)?;
                let holds_junk = self.holds_junk(source, numeric)?;
                self.rarely_else(
                    holds_junk,
                    |this| this.carry_junk(source, target),
                    |this| this.store_number(number, target),
                );
            }
            (Format::Numeric(_) | Format::Pointer, _) => {
                self.inline_receiver(Some(to))?;
                let number = self.load(source)?;
                self.store_number(number, target);
            }
            (Format::Alphanumeric { .. }, _) => {
                self.inline_receiver(Some(to))?;
                let Some(length @ 1..=18) = self.builder.size_of(source.length) else {
                    let arguments = [self.read(source), source.length];
                    let integer = self.runtime(Runtime::Digits, &arguments);
                    let digits = self.builder.compare_with(Predicate::NotLess, integer, 0);
                    let as_number = |this: &mut Self| {
                        let integer = this.builder.assume(integer, Bound::Range(0, POWERS_OF_TEN[18] - 1));
                        this.store_number(Number::whole(integer), target);
                    };
                    self.either(digits, as_number, |this| this.move_generically(source, target));
                    return Some(());
                };
                let digits = self.builder.emit(Operation::AllWithin(source.place, length, b'0', b'9'));
                let as_number = |this: &mut Self| {
                    let integer =
                        this.builder.load(source.place, Cell::Number(Numeric::zoned(length as u16, 0, false), length));
                    this.store_number(Number::whole(integer), target);
                };
                self.either(digits, as_number, |this| this.move_generically(source, target));
            }
            _ => return None,
        }
        Some(())
    }

    /// As [`junk::holds_junk`].
    fn holds_junk(&mut self, source: &Operand, numeric: Numeric) -> Option<Value> {
        if let Encoding::Binary { .. } = numeric.encoding {
            return Some(self.builder.truth(false));
        }
        let length = self.builder.size_of(source.length)?;
        let is_valid = self.builder.emit(Operation::IsValid { place: source.place, numeric, length, host_sign: true });
        Some(self.builder.not(is_valid))
    }

    /// The runtime writes to the stack, since an item whose address it had could not be promoted.
    fn carry_junk(&mut self, source: &Operand, target: &Operand) {
        let length = self.builder.size_of(target.length).expect("a numeric item has one length");
        let place = self.builder.slot(length);
        self.move_generically(source, &Operand { place, ..*target });
        self.builder.copy(target.place, place, target.length);
    }

    /// Stores bytes that are known now. A valid number is stored as one, which lets the item live in a register.
    fn store_image(&mut self, target: &Operand, image: Vec<u8>) {
        if let Some(Format::Numeric(format)) = target.format()
            && let Some(value) = numeric::decode(format, &image).small_coefficient()
        {
            let mut again = vec![0; image.len()];
            numeric::encode(format, value, &mut again);
            if again == image {
                return self.builder.store_constant(target.place, Cell::Number(format, image.len()), value);
            }
        }
        self.store_bytes(target.place, &image);
    }

    pub fn store_bytes(&mut self, place: Place, bytes: &[u8]) {
        let length = self.builder.size(bytes.len());
        match bytes {
            [first, rest @ ..] if rest.iter().all(|byte| byte == first) => self.builder.fill(place, *first, length),
            _ => {
                let source = Place::at(Base::Constant(self.lowering.bytes(bytes)));
                self.builder.copy(place, source, length);
            }
        }
    }

    /// Moves the digits of a number that are not its bytes.
    fn move_digits(&mut self, source: &Operand, numeric: Numeric, target: &Operand) -> Option<()> {
        let digits = numeric.digits + numeric.scale.min(0).unsigned_abs();
        let number = self.load(source)?;
        // Junk in a decimal item goes to text as it is, which only the runtime does.
        let holds_junk = self.holds_junk(source, numeric)?;
        self.rarely_else(
            holds_junk,
            |this| this.move_generically(source, target),
            |this| {
                let place = this.builder.slot(digits.into());
                let length = this.builder.size(digits.into());
                let zoned = Numeric::zoned(digits, numeric.scale.max(0), false);
                this.store_number(number, &Operand { place, length, form: Form::Known(Format::Numeric(zoned)) });
                this.move_text(&Operand::text(place, length), target);
            },
        );
        Some(())
    }

    /// Copies as much as fits, and pads with spaces.
    pub fn move_text(&mut self, source: &Operand, target: &Operand) {
        let justified = target.format().is_some_and(Format::is_justified);
        let lengths = self.builder.size_of(source.length).zip(self.builder.size_of(target.length));
        let bases = [source.place.base, target.place.base];
        let may_overlap =
            bases[0] == bases[1] || bases.iter().all(|base| matches!(base, ferrocob_ir::Base::Pointer(_)));
        let bytewise = self.program.rules.bytewise_move && may_overlap;
        if lengths.is_none() && !bytewise {
            let arguments =
                [self.read(source), source.length, self.write(target), target.length, self.builder.integer(justified)];
            self.runtime(Runtime::MoveText, &arguments);
            return;
        }
        let common = self.builder.minimum(source.length, target.length);
        let skipped = self.builder.subtract(source.length, common);
        let spare = self.builder.subtract(target.length, common);
        let (from, to, padding) = match justified {
            true => {
                (self.builder.advance(source.place, skipped), self.builder.advance(target.place, spare), target.place)
            }
            false => (source.place, target.place, self.builder.advance(target.place, common)),
        };
        if bytewise {
            let one = self.builder.address(from, ferrocob_ir::Access::Read(common));
            let other = self.builder.address(to, ferrocob_ir::Access::Write(common));
            let ahead = self.builder.compare(Predicate::Less, one, other);
            let spread = |this: &mut Self| {
                this.repeat(common, |this, at| {
                    let from = this.builder.advance(from, at);
                    let to = this.builder.advance(to, at);
                    let one = this.builder.integer(1);
                    this.builder.copy(to, from, one);
                });
            };
            self.either(ahead, spread, |this| this.builder.copy(to, from, common));
        } else {
            self.builder.copy(to, from, common);
        }
        self.builder.fill(padding, b' ', spare);
    }
}
