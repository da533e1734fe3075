//! The discontinuous Galerkin method for equations of first order (Reed and Hill 1973; Cockburn and Shu 1989). In each
//! cell, for each polynomial v,
//!
//! ```text
//! ∫ (C ∂u/∂t + B·grad u + S) v - F·grad v  +  ∮ (numerical flux) v  =  0
//! ```
//!
//! Degree k has order k + 1 where the solution is smooth. At a jump a limiter removes the oscillations.

mod characteristics;
mod evolved;
mod facets;
mod jacobian;
mod law;
mod limiter;
mod mass;
mod sides;

use super::inspection::Inspection;
use super::term::{Scratch, integrals};
use super::{Explicit, FactoredJacobian, Form, Method, State, Summary};
use crate::basis::{Point, Rule};
use crate::error::{Result, Warning};
use crate::field::{CellBatch, CellValues, Integrand, Sizes, Space, Span};
use crate::formula::{Expr, Var};
use crate::linalg::axpy;
use crate::mesh::{Location, Mesh};
use evolved::Evolved;
use facets::{Facets, Run};
use law::{Law, outside};
use limiter::{Limiter, TROUBLE};
use mass::Mass;
use sides::Side;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// An unknown that is all but 0 is limited as if it had this share of the size of those beside it.
const VANISHING: f64 = 0.1;

/// A residual has an entry for each nodal value.
pub struct Discontinuous<'a> {
    form: &'a Form<'a>,
    law: Law<'a>,
    spaces: Vec<Arc<Space>>,
    cells: RefCell<Vec<(CellBatch, CellValues)>>,
    /// The source and the flux of each row.
    inside: Integrand,
    facets: Facets,
    shared: RefCell<Vec<Run>>,
    /// For each row, what it gains on the two sides of a facet, and its fastest speed.
    between: Integrand,
    sides: RefCell<Vec<Side<'a>>>,
    mass: Mass,
    evolved: Evolved,
    limiter: Limiter,
    /// The fastest speed so far, and the largest rate at which the last state sweeps through a cell.
    fastest: Cell<f64>,
    turnover: Cell<f64>,
    /// The largest range that each evolved variable has had, and whether any has been limited.
    ranges: Cell<Sizes>,
    limited: Cell<bool>,
    /// Whether the solution may jump. One that cannot is not limited, which would blunt its peaks until they are resolved.
    may_jump: Cell<bool>,
}

impl<'a> Discontinuous<'a> {
    pub fn new(form: &'a Form<'a>, mesh: Arc<Mesh>, degree: usize) -> Self {
        let (problem, law, space) = (form.problem, Law::new(form.problem), Arc::new(Space::broken(mesh, degree)));
        let place = |batch: CellBatch| {
            let mut values = CellValues::default();
            values.place(&space, &batch, 0.0);
            (batch, values)
        };
        let count = degree + 1 + usize::from(!form.linear && degree > 2);
        let cells = CellBatch::cover(&space, |shape| Rule::gauss(shape, count)).into_iter().map(place).collect();
        let terms = |row: usize| {
            let mut terms = form.rows[row].spatial.each_ref().map(|term| form.weighted_in(row, term));
            let stored = |of: &dyn Fn(usize) -> Expr| {
                Expr::sum(law.transport.capacity[row].iter().enumerate().map(|(own, it)| it * of(own)))
            };
            // Continuation adds a decay here, where it would add diffusion to other methods.
            let decay = law.var(Var::ArtificialDiffusion) / space.mesh.diameter();
            terms[0] = &terms[0]
                + match problem.time {
                    Some(_) => form.rows[row].computed.storage(),
                    None => stored(&|own| law.var(Var::rate(own)) + &decay * law.var(Var::value(own))),
                };
            terms
        };
        let (all, facets) = (0..law.count, Facets::new(&space));
        let compiled = |outputs: Vec<Expr>| Integrand::new(&outputs, problem.formulas());
        Self {
            form,
            spaces: vec![space.clone(); law.count],
            cells: RefCell::new(cells),
            inside: compiled(all.clone().flat_map(terms).collect()),
            shared: RefCell::new(facets.runs(&space, &facets::shared(&space, &problem.domain.periods))),
            between: compiled(all.flat_map(|row| law.between(row)).collect()),
            sides: RefCell::new(Side::all(&law, &space, &facets)),
            facets,
            mass: Mass::new(&space),
            evolved: Evolved::new(&law, &space),
            limiter: Limiter::new(&space, law.transport),
            fastest: Cell::new(0.0),
            turnover: Cell::new(0.0),
            ranges: Cell::default(),
            limited: Cell::new(false),
            may_jump: Cell::new(problem.time.is_none() || law.transport.steepens() || problem.has_rough_data()),
            law,
        }
    }

