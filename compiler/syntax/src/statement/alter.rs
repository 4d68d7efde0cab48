//! ALTER.

use ferrocob_source::Feature;

use crate::ast::StatementKind;
use crate::expression::procedure_name;
use crate::parser::{Rule, seq, words};

pub(super) fn alter() -> Rule<StatementKind> {
    let change = seq((procedure_name(), words("TO") >> (words("PROCEED TO").or_default() >> procedure_name())));
    change.some().feature(Feature::AlterStatement).map(StatementKind::Alter)
}
