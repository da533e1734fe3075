//! Deltas, and jumps of the flux. Each is shared between the nodes round it by linear interpolation, and spread over
//! their widths.

use super::neighbours::{Neighbours, way};
use crate::formula::{Expr, Var};
use crate::problem::{Delta, Support};

fn density(node: &Neighbours, support: Support) -> Expr {
    let domain = &node.problem.domain;
    let along = |axis: usize| {
        let Some(at) = support.coordinate(axis) else { return node.constant(1.0) };
        let hat = |at: f64| {
            let gap = at - node.problem.graph.var(Var::POSITION[axis]);
            let sides = (0..2).filter(|&side| node.has(axis, side));
            let slopes = sides.map(|side| 1.0 - way(side) * &gap / node.spacing(axis, side));
            slopes.fold(node.constant(1.0), |least, it| least.min(&it)).max(&node.constant(0.0))
        };
        let [from, to] = domain.ranges[axis];
        let image = if domain.is_periodic(2 * axis) { hat(at - (to - from)) } else { node.constant(0.0) };
        (hat(at) + image) / node.width(axis)
    };
    node.axes().map(along).fold(node.constant(1.0), |product, it| product * it)
}

/// The sum of some deltas in an equation.
pub fn spread<'a>(node: &Neighbours, row: usize, deltas: impl Iterator<Item = &'a Delta>) -> Expr {
    let own = deltas.filter(|delta| delta.unknown == row);
    own.fold(node.constant(0.0), |sum, it| sum + node.at_node(&it.strength.expr) * density(node, it.support))
}

pub fn terms(node: &Neighbours, row: usize) -> Expr {
    let lines = node.problem.interfaces.iter().filter_map(|line| {
        Some(node.at_node(&line.flux.as_ref()?.data.expr) * density(node, Support::Line(line.axis, line.at)))
    });
    lines.fold(-spread(node, row, node.problem.point_sources()), |sum, it| sum + it)
}
