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
            let name = self.procedure_name(id, head);
            let span = self.unit.programs[id].paragraphs[head].span;
            let function =
                self.internal(id, name, span, Vec::from_iter(region.suspends.then_some(Passed::I32)), Passed::I32);
            self.programs[id].region_functions.push(function);
        }
        let needed =
            regions.regions.iter().any(|region| region.suspends) || regions.regions.len() > MOST_REGIONS_IN_A_DRIVER;
        let name = format!("{}.dispatch", self.unit.programs[id].name);
        let span = self.unit.programs[id].span;
        self.programs[id].dispatcher = needed.then(|| self.internal(id, name, span, vec![Passed::I32; 2], Passed::I32));
    }

    pub fn lower_regions(&mut self, id: ProgramId) {
        let mut sites = Vec::new();
        for (number, function) in self.programs[id].region_functions.clone().into_iter().enumerate() {
            self.define(id, function, |this| {
                this.region = RegionState { number, sites: std::mem::take(&mut sites), ..RegionState::default() };
                this.lower_region();
                sites = std::mem::take(&mut this.region.sites);
            });
        }
        if let Some(dispatcher) = self.programs[id].dispatcher {
            self.define(id, dispatcher, |this| this.lower_dispatcher(&sites));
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
        self.define(id, function, |this| match dispatcher {
            Some(dispatcher) => {
                let start = this.builder.integer(region_label(course.start));
                let end = this.builder.integer(course.end.map_or(-1, |end| end as i64));
                let result = this.call_internal(dispatcher, &[start, end]);
                this.builder.exit(Exit::Return(Some(result)));
            }
            None => this.lower_driver(&regions, course),
        });
        function
    }
}

impl Procedure<'_, '_> {
    fn regions(&self) -> Rc<Regions> {
        Rc::clone(&self.lowering.programs[self.id].regions)
    }

    pub fn call_internal(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        let declared = &self.lowering.module.functions[function];
        let arguments = arguments.iter().copied().zip(declared.parameters.iter().copied()).collect();
        self.builder.emit(Operation::Call { callee: Callee::Function(function), arguments, result: declared.result })
    }

