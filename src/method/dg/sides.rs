//! The state beyond each facet of the boundary, and what that shows of the conditions.

use super::characteristics::{SLOWEST, change, incoming};
use super::facets::{Facets, Run};
use super::law::{Law, outside};
use crate::error::{Error, Result, Warning};
use crate::field::{Integrand, Space};
use crate::formula::{Expr, Formula, Var};
use crate::method::Sides;
use crate::problem::{Inflow, missing_inflow, passed_over};
use nalgebra::DMatrix;

/// A wave that is slower than this share of the fastest may be the drift of a fluid at a wall.
const DRIFT: f64 = 0.3;

/// The mean of an unknown over the cell, which a side with no slope takes. No gradient is taken on a facet.
pub fn mean(unknown: usize) -> Var {
    Var::partial(unknown, 0)
}

/// The facets of one side on which the same conditions hold.
pub struct Side<'a> {
    index: usize,
    pub runs: Vec<Run>,
    /// The conditions that the user has given.
    given: Vec<&'a Formula>,
    /// Their number, with those that only say that an unknown is level.
    gaps: usize,
    /// For unknowns that travel each by itself and are given plain values: the condition of each, if it has one.
    values: Option<Vec<Option<usize>>>,
    /// The outer value of each such unknown. Otherwise the gaps, their slopes, the matrix of speeds, and its radius.
    state: Integrand,
    /// For each row, what it gains, its fastest speed, and the fastest at which it comes in.
    terms: Integrand,
    /// Whether each condition has had an effect.
    used: Vec<bool>,
    /// Whether anything has moved across it.
    is_crossed: bool,
    /// The last matrix of speeds at each point, with its projection.
    known: Vec<Option<[DMatrix<f64>; 2]>>,
}

impl<'a> Side<'a> {
    /// All those of a mesh that are neither joined to another nor on an axis.
    pub fn all(law: &Law<'a>, space: &Space, facets: &Facets) -> Vec<Self> {
        let (transport, mut all) = (law.transport, Vec::new());
        let sides = Sides::of(&transport.parts, space);
        let names: std::collections::BTreeMap<_, _> = space.mesh.boundary.iter().rev().copied().collect();
        for (part, own) in sides.iter().filter(|it| !it.0.periodic) {
            let place = transport.parts.iter().position(|it| std::ptr::eq(it, part)).unwrap_or_default();
            for index in 0..law.problem.domain.named.len() {
                let is_here = |facet: &&_| part.side.unwrap_or(names[*facet]) == index && facets.has_area(**facet);
                let pairs: Vec<_> = own.iter().filter(is_here).map(|&facet| [facet; 2]).collect();
                let new = || Self::new(law, index, &transport.inflows[place], facets.runs(space, &pairs));
                all.extend((!pairs.is_empty()).then(new));
            }
        }
        all
    }

    fn new(law: &Law, index: usize, inflow: &'a Inflow, runs: Vec<Run>) -> Self {
        let (all, value) = (0..law.count, |own: usize| law.var(Var::value(own)));
        // Far away nothing varies, unless it is given.
        let is_cut = law.problem.domain.is_cut(index);
        let is_given = |own: usize| inflow.gaps.iter().any(|gap| gap.expr.depends_on(&[Var::value(own)]));
        let level = all.clone().filter(|&own| (is_cut || inflow.level.contains(&own)) && !is_given(own));
        let level = level.map(|own| value(own) - law.var(mean(own)));
        let gaps: Vec<Expr> = inflow.gaps.iter().map(|gap| gap.expr.clone()).chain(level).collect();
        let is_of = |gap: &Expr, own: usize| gap.depends_on(&[Var::value(own)]);
        let is_plain = |gap: &Expr| {
            let mut own = all.clone().filter(|&own| is_of(gap, own));
            own.next()
                .is_some_and(|first| own.next().is_none() && !gap.derivative(Var::value(first)).depends_on_unknowns())
        };
        let values: Option<Vec<_>> = (!law.transport.is_coupled && gaps.iter().all(is_plain))
            .then(|| all.clone().map(|own| gaps.iter().position(|gap| is_of(gap, own))).collect());
        let state: Vec<Expr> = match &values {
            Some(values) => {
                let solved = |gap: &Expr, var: Var| -gap.without(&[var]) / gap.derivative(var);
                all.clone()
                    .map(|own| values[own].map_or(value(own), |gap| solved(&gaps[gap], Var::value(own))))
                    .collect()
            }
            None => {
                let slopes = all.clone().flat_map(|own| gaps.iter().map(move |gap| gap.derivative(Var::value(own))));
                let speeds = all.clone().flat_map(|own| law.transport.speeds.iter().map(move |row| row[own].clone()));
                gaps.iter().cloned().chain(slopes).chain(speeds).chain([law.transport.radius()]).collect()
            }
        };
        let terms = |row: usize| {
            let [gain, _, fastest] = law.between(row);
            [if values.is_some() { gain } else { law.on_side(row) }, fastest, -&law.speeds(row)[0]]
        };
        let (given, terms): (Vec<_>, Vec<Expr>) = (inflow.gaps.iter().collect(), all.flat_map(terms).collect());
        Self {
            index,
            known: vec![None; runs.iter().map(|run| run.weights.len()).sum()],
            runs,
            state: Integrand::one_sided(&state, given.iter().copied().chain(law.problem.formulas())),
            terms: Integrand::new(&terms, law.problem.formulas()),
            given,
            gaps: gaps.len(),
            values,
            used: vec![false; gaps.len()],
            is_crossed: false,
        }
    }

