//! Gives each equation the unknown that leads it, whatever their order, signs and scales.
//!
//! It is the transversal of the highest total order (Pryce 2001), except that a constraint goes to its multiplier.

use super::reduction::order_in;
use super::sampling::typical;
use crate::formula::{Expr, Var};
use crate::problem::checked::domain::Domain;

/// What a multiplier, each order in space and a rate count for. All outweigh the logarithms of the coefficients.
const WEIGHTS: [f64; 3] = [1e9, 1e7, 1e5];
const LEAST_LOGARITHM: f64 = -800.0;

/// What leads one equation.
#[derive(Clone, Copy)]
pub struct Lead {
    pub equation: usize,
    /// Of the unknown in that equation, in space.
    pub order: usize,
    /// Whether the unknown enforces it, as a pressure does div u = 0.
    pub multiplier: bool,
}

/// The factor of an unknown's derivatives of some order along the axes, summed.
pub fn coefficient(equation: &Expr, unknown: usize, order: usize) -> Expr {
    let along = |axis: usize| {
        equation.derivative(Var::derived(unknown, [0, 1, 2].map(|own| order as u8 * u8::from(own == axis))))
    };
    if order == 0 { along(0) } else { along(0) + along(1) }
}

/// Whether an unknown's gradient stands only in equations of second order, whose unknowns this one constrains.
fn constrains(equations: &[Expr], equation: &Expr, unknown: usize) -> bool {
    let has_rate = |row: &Expr| row.jets().iter().any(|var| var.counts()[2] > 0 && var.unknown() != Some(unknown));
    let users: Vec<&Expr> = equations.iter().filter(|row| order_in(row, unknown) > Some(0)).collect();
    let is_pushed = |var: Var| {
        let leads = |row: &&Expr| var.unknown().is_some_and(|it| order_in(row, it) == Some(2));
        var.order() == 1 && users.iter().any(leads)
    };
    users.iter().all(|row| row.order() == 2 && order_in(row, unknown) == Some(1))
        && equation.order() == 1
        && !has_rate(equation)
        && equation.jets().into_iter().any(is_pushed)
}

/// The lead of each unknown, from equations whose brackets are worked out. Nothing, if some unknowns have too few.
/// In transport the rates decide, and each unknown that is differentiated anywhere is of first order.
pub fn leads(equations: &[Expr], is_transport: bool, domain: &Domain) -> Option<Vec<Lead>> {
    let count = equations.len();
    let entry = |equation: usize, unknown: usize| {
        let row = &equations[equation];
        if domain.ranges.len() == 2 && constrains(equations, row, unknown) {
            return Some((WEIGHTS[0], Lead { equation, order: 0, multiplier: true }));
        }
        let (order, has_rate) = (order_in(row, unknown)?, row.depends_on(&[Var::rate(unknown)]));
        let size = libm::log(typical(&coefficient(row, unknown, order), domain).abs()).max(LEAST_LOGARITHM);
        if is_transport {
            let rate = libm::log(typical(&row.derivative(Var::rate(unknown)), domain).abs()).max(LEAST_LOGARITHM);
            let weight = if has_rate { WEIGHTS[0] + rate } else { WEIGHTS[1] * order as f64 + size };
            let order = equations.iter().filter_map(|row| order_in(row, unknown)).max()?;
            return Some((weight, Lead { equation, order, multiplier: false }));
        }
        Some((
            WEIGHTS[1] * order as f64 + WEIGHTS[2] * f64::from(has_rate) + size,
            Lead { equation, order, multiplier: false },
        ))
    };
    let entries: Vec<_> = (0..count * count).map(|at| entry(at % count, at / count)).collect();
    // For each set of equations, the best way to give them to the first unknowns.
    let mut best: Vec<Option<(f64, Option<Lead>)>> = vec![None; 1 << count];
    best[0] = Some((0.0, None));
    for set in 1usize..1 << count {
        let last = |equation: usize| {
            let (weight, lead) = entries[(set.count_ones() as usize - 1) * count + equation]?;
            Some((best[set & !(1 << equation)]?.0 + weight, Some(lead)))
        };
        best[set] = (0..count).filter(|it| set >> it & 1 == 1).filter_map(last).max_by(|a, b| a.0.total_cmp(&b.0));
    }
    let (mut set, mut leads) = (best.len() - 1, Vec::new());
    while let Some(lead) = best[set]?.1 {
        set &= !(1 << lead.equation);
        leads.insert(0, lead);
    }
    Some(leads)
}