    fn size(&self) -> Summary {
        Summary { unknowns: self.spaces.len() * self.space().size(), ..Summary::default() }
    }

    fn add_cells(&self, state: &State, residual: &mut [f64]) -> Result<()> {
        let (space, size, mut scratch) = (self.space(), self.space().size(), Scratch::default());
        let mut rate = vec![0.0; if state.shift != 0.0 || !state.past.is_empty() { state.u.len() } else { 0 }];
        if !rate.is_empty() {
            axpy(&mut rate, state.shift, state.u);
            state.past.iter().for_each(|(factor, values)| axpy(&mut rate, -factor, values));
        }
        let scalars = [(Var::T, state.time), (Var::Weight, state.weight), (Var::Shift, 1.0), (Var::Lag, state.lag)];
        for (batch, values) in self.cells.borrow_mut().iter_mut() {
            scalars
                .into_iter()
                .chain([(Var::ArtificialDiffusion, state.artificial)])
                .for_each(|(var, it)| values.variables.fill(var, it));
            for (own, u) in state.u.chunks(size).enumerate() {
                if self.law.transport.has_gradient(own) {
                    batch.sample(space, u, &values.mapping, &mut values.samples);
                    values.load_samples(own);
                } else {
                    batch.sample_values(space, u, &mut values.samples);
                    values.variables.column_mut(Var::value(own)).copy_from_slice(&values.samples.u);
                }
                values.variables.fill(Var::rate(own), 0.0);
                if let Some(rate) = rate.chunks(size).nth(own) {
                    batch.sample_values(space, rate, &mut values.samples);
                    values.variables.column_mut(Var::rate(own)).copy_from_slice(&values.samples.u);
                }
                if let Some(target) = state.target {
                    values.run(target);
                    axpy(values.variables.column_mut(Var::rate(own)), -1.0, values.outputs.row(own));
                }
            }
            self.inside.run(values)?;
            for (own, residual) in residual.chunks_mut(size).enumerate() {
                let has_flux = !self.law.transport.flux[own].is_zero();
                let parts =
                    integrals(3 * own, 1 + usize::from(has_flux) * space.mesh.dimension(), batch, values, &mut scratch);
                for (&cell, parts) in batch.cells.iter().zip(parts.chunks(batch.basis.functions)) {
                    residual[self.mass.nodes(cell)].copy_from_slice(parts);
                }
            }
        }
        Ok(())
    }

    /// Adds to each cell's turnover what one side of a run brings. Returns the fastest speed.
    fn add_speeds(&self, run: &Run, first: usize, sides: usize, turnovers: &mut [f64]) -> f64 {
        let (mut fastest, rows) =
            (0.0, (0..self.law.count).map(|row| run.values.outputs.row(3 * row + first)).collect::<Vec<_>>());
        for (q, weight) in run.weights.iter().enumerate() {
            let speed = rows.iter().fold(0.0, |most, row| if row[q] > most { row[q] } else { most });
            run.pairs[q / self.facets.count][..sides].iter().for_each(|facet| turnovers[facet.cell] += speed * weight);
            fastest = if speed > fastest { speed } else { fastest };
        }
        fastest
    }

