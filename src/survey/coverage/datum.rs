//! The formulas that samples could misjudge, and the terms of each that are to blame.

use crate::basis::Point;
use crate::formula::{Expr, Formula, Interval, Program, Var};
use crate::problem::{Condition, Problem};
use std::slice::from_ref;

/// Along each variable. A term that no such part of the domain holds half the range of is seen by any mesh.
const BLOCKS: usize = 16;
const INDEPENDENT: [Var; 3] = [Var::X, Var::Y, Var::T];
/// More rough terms than this are looked at as one.
const MOST_TERMS: usize = 12;

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Coefficient,
    /// A source that the method integrates up to its jumps.
    CutSource,
    Initial,
    /// The data of a condition of this unknown.
    Side(usize, &'a Condition),
}

pub struct Term {
    pub program: Program,
    pub in_space: bool,
    pub in_time: bool,
}

pub struct Datum<'a> {
    pub field: &'a str,
    pub role: Role<'a>,
    /// The formula and then each term, one-sided.
    pub samples: Program,
    /// Each is searched apart, so that a small spike does not hide behind a large slope.
    pub terms: Vec<Term>,
    pub has_jumps: bool,
    /// Whether it has them, and is integrated up to them and not across.
    pub is_cut: bool,
}

/// Bounds over each block of a box.
fn blocks(expr: &Expr, ranges: [Interval; 3]) -> Vec<Interval> {
    let (program, mut found) = (Program::new(from_ref(expr)), Vec::new());
    let counts = [0, 1, 2].map(|side| if expr.depends_on(&INDEPENDENT[side..=side]) { BLOCKS } else { 1 });
    for index in 0..counts.iter().product() {
        let places = [index % counts[0], index / counts[0] % counts[1], index / (counts[0] * counts[1])];
        let [x, y, t] = [0, 1, 2].map(|side| {
            let at = |place: usize| ranges[side].low + ranges[side].width() * place as f64 / counts[side] as f64;
            (INDEPENDENT[side], Interval::new(at(places[side]), at(places[side] + 1)))
        });
        let [nx, ny] = Var::NORMAL.map(|var| (var, Interval::point(0.7)));
        found.push(program.bound(&[x, y, t, nx, ny, (Var::Region, Interval::new(0.0, f64::from(u32::MAX)))]));
    }
    found
}

fn is_rough(expr: &Expr, ranges: [Interval; 3]) -> bool {
    let found = if expr.depends_on(&INDEPENDENT) { blocks(expr, ranges) } else { return false };
    let [low, high] = found.iter().fold([f64::MAX, f64::MIN], |[low, high], it| [it.low.min(low), it.high.max(high)]);
    found.iter().any(|block| block.breaks || block.width() > (high - low) / 2.0)
}

impl<'a> Datum<'a> {
    /// Nothing, if the formula varies gently all over the box with these corners, and at all times.
    pub fn new(problem: &Problem, formula: &'a Formula, role: Role<'a>, [low, high]: [Point; 2]) -> Option<Self> {
        formula.expr.depends_on(&INDEPENDENT).then_some(())?;
        // The unknowns get a value that is nothing special.
        let plain = (0..problem.unknowns.len()).flat_map(Var::jet).map(|var| (var, problem.graph.constant(0.618034)));
        let start = matches!(role, Role::Initial).then(|| (Var::T, problem.graph.constant(problem.start())));
        let expr = formula.expr.substitute(&plain.chain(start).collect::<Vec<_>>());
        let times = Interval::new(problem.start(), problem.time.map_or(0.0, |time| time.end));
        let ranges = [Interval::new(low[0], high[0]), Interval::new(low[1], high[1]), times];
        let mut rough = expr.terms(&INDEPENDENT);
        rough.retain(|term| is_rough(term, ranges) || term.peaks().iter().any(|[part, _]| is_rough(part, ranges)));
        if rough.len() > MOST_TERMS {
            rough = vec![expr.clone()];
        }
        let term = |term: &Expr| Term {
            program: Program::new(&[if matches!(role, Role::Side(..)) { term.one_sided() } else { term.clone() }]),
            in_space: term.depends_on(&Var::POSITION),
            in_time: term.depends_on(&[Var::T]),
        };
        let has_jumps = expr.switches().iter().any(|switch| switch.depends_on(&Var::POSITION));
        let follows =
            matches!(role, Role::CutSource) || (matches!(role, Role::Initial) && problem.follows_initial_data());
        (!rough.is_empty()).then(|| Self {
            field: &formula.field,
            role,
            samples: Program::new(&[&expr].into_iter().chain(&rough).map(Expr::one_sided).collect::<Vec<_>>()),
            terms: rough.iter().map(term).collect(),
            has_jumps,
            is_cut: has_jumps && follows,
        })
    }

    pub fn moves(&self) -> bool {
        self.terms.iter().any(|term| term.in_time)
    }
}
