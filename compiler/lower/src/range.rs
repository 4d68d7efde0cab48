//! The functions for regions, the drivers for performed ranges, and the dispatcher. See [`crate::region`].
//!
//! Each of them returns [`COMPLETED`], [`LEAVING`], or from a region a *label* above zero: the head of a region, or a
//! stacked PERFORM.

use std::rc::Rc;

use ferrocob_ir::{BlockId, Bound, Callee, Cell, Exit, FunctionId, Operation, Passed, Predicate, Runtime, Type, Value};
use ferrocob_sema::model::{ParagraphId, ProgramId, Range};

use crate::Trace;
use crate::procedure::Procedure;
use crate::region::{Course, Regions};
use crate::unit::Lowering;

/// Control has passed the end of the region or range.
const COMPLETED: i64 = 0;
/// The program is returning to its caller.
const LEAVING: i64 = -1;
/// A range that can reach more regions than this shares the dispatcher, so that code stays linear in size.
const MOST_REGIONS_IN_A_DRIVER: usize = 100;

/// What the function for a region needs while it is built.
#[derive(Default)]
pub struct RegionState {
    number: usize,
    paragraphs: Vec<BlockId>,
    /// Where each stacked PERFORM of this region goes on.
    resumptions: Vec<BlockId>,
    /// The stacked PERFORMs of the program so far.
    sites: Vec<Site>,
}

/// A PERFORM of a stacked range.
#[derive(Clone, Copy)]
struct Site {
    region: usize,
    /// Counts from 1 in its region.
    resumption: usize,
    range: Range,
}

fn region_label(region: usize) -> i64 {
    region as i64 + 1
}

fn site_label(regions: &Regions, site: usize) -> i64 {
    region_label(regions.regions.len() + 2 * site)
}

impl Lowering<'_> {
    fn procedure_name(&self, id: ProgramId, paragraph: usize) -> String {
        let program = &self.unit.programs[id];
        let paragraph = &program.paragraphs[paragraph];
        let name = paragraph.name.as_ref().or(paragraph.section.as_ref());
        name.cloned().unwrap_or_else(|| format!("{}.start", program.name))
    }

    pub fn declare_regions(&mut self, id: ProgramId) {
        let regions = Rc::clone(&self.programs[id].regions);
        for region in &regions.regions {
            let is_busy = |&at: &usize| !self.unit.programs[id].paragraphs[at].statements.is_empty();
            let head = region.paragraphs.clone().find(is_busy).unwrap_or(region.paragraphs.start);
            let (name, span) = (self.procedure_name(id, head), self.unit.programs[id].paragraphs[head].span);
            let function =
                self.internal(id, name, span, Vec::from_iter(region.suspends.then_some(Passed::I32)), Passed::I32);
            self.programs[id].region_functions.push(function);
        }
        let needed =
            regions.regions.iter().any(|region| region.suspends) || regions.regions.len() > MOST_REGIONS_IN_A_DRIVER;
        let (name, span) = (format!("{}.dispatch", self.unit.programs[id].name), self.unit.programs[id].span);
        self.programs[id].dispatcher = needed.then(|| self.internal(id, name, span, vec![Passed::I32; 2], Passed::I32));
    }

    pub fn lower_regions(&mut self, id: ProgramId) {
        let mut sites = Vec::new();
        for (number, function) in self.programs[id].region_functions.clone().into_iter().enumerate() {
            self.define(id, function, |p| {
                p.region = RegionState { number, sites: std::mem::take(&mut sites), ..RegionState::default() };
                p.lower_region();
                sites = std::mem::take(&mut p.region.sites);
            });
        }
        if let Some(dispatcher) = self.programs[id].dispatcher {
            self.define(id, dispatcher, |p| p.lower_dispatcher(&sites));
        }
    }

    /// The function that performs a range with a native call.
    pub fn range_function(&mut self, id: ProgramId, range: Range) -> FunctionId {
        let state = &self.programs[id];
        if let Some(&function) = state.range_functions.get(&range) {
            return function;
        }
        let regions = Rc::clone(&state.regions);
        let course = regions.course(range);
        let suspends = course.reached.iter().any(|&region| regions.regions[region].suspends);
        let is_one_region = course.reached.len() == 1 && course.end.is_none_or(|end| end == course.start);
        if is_one_region && !suspends {
            return state.region_functions[course.start];
        }
        let dispatcher = state
            .dispatcher
            .filter(|_| suspends || (course.end.is_some() && course.reached.len() > MOST_REGIONS_IN_A_DRIVER));
        let head = range.first.0 as usize;
        let name = format!("{}.thru", self.procedure_name(id, head));
        let function = self.internal(id, name, self.unit.programs[id].paragraphs[head].span, Vec::new(), Passed::I32);
        self.programs[id].range_functions.insert(range, function);
        self.define(id, function, |p| match dispatcher {
            Some(dispatcher) => {
                let start = p.b.integer(region_label(course.start));
                let end = p.b.integer(course.end.map_or(-1, |end| end as i64));
                let result = p.call_internal(dispatcher, &[start, end]);
                p.b.exit(Exit::Return(Some(result)));
            }
            None => p.lower_driver(&regions, course),
        });
        function
    }
}

