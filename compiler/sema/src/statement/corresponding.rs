//! The CORRESPONDING phrase of MOVE, ADD and SUBTRACT.

use ferrocob_source::Warning;
use ferrocob_syntax::ast;

use crate::checker::Checker;
use crate::message::MoveMessage;
use crate::model::{Category, Computation, Expression, ItemId, Operator, Receiver, Reference};

impl Checker<'_> {
    pub(super) fn move_corresponding(&mut self, source: &ast::Expression, targets: &[ast::Expression]) -> Option<()> {
        for pairs in self.each(targets, |this, target| this.corresponding(source, target))? {
            for (from, to) in pairs {
                self.checked_move(Expression::Data(from), vec![to]);
            }
        }
        Some(())
    }

    pub(super) fn corresponding_computations(
        &mut self,
        operator: Operator,
        source: &ast::Expression,
        receivers: &[ast::Receiver],
    ) -> Option<Vec<Computation>> {
        let mut computations = Vec::new();
        for receiver in receivers {
            let rounding = self.rounding(receiver.rounding);
            for (from, target) in self.corresponding(source, &receiver.target)? {
                if [&from, &target].iter().all(|side| self.category_of(side) == Category::Numeric) {
                    let receivers = vec![Receiver { target, rounding }];
                    computations.push(Computation {
                        value: Expression::Data(from),
                        combine: Some(operator),
                        receivers,
                    });
                }
            }
        }
        Some(computations)
    }

    fn corresponding(
        &mut self,
        source: &ast::Expression,
        target: &ast::Expression,
    ) -> Option<Vec<(Reference, Reference)>> {
        let [from, to] = [source, target].map(|written| match self.value(written)? {
            Expression::Data(group) if self.category_of(&group) == Category::Group => Some(group),
            _ => self.fail(written.span, MoveMessage::CorrespondingNotGroup),
        });
        let from = from?;
        let to = to?;
        let mut pairs = Vec::new();
        self.pair_children(from.item, to.item, &mut pairs);
        if pairs.is_empty() {
            self.warn(Warning::Corresponding, target.span, MoveMessage::NothingCorresponds);
        }
        let within = |group: &Reference, item| Reference { item, ..group.clone() };
        Some(pairs.into_iter().map(|(left, right)| (within(&from, left), within(&to, right))).collect())
    }

    fn pair_children(&self, from: ItemId, to: ItemId, pairs: &mut Vec<(ItemId, ItemId)>) {
        let eligible = |group: ItemId| {
            self.item(group).children.iter().filter_map(|&id| {
                let item = self.item(id);
                let is_data = item.category != Category::Index && !item.category.is_pointer();
                Some((id, item.name.as_deref().filter(|_| is_data && !item.redefines && item.occurs.is_none())?))
            })
        };
        for (left, name) in eligible(from) {
            for (right, _) in eligible(to).filter(|(_, other)| other.eq_ignore_ascii_case(name)) {
                if [left, right].iter().all(|&side| self.item(side).category == Category::Group) {
                    self.pair_children(left, right, pairs);
                } else {
                    pairs.push((left, right));
                }
            }
        }
    }
}
