//! What every check may see: the dialect, the unit that is being built, and where to report.

mod category;
mod configuration;
mod diagnostics;
mod directives;
mod elementary;
mod facts;
mod fold;
mod item;
mod state;
mod synthetic;

pub use configuration::{Alphabet, Configuration, rounding_mode};
pub use elementary::Elementary;
pub use facts::{Dynamic, Facts, Node, Shape, Within};
pub use fold::{computed, fold, known_integer, number};
pub use state::{Checking, Context};

pub use crate::options::Section;
pub(crate) use state::extends;