impl Procedure<'_, '_> {
    fn regions(&self) -> Rc<Regions> {
        Rc::clone(&self.l.programs[self.id].regions)
    }

    pub fn call_internal(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let declared = &self.l.module.functions[function];
        let arguments = arguments.iter().copied().zip(declared.parameters.iter().copied()).collect();
        self.b.emit(Operation::Call { callee: Callee::Function(function), arguments, result: declared.result })
    }

    fn return_code(&mut self, code: i64) {
        let code = self.b.integer(code);
        self.b.exit(Exit::Return(Some(code)));
    }

    pub fn leave_program(&mut self) {
        self.return_code(LEAVING);
    }

    /// Whether control may come back into this function by its entry, with no value left from before.
    pub fn may_resume(&self) -> bool {
        self.regions().regions[self.region.number].suspends
    }

    fn lower_region(&mut self) {
        let paragraphs = self.regions().regions[self.region.number].paragraphs.clone();
        self.region.paragraphs = paragraphs.clone().map(|_| self.b.block()).collect();
        let (choice, head) = (self.b.block(), self.region.paragraphs[0]);
        self.b.jump(choice);
        for (at, paragraph) in self.program.paragraphs[paragraphs].iter().enumerate() {
            self.b.enter(self.region.paragraphs[at]);
            self.paragraph = Some(paragraph);
            self.move_to(paragraph.span, None);
            if self.l.options.trace >= Trace::Procedures && (paragraph.name.is_some() || paragraph.section.is_some()) {
                self.runtime(Runtime::Trace, &[]);
            }
            self.statements(&paragraph.statements);
        }
        self.return_code(COMPLETED);
        self.b.switch_to(choice);
        self.b.position = self.b.function.position;
        if self.region.resumptions.is_empty() {
            return self.b.jump(head);
        }
        let selector = self.b.emit(Operation::Parameter(0));
        self.b.exit(Exit::Switch {
            selector,
            cases: (1..).zip(self.region.resumptions.iter().copied()).collect(),
            otherwise: head,
        });
    }

    pub fn go_to(&mut self, target: ParagraphId) {
        let regions = self.regions();
        let region = regions.region_of(target);
        if region != self.region.number {
            return self.return_code(region_label(region));
        }
        self.b.jump(self.region.paragraphs[target.0 as usize - regions.regions[region].paragraphs.start]);
    }

    /// The PERFORM statement.
    pub fn perform(&mut self, range: Range) {
        let regions = self.regions();
        if !regions.course(range).stacked {
            return self.perform_natively(self.id, range);
        }
        let resumption = self.b.block();
        self.region.resumptions.push(resumption);
        self.return_code(site_label(&regions, self.region.sites.len()));
        self.region.sites.push(Site { region: self.region.number, resumption: self.region.resumptions.len(), range });
        self.b.switch_to(resumption);
    }

    /// Performs a range of this program or of one that contains it, in the middle of a statement.
    pub fn perform_natively(&mut self, program: ProgramId, range: Range) {
        let function = self.l.range_function(program, range);
        let result = self.call_internal(function, &[]);
        if self.l.programs[program].regions.course(range).leaves {
            let leaving = self.b.compare_with(Predicate::Equal, result, LEAVING);
            self.when(leaving, Self::leave_program);
        }
    }

