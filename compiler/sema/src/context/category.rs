//! What kind of value an expression has.

use ferrocob_values::Format;
use ferrocob_values::intrinsic::Returns;

use super::state::Context;
use crate::model::{Any, Category, Expression, Function, FunctionArgument, Literal, Reference};

impl Category {
    pub fn is_number(self) -> bool {
        matches!(self, Category::Numeric | Category::Index)
    }

    pub fn is_pointer(self) -> bool {
        matches!(self, Category::DataPointer | Category::ProgramPointer)
    }

    /// With its article, for messages.
    pub fn description(self) -> &'static str {
        match self {
            Category::Group => "a group",
            Category::Alphabetic => "an alphabetic item",
            Category::Alphanumeric => "an alphanumeric item",
            Category::AlphanumericEdited => "an alphanumeric-edited item",
            Category::Boolean => "a boolean item",
            Category::National => "a national item",
            Category::NationalEdited => "a national-edited item",
            Category::Numeric => "a numeric item",
            Category::NumericEdited => "a numeric-edited item",
            Category::Index => "an index",
            Category::DataPointer => "a pointer",
            Category::ProgramPointer => "a program pointer",
        }
    }
}

impl Context<'_> {
    /// `None` where only the run can tell: the result of a function that has no prototype.
    pub fn category(&self, expression: &Expression) -> Option<Category> {
        Some(match expression {
            Expression::Data(reference) => self.category_of(reference),
            Expression::Literal(Literal::Text(_) | Literal::Repeated(_)) => Category::Alphanumeric,
            Expression::Literal(Literal::National(_)) => Category::National,
            Expression::Literal(Literal::Null) | Expression::Address(_) | Expression::FileControl { .. } => {
                Category::DataPointer
            }
            Expression::ProgramAddress(_) => Category::ProgramPointer,
            Expression::Function(call) if matches!(call.function, Function::Intrinsic(function, _) if function.signature().returns == Returns::National) => {
                Category::National
            }
            Expression::Function(call) if call.modification.is_some() => Category::Alphanumeric,
            Expression::Function(call) => match &call.function {
                Function::User { result, .. } => self.item((*result)?).category,
                Function::Intrinsic(function, arguments) => match (function.signature().returns, arguments.first()) {
                    (Returns::Text | Returns::Utf8, _) => Category::Alphanumeric,
                    (Returns::Argument, Some(FunctionArgument::One(first))) => self.category(first)?,
                    (Returns::Argument, Some(FunctionArgument::All { item, .. })) => self.item(*item).category,
                    _ => Category::Numeric,
                },
            },
            _ => Category::Numeric,
        })
    }

    pub fn category_of(&self, reference: &Reference) -> Category {
        let item = self.item(reference.item);
        match item.category {
            _ if reference.modification.is_some() && item.format.is_national() => Category::National,
            _ if reference.modification.is_some() => Category::Alphanumeric,
            _ if item.any == Some(Any::Numeric) => Category::Numeric,
            category => category,
        }
    }

    pub fn is_pointer(&self, expression: &Expression) -> bool {
        self.category(expression).is_some_and(Category::is_pointer)
    }

    /// Whether a number's description gives it decimal places.
    pub fn has_fraction(&self, expression: &Expression) -> bool {
        match expression {
            Expression::Literal(Literal::Number { value, .. }) => value.scale() > 0,
            Expression::Data(reference) if reference.modification.is_none() => {
                matches!(self.item(reference.item).format, Format::Numeric(numeric) | Format::NationalNumeric(numeric) if numeric.scale > 0)
            }
            _ => false,
        }
    }

    /// An operand as messages name it.
    pub fn describe(&self, expression: &Expression) -> String {
        match expression {
            Expression::Data(reference) => self.name_of(reference.item),
            Expression::Literal(_) => "this literal".to_owned(),
            Expression::Function(_) => "the result of this function".to_owned(),
            _ => "this value".to_owned(),
        }
    }
}
