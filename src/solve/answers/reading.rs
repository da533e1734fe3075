//! The measures of a solution at one time, and the values that are made of them.

use super::{ByName, Found, flux, line};
use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integral, Quantity, Region, Snapshot, cells_within};
use crate::formula::{AXES, Expr, Line, Measured, Var};
use crate::mesh::{Facet, Location, Mesh};
use crate::problem::{Needed, Problem};
use crate::solve::{
    extremes,
    task::{Task, drawn},
};
use crate::text::rounded;
use std::collections::BTreeMap;
use std::slice::from_ref;

/// A derivative that is 0 everywhere is measured against this share of those in other directions, and a formula that is 0
/// on a side against this share of its size inside.
const VANISHING: f64 = 0.01;

#[derive(Clone)]
pub struct Reading {
    pub snapshot: Snapshot,
    /// One for each of the problem's measures.
    pub found: Vec<Found>,
}

/// The outer facets of some sides, and those of their curves inside the domain.
fn facets(mesh: &Mesh, sides: &[usize]) -> Vec<Facet> {
    let own = mesh.boundary.iter().chain(&mesh.inner).filter(|(_, side)| sides.contains(side));
    let mut facets: Vec<Facet> = own.map(|entry| entry.0).collect();
    facets.sort_unstable();
    facets.dedup();
    facets
}

/// How large the derivatives and the vectors could make a formula in the plane, if they did not happen to point the way that they do.
fn in_any_direction(formula: &Expr, vectors: &[[usize; 2]]) -> Expr {
    let graph = formula.graph();
    let of_order = |vars: &[Var]| {
        let sum = |term: &dyn Fn(Var) -> Expr| vars.iter().fold(graph.constant(0.0), |sum, &var| sum + term(var).abs());
        sum(&|var| formula.derivative(var)) * sum(&|var| graph.var(var))
    };
    let mut unknowns: Vec<usize> = formula.jets().into_iter().filter_map(Var::unknown).collect();
    unknowns.dedup();
    let of_unknown = |own: usize| {
        let whole = vectors.iter().find(|pair| pair.contains(&own)).map_or(vec![own], |pair| pair.to_vec());
        let of = |all: &[[u8; 3]]| {
            of_order(
                &whole
                    .iter()
                    .flat_map(|&it| all.iter().map(move |&counts| Var::derived(it, counts)))
                    .collect::<Vec<_>>(),
            )
        };
        f64::from(whole.len() > 1) * of(&[[0; 3]])
            + of(&[[1, 0, 0], [0, 1, 0]])
            + of(&[[2, 0, 0], [1, 1, 0], [0, 2, 0]])
    };
    unknowns.into_iter().fold(graph.constant(0.0), |sum, own| sum + of_unknown(own))
}

/// The root mean square of a formula over the domain, roughly.
fn typical(snapshot: &Snapshot, formula: &Expr) -> f64 {
    if formula.is_zero() {
        return 0.0;
    }
    let quantity = &Quantity::new(from_ref(formula));
    let (mut cell_values, mut sums) = (CellValues::default(), [0.0; 2]);
    for batch in CellBatch::cover(&snapshot.field.space, |shape| Rule::gauss(shape, 3)) {
        snapshot.evaluate(quantity, &batch, &mut cell_values);
        for (value, weight) in
            cell_values.outputs.row(0).iter().zip(&cell_values.mapping.weight).filter(|it| it.0.is_finite())
        {
            sums = [sums[0] + weight * value * value, sums[1] + weight];
        }
    }
    (sums[0] / sums[1]).sqrt()
}

/// How far a formula of a wave, or of equations with no domain, would move at its present rate. It may be passing
/// through 0.
fn swing(problem: &Problem, snapshot: &Snapshot, formula: &Expr) -> f64 {
    let (jets, span) = (formula.jets(), snapshot.time - problem.start());
    let span = match problem.has_inertia() {
        true if jets.iter().all(|var| var.counts()[AXES] < 2) => 10.0 * span.min(problem.crossing_time()),
        false if problem.variables().are_ordinary() && jets.iter().all(|var| var.counts() == [0; 3]) => span,
        _ => return 0.0,
    };
    span * typical(snapshot, &formula.jet_derivative(AXES)).max(0.0)
}

impl Reading {
    /// Takes all the measures that the problem asks for.
    pub fn new(task: &Task, snapshot: Snapshot) -> Result<Self> {
        Self::partly(task, snapshot, &vec![true; task.form.problem.output.questions.measures.len()])
    }

    /// Takes those that are `wanted`.
    pub fn partly(task: &Task, snapshot: Snapshot, wanted: &[bool]) -> Result<Self> {
        let (mut reading, mut fluxes) = (Self { snapshot, found: Vec::new() }, BTreeMap::new());
        for (needed, &wanted) in task.form.problem.output.questions.measures.iter().zip(wanted) {
            let found = if wanted { reading.take(task, needed, &mut fluxes)? } else { None };
            reading.found.push(found.unwrap_or(Found { value: f64::NAN, ..Found::default() }));
        }
        Ok(reading)
    }