    fn lower_driver(&mut self, regions: &Regions, course: &Course) {
        let blocks: rustc_hash::FxHashMap<usize, BlockId> =
            course.reached.iter().map(|&region| (region, self.b.block())).collect();
        let (completed, leaving) = (self.b.block(), self.b.block());
        self.b.jump(blocks[&course.start]);
        for &number in &course.reached {
            self.b.switch_to(blocks[&number]);
            let function = self.l.programs[self.id].region_functions[number];
            self.b.position = self.l.module.functions[function].position;
            let selector = self.call_internal(function, &[]);
            let next = if course.end == Some(number) { Some(completed) } else { blocks.get(&(number + 1)).copied() };
            let region = &regions.regions[number];
            let jumps = region.jumps.iter().map(|&target| (region_label(target), blocks[&target]));
            let cases = jumps.chain(next.filter(|_| region.falls_through).map(|next| (COMPLETED, next))).collect();
            self.b.exit(Exit::Switch { selector, cases, otherwise: leaving });
        }
        for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
            self.b.switch_to(block);
            self.return_code(code);
        }
    }

    /// Takes the label to start at and the region whose end it returns at.
    fn lower_dispatcher(&mut self, sites: &[Site]) {
        const DONE: i64 = i32::MAX as i64;
        let regions = self.regions();
        let osvs = self.b.integer(self.program.rules.perform_osvs);
        let (stack, null) = (self.b.slot(8), self.b.null());
        self.b.store(stack, Cell::Pointer, null);
        let stack = self.escape(stack);
        let (start, end, done) =
            (self.b.emit(Operation::Parameter(0)), self.b.emit(Operation::Parameter(1)), self.b.integer(DONE));
        self.b.runtime(Runtime::PerformPush, &[stack, end, done, osvs]);
        let label = self.b.variable(Type::Integer(Bound::I32), start);
        let zero = self.b.integer(0);
        let resumption = self.b.variable(Type::Integer(Bound::I32), zero);
        let (dispatch, completed, leaving) = (self.b.block(), self.b.block(), self.b.block());
        let blocks: Vec<BlockId> = regions.regions.iter().map(|_| self.b.block()).collect();
        let mut cases: Vec<_> = (1..).zip(blocks.iter().copied()).chain([(DONE, completed)]).collect();
        self.b.jump(dispatch);

        for (number, region) in regions.regions.iter().enumerate() {
            self.b.switch_to(blocks[number]);
            let argument = self.b.get(resumption);
            let result = self.call_internal(self.l.programs[self.id].region_functions[number], &[argument]);
            self.b.set(resumption, zero);
            self.b.set(label, result);
            let transferred = self.b.is_not_zero(result);
            self.b.jump_if(transferred, dispatch);
            if region.ends_range {
                let number = self.b.size(number);
                let waiting = self.b.runtime(Runtime::PerformReturn, &[stack, number, osvs]);
                self.b.set(label, waiting);
                let returns = self.b.is_not_zero(waiting);
                self.b.jump_if(returns, dispatch);
            }
            self.b.jump(blocks.get(number + 1).copied().unwrap_or(leaving));
        }
        for (number, site) in sites.iter().enumerate() {
            let (course, perform) = (regions.course(site.range), site_label(&regions, number));
            let (going, returning) = (self.b.block(), self.b.block());
            cases.extend([(perform, going), (perform + 1, returning)]);
            self.b.switch_to(going);
            let (end, resume) = (self.b.size(course.end.unwrap_or(0)), self.b.integer(perform + 1));
            self.b.runtime(Runtime::PerformPush, &[stack, end, resume, osvs]);
            self.b.exit_to(Exit::Jump(blocks[course.start]), returning);
            let point = self.b.size(site.resumption);
            self.b.set(resumption, point);
            self.b.jump(blocks[site.region]);
        }
        self.b.switch_to(dispatch);
        let selector = self.b.get(label);
        self.b.exit(Exit::Switch { selector, cases, otherwise: leaving });
        for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
            self.b.switch_to(block);
            self.b.runtime(Runtime::PerformRelease, &[stack]);
            self.return_code(code);
        }
    }
}