    /// Leaves the terms in the outputs of each run, whose inner states have been set. A wave that comes in faster than
    /// a small share of `fastest` must have a condition.
    pub fn evaluate(&mut self, law: &Law, fastest: f64) -> Result<()> {
        let (mut runs, mut first) = (std::mem::take(&mut self.runs), 0);
        let outcome = runs.iter_mut().try_for_each(|run| {
            first += run.weights.len();
            self.evaluate_run(law, run, first - run.weights.len(), fastest)
        });
        self.runs = runs;
        outcome
    }

    fn evaluate_run(&mut self, law: &Law, run: &mut Run, first: usize, fastest: f64) -> Result<()> {
        self.state.run(&mut run.values)?;
        if self.values.is_none() {
            let steepens = law.transport.steepens();
            (0..run.weights.len()).try_for_each(|q| self.by_characteristics(law, run, [first, q], steepens))?;
            // Which waves come in depends on the state, and it is the one on the side that counts.
            if steepens {
                let inner: Vec<Vec<f64>> =
                    (0..law.count).map(|own| run.values.variables.column(Var::value(own)).to_vec()).collect();
                for own in 0..law.count {
                    let outer = run.values.variables.column(outside(own)).to_vec();
                    run.values.variables.column_mut(Var::value(own)).copy_from_slice(&outer);
                }
                self.state.run(&mut run.values)?;
                inner
                    .iter()
                    .enumerate()
                    .for_each(|(own, it)| run.values.variables.column_mut(Var::value(own)).copy_from_slice(it));
            }
            let is_unmet = |q: usize| {
                let (waves, radius) = self.waves(law, run, [first, q], SLOWEST);
                radius > SLOWEST * fastest && waves.trace() > self.gaps as f64 + 0.5
            };
            if (0..run.weights.len()).any(is_unmet) {
                return Err(self.missing(law, None));
            }
        }
        for own in (0..law.count).filter(|_| self.values.is_some()) {
            run.values.variables.column_mut(outside(own)).copy_from_slice(run.values.outputs.row(own));
        }
        self.terms.run(&mut run.values)?;
        let exceeds = |output: usize| run.values.outputs.row(output).iter().any(|&speed| speed > SLOWEST * fastest);
        self.is_crossed |= (0..law.count).any(|row| exceeds(3 * row + 1));
        for (own, gap) in self.values.iter().flatten().enumerate() {
            let enters = exceeds(3 * own + 2);
            match gap {
                Some(gap) => self.used[*gap] |= enters,
                None if enters => return Err(self.missing(law, Some(own))),
                None => {}
            }
        }
        Ok(())
    }

    /// The projection on the waves that come in at a point faster than a `share` of the fastest, and that speed.
    fn waves(&mut self, law: &Law, run: &Run, [first, q]: [usize; 2], share: f64) -> (DMatrix<f64>, f64) {
        let (start, outputs) = (self.gaps * (1 + law.count), &run.values.outputs);
        let radius = outputs.row(start + law.count * law.count)[q];
        let shifted =
            |i: usize, j: usize| outputs.row(start + j * law.count + i)[q] / radius + share * f64::from(i == j);
        let speeds = DMatrix::from_fn(law.count, law.count, shifted);
        self.known[first + q].take_if(|known| known[0] != speeds);
        (self.known[first + q].get_or_insert_with(|| [speeds.clone(), incoming(speeds)])[1].clone(), radius)
    }

    fn by_characteristics(&mut self, law: &Law, run: &mut Run, at: [usize; 2], steepens: bool) -> Result<()> {
        let ([_, q], mut waves) = (at, self.waves(law, run, at, SLOWEST).0);
        // Beside a wall the fluid moves a little either way, which brings nothing in.
        if steepens && waves.trace() > self.gaps as f64 + 0.5 {
            waves = self.waves(law, run, at, DRIFT).0;
        }
        let outputs = &run.values.outputs;
        let slopes = DMatrix::from_fn(self.gaps, law.count, |gap, own| outputs.row(self.gaps * (1 + own) + gap)[q]);
        let (change, taken) =
            change(&waves, &(0..self.gaps).map(|gap| outputs.row(gap)[q]).collect::<Vec<_>>(), &slopes);
        if !steepens && (taken.iter().filter(|it| **it).count() as f64) < waves.trace() - 0.5 && self.gaps > 0 {
            return Err(self.missing(law, None));
        }
        self.used.iter_mut().zip(taken).for_each(|(used, taken)| *used |= taken);
        for (own, change) in change.into_iter().enumerate() {
            let inner = run.values.variables.column(Var::value(own))[q];
            run.values.variables.column_mut(outside(own))[q] = inner + change;
        }
        Ok(())
    }

    fn missing(&self, law: &Law, unknown: Option<usize>) -> Error {
        missing_inflow(law.problem, self.index, unknown)
    }

    /// Whether what lies beyond it enters a row at a point of a run.
    pub fn enters(run: &Run, row: usize, q: usize) -> bool {
        run.values.outputs.row(3 * row + 2)[q] > 0.0
    }

    /// The conditions that have had no effect. On a side that the flow runs along, that is no surprise.
    pub fn passed_over(&self, law: &Law) -> impl Iterator<Item = Warning> {
        let idle = self.given.iter().zip(&self.used).filter(|it| !it.1 && self.is_crossed);
        idle.map(move |(gap, _)| passed_over(law.problem, self.index, gap))
    }
}
