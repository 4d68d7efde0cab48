//! The text of `--emit=ir`.

use std::fmt::{self, Display, Formatter};

use ferrocob_values::format::{ByteOrder, Encoding};

use crate::{
    Access, Base, BlockId, Bound, Callee, Cell, Exit, Function, Module, Operation, Place, Symbol, Type, Value,
    reverse_postorder,
};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (id, storage) in self.storages.iter() {
            writeln!(f, "storage {}.{}: {} bytes", storage.name, id.into_raw(), storage.length)?;
        }
        for (id, constant) in self.constants.iter() {
            write!(f, "constant{} = \"{}\"", id.into_raw(), constant.bytes.escape_ascii())?;
            constant.addresses.iter().try_for_each(|(offset, to)| write!(f, ", at {offset} {}", symbol(self, to)))?;
            writeln!(f)?;
        }
        self.functions.values().try_for_each(|function| Printer { module: self, function }.function(f))
    }
}

fn symbol(module: &Module, symbol: &Symbol) -> String {
    match symbol {
        Symbol::Constant(constant) => format!("&constant{}", constant.into_raw()),
        Symbol::Function(function) => format!("&{}", module.functions[*function].name),
        Symbol::External(name) => format!("&{name}"),
    }
}

struct Printer<'a> {
    module: &'a Module,
    function: &'a Function,
}