    /// A state that is only `trusted` to give differences says nothing of which conditions are needed.
    fn terms_of(&self, state: &State, trusted: bool) -> Result<Vec<f64>> {
        let (size, mut residual) = (self.space().size(), vec![0.0; state.u.len()]);
        self.add_cells(state, &mut residual)?;
        if state.weight == 0.0 && self.form.problem.time.is_some() {
            return Ok(residual);
        }
        let (mut turnovers, mut fastest) = (vec![0.0; self.mass.volumes.len()], self.fastest.get());
        for run in self.shared.borrow_mut().iter_mut() {
            run.values.variables.fill(Var::T, state.time);
            for (own, u) in state.u.chunks(size).enumerate() {
                (0..2).for_each(|side| self.facets.sample(run, own, side, u));
            }
            self.between.run(&mut run.values)?;
            for (own, residual) in residual.chunks_mut(size).enumerate() {
                (0..2).for_each(|side| self.facets.test(run, 3 * own + side, side, state.weight, residual));
            }
            fastest = fastest.max(self.add_speeds(run, 2, 2, &mut turnovers));
        }
        for side in self.sides.borrow_mut().iter_mut() {
            for (run, (own, u)) in
                (0..side.runs.len()).flat_map(|run| state.u.chunks(size).enumerate().map(move |it| (run, it)))
            {
                let run = &mut side.runs[run];
                run.values.variables.fill(Var::T, state.time);
                self.facets.sample(run, own, 0, u);
                let means = run.values.variables.column_mut(sides::mean(own)).chunks_mut(self.facets.count);
                means
                    .zip(&run.pairs)
                    .for_each(|(out, pair)| out.fill(self.mass.mean(pair[0].cell, &u[self.mass.nodes(pair[0].cell)])));
            }
            side.evaluate(&self.law, if trusted { fastest } else { f64::INFINITY })?;
            for run in &side.runs {
                if state.time == self.form.problem.start() && trusted && !self.may_jump.get() {
                    self.may_jump.set(self.differs_from_inflow(run));
                }
                residual
                    .chunks_mut(size)
                    .enumerate()
                    .for_each(|(own, it)| self.facets.test(run, 3 * own, 0, state.weight, it));
                fastest = fastest.max(self.add_speeds(run, 1, 1, &mut turnovers));
            }
        }
        let turnovers = turnovers.iter().zip(&self.mass.volumes).map(|(sum, volume)| sum / volume / 2.0);
        self.turnover.set(turnovers.fold(0.0, |most, it| if it > most { it } else { most }));
        self.fastest.set(if trusted { fastest } else { self.fastest.get() });
        Ok(residual)
    }

    /// Whether what enters through some facets is not what lies inside them.
    fn differs_from_inflow(&self, run: &Run) -> bool {
        let (sizes, variables) = (self.form.gauge.scales(self.ranges.get(), VANISHING), &run.values.variables);
        (0..self.law.count).any(|own| {
            let pairs = variables.column(Var::value(own)).iter().zip(variables.column(outside(own))).enumerate();
            pairs
                .filter(|it| Side::enters(run, own, it.0))
                .any(|(_, (inner, outer))| (outer - inner).abs() > TROUBLE * sizes[own])
        })
    }

    /// The values of an unknown that entered each cell through the boundary, when the sides were last looked at.
    fn entering(&self, own: usize) -> Vec<(usize, f64)> {
        let (sides, mut all) = (self.sides.borrow(), Vec::new());
        for run in sides.iter().flat_map(|side| &side.runs).filter(|run| self.evolved.is_plain() && run.is_evaluated())
        {
            let values = run.values.variables.column(outside(own)).iter().enumerate();
            all.extend(
                values
                    .filter(|it| Side::enters(run, own, it.0))
                    .map(|(q, &it)| (run.pairs[q / self.facets.count][0].cell, it)),
            );
        }
        all
    }
}

