//! The functions for regions, the drivers for performed ranges, and the dispatcher. See `unit::region`.
//!
//! Each of them returns [`COMPLETED`], [`LEAVING`], or from a region a *label* above zero: the head of a region, or a
//! stacked PERFORM.

use std::rc::Rc;

use ferrocob_ir::{BlockId, Bound, Cell, Exit, FunctionId, Operation, Passed, Predicate, Runtime, Type};
use ferrocob_sema::model::{ParagraphId, ProgramId, Range};

use crate::emitter::{Emitter, Emitting};
use crate::procedure::{Procedure, RegionState, Site};
use crate::unit::{Course, Lowering, Regions};

/// Control has passed the end of the region or range.
const COMPLETED: i64 = 0;

/// The program is returning to its caller.
const LEAVING: i64 = -1;

/// A range that can reach more regions than this shares the dispatcher, so that code stays linear in size.
const MOST_REGIONS_IN_A_DRIVER: usize = 100;

fn procedure_name(lowering: &Lowering, id: ProgramId, paragraph: usize) -> String {
    let program = &lowering.unit.programs[id];
    let paragraph = &program.paragraphs[paragraph];
    let name = paragraph.name.as_ref().or(paragraph.section.as_ref());
    name.cloned().unwrap_or_else(|| format!("{}.start", program.name))
}

pub fn declare_regions(lowering: &mut Lowering, id: ProgramId) {
    let regions = Rc::clone(&lowering.programs[id].regions);
    for region in &regions.regions {
        let is_busy = |&at: &usize| !lowering.unit.programs[id].paragraphs[at].statements.is_empty();
        let head = region.paragraphs.clone().find(is_busy).unwrap_or(region.paragraphs.start);
        let name = procedure_name(lowering, id, head);
        let span = lowering.unit.programs[id].paragraphs[head].span;
        let function =
            lowering.internal(id, name, span, Vec::from_iter(region.suspends.then_some(Passed::I32)), Passed::I32);
        lowering.programs[id].region_functions.push(function);
    }
    let needed =
        regions.regions.iter().any(|region| region.suspends) || regions.regions.len() > MOST_REGIONS_IN_A_DRIVER;
    let name = format!("{}.dispatch", lowering.unit.programs[id].name);
    let span = lowering.unit.programs[id].span;
    lowering.programs[id].dispatcher =
        needed.then(|| lowering.internal(id, name, span, vec![Passed::I32; 2], Passed::I32));
}

pub fn lower_regions(lowering: &mut Lowering, id: ProgramId) {
    let mut sites = Vec::new();
    for (number, function) in lowering.programs[id].region_functions.clone().into_iter().enumerate() {
        Procedure::define(lowering, id, function, |procedure| {
            procedure.region = RegionState { number, sites: std::mem::take(&mut sites), ..RegionState::default() };
            lower_region(procedure);
            sites = std::mem::take(&mut procedure.region.sites);
        });
    }
    if let Some(dispatcher) = lowering.programs[id].dispatcher {
        Procedure::define(lowering, id, dispatcher, |procedure| lower_dispatcher(procedure, &sites));
    }
}

/// The function that performs a range with a native call.
pub fn range_function(lowering: &mut Lowering, id: ProgramId, range: Range) -> FunctionId {
    let state = &lowering.programs[id];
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
    let name = format!("{}.thru", procedure_name(lowering, id, head));
    let function =
        lowering.internal(id, name, lowering.unit.programs[id].paragraphs[head].span, Vec::new(), Passed::I32);
    lowering.programs[id].range_functions.insert(range, function);
    let mut emitter = Emitter::new(lowering, id, function);
    match dispatcher {
        Some(dispatcher) => {
            let start = emitter.builder.integer(region_label(course.start));
            let end = emitter.builder.integer(course.end.map_or(-1, |end| end as i64));
            let result = emitter.call_internal(dispatcher, &[start, end]);
            emitter.builder.exit(Exit::Return(Some(result)));
        }
        None => lower_driver(&mut emitter, &regions, course),
    }
    emitter.finish();
    function
}