    /// Counts its differences from a `better` reading, by steps half as long, as errors of its own. Even at first order
    /// they are half of those.
    pub fn allow_for(&mut self, better: &Self) {
        for (own, other) in self.found.iter_mut().zip(&better.found) {
            own.noise += 3.0 * (own.value - other.value).abs().max(0.0);
        }
    }

    /// An expression with the measures that have been found in place of their variables.
    pub fn filled(&self, problem: &Problem, expr: &Expr) -> Expr {
        let own = expr.placeholders();
        let known =
            problem.output.questions.measures.iter().zip(&self.found).filter(|(needed, _)| own.contains(&needed.var));
        expr.substitute(
            &known.map(|(needed, found)| (needed.var, problem.graph.constant(found.value))).collect::<Vec<_>>(),
        )
    }

    /// The number that a formula of the measures and the time comes to.
    pub fn number(&self, problem: &Problem, expr: &Expr) -> f64 {
        self.filled(problem, expr).at(&[(Var::T, self.snapshot.time), (Var::Shift, self.snapshot.eigenvalue)])
    }

    pub fn values(&self, problem: &Problem) -> ByName<f64> {
        let values = problem.output.questions.values.iter();
        ByName(values.map(|(name, formula)| (name.clone(), self.number(problem, &formula.expr))).collect())
    }

    fn take(&self, task: &Task, needed: &Needed, fluxes: &mut BTreeMap<usize, flux::Fluxes>) -> Result<Option<Found>> {
        let (problem, snapshot, mesh) = (task.form.problem, &self.snapshot, self.snapshot.field.mesh());
        let (formula, cells) = (
            self.filled(problem, &needed.measure.formula),
            cells_within(mesh, problem.domain.inner.as_deref().unwrap_or_default()),
        );
        let is_drawn = |facet: &Facet| cells.binary_search(&facet.cell).is_ok();
        let on_sides = |sides: &Vec<usize>| facets(mesh, sides).into_iter().filter(is_drawn).collect();
        let sides: Option<Vec<Facet>> = needed.sides.as_ref().map(on_sides);
        let region = sides.clone().map_or_else(|| Region::Cells(cells.clone()), Region::Facets);
        let quantity = || Quantity::new(from_ref(&formula));
        let local = |value: f64, location: Location| Found {
            value,
            size: typical(snapshot, &formula)
                .max(VANISHING * typical(snapshot, &in_any_direction(&formula, &problem.vectors())))
                .max(VANISHING * swing(problem, snapshot, &formula))
                .max(value.abs()),
            noise: 0.0,
            location: Some(location),
        };
        Ok(match needed.measure.kind {
            Measured::At => {
                self.locate(problem, needed)?.map(|location| local(snapshot.at(&quantity(), location), location))
            }
            Measured::Integral if needed.measure.line.is_some() => {
                self.along_line(problem, needed, &formula, &region)?
            }
            kind @ (Measured::Integral | Measured::Mean) => {
                let one = problem.graph.constant(1.0);
                let extent = (kind == Measured::Mean)
                    .then(|| snapshot.integral(&one, &region, !problem.domain.unweighted).value);
                // The mean along an axis is taken without the weight, which is 0 there.
                let weighted = !problem.domain.unweighted && extent != Some(0.0);
                let extent = if extent == Some(0.0) {
                    snapshot.integral(&one, &region, false).value
                } else {
                    extent.unwrap_or(1.0)
                };
                let integral = snapshot.integral(&formula, &region, weighted);
                // On a side that is held at 0, all of it is rounding.
                let length = sides.as_ref().map_or(0.0, |_| snapshot.integral(&one, &region, weighted).value);
                let least = if length > 0.0 { VANISHING * length * typical(snapshot, &formula) } else { 0.0 };
                // The curl of a vector that has none is all rounding too.
                let vectors = Some(problem.vectors()).filter(|it| !it.is_empty());
                let turned = vectors
                    .map_or(0.0, |it| snapshot.integral(&in_any_direction(&formula, &it), &region, weighted).value);
                Some(Found {
                    value: integral.value / extent,
                    size: integral.gross.max(least).max(VANISHING * turned) / extent,
                    noise: integral.error / extent,
                    location: None,
                })
            }
            kind @ (Measured::Maximum | Measured::Minimum) => {
                let sign = if kind == Measured::Maximum { 1.0 } else { -1.0 };
                snapshot.peak(&quantity(), &region, sign).map(|(value, location)| {
                    let is_plain =
                        |&(own, _): &(usize, _)| sides.is_none() && formula.as_var() == Some(Var::value(own));
                    let range = snapshot.fields().enumerate().find(is_plain);
                    let range = range
                        .map(|(own, it)| extremes::range(&problem.unknowns[own], &drawn(problem, it), snapshot.time));
                    let plain = range
                        .filter(|_| mesh.dimension() == 2)
                        .map(|range| if sign > 0.0 { range.most } else { range.least });
                    let is_oscillation =
                        plain.is_some_and(|plain| (plain - value).abs() > 1e-6 * plain.abs().max(value.abs()));
                    Found {
                        location: Some(location).filter(|_| !is_oscillation),
                        ..local(plain.unwrap_or(value), location)
                    }
                })
            }
            Measured::Root => snapshot.first_zero(&quantity(), cells.clone()).map(|location| {
                let value = mesh.map(location.cell).at(location.reference)[0];
                Found { value, size: value.abs().max(1e-3 * mesh.diameter()), noise: 0.0, location: Some(location) }
            }),
            Measured::Flux => {
                let unknown = formula.jets()[0].unknown().unwrap_or_default();
                let found = fluxes.entry(unknown).or_insert_with(|| flux::of_facets(task, unknown, snapshot));
                let found = found.through(&sides.unwrap_or_default());
                // Where nothing flows through any side, it is measured against the flux inside.
                let [along, across] = task.form.rows[unknown].given.flux.diffusive.each_ref().map(Expr::abs);
                let length = snapshot.integral(&problem.graph.constant(1.0), &region, !problem.domain.unweighted).value;
                Some(Found { size: found.size.max(VANISHING * length * typical(snapshot, &(along + across))), ..found })
            }
        })
    }