impl Method for Discontinuous<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        &self.spaces
    }

    fn points(&self) -> Vec<Point> {
        self.cells.borrow()[0].0.rule.points.clone()
    }

    /// The conditions are among the fluxes.
    fn impose(&self, _: &mut [f64], _: f64) -> Result<()> {
        Ok(())
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        // The iterates of Newton's method may flow any way.
        self.terms_of(state, self.form.linear || state.shift == 0.0 && self.form.problem.time.is_some())
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        Ok(Box::new(self.factored(state)?))
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn as_explicit(&self) -> Option<&dyn Explicit> {
        Some(self)
    }
}

impl Explicit for Discontinuous<'_> {
    fn evolved(&self, u: &[f64], time: f64) -> Result<Vec<f64>> {
        self.evolved.of(u, time)
    }

    fn rate(&self, u: &[f64], time: f64) -> Result<(Vec<f64>, f64)> {
        let (mut left, degree) = (self.terms_of(&State::steady(u, time), true)?, self.space().degree() as f64);
        for (own, unknown) in left.chunks_mut(self.space().size()).zip(&self.form.problem.unknowns) {
            if unknown.structure.stored { self.mass.solve(own) } else { own.fill(0.0) }
        }
        Ok((self.evolved.rates(u, left, time)?, (degree + 1.0) * (degree + 2.0) * self.turnover.get()))
    }

    fn in_unknowns(&self, u: &[f64], change: Vec<f64>, time: f64) -> Result<Vec<f64>> {
        self.evolved.in_unknowns(u, change, time)
    }

    fn limit(&self, evolved: &mut [f64], u: &mut [f64], time: f64) -> Result<bool> {
        let (size, mut ranges, mut changed) = (self.space().size(), self.ranges.get(), false);
        let entering: Vec<_> = (0..self.law.count).map(|own| self.entering(own)).collect();
        for ((range, values), entering) in ranges.iter_mut().zip(evolved.chunks(size)).zip(&entering) {
            let span = entering.iter().fold(Span::EMPTY.with(values), |span, it| span.with(&[it.1]));
            *range = range.max(span.most - span.least).max(1e-9 * span.size());
        }
        self.ranges.set(ranges);
        let (sizes, runs) = (
            if self.evolved.is_plain() { self.form.gauge.scales(ranges, VANISHING) } else { ranges },
            self.shared.borrow(),
        );
        // An interpolant jumps only where its data do, as they may at a periodic side.
        let is_needed = self.may_jump.get() || time == self.form.problem.start();
        let problem = self.form.problem;
        let counts = |own: usize| is_needed && (problem.unknowns[own].structure.stored || problem.time.is_none());
        let of = |(own, values)| if counts(own) { Limiter::troubled(&runs, sizes[own], values) } else { Vec::new() };
        let troubled: Vec<_> = evolved.chunks(size).enumerate().map(of).collect();
        let all = troubled.concat();
        for (own, values) in evolved.chunks_mut(size).enumerate().filter(|it| counts(it.0)) {
            let troubled = if self.limiter.is_coupled { &all } else { &troubled[own] };
            changed |= self.limiter.apply((self.space(), &self.mass), troubled, &entering[own], values);
        }
        self.limited.set(self.limited.get() || changed);
        self.may_jump.set(self.may_jump.get() || changed);
        match self.form.problem.time {
            Some(_) => self.evolved.invert(evolved, u, time)?,
            None => u.copy_from_slice(evolved),
        }
        Ok(changed)
    }

    fn summary(&self) -> Summary {
        let sides = self.sides.borrow();
        let warnings: Vec<Warning> = sides.iter().flat_map(|side| side.passed_over(&self.law)).collect();
        Summary { warnings, limited: self.limited.get(), ..self.size() }
    }
}
