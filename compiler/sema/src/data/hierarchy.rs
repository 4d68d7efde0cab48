//! From level numbers to trees of entries.

use std::rc::Rc;

use ferrocob_source::Warning;
use ferrocob_syntax::ast::{Clause, DataEntry};

use crate::checker::Checker;
use crate::message::DataMessage;

/// An entry, with those that belong to it: items, condition names, RENAMES, and the constants among them.
#[derive(Debug)]
pub struct Node {
    pub entry: DataEntry,
    pub children: Vec<Rc<Node>>,
}

impl Node {
    pub fn level(&self) -> u64 {
        self.entry.level.value
    }

    pub fn is_constant(&self) -> bool {
        is_constant(&self.entry)
    }

    /// Whether it takes storage of its own.
    pub fn is_item(&self) -> bool {
        !self.is_constant() && !matches!(self.level(), 66 | 88)
    }
}

fn is_constant(entry: &DataEntry) -> bool {
    let has_value = |clause: &Clause| matches!(clause, Clause::Constant(_) | Clause::ConstantFrom(_));
    entry.level.value == 78 || entry.clauses.list.iter().any(|clause| has_value(&clause.value))
}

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

impl Checker<'_> {
    pub fn hierarchy(&mut self, entries: Vec<DataEntry>) -> Vec<Rc<Node>> {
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
                    self.error(span, DataMessage::NoRecordBefore { level });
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
                    self.error(span, DataMessage::SubordinateOfLevel77);
                    0
                }
                2..=49 => {
                    let depth = forest.open.iter().take_while(|open| open.level() < level).count();
                    match forest.open.get(depth).map(Node::level) {
                        Some(66) => self.error(span, DataMessage::ItemAfterLevel66),
                        Some(sibling) if sibling != level => {
                            let message = DataMessage::UnmatchedLevel { level, sibling };
                            if self.dialect.relax_level_hierarchy {
                                self.warn(Warning::Others, span, message)
                            } else {
                                self.error(span, message)
                            }
                        }
                        _ => {}
                    }
                    depth
                }
                _ => {
                    self.error(span, DataMessage::InvalidLevel);
                    continue;
                }
            };
            forest.close_to(depth);
            forest.open.push(node);
        }
        forest.close_to(0);
        forest.roots
    }
}
