//! Whether a mesh and its steps see all of the data.
//!
//! Each formula is integrated apart from the method, by a closer rule in space and another in time, and is bounded
//! over each cell and step. Galerkin's method conserves what its own rule supplies, so the difference is the gap in the
//! balance of what is stored, supplied and lost.

mod datum;
mod finding;
mod roughness;
mod witness;

use crate::basis::{Point, Rule, closed_rule, gauss};
use crate::field::{CellBatch, Space};
use crate::formula::{Formula, Interval};
use crate::mesh::{Mesh, bounds};
use crate::method::Sides;
use crate::problem::{Problem, Time};
use datum::{Datum, Role};
use finding::{Finding, Points};
use std::sync::Arc;

pub use finding::Window;
pub(super) use witness::{Block, Search};

/// Of the error that is allowed, the part below which nothing is looked for. A search sees only a part of a ridge.
const NEGLIGIBLE: f64 = 1e-2;

/// The data of a problem that could be missed. Most problems have none.
pub struct RoughData<'a> {
    problem: &'a Problem,
    data: Vec<Datum<'a>>,
}

impl<'a> RoughData<'a> {
    /// The domain lies in the box with these corners. The method integrates `cut_source` up to its jumps.
    pub fn new(problem: &'a Problem, corners: [Point; 2], cut_source: Option<&Formula>) -> Self {
        let is_cut = |formula: &Formula| cut_source.is_some_and(|source| source.field == formula.field);
        let role = |formula| if is_cut(formula) { Role::CutSource } else { Role::Coefficient };
        let mut roles: Vec<_> = problem.formulas().map(|formula| (formula, role(formula))).collect();
        for (index, unknown) in problem.unknowns.iter().enumerate() {
            roles.extend(unknown.initial.iter().chain(&unknown.velocity).map(|it| (it, Role::Initial)));
            roles.extend(unknown.conditions.iter().map(|it| (&it.data, Role::Side(index, it))));
        }
        let data = roles.into_iter().filter_map(|(formula, role)| Datum::new(problem, formula, role, corners));
        Self { problem, data: data.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    /// Whether any coefficient or initial value has a narrow feature inside the domain.
    pub fn has_inner_features(&self) -> bool {
        let inner = self.data.iter().filter(|datum| !matches!(datum.role, Role::Side(..)));
        inner.flat_map(|datum| &datum.terms).any(|term| term.in_space)
    }

    /// What elements of some degree miss of the data of a steady problem.
    pub fn steady_gap(&self, mesh: &Arc<Mesh>, degree: usize, tolerance: f64) -> Gap {
        let [least, most] = mesh.bounds();
        let share = |cell: usize| {
            let [low, high] = bounds(mesh.corners(cell));
            (0..mesh.dimension()).map(move |axis| (high[axis] - low[axis]) / (most[axis] - least[axis]))
        };
        if self.data.iter().all(|datum| datum.is_gentle_at((0..mesh.cells.len()).flat_map(share).fold(0.0, f64::max))) {
            return Gap::default();
        }
        let (mut coverage, mut balance) = (self.on(mesh, degree), Balance::default());
        let verdict = coverage.judge(Window::STEADY, tolerance, &balance);
        balance.enter(&verdict, Window::STEADY.times);
        self.gap(&balance)
    }

    pub fn gap(&self, balance: &Balance) -> Gap {
        let gap = |(datum, account): (&Datum, &Account)| {
            let share = |part: f64| (part / account.gross.max(f64::MIN_POSITIVE)).min(1.0);
            let (all, hidden) = (share(account.missed.abs() + account.hidden), share(account.hidden));
            Gap { field: datum.field.to_owned(), share: all, hidden }
        };
        let gaps = self.data.iter().zip(&balance.0).map(gap);
        gaps.max_by(|a, b| (a.share + a.hidden).total_cmp(&(b.share + b.hidden))).unwrap_or_default()
    }

    /// The points at which elements of some degree look at each.
    pub fn on(&self, mesh: &Arc<Mesh>, degree: usize) -> Coverage<'_> {
        if self.data.is_empty() {
            return Coverage { rough: self, space: None, points: Vec::new(), still: Vec::new() };
        }
        let space = Space::broken(mesh.clone(), 1);
        let points = |datum: &Datum| {
            // One cell stands for all where only the time matters.
            let count = if datum.terms.iter().any(|term| term.in_space) { usize::MAX } else { 1 };
            let cells = || (0..mesh.cells.len()).take(count);
            let close = || CellBatch::over_cells(&space, cells(), |shape| Rule::closed(shape, degree + 5));
            match datum.role {
                Role::Side(unknown, condition) => {
                    let sides = Sides::new(&self.problem.unknowns[unknown], &space);
                    let facets = sides.iter().find(|(own, _)| std::ptr::eq(*own, condition)).map_or(&[][..], |it| it.1);
                    let along = |line: &[_]| CellBatch::over_facets(&space, facets.iter().copied().take(count), line);
                    Points { own: along(&gauss(degree + 2)), close: along(&closed_rule(degree + 5)) }
                }
                Role::Initial => Points {
                    own: CellBatch::over_cells(&space, cells(), |shape| Rule::closed(shape, degree + 1)),
                    close: close(),
                },
                Role::Coefficient | Role::CutSource => Points {
                    own: CellBatch::over_cells(&space, cells(), |shape| Rule {
                        touches_facets: true,
                        ..Rule::for_element(shape, degree)
                    }),
                    close: close(),
                },
            }
        };
        let points = self.data.iter().map(points).collect();
        Coverage { rough: self, space: Some(space), points, still: vec![None; self.data.len()] }
    }
}

/// Rough data on one mesh.
pub struct Coverage<'a> {
    rough: &'a RoughData<'a>,
    space: Option<Space>,
    points: Vec<Points>,
    /// What was found of those that do not change with time.
    still: Vec<Option<Finding>>,
}

