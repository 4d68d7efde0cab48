//! INITIALIZE.

use ferrocob_syntax::ast;

use crate::context::Checking;
use crate::emitter::Emitter;
use crate::model::{Action, Category, Initialize};

pub const EVERY_CATEGORY: &[Category] = &[
    Category::Group,
    Category::Alphabetic,
    Category::Alphanumeric,
    Category::AlphanumericEdited,
    Category::Boolean,
    Category::National,
    Category::NationalEdited,
    Category::Numeric,
    Category::NumericEdited,
    Category::Index,
    Category::DataPointer,
    Category::ProgramPointer,
];

fn category(written: ast::Category) -> Category {
    match written {
        ast::Category::Alphabetic => Category::Alphabetic,
        ast::Category::Alphanumeric => Category::Alphanumeric,
        ast::Category::AlphanumericEdited => Category::AlphanumericEdited,
        ast::Category::National => Category::National,
        ast::Category::NationalEdited => Category::NationalEdited,
        ast::Category::Numeric => Category::Numeric,
        ast::Category::NumericEdited => Category::NumericEdited,
        ast::Category::Pointer => Category::DataPointer,
        ast::Category::ProgramPointer => Category::ProgramPointer,
    }
}

pub fn initialize(emitter: &mut Emitter, statement: &ast::Initialize) -> Option<()> {
    let targets = emitter.each(&statement.targets, |emitter, written| emitter.target(written));
    let replacing = emitter
        .each(&statement.replacing, |emitter, (written, value)| Some((category(*written), emitter.value(value)?)))?;
    let to_value = match statement.to_value {
        Some(Some(written)) => vec![category(written)],
        Some(None) => EVERY_CATEGORY.to_vec(),
        None => Vec::new(),
    };
    let to_default = statement.to_default || (to_value.is_empty() && replacing.is_empty());
    for target in targets? {
        let to_value = to_value.clone();
        let replacing = replacing.clone();
        let with_filler = statement.with_filler;
        emitter.emit(Action::Initialize(Box::new(Initialize { target, with_filler, to_value, replacing, to_default })));
    }
    Some(())
}
