//! The formulas that samples could misjudge, and the terms of each that are to blame.

use super::roughness::{INDEPENDENT, Ranges, is_rough};
use crate::basis::Point;
use crate::formula::{Expr, Formula, Interval, Program, Var};
use crate::problem::{Condition, Problem};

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
    /// The parts of it that are rough in that box.
    suspects: (Vec<Expr>, Ranges),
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
        // Sums and products of gentle parts are gentle, though their own bounds are too loose to show it.
        let (mut suspects, rough_part) = (expr.atoms(), |part: &Expr| is_rough(part, ranges, 1.0));
        for [part, _] in expr.peaks() {
            suspects.extend((!suspects.contains(&part)).then_some(part));
        }
        suspects.retain(rough_part);
        suspects.first()?;
        let mut rough = expr.terms(&INDEPENDENT);
        rough.retain(|term| term.peaks().iter().any(|[part, _]| suspects.contains(part)) || rough_part(term));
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
            suspects: (suspects, ranges),
        })
    }

    /// Whether it is gentle from cell to cell, where none is larger than this share of the box.
    pub fn is_gentle_at(&self, share: f64) -> bool {
        !self.suspects.0.iter().any(|part| is_rough(part, self.suspects.1, share))
    }

    pub fn moves(&self) -> bool {
        self.terms.iter().any(|term| term.in_time)
    }
}