    fn along_line(&self, problem: &Problem, needed: &Needed, formula: &Expr, cells: &Region) -> Result<Option<Found>> {
        let own @ Line { axis, polar, across, ends } = needed.measure.line.as_ref().expect("it is taken along a line");
        let numbers = |axis: usize, exprs: &[Expr]| {
            let within = |end: f64| {
                let [least, most] = problem.domain.ends(axis, *polar);
                if end.is_infinite() { end.clamp(least, most) } else { end }
            };
            exprs.iter().map(|it| within(self.number(problem, it))).collect::<Vec<_>>()
        };
        let (ends, across) = (numbers(*axis, ends), numbers(1 - axis, across));
        if ends.iter().chain(&across).any(|end| end.is_nan()) {
            return Ok(None);
        }
        let integral = if let [across] = across[..] {
            let curve = own.curve(across);
            let (turn @ [from, to], ends) = (problem.domain.ends(1, true), [ends[0], ends[1]]);
            let along = |formula: &Expr| line::along(&self.snapshot, formula, &curve, ends);
            let integral = along(formula);
            let leaves_turn = *polar && *axis == 1 && ends.iter().any(|end| !(from - 1e-4..=to + 1e-4).contains(end));
            // Beyond its turn theta starts again, which changes any formula that does not repeat with it.
            let is_changed = || {
                let change = (formula.turned() - formula).abs();
                along(&change).zip(integral).is_some_and(|(it, own)| it.gross > 1e-9 * own.gross)
            };
            if leaves_turn && is_changed() {
                let [from, to] = turn.map(|end| rounded(end, 6));
                return Err(needed.error(text!(
                    "theta runs from {from} to {to} here, and this integrand does not repeat with each turn. Keep the \
                     bounds within that range, or change domain.theta.",
                    from,
                    to
                )));
            }
            integral
        } else {
            let ranges = [(*axis, ends), (1 - axis, across)].into_iter().take(problem.dimension());
            let mut ranges = ranges.map(|(axis, ends)| (axis, [ends[0], ends[1]]));
            let within =
                ranges.try_fold(formula.clone(), |it, (axis, ends)| line::between(problem, &it, axis, *polar, ends));
            within.map(|within| self.snapshot.integral(&within, cells, false))
        };
        let Integral { value, gross, error } =
            integral.ok_or_else(|| needed.error(text!("This integral leaves the domain. Correct its bounds.")))?;
        Ok(Some(Found { value, size: gross, noise: error, location: None }))
    }

    /// Nothing, if its coordinates are other measures that have no value.
    fn locate(&self, problem: &Problem, needed: &Needed) -> Result<Option<Location>> {
        let point = needed
            .measure
            .point
            .as_ref()
            .expect("it is taken at a point")
            .each_ref()
            .map(|it| self.number(problem, it));
        if point.iter().any(|at| at.is_nan()) {
            return Ok(None);
        }
        let outside = || {
            let (place, formula) = (problem.variables().describe(point), &needed.measure.formula);
            let is_of_u = formula.depends_on(&[Var::U]) && *formula != problem.graph.var(Var::U);
            if !is_of_u || formula.depends_on(&[Var::X, Var::Y, Var::Ux, Var::Uy]) {
                return text!("The point {place} lies outside the domain.", place);
            }
            text!(
                "The point {place} lies outside the domain. To take a definition at a value of {u} and not at a point, \
                 name its argument, as in k({u}).",
                place,
                u = problem.variables().unknowns[0]
            )
        };
        self.snapshot.field.mesh().locate(point).map(Some).ok_or_else(|| needed.error(outside()))
    }
}
