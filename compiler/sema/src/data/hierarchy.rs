//! From level numbers to trees of entries.

use std::rc::Rc;

use ferrocob_source::Warning;
use ferrocob_syntax::ast::DataEntry;

use crate::context::{Context, Node};
use crate::message::DataMessage;

#[derive(Default)]
struct Forest {
    roots: Vec<Rc<Node>>,
    open: Vec<Node>,
    /// A constant goes just before the next item, so that it can measure all the items before it.
    constants: Vec<Rc<Node>>,
}

impl Forest {
    fn siblings(&mut self) -> &mut Vec<Rc<Node>> {
        self.open.last_mut().map_or(&mut self.roots, |parent| &mut parent.children)
    }

    fn close_to(&mut self, depth: usize) {
        while self.open.len() > depth {
            let node = self.open.pop().map(Rc::new);
            self.siblings().extend(node);
        }
        let constants = std::mem::take(&mut self.constants);
        self.siblings().extend(constants);
    }
}

pub fn hierarchy(context: &Context, entries: Vec<DataEntry>) -> Vec<Rc<Node>> {
    let mut forest = Forest::default();
    for entry in entries {
        let level = entry.level.value;
        let span = entry.level.span;
        let node = Node { entry, children: Vec::new() };
        let depth = match level {
            _ if node.is_constant() => {
                forest.constants.push(Rc::new(node));
                continue;
            }
            1 | 77 => 0,
            2..=49 | 66 | 88 if forest.open.is_empty() => {
                context.error(span, DataMessage::NoRecordBefore { level });
                if level > 49 {
                    continue;
                }
                0
            }
            88 => {
                forest.close_to(forest.open.len());
                forest.siblings().push(Rc::new(node));
                continue;
            }
            66 => 1,
            2..=49 if forest.open[0].level() == 77 => {
                context.error(span, DataMessage::SubordinateOfLevel77);
                0
            }
            2..=49 => {
                let depth = forest.open.iter().take_while(|open| open.level() < level).count();
                match forest.open.get(depth).map(Node::level) {
                    Some(66) => context.error(span, DataMessage::ItemAfterLevel66),
                    Some(sibling) if sibling != level => {
                        let message = DataMessage::UnmatchedLevel { level, sibling };
                        if context.dialect.relax_level_hierarchy {
                            context.warn(Warning::Others, span, message)
                        } else {
                            context.error(span, message)
                        }
                    }
                    _ => {}
                }
                depth
            }
            _ => {
                context.error(span, DataMessage::InvalidLevel);
                continue;
            }
        };
        forest.close_to(depth);
        forest.open.push(node);
    }
    forest.close_to(0);
    forest.roots
}
