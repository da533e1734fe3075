//! The variables that an explicit step advances, at the nodes.
//!
//! Where the terms in the rates are the rate of some quantity, as in (h u)_t, it is that quantity, since only then do
//! shocks move at the right speed. Otherwise they are the unknowns themselves.

use super::law::{Law, outside};
use crate::basis::{Element, Rule, gauss};
use crate::error::{Error, ErrorCode, Result};
use crate::field::{CellBatch, CellValues, Integrand, Space};
use crate::formula::{Expr, Var};
use crate::linalg::max_norm;
use std::cell::RefCell;

const MOST_ITERATIONS: usize = 30;
/// Newton's method leaves about the square of its last correction.
const SETTLED: f64 = 1e-7;

pub struct Evolved {
    /// The nodes of some cells, and the variables there.
    nodes: RefCell<Vec<(Vec<usize>, CellValues)>>,
    count: usize,
    /// The quantities, unless they are the unknowns.
    quantities: Option<Integrand>,
    /// The change of the unknowns from that of what the equations store, unless it is the same.
    rates: Option<Integrand>,
    /// Newton's corrections of the unknowns, if they differ from the quantities or some have no rate.
    corrections: Option<Integrand>,
}

/// Each unknown at some point of the domain, at the start.
fn reference(law: &Law, space: &Space) -> Vec<f64> {
    let [x, y] = space.mesh.centre(0);
    let at = [(Var::X, x), (Var::Y, y), (Var::T, law.problem.start())];
    law.problem.unknowns.iter().map(|it| it.initial.as_ref().map_or(0.0, |it| it.expr.at(&at))).collect()
}

/// What a row stores beyond its amount in a reference state, by quadrature along the straight path from there.
fn quantity(law: &Law, row: usize, reference: &[f64]) -> Expr {
    let change = |own: usize| law.var(Var::value(own)) - reference[own];
    let at = |(fraction, weight): (f64, f64)| {
        let state: Vec<_> =
            (0..law.count).map(|own| (Var::value(own), reference[own] + fraction * change(own))).collect();
        weight
            * Expr::sum(
                law.transport.capacity[row].iter().enumerate().map(|(own, it)| it.substitute(&state) * change(own)),
            )
    };
    let slopes = |all: &[Expr]| {
        all.iter().flat_map(|it| it.jets().into_iter().map(|var| it.derivative(var))).collect::<Vec<_>>()
    };
    let is_cubic = slopes(&slopes(&slopes(&law.transport.capacity[row]))).is_empty();
    Expr::sum(gauss(if is_cubic { 2 } else { 8 }).into_iter().map(at))
}

impl Evolved {
    pub fn new(law: &Law, space: &Space) -> Self {
        let (all, transport, unknowns) = (0..law.count, law.transport, &law.problem.unknowns);
        let place = |batch: CellBatch| {
            let mut values = CellValues::default();
            values.place(space, &batch, 0.0);
            (batch.nodes(space).collect(), values)
        };
        let batches =
            CellBatch::cover(space, |shape| Rule::at(Element::of(shape, space.degree()).nodes.iter().copied()));
        let (is_mapped, reference) = (law.problem.time.is_some() && transport.has_quantities(), reference(law, space));
        let quantities: Vec<Expr> = all
            .clone()
            .map(|row| if is_mapped { quantity(law, row, &reference) } else { law.var(Var::value(row)) })
            .collect();
        let solved = |row: usize, of: &dyn Fn(usize) -> Expr| {
            Expr::sum(all.clone().map(|own| &transport.inverse[row][own] * of(own)))
        };
        let gap = |own: usize| f64::from(unknowns[own].structure.stored) * (&quantities[own] - law.var(outside(own)));
        let correction = |row: usize| match &unknowns[row].balance.source {
            _ if unknowns[row].structure.stored && is_mapped => solved(row, &gap),
            _ if unknowns[row].structure.stored => gap(row),
            source => source / source.derivative(Var::value(row)),
        };
        let rates: Vec<Expr> = all.clone().map(|row| solved(row, &|own| law.var(outside(own)))).collect();
        let is_same = rates.iter().enumerate().all(|(own, rate)| rate.as_var() == Some(outside(own)));
        let compiled = |outputs: &[Expr]| Integrand::one_sided(outputs, law.problem.formulas());
        let is_implied = is_mapped || unknowns.iter().any(|it| !it.structure.stored);
        Self {
            nodes: RefCell::new(batches.into_iter().map(place).collect()),
            count: law.count,
            quantities: is_mapped.then(|| compiled(&quantities)),
            rates: (!is_same).then(|| compiled(&rates)),
            corrections: is_implied.then(|| compiled(&all.clone().map(correction).collect::<Vec<_>>())),
        }
    }