    fn return_code(&mut self, code: i64) {
        let code = self.builder.integer(code);
        self.builder.exit(Exit::Return(Some(code)));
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
        self.region.paragraphs = paragraphs.clone().map(|_| self.builder.block()).collect();
        let choice = self.builder.block();
        let head = self.region.paragraphs[0];
        self.builder.jump(choice);
        for (at, paragraph) in self.program.paragraphs[paragraphs].iter().enumerate() {
            self.builder.enter(self.region.paragraphs[at]);
            self.paragraph = Some(paragraph);
            self.move_to(paragraph.span, None);
            if self.lowering.options.trace >= Trace::Procedures
                && (paragraph.name.is_some() || paragraph.section.is_some())
            {
                self.runtime(Runtime::Trace, &[]);
            }
            self.statements(&paragraph.statements);
        }
        self.return_code(COMPLETED);
        self.builder.switch_to(choice);
        self.builder.position = self.builder.function.position;
        if self.region.resumptions.is_empty() {
            return self.builder.jump(head);
        }
        let selector = self.builder.emit(Operation::Parameter(0));
        self.builder.exit(Exit::Switch {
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
        self.builder.jump(self.region.paragraphs[target.0 as usize - regions.regions[region].paragraphs.start]);
    }

    /// The PERFORM statement.
    pub fn perform(&mut self, range: Range) {
        let regions = self.regions();
        if !regions.course(range).stacked {
            return self.perform_natively(self.id, range);
        }
        let resumption = self.builder.block();
        self.region.resumptions.push(resumption);
        self.return_code(site_label(&regions, self.region.sites.len()));
        self.region.sites.push(Site { region: self.region.number, resumption: self.region.resumptions.len(), range });
        self.builder.switch_to(resumption);
    }

    /// Performs a range of this program or of one that contains it, in the middle of a statement.
    pub fn perform_natively(&mut self, program: ProgramId, range: Range) {
        let function = self.lowering.range_function(program, range);
        let result = self.call_internal(function, &[]);
        if self.lowering.programs[program].regions.course(range).leaves {
            let leaving = self.builder.compare_with(Predicate::Equal, result, LEAVING);
            self.when(leaving, Self::leave_program);
        }
    }

    fn lower_driver(&mut self, regions: &Regions, course: &Course) {
        let blocks: rustc_hash::FxHashMap<usize, BlockId> =
            course.reached.iter().map(|&region| (region, self.builder.block())).collect();
        let completed = self.builder.block();
        let leaving = self.builder.block();
        self.builder.jump(blocks[&course.start]);
        for &number in &course.reached {
            self.builder.switch_to(blocks[&number]);
            let function = self.lowering.programs[self.id].region_functions[number];
            self.builder.position = self.lowering.module.functions[function].position;
            let selector = self.call_internal(function, &[]);
            let next = if course.end == Some(number) { Some(completed) } else { blocks.get(&(number + 1)).copied() };
            let region = &regions.regions[number];
            let jumps = region.jumps.iter().map(|&target| (region_label(target), blocks[&target]));
            let cases = jumps.chain(next.filter(|_| region.falls_through).map(|next| (COMPLETED, next))).collect();
            self.builder.exit(Exit::Switch { selector, cases, otherwise: leaving });
        }
        for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
            self.builder.switch_to(block);
            self.return_code(code);
        }
    }

    /// Takes the label to start at and the region whose end it returns at.
    fn lower_dispatcher(&mut self, sites: &[Site]) {
        const DONE: i64 = i32::MAX as i64;
        let regions = self.regions();
        let osvs = self.builder.integer(self.program.rules.perform_osvs);
        let stack = self.builder.slot(8);
        let null = self.builder.null();
        self.builder.store(stack, Cell::Pointer, null);
        let stack = self.escape(stack);
        let start = self.builder.emit(Operation::Parameter(0));
        let end = self.builder.emit(Operation::Parameter(1));
        let done = self.builder.integer(DONE);
        self.builder.runtime(Runtime::PerformPush, &[stack, end, done, osvs]);
        let label = self.builder.variable(Type::Integer(Bound::I32), start);
        let zero = self.builder.integer(0);
        let resumption = self.builder.variable(Type::Integer(Bound::I32), zero);
        let dispatch = self.builder.block();
        let completed = self.builder.block();
        let leaving = self.builder.block();
        let blocks: Vec<BlockId> = regions.regions.iter().map(|_| self.builder.block()).collect();
        let mut cases: Vec<_> = (1..).zip(blocks.iter().copied()).chain([(DONE, completed)]).collect();
        self.builder.jump(dispatch);

        for (number, region) in regions.regions.iter().enumerate() {
            self.builder.switch_to(blocks[number]);
            let argument = self.builder.get(resumption);
            let result = self.call_internal(self.lowering.programs[self.id].region_functions[number], &[argument]);
            self.builder.set(resumption, zero);
            self.builder.set(label, result);
            let transferred = self.builder.is_not_zero(result);
            self.builder.jump_if(transferred, dispatch);
            if region.ends_range {
                let number = self.builder.size(number);
                let waiting = self.builder.runtime(Runtime::PerformReturn, &[stack, number, osvs]);
                self.builder.set(label, waiting);
                let returns = self.builder.is_not_zero(waiting);
                self.builder.jump_if(returns, dispatch);
            }
            self.builder.jump(blocks.get(number + 1).copied().unwrap_or(leaving));
        }
        for (number, site) in sites.iter().enumerate() {
            let course = regions.course(site.range);
            let perform = site_label(&regions, number);
            let going = self.builder.block();
            let returning = self.builder.block();
            cases.extend([(perform, going), (perform + 1, returning)]);
            self.builder.switch_to(going);
            let end = self.builder.size(course.end.unwrap_or(0));
            let resume = self.builder.integer(perform + 1);
            self.builder.runtime(Runtime::PerformPush, &[stack, end, resume, osvs]);
            self.builder.exit_to(Exit::Jump(blocks[course.start]), returning);
            let point = self.builder.size(site.resumption);
            self.builder.set(resumption, point);
            self.builder.jump(blocks[site.region]);
        }
        self.builder.switch_to(dispatch);
        let selector = self.builder.get(label);
        self.builder.exit(Exit::Switch { selector, cases, otherwise: leaving });
        for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
            self.builder.switch_to(block);
            self.builder.runtime(Runtime::PerformRelease, &[stack]);
            self.return_code(code);
        }
    }
}
