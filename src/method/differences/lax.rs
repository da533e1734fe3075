//! The terms by which the schemes of Lax (1954) and of Lax and Wendroff (1960) differ from an explicit Euler step with
//! central differences. They are left out along an axis at whose end the node lies.

use super::neighbours::{Neighbours, way};
use super::typed::{flux_of, source_of};
use crate::formula::{Expr, Var};
use crate::method::Form;
use crate::problem::Scheme;

/// The variable that holds the step.
pub const STEP: Var = Var::S;

/// Each unknown is replaced by the mean of its neighbours.
fn friedrichs(form: &Form, node: &Neighbours, row: usize, step: &Expr) -> Expr {
    let excess = |unknown: usize| {
        let along = |axis: usize| match node.ends[axis] {
            None => {
                let slopes = [0, 1].map(|side| node.one_sided(unknown, axis, side, 0));
                node.spacing(axis, 0) * node.spacing(axis, 1) * node.difference(&slopes, axis)
            }
            Some(_) => node.constant(0.0),
        };
        Expr::sum(node.axes().map(along)) / (2.0 * node.axes().len() as f64)
    };
    let capacity = form.problem.unknowns[row].balance.capacity.iter().enumerate();
    step.select(&(-Expr::sum(capacity.map(|(own, it)| node.at_node(it) * excess(own))) / step), &node.constant(0.0))
}

/// The rate of each unknown under the terms up to the first order: at the node, or midway to a neighbour.
fn rates(form: &Form, node: &Neighbours, towards: Option<[usize; 2]>) -> Vec<Expr> {
    let (problem, all) = (form.problem, 0..form.rows.len());
    let at = |expr: &Expr| towards.map_or_else(|| node.at_node(expr), |[axis, side]| node.at_middle(expr, axis, side));
    let terms = |row: usize| {
        let flux = flux_of(form, row).convective;
        let along = |axis: usize| match towards.filter(|it| it[0] == axis) {
            Some([_, side]) => {
                way(side) * (node.at_neighbour(&flux[axis], axis, side) - &flux[axis]) / node.spacing(axis, side)
            }
            None => at(&flux[axis].jet_derivative(axis)),
        };
        at(&(source_of(form, node, row) + node.radial(&flux[0], &flux[0].jet_derivative(0))))
            + Expr::sum(node.axes().map(along))
    };
    let terms: Vec<Expr> = all.clone().map(terms).collect();
    let rate = |own: usize| match problem.transport() {
        Some(transport) => Expr::sum(transport.inverse[own].iter().zip(&terms).map(|(it, term)| at(it) * term)),
        None => &terms[own] / at(&problem.unknowns[own].balance.capacity[own]),
    };
    all.map(|own| -rate(own)).collect()
}

/// The derivative in time of the terms up to the first order.
fn wendroff(form: &Form, node: &Neighbours, row: usize) -> Expr {
    let (source, flux, own) = (source_of(form, node, row), flux_of(form, row).convective, rates(form, node, None));
    let change = |expr: &Expr, rates: &[Expr], at: &dyn Fn(&Expr) -> Expr| {
        let parts = rates.iter().enumerate().map(|(unknown, rate)| at(&expr.derivative(Var::value(unknown))) * rate);
        Expr::sum(parts) + at(&expr.derivative(Var::T))
    };
    let here = |expr: &Expr| change(expr, &own, &|it| node.at_node(it));
    let capacity = form.problem.unknowns[row].balance.capacity.iter().zip(&own);
    let mut sum = here(&source) + Expr::sum(capacity.map(|(capacity, rate)| here(capacity) * rate));
    for axis in node.axes().filter(|&axis| node.ends[axis].is_none()) {
        let midway = [0, 1].map(|side| rates(form, node, Some([axis, side])));
        let faces = [0, 1].map(|side| change(&flux[axis], &midway[side], &|it| node.at_middle(it, axis, side)));
        sum = sum + node.difference(&faces, axis);
        for unknown in 0..own.len() {
            let slope = node.difference(&midway.each_ref().map(|rates| rates[unknown].clone()), axis);
            sum = sum + node.at_node(&source.derivative(Var::partial(unknown, axis))) * slope;
        }
    }
    sum + node.radial(&here(&flux[0]), &node.constant(0.0))
}

pub fn terms(form: &Form, node: &Neighbours, row: usize) -> Expr {
    let step = form.problem.graph.var(STEP);
    match form.problem.time.map(|time| time.scheme) {
        Some(Scheme::LaxFriedrichs) => friedrichs(form, node, row, &step),
        Some(Scheme::LaxWendroff) => step / 2.0 * wendroff(form, node, row),
        _ => node.constant(0.0),
    }
}