    /// Whether they are the unknowns.
    pub fn is_plain(&self) -> bool {
        self.quantities.is_none()
    }

    /// Some formulas at each node, of the unknowns `u` and of `other` numbers there.
    fn run(&self, formulas: &Integrand, u: &[f64], other: &[f64], time: f64) -> Result<Vec<f64>> {
        let (size, mut found) = (u.len() / self.count, vec![0.0; u.len()]);
        for (nodes, values) in self.nodes.borrow_mut().iter_mut() {
            values.variables.fill(Var::T, time);
            for (own, (var, all)) in
                (0..self.count).flat_map(|own| [(Var::value(own), u), (outside(own), other)].map(|it| (own, it)))
            {
                values
                    .variables
                    .column_mut(var)
                    .iter_mut()
                    .zip(&*nodes)
                    .for_each(|(out, node)| *out = all[own * size + node]);
            }
            formulas.run(values)?;
            for own in 0..self.count {
                nodes.iter().zip(values.outputs.row(own)).for_each(|(node, &value)| found[own * size + node] = value);
            }
        }
        Ok(found)
    }

    pub fn of(&self, u: &[f64], time: f64) -> Result<Vec<f64>> {
        self.quantities.as_ref().map_or_else(|| Ok(u.to_vec()), |it| self.run(it, u, u, time))
    }

    /// Their rates, where those of what the equations store are `left`.
    pub fn rates(&self, u: &[f64], left: Vec<f64>, time: f64) -> Result<Vec<f64>> {
        if self.is_plain() { self.solved(u, left, time) } else { Ok(left) }
    }

    /// A small change of them, as one of the unknowns.
    pub fn in_unknowns(&self, u: &[f64], change: Vec<f64>, time: f64) -> Result<Vec<f64>> {
        if self.is_plain() { Ok(change) } else { self.solved(u, change, time) }
    }

    fn solved(&self, u: &[f64], stored: Vec<f64>, time: f64) -> Result<Vec<f64>> {
        self.rates.as_ref().map(|it| self.run(it, u, &stored, time)).unwrap_or(Ok(stored))
    }

    /// Sets the unknowns that have these values of them. `u` comes with a guess.
    pub fn invert(&self, evolved: &[f64], u: &mut [f64], time: f64) -> Result<()> {
        let Some(corrections) = &self.corrections else {
            u.copy_from_slice(evolved);
            return Ok(());
        };
        let size = u.len() / self.count;
        for _ in 0..MOST_ITERATIONS {
            let (change, whole) = (self.run(corrections, u, evolved, time)?, 1e-8 * max_norm(u));
            u.iter_mut().zip(&change).for_each(|(u, change)| *u -= change);
            if u.chunks(size).zip(change.chunks(size)).all(|(u, it)| max_norm(it) <= SETTLED * (max_norm(u) + whole)) {
                return Ok(());
            }
        }
        let message =
            text!("No values of the unknowns give what the equations store, as where a depth or a density is 0.");
        Err(Error::new(ErrorCode::NoSolution, message).at("equation.text"))
    }
}
