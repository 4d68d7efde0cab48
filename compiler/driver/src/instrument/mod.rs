//! `--coverage` and `-fprof`: statements that count are added to the checked program, so later stages know neither.

pub mod coverage;
mod gcov;
pub mod profile;

use std::hash::{DefaultHasher, Hash, Hasher};

use ferrocob_sema::model::{Action, Checks, Expression, Handlers, Origin, Service, Statement};
use ferrocob_source::Span;

pub use gcov::Version as GcovVersion;

fn service(service: Service, operands: Vec<Expression>, span: Span) -> Statement {
    let operands = operands.into_iter().map(Some).collect();
    let action = Action::Service { service, operands, exception: Handlers::default() };
    Statement { action, span, origin: Origin::Implicit, checks: Checks::default() }
}

/// A number that tells one table of counters from the others in a run.
fn stamp_of(identity: impl Hash) -> u32 {
    let mut hasher = DefaultHasher::new();
    identity.hash(&mut hasher);
    hasher.finish() as u32
}
