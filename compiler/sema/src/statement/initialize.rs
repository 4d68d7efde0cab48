//! INITIALIZE.

use ferrocob_syntax::ast;

use crate::checker::Checker;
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

impl Checker<'_> {
    pub(super) fn initialize(&mut self, statement: &ast::Initialize) -> Option<()> {
        let targets = self.each(&statement.targets, Self::target);
        let replacing =
            self.each(&statement.replacing, |this, (written, value)| Some((category(*written), this.value(value)?)))?;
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
            self.emit(Action::Initialize(Box::new(Initialize {
                target,
                with_filler,
                to_value,
                replacing,
                to_default,
            })));
        }
        Some(())
    }
}
