//! The source and the terms of first order, by central or by upwind differences.

use super::neighbours::{Neighbours, way};
use super::typed::{flux_of, source_of};
use crate::formula::{Expr, Var};
use crate::method::Form;
use crate::problem::Convection;

/// The first of two formulas where a third is positive, and otherwise the second.
fn if_positive(test: &Expr, [then, otherwise]: [&Expr; 2]) -> Expr {
    test.max(&test.graph().constant(0.0)).select(then, otherwise)
}

/// The terms of one equation.
struct Row<'a> {
    node: &'a Neighbours<'a>,
    /// The unknown that it carries.
    carried: usize,
    /// The sign that makes a factor of that unknown's derivative its speed.
    sign: Expr,
}

impl Row<'_> {
    /// The backward and the forward difference of something. On a side, that to the ghost point follows from the
    /// derivative that the condition gives. With no condition, what would flow in is what is there.
    fn both(&self, axis: usize, inner: &dyn Fn(usize) -> Expr, slope: &Expr) -> [Expr; 2] {
        [0, 1].map(|side| match self.node.given[self.carried][axis] {
            _ if self.node.has(axis, side) => inner(side),
            Some(_) => 2.0 * slope - inner(1 - side),
            None => self.node.constant(0.0),
        })
    }

    /// The source, with the derivatives of the carried unknown taken on the side that it comes from.
    fn upwind_source(&self, source: &Expr) -> Expr {
        let node = self.node;
        let slope = |unknown: usize, axis: usize| {
            let (speed, own) = (source.derivative(Var::partial(unknown, axis)), node.slope(unknown, axis));
            if unknown != self.carried || speed.is_zero() {
                return own;
            }
            let both = self.both(axis, &|side| node.one_sided(unknown, axis, side, 0), &own);
            if_positive(&node.at_node(&(&self.sign * speed)), both.each_ref())
        };
        source.substitute(&node.slopes(slope))
    }

    /// The flux of Murman (1974) and Roe (1981) between the node and a neighbour. Where the speed rises through 0 it
    /// is taken at the sonic point, as in that of Godunov (1959), so that a fan opens.
    fn upwind_face(&self, flux: &Expr, speed: &Expr, axis: usize, side: usize) -> Expr {
        let node = self.node;
        let ends = |expr: &Expr| {
            let mut ends = [node.at_neighbour(expr, axis, side), expr.clone()];
            ends.rotate_left(side);
            ends
        };
        let (plain, [low, high]) =
            (if_positive(&node.at_middle(speed, axis, side), ends(flux).each_ref()), ends(speed));
        if !speed.depends_on_unknowns() {
            return plain;
        }
        let sonic =
            flux.substitute(&node.towards(axis, side, &(speed / (speed - node.at_neighbour(speed, axis, side)))));
        if_positive(&(-low).min(&high), [&sonic, &plain])
    }

    /// The derivative of a flux along an axis.
    fn derivative(&self, flux: &Expr, axis: usize, upwind: bool) -> Expr {
        let (node, speed) = (self.node, &self.sign * flux.derivative(Var::value(self.carried)));
        let inner = |side: usize| way(side) * (node.at_neighbour(flux, axis, side) - flux) / node.spacing(axis, side);
        let slope = node.at_node(&flux.jet_derivative(axis));
        match (node.ends[axis], upwind && !speed.is_zero()) {
            (None, false) => node.difference(&[0, 1].map(|side| node.at_neighbour(flux, axis, side) / 2.0), axis),
            (None, true) => node.difference(&[0, 1].map(|side| self.upwind_face(flux, &speed, axis, side)), axis),
            (Some(_), true) => if_positive(&speed, self.both(axis, &inner, &slope).each_ref()),
            (Some(_), false) if node.given[self.carried][axis].is_some() => slope,
            (Some(end), false) => inner(1 - end),
        }
    }
}

pub fn terms(form: &Form, node: &Neighbours, row: usize) -> Expr {
    let (problem, structure) = (form.problem, form.problem.unknowns[row].structure);
    let is_led = structure.order == 2 && structure.leader < problem.variables().unknowns.len();
    let sign = problem.transport().map_or(node.constant(form.orientation), |it| it.inverse[row][row].clone());
    let own = Row { node, carried: if is_led { structure.leader } else { row }, sign };
    let (source, flux) = (source_of(form, node, row), flux_of(form, row).convective);
    let upwind = problem.method.convection == Some(Convection::Upwind);
    let slopes: Vec<Expr> = node.axes().map(|axis| own.derivative(&flux[axis], axis, upwind)).collect();
    let source = if upwind { own.upwind_source(&source) } else { node.at_node(&source) };
    source + node.radial(&flux[0], &slopes[0]) + Expr::sum(slopes)
}