/// What a mesh and a step must do to see the data.
#[derive(Default)]
pub struct Verdict {
    /// The cells whose quadrature errs by too much, each with whether something in it is not seen at all.
    pub coarse: Vec<(usize, bool)>,
    /// The time at which a step that is too long should end.
    pub until: Option<f64>,
    findings: Vec<Option<Finding>>,
}

/// What has been supplied by each formula so far, and how much of that the method has missed.
#[derive(Clone, Default)]
pub struct Balance(Vec<Account>);

#[derive(Clone, Copy, Default)]
struct Account {
    /// What a few samples foretell of `gross`.
    expected: f64,
    gross: f64,
    missed: f64,
    hidden: f64,
}

/// The worst gap in a balance, as a part of what one formula supplies.
#[derive(Clone, Default)]
pub struct Gap {
    pub field: String,
    pub share: f64,
    /// The part that no point of the method saw.
    pub hidden: f64,
}

impl Coverage<'_> {
    /// The balance before the first step.
    pub fn opening_balance(&self, time: Option<&Time>) -> Balance {
        let account = |(datum, points): (&Datum, _)| {
            let Some((space, time)) = self.space.as_ref().zip(time.filter(|_| datum.moves())) else {
                return Account::default();
            };
            let (span, times) = (time.end - time.start, gauss(7));
            let part = |&(s, weight): &(f64, f64)| weight * finding::gross(datum, space, points, time.start + s * span);
            Account { expected: span * times.iter().map(part).sum::<f64>(), ..Account::default() }
        };
        Balance(self.rough.data.iter().zip(&self.points).map(account).collect())
    }

    /// Judges a step, or an instant. The initial data count in a window that begins at the start.
    pub fn judge(&mut self, window: Window, tolerance: f64, balance: &Balance) -> Verdict {
        let (problem, mut verdict) = (self.rough.problem, Verdict::default());
        let (span, length) = (problem.time.map_or(1.0, |time| time.end - time.start), window.times.width());
        for (index, datum) in self.rough.data.iter().enumerate() {
            let (space, initial) =
                (self.space.as_ref().expect("data have a space"), matches!(datum.role, Role::Initial));
            if initial && window.times.low > problem.start() {
                verdict.findings.push(None);
                continue;
            }
            let supplied = balance.0.get(index).map_or(0.0, |account| account.expected.max(account.gross));
            let usual = if datum.moves() { supplied / span } else { 0.0 };
            let find = || Finding::new(datum, space, &self.points[index], window, NEGLIGIBLE * tolerance, usual);
            let finding = if datum.moves() { find() } else { self.still[index].get_or_insert_with(find).clone() };
            // The errors of a jump that moves change their sign as it goes.
            let lenient = datum.has_jumps && datum.moves() && !matches!(datum.role, Role::CutSource);
            let size = usual.max(finding.gross + finding.hidden);
            let allowed = size * if lenient { tolerance.sqrt() } else { tolerance } / 4.0;
            let is_hidden = |hidden: f64| hidden > if lenient { allowed } else { NEGLIGIBLE * allowed };
            let coarse = finding.cells.iter().filter(|(_, [error, hidden])| *error > allowed || is_hidden(*hidden));
            verdict.coarse.extend(coarse.map(|&(cell, [_, hidden])| (cell, is_hidden(hidden))));
            let errs = finding.missed[1].abs() * length > tolerance * supplied.max(1e-2 * span * finding.gross);
            let ends = [verdict.until, finding.pulse, errs.then_some(window.times.middle())];
            verdict.until = ends.into_iter().flatten().reduce(f64::min);
            verdict.findings.push(Some(finding));
        }
        verdict
    }
}

impl Balance {
    /// Enters a step that has been taken. An instant counts as a unit of time.
    pub fn enter(&mut self, verdict: &Verdict, times: Interval) {
        self.0.resize(verdict.findings.len(), Account::default());
        for (finding, account) in verdict.findings.iter().zip(&mut self.0) {
            let Some(finding) = finding else { continue };
            let length = if times.width() > 0.0 { times.width() } else { 1.0 };
            account.gross += length * (finding.gross + finding.hidden);
            account.missed += length * (finding.missed[0] + finding.missed[1]);
            account.hidden += length * finding.hidden;
        }
    }
}
