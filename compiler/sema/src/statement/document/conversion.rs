//! CONVERTING and INDICATING: the values of items that stand for JSON's `true`, `false` and `null`.

use ferrocob_syntax::ast;

use crate::context::{Checking, Context};
use crate::message::DocumentMessage;
use crate::model::{Condition, Expression, ItemId, Literal, Reference, Relation};
use crate::name::Symbol;
use crate::operand::OperandChecker;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Boolean,
    Null,
}

pub struct Conversion {
    pub item: ItemId,
    pub word: Word,
    /// What has the values: the item itself, or its indicator.
    pub holder: ItemId,
    /// The single values and ranges for `true` or `null`. Never empty.
    pub values: Vec<(Literal, Option<Literal>)>,
    pub otherwise: Option<Literal>,
}

pub fn conversion(checker: &mut OperandChecker, item: ItemId, written: &ast::Conversion) -> Option<Conversion> {
    let indicator = checker.optional(written.indicator.as_ref(), |checker, name| checker.resolve_item(name))?;
    let mut conversion = Conversion {
        item,
        word: if written.is_null { Word::Null } else { Word::Boolean },
        holder: indicator.unwrap_or(item),
        values: Vec::new(),
        otherwise: None,
    };
    for (index, value) in [Some(&written.when), written.otherwise.as_ref()].into_iter().flatten().enumerate() {
        let (values, when_false) = match value.as_name().and_then(|name| checker.peek(name)) {
            Some(Symbol::Condition(name)) if written.is_indicated || name.variable == item => {
                conversion.holder = name.variable;
                (name.values.clone(), name.when_false.clone())
            }
            _ => (vec![(checker.constant(value)?, None)], None),
        };
        if index == 0 {
            (conversion.values, conversion.otherwise) = (values, when_false);
        } else {
            conversion.otherwise = Some(values[0].0.clone());
        }
    }
    if checker.tables(conversion.holder).len() > checker.tables(item).len()
        || (written.is_indicated && conversion.holder == item)
    {
        return checker.fail(written.when.span, DocumentMessage::UnusableIndicator);
    }
    Some(conversion)
}

impl Conversion {
    /// The holder for an occurrence of the item.
    pub fn holder_of(&self, context: &Context, item: &Reference) -> Reference {
        let subscripts = item.subscripts[..context.tables(self.holder).len()].to_vec();
        Reference { item: self.holder, subscripts, ..item.clone() }
    }

    pub fn holds(&self, context: &Context, item: &Reference) -> Condition {
        let holder = self.holder_of(context, item);
        let is = |relation, value: &Literal| holder.is(relation, Expression::Literal(value.clone()));
        let test = |(low, high): &(Literal, Option<Literal>)| match high {
            Some(high) => Condition::And(vec![is(Relation::NotLess, low), is(Relation::NotGreater, high)]),
            None => is(Relation::Equal, low),
        };
        Condition::Or(self.values.iter().map(test).collect())
    }
}