fn regions_of(emitter: &Emitter) -> Rc<Regions> {
    Rc::clone(&emitter.lowering.programs[emitter.id].regions)
}

fn return_code(emitter: &mut Emitter, code: i64) {
    let code = emitter.builder.integer(code);
    emitter.builder.exit(Exit::Return(Some(code)));
}

pub fn leave_program(emitter: &mut Emitter) {
    return_code(emitter, LEAVING);
}

/// Whether control may come back into this function by its entry, with no value left from before.
pub fn may_resume(procedure: &Procedure) -> bool {
    regions_of(procedure).regions[procedure.region.number].suspends
}

fn lower_region(procedure: &mut Procedure) {
    let paragraphs = regions_of(procedure).regions[procedure.region.number].paragraphs.clone();
    procedure.region.paragraphs = paragraphs.clone().map(|_| procedure.builder.block()).collect();
    let choice = procedure.builder.block();
    let head = procedure.region.paragraphs[0];
    procedure.builder.jump(choice);
    for (at, paragraph) in procedure.program.paragraphs[paragraphs].iter().enumerate() {
        let block = procedure.region.paragraphs[at];
        procedure.builder.enter(block);
        procedure.paragraph = Some(paragraph);
        procedure.move_to(paragraph.span, None);
        if procedure.lowering.options.traces_procedures && (paragraph.name.is_some() || paragraph.section.is_some()) {
            procedure.runtime(Runtime::Trace, &[]);
        }
        procedure.statements(&paragraph.statements);
    }
    return_code(procedure, COMPLETED);
    procedure.builder.switch_to(choice);
    procedure.builder.position = procedure.builder.function.position;
    if procedure.region.resumptions.is_empty() {
        return procedure.builder.jump(head);
    }
    let selector = procedure.builder.emit(Operation::Parameter(0));
    let cases = (1..).zip(procedure.region.resumptions.iter().copied()).collect();
    procedure.builder.exit(Exit::Switch { selector, cases, otherwise: head });
}

pub fn go_to(procedure: &mut Procedure, target: ParagraphId) {
    let regions = regions_of(procedure);
    let region = regions.region_of(target);
    if region != procedure.region.number {
        return return_code(procedure, region_label(region));
    }
    let block = procedure.region.paragraphs[target.0 as usize - regions.regions[region].paragraphs.start];
    procedure.builder.jump(block);
}

/// The PERFORM statement.
pub fn perform(procedure: &mut Procedure, range: Range) {
    let regions = regions_of(procedure);
    if !regions.course(range).stacked {
        let id = procedure.id;
        return perform_natively(procedure, id, range);
    }
    let resumption = procedure.builder.block();
    procedure.region.resumptions.push(resumption);
    let label = site_label(&regions, procedure.region.sites.len());
    return_code(procedure, label);
    procedure.region.sites.push(Site {
        region: procedure.region.number,
        resumption: procedure.region.resumptions.len(),
        range,
    });
    procedure.builder.switch_to(resumption);
}

/// Performs a range of this program or of one that contains it, in the middle of a statement.
pub fn perform_natively(emitter: &mut Emitter, program: ProgramId, range: Range) {
    let function = range_function(emitter.lowering, program, range);
    let result = emitter.call_internal(function, &[]);
    if emitter.lowering.programs[program].regions.course(range).leaves {
        let leaving = emitter.builder.compare_with(Predicate::Equal, result, LEAVING);
        emitter.when(leaving, leave_program);
    }
}

fn lower_driver(emitter: &mut Emitter, regions: &Regions, course: &Course) {
    let blocks: rustc_hash::FxHashMap<usize, BlockId> =
        course.reached.iter().map(|&region| (region, emitter.builder.block())).collect();
    let completed = emitter.builder.block();
    let leaving = emitter.builder.block();
    emitter.builder.jump(blocks[&course.start]);
    for &number in &course.reached {
        emitter.builder.switch_to(blocks[&number]);
        let function = emitter.lowering.programs[emitter.id].region_functions[number];
        emitter.builder.position = emitter.lowering.module.functions[function].position;
        let selector = emitter.call_internal(function, &[]);
        let next = if course.end == Some(number) { Some(completed) } else { blocks.get(&(number + 1)).copied() };
        let region = &regions.regions[number];
        let jumps = region.jumps.iter().map(|&target| (region_label(target), blocks[&target]));
        let cases = jumps.chain(next.filter(|_| region.falls_through).map(|next| (COMPLETED, next))).collect();
        emitter.builder.exit(Exit::Switch { selector, cases, otherwise: leaving });
    }
    for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
        emitter.builder.switch_to(block);
        return_code(emitter, code);
    }
}

