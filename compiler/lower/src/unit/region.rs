//! How a program's paragraphs become functions.
//!
//! A *region* is a run of paragraphs that control enters only at its head and that no PERFORM ends inside. Each is a
//! function, and a GO TO within it is a branch. A PERFORM calls a driver that runs regions until control passes the end
//! of its range. Only the innermost PERFORM can return, so native calls nest exactly as the return points do.
//!
//! A range that can be entered again while it is still active, as when GO TO abandons it, would use up the machine's
//! stack. Such a range is *stacked*: its PERFORMs hand their return point to the program's one dispatcher, which keeps
//! it on the heap.

use ferrocob_ir::cyclic_nodes;
use ferrocob_sema::model::{Action, ParagraphId, Program, Range, SortEnd, Statement, Unit, walk};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Regions {
    pub regions: Vec<Region>,
    region_of: Vec<usize>,
    ranges: FxHashMap<Range, usize>,
    courses: Vec<Course>,
}

#[derive(Default)]
pub struct Region {
    pub paragraphs: std::ops::Range<usize>,
    /// The other regions that a GO TO in it names.
    pub jumps: Vec<usize>,
    pub falls_through: bool,
    /// It has a PERFORM of a stacked range, so only the dispatcher may run it.
    pub suspends: bool,
    /// Whether some range ends with it.
    pub ends_range: bool,
    leaves: bool,
    /// The ranges that its statements perform, each with whether it may be stacked from there.
    performs: Vec<(Range, bool)>,
}

/// Where control can go while a range is the innermost one.
pub struct Course {
    pub start: usize,
    /// `None` for the course from an entry point, which ends only with the program.
    pub end: Option<usize>,
    pub reached: Vec<usize>,
    pub stacked: bool,
    /// Whether the program can end during it.
    pub leaves: bool,
}

/// What one paragraph does to control.
#[derive(Default)]
struct Transfers {
    jumps: Vec<usize>,
    performs: Vec<(Range, bool)>,
    leaves: bool,
}

impl Regions {
    /// With `separately`, no two paragraphs that have statements share a region.
    pub fn of(unit: &Unit, program: &Program, separately: bool) -> Regions {
        let transfers: Vec<_> =
            program.paragraphs.iter().map(|paragraph| transfers(unit, program, &paragraph.statements)).collect();
        let mut ranges: Vec<Range> =
            transfers.iter().flat_map(|found| found.performs.iter().map(|perform| perform.0)).collect();
        ranges.extend(program.uses.iter().map(|procedure| procedure.range));
        ranges.extend(program.entries.iter().map(|entry| whole(entry.start)));
        ranges.sort_by_key(|range| (range.first, range.last));
        ranges.dedup();

        let mut heads = vec![false; transfers.len()];
        let mut busy = program
            .paragraphs
            .iter()
            .zip(&mut heads)
            .filter(|(paragraph, _)| separately && !paragraph.statements.is_empty());
        busy.next();
        busy.for_each(|(_, head)| *head = true);
        let region_of = cut(&transfers, &ranges, heads);
        let mut regions: Vec<Region> = Vec::new();
        for (paragraph, found) in transfers.into_iter().enumerate() {
            if region_of[paragraph] == regions.len() {
                regions.push(Region { paragraphs: paragraph..paragraph, ..Region::default() });
            }
            let region = &mut regions[region_of[paragraph]];
            region.paragraphs.end = paragraph + 1;
            region.jumps.extend(found.jumps.iter().map(|&to| region_of[to]).filter(|&to| to != region_of[paragraph]));
            region.performs.extend(found.performs);
            region.leaves |= found.leaves;
            // Control may pass the end of a labelled block even if its last statement is GO TO, since it can be left early.
            region.falls_through = completes(&program.paragraphs[paragraph].statements);
        }
        for region in &mut regions {
            region.jumps.sort_unstable();
            region.jumps.dedup();
        }
        let courses = ranges.iter().map(|range| course(&mut regions, &region_of, *range)).collect();
        let mut all = Regions { regions, region_of, ranges: ranges.into_iter().zip(0..).collect(), courses };
        all.classify(program.rules.perform_osvs);
        all
    }

    pub fn region_of(&self, paragraph: ParagraphId) -> usize {
        self.region_of[paragraph.0 as usize]
    }

    pub fn course(&self, range: Range) -> &Course {
        &self.courses[self.ranges[&range]]
    }

    /// For each course, those that are performed during it.
    fn performed(&self, stackable_only: bool) -> Vec<Vec<usize>> {
        let of_course = |course: &Course| {
            let performs = course.reached.iter().flat_map(|&region| &self.regions[region].performs);
            let inner = performs.filter(|perform| perform.1 || !stackable_only).map(|perform| self.ranges[&perform.0]);
            inner.collect::<FxHashSet<_>>().into_iter().collect()
        };
        self.courses.iter().map(of_course).collect()
    }