impl Printer<'_> {
    fn function(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Function { name, linkage, parameters, result, .. } = self.function;
        writeln!(f, "\n{linkage:?} function {name}{parameters:?} -> {result:?}")?;
        for id in reverse_postorder(self.function) {
            let block = &self.function.blocks[id];
            writeln!(f, "{}:{}", label(id), if block.cold { " cold" } else { "" })?;
            for &value in &block.instructions {
                let instruction = &self.function.instructions[value];
                let text = self.operation(&instruction.operation);
                match instruction.ty {
                    _ if instruction.operation.is_constant() => {}
                    Type::Nothing => writeln!(f, "    {text}")?,
                    Type::Integer(bound) => writeln!(f, "    {} = {text}  ; {bound}", self.value(value))?,
                    _ => writeln!(f, "    {} = {text}", self.value(value))?,
                }
            }
            writeln!(f, "    {}", self.exit(&block.exit))?;
        }
        Ok(())
    }

    fn exit(&self, exit: &Exit) -> String {
        match *exit {
            Exit::Jump(target) => format!("jump {}", label(target)),
            Exit::Branch { condition, then, otherwise } => {
                format!("branch {}, {}, {}", self.value(condition), label(then), label(otherwise))
            }
            Exit::Switch { selector, ref cases, otherwise } => {
                let cases: String =
                    cases.iter().map(|&(case, target)| format!(", {case}: {}", label(target))).collect();
                format!("switch {}{cases}, else {}", self.value(selector), label(otherwise))
            }
            Exit::Return(value) => value.map_or("return".to_owned(), |value| format!("return {}", self.value(value))),
            Exit::Unreachable => "unreachable".to_owned(),
        }
    }

    fn value(&self, value: Value) -> String {
        let operation = &self.function.instructions[value].operation;
        if operation.is_constant() { self.operation(operation) } else { format!("v{}", value.into_raw()) }
    }

    fn place(&self, place: Place) -> String {
        let base = match place.base {
            Base::Storage(storage) => format!("{}.{}", self.module.storages[storage].name, storage.into_raw()),
            Base::Constant(constant) => format!("constant{}", constant.into_raw()),
            Base::Slot(slot) => format!("slot{}", slot.into_raw()),
            Base::Pointer(pointer) => self.value(pointer),
        };
        let offset = if place.offset == 0 { String::new() } else { format!("{:+}", place.offset) };
        let index = place.index.map_or(String::new(), |index| format!("+{}", self.value(index)));
        format!("[{base}{offset}{index}]")
    }

    fn operation(&self, operation: &Operation) -> String {
        use Operation::*;
        let (v, p) = (|value| self.value(value), |place| self.place(place));
        match *operation {
            Integer(value) => value.to_string(),
            Big(ref value) => value.to_string(),
            Truth(truth) => truth.to_string(),
            Null => "null".to_owned(),
            Symbol(ref target) => symbol(self.module, target),
            Parameter(index) => format!("parameter {index}"),
            Get(variable) => format!("get variable{}", variable.into_raw()),
            Set(variable, a) => format!("set variable{}, {}", variable.into_raw(), v(a)),
            Add(a, b) => format!("add {}, {}", v(a), v(b)),
            Subtract(a, b) => format!("subtract {}, {}", v(a), v(b)),
            Multiply(a, b) => format!("multiply {}, {}", v(a), v(b)),
            Quotient(a, b) => format!("quotient {}, {}", v(a), v(b)),
            Remainder { dividend, divisor, .. } => format!("remainder {}, {}", v(dividend), v(divisor)),
            Reduce(a, modulus) => format!("reduce {}, {modulus}", v(a)),
            Absolute(a) => format!("absolute {}", v(a)),
            Wrap { value, length, signed } => format!("wrap {} to {}", v(value), Cell::integer(length, signed)),
            Assume(a, _) => format!("assume {}", v(a)),
            Bitwise(how, a, b) => format!("bitwise {how:?} {}, {}", v(a), v(b)),
            Compare(predicate, a, b) => format!("compare {predicate:?} {}, {}", v(a), v(b)),
            TrailingZeros(a) => format!("trailing zeros of {}", v(a)),
            Not(a) => format!("not {}", v(a)),
            And(a, b) => format!("and {}, {}", v(a), v(b)),
            Or(a, b) => format!("or {}, {}", v(a), v(b)),
            Select(a, b, c) => format!("select {}, {}, {}", v(a), v(b), v(c)),
            PointerToInteger(a) => format!("integer of {}", v(a)),
            IntegerToPointer(a) => format!("pointer of {}", v(a)),
            Load(place, cell) => format!("load {cell} {}", p(place)),
            Store(place, cell, a) => format!("store {cell} {}, {}", p(place), v(a)),
            Edit(place, edited, a) => format!("edit \"{}\" {}, {}", edited.mask.escape_ascii(), p(place), v(a)),
            Copy { target, source, length } => format!("copy {}, {}, {}", p(target), p(source), v(length)),
            Fill { target, byte, length } => format!("fill {}, {}, {}", p(target), v(byte), v(length)),
            Equal(a, b, length) => format!("equal {}, {}, {length}", p(a), p(b)),
            Order(a, b, length) => format!("order {}, {}, {length}", p(a), p(b)),
            IsValid { place, numeric, length, .. } => format!("valid {} {}", Cell::Number(numeric, length), p(place)),
            AllWithin(place, length, low, high) => format!("all {}, {length} within {low}..={high}", p(place)),
            Address(place, Access::Read(length)) => format!("address {} to read {}", p(place), v(length)),
            Address(place, Access::Write(length)) => format!("address {} to write {}", p(place), v(length)),
            Address(place, Access::Escape) => format!("address {}", p(place)),
            Prefetch(place) => format!("prefetch {}", p(place)),
            Updated(place, length) => format!("updated {}, {length}", p(place)),
            Fence(a) => format!("fence {}", v(a)),
            Describe(ref fields) => {
                let fields = fields.iter().map(|f| format!(" {{{}, {}, {}}}", v(f.length), v(f.data), v(f.attribute)));
                format!("describe{}", fields.collect::<String>())
            }
            Call { ref callee, ref arguments, .. } => {
                let name = match *callee {
                    Callee::Runtime(runtime) => runtime.signature().symbol.to_owned(),
                    Callee::Function(function) => self.module.functions[function].name.clone(),
                    Callee::Address(address) => v(address),
                };
                format!(
                    "call {name}({})",
                    arguments.iter().map(|argument| v(argument.0)).collect::<Vec<_>>().join(", ")
                )
            }
            Thread => "thread".to_owned(),
            InstanceLength(instance) => format!("length of instance {}", self.module.instances[instance].name),
            EnterInstance(a) => format!("enter instance {}", v(a)),
            InstanceAddress => "instance".to_owned(),
        }
    }
}

fn label(block: BlockId) -> String {
    format!("block{}", block.into_raw())
}

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Range(least, greatest) => write!(f, "{least}..={greatest}"),
            Bound::Bits(bits) => write!(f, "{bits} bits"),
        }
    }
}

impl Display for Cell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let &Cell::Number(numeric, length) = self else {
            return f.write_str(match self {
                Cell::Pointer => "pointer",
                Cell::Single => "single",
                Cell::Double => "double",
                _ => "native",
            });
        };
        let (sign, digits) = (if numeric.signed { 's' } else { 'u' }, numeric.digits);
        match numeric.encoding {
            Encoding::Zoned { sign: position, .. } if numeric.signed => write!(f, "zoned.s{digits}.{position:?}"),
            Encoding::Zoned { .. } => write!(f, "zoned.u{digits}"),
            Encoding::Packed => write!(f, "packed.{sign}{digits}"),
            Encoding::UnsignedPacked => write!(f, "nibbles.{digits}"),
            Encoding::Binary { order: ByteOrder::Big, .. } => write!(f, "big.{sign}{}", length * 8),
            Encoding::Binary { .. } => write!(f, "{sign}{}", length * 8),
        }
    }
}