/// Takes the label to start at and the region whose end it returns at.
fn lower_dispatcher(emitter: &mut Emitter, sites: &[Site]) {
    const DONE: i64 = i32::MAX as i64;
    let regions = regions_of(emitter);
    let osvs = emitter.builder.integer(emitter.program.rules.perform_osvs);
    let stack = emitter.builder.slot(8);
    let null = emitter.builder.null();
    emitter.builder.store(stack, Cell::Pointer, null);
    let stack = emitter.escape(stack);
    let start = emitter.builder.emit(Operation::Parameter(0));
    let end = emitter.builder.emit(Operation::Parameter(1));
    let done = emitter.builder.integer(DONE);
    emitter.builder.runtime(Runtime::PerformPush, &[stack, end, done, osvs]);
    let label = emitter.builder.variable(Type::Integer(Bound::I32), start);
    let zero = emitter.builder.integer(0);
    let resumption = emitter.builder.variable(Type::Integer(Bound::I32), zero);
    let dispatch = emitter.builder.block();
    let completed = emitter.builder.block();
    let leaving = emitter.builder.block();
    let blocks: Vec<BlockId> = regions.regions.iter().map(|_| emitter.builder.block()).collect();
    let mut cases: Vec<_> = (1..).zip(blocks.iter().copied()).chain([(DONE, completed)]).collect();
    emitter.builder.jump(dispatch);

    for (number, region) in regions.regions.iter().enumerate() {
        emitter.builder.switch_to(blocks[number]);
        let argument = emitter.builder.get(resumption);
        let result = emitter.call_internal(emitter.lowering.programs[emitter.id].region_functions[number], &[argument]);
        emitter.builder.set(resumption, zero);
        emitter.builder.set(label, result);
        let transferred = emitter.builder.is_not_zero(result);
        emitter.builder.jump_if(transferred, dispatch);
        if region.ends_range {
            let number = emitter.builder.size(number);
            let waiting = emitter.builder.runtime(Runtime::PerformReturn, &[stack, number, osvs]);
            emitter.builder.set(label, waiting);
            let returns = emitter.builder.is_not_zero(waiting);
            emitter.builder.jump_if(returns, dispatch);
        }
        emitter.builder.jump(blocks.get(number + 1).copied().unwrap_or(leaving));
    }
    for (number, site) in sites.iter().enumerate() {
        let course = regions.course(site.range);
        let perform = site_label(&regions, number);
        let going = emitter.builder.block();
        let returning = emitter.builder.block();
        cases.extend([(perform, going), (perform + 1, returning)]);
        emitter.builder.switch_to(going);
        let end = emitter.builder.size(course.end.unwrap_or(0));
        let resume = emitter.builder.integer(perform + 1);
        emitter.builder.runtime(Runtime::PerformPush, &[stack, end, resume, osvs]);
        emitter.builder.exit_to(Exit::Jump(blocks[course.start]), returning);
        let point = emitter.builder.size(site.resumption);
        emitter.builder.set(resumption, point);
        emitter.builder.jump(blocks[site.region]);
    }
    emitter.builder.switch_to(dispatch);
    let selector = emitter.builder.get(label);
    emitter.builder.exit(Exit::Switch { selector, cases, otherwise: leaving });
    for (block, code) in [(completed, COMPLETED), (leaving, LEAVING)] {
        emitter.builder.switch_to(block);
        emitter.builder.runtime(Runtime::PerformRelease, &[stack]);
        return_code(emitter, code);
    }
}

fn region_label(region: usize) -> i64 {
    region as i64 + 1
}

fn site_label(regions: &Regions, site: usize) -> i64 {
    region_label(regions.regions.len() + 2 * site)
}