    fn classify(&mut self, osvs: bool) {
        let inner = self.performed(true);
        let mut stacked = cyclic_nodes(&inner);
        if osvs {
            // Under OS/VS rules an outer PERFORM returns when control passes its end, even while inner ones are active.
            let outer = reversed(&inner);
            for (number, course) in self.courses.iter().enumerate() {
                let passed = |region: &usize| Some(*region) != course.end && self.regions[*region].ends_range;
                let ends: FxHashSet<usize> = course.reached.iter().copied().filter(passed).collect();
                if !ends.is_empty() {
                    let mut around = vec![false; inner.len()];
                    around[number] = true;
                    spread(&mut around, &outer);
                    let is_passed = |course: &Course| course.end.is_some_and(|end| ends.contains(&end));
                    stacked[number] |=
                        self.courses.iter().zip(around).any(|(course, around)| around && is_passed(course));
                }
            }
            spread(&mut stacked, &outer);
        }
        let last = self.regions.len() - 1;
        let leaves_itself = |course: &Course| {
            let leaves = |&number: &usize| {
                let region = &self.regions[number];
                region.leaves || (number == last && region.falls_through && course.end != Some(last))
            };
            course.reached.iter().any(leaves)
        };
        let mut leaves: Vec<bool> = self.courses.iter().map(leaves_itself).collect();
        spread(&mut leaves, &reversed(&self.performed(false)));
        for (number, course) in self.courses.iter_mut().enumerate() {
            course.stacked = stacked[number];
            course.leaves = leaves[number];
        }
        for region in &mut self.regions {
            region.suspends =
                region.performs.iter().any(|(range, stackable)| *stackable && stacked[self.ranges[range]]);
        }
    }
}

/// Whether control can pass the end of a statement list.
fn completes(statements: &[Statement]) -> bool {
    statements.iter().all(|statement| match &statement.action {
        Action::GoTo(_) | Action::GoBack | Action::StopRun(_) | Action::Fail(_) => false,
        Action::If { arms, otherwise } => completes(otherwise) || arms.iter().any(|arm| completes(&arm.1)),
        _ => true,
    })
}

fn transfers(unit: &Unit, program: &Program, statements: &[Statement]) -> Transfers {
    let mut found = Transfers::default();
    let mut uses_files = false;
    walk(statements, &mut |statement| match &statement.action {
        Action::GoTo(target) => found.jumps.push(target.0 as usize),
        Action::GoToDepending { targets, .. } => found.jumps.extend(targets.iter().map(|target| target.0 as usize)),
        Action::Perform(range) => found.performs.push((*range, true)),
        Action::PerformThread { range, .. } => found.performs.push((*range, false)),
        Action::GoBack | Action::ExitProgram => found.leaves = true,
        Action::File(_) => uses_files = true,
        Action::Sort(sort) => {
            uses_files = true;
            for end in [&sort.input, &sort.output] {
                if let SortEnd::Procedure(range) = end {
                    found.performs.push((*range, false));
                }
            }
        }
        _ => {}
    });
    if uses_files {
        found.performs.extend(program.uses.iter().map(|procedure| (procedure.range, false)));
        let mut ancestors = std::iter::successors(program.parent, |&parent| unit.programs[parent].parent);
        found.leaves |= ancestors.any(|ancestor| !unit.programs[ancestor].uses.is_empty());
    }
    found
}

/// The range that stands for running from an entry point.
pub fn whole(start: ParagraphId) -> Range {
    Range { first: start, last: ParagraphId(u32::MAX) }
}

/// The number of each paragraph's region. `heads` marks those that must start one.
fn cut(transfers: &[Transfers], ranges: &[Range], mut heads: Vec<bool>) -> Vec<usize> {
    for range in ranges {
        heads[range.first.0 as usize] = true;
        if let Some(after) = heads.get_mut((range.last.0 as usize).saturating_add(1)) {
            *after = true;
        }
    }
    heads[0] = true;
    loop {
        let region_of: Vec<usize> = heads
            .iter()
            .scan(0, |count, &head| {
                *count += usize::from(head);
                Some(*count - 1)
            })
            .collect();
        let mut settled = true;
        for (from, found) in transfers.iter().enumerate() {
            for &to in found.jumps.iter().filter(|&&to| region_of[to] != region_of[from]) {
                settled &= std::mem::replace(&mut heads[to], true);
            }
        }
        if settled {
            return region_of;
        }
    }
}

fn course(regions: &mut [Region], region_of: &[usize], range: Range) -> Course {
    let start = region_of[range.first.0 as usize];
    let end = region_of.get(range.last.0 as usize).copied();
    if let Some(end) = end {
        regions[end].ends_range = true;
    }
    let mut seen = FxHashSet::from_iter([start]);
    let mut reached = vec![start];
    let mut done = 0;
    while let Some(&number) = reached.get(done) {
        let region = &regions[number];
        let next = (region.falls_through && Some(number) != end && number + 1 < regions.len()).then_some(number + 1);
        reached.extend(region.jumps.iter().copied().chain(next).filter(|&target| seen.insert(target)));
        done += 1;
    }
    Course { start, end, reached, stacked: false, leaves: false }
}

fn reversed(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    for (from, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&to| predecessors[to].push(from));
    }
    predecessors
}

/// Marks every node that a marked one leads to.
fn spread(marked: &mut [bool], successors: &[Vec<usize>]) {
    let mut pending: Vec<usize> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = pending.pop() {
        pending.extend(successors[node].iter().filter(|&&next| !std::mem::replace(&mut marked[next], true)));
    }
}
