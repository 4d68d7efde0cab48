//! The top layer, which knows where a statement may send control.

use ferrocob_ir::{BlockId, FunctionId};
use ferrocob_sema::model::{Checks, Label, ProgramId, Range};

use crate::emitter::{Emitter, extends};
use crate::expression::Evaluator;
use crate::unit::Lowering;

pub struct Procedure<'l, 'u> {
    evaluator: Evaluator<'l, 'u>,
    /// The blocks around the current statement, each with where control goes on leaving it.
    pub labels: Vec<(Label, BlockId)>,
    pub region: RegionState,
}

extends!(Procedure, evaluator: Evaluator);

impl<'l, 'u> Procedure<'l, 'u> {
    /// Gives a declared function its body.
    pub fn define(lowering: &'l mut Lowering<'u>, id: ProgramId, function: FunctionId, body: impl FnOnce(&mut Self)) {
        let evaluator = Evaluator { emitter: Emitter::new(lowering, id, function), checks: Checks::default() };
        let mut procedure = Procedure { evaluator, labels: Vec::new(), region: RegionState::default() };
        body(&mut procedure);
        procedure.evaluator.emitter.finish();
    }
}

/// What the function for a region needs while it is built.
#[derive(Default)]
pub struct RegionState {
    pub number: usize,
    pub paragraphs: Vec<BlockId>,
    /// Where each stacked PERFORM of this region goes on.
    pub resumptions: Vec<BlockId>,
    /// The stacked PERFORMs of the program so far.
    pub sites: Vec<Site>,
}

/// A PERFORM of a stacked range.
#[derive(Clone, Copy)]
pub struct Site {
    pub region: usize,
    /// Counts from 1 in its region.
    pub resumption: usize,
    pub range: Range,
}
