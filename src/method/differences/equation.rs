//! The equations of a node, as they were typed: a derivative of a bracket in conservation form, and a factor in front
//! of one at the node.

use super::neighbours::{Neighbours, way};
use super::typed::{flux_of, source_of};
use super::{convection, lax, sources};
use crate::formula::{Expr, Var};
use crate::method::Form;
use crate::problem::{Condition, outward};

/// The flux condition of each equation, on the side that a node lies on along each axis.
pub type Conditions<'a> = Vec<[Option<&'a Condition>; 2]>;

/// An equation's terms in space.
pub struct Terms {
    pub diffusion: Expr,
    /// The derivative of the source in each unknown, with the differences held fixed.
    pub reaction: Vec<Expr>,
    pub whole: Expr,
}

/// What a condition leaves of the flux through a side. It is `steady` without its terms in the rates.
fn gap(form: &Form, row: usize, condition: &Condition, [axis, end]: [usize; 2], steady: bool) -> Option<Expr> {
    let (graph, all) = (&form.problem.graph, 0..form.rows.len());
    let rates: Vec<Var> = all.filter(|_| steady).flat_map(|it| [Var::rate(it), Var::acceleration(it)]).collect();
    let inflow = form.inflow_of(row, condition.kind, &condition.data.expr.without(&rates))?;
    let normal = [0, 1].map(|own| (Var::NORMAL[own], graph.constant(if own == axis { way(end) } else { 0.0 })));
    Some((outward(&form.rows[row].computed.flux.total()) - inflow).substitute(&normal))
}

/// Solves the conditions for the slopes across a side, which is to eliminate the ghost points. It is one step of
/// Newton's method from the one-sided differences, which is exact where the flux is linear in the slope.
fn slopes(node: &Neighbours, gaps: &[(usize, Expr)], axis: usize) -> Vec<(usize, Expr)> {
    let leaders: Vec<usize> = gaps.iter().map(|gap| node.problem.unknowns[gap.0].structure.leader).collect();
    let row = |(_, gap): &(usize, Expr)| {
        let slopes = leaders.iter().map(|&leader| gap.derivative(Var::partial(leader, axis)));
        slopes.chain([gap.clone()]).map(|entry| node.at_node(&entry)).collect::<Vec<_>>()
    };
    let (mut rows, mut solved): (Vec<_>, _) = (gaps.iter().map(row).collect(), Vec::new());
    for own in 0..rows.len() {
        // Where nothing diffuses across the side, the condition says nothing of the slope.
        let pivot = rows[own][own].clone();
        let scaled: Vec<Expr> = rows[own].iter().map(|it| pivot.select(&(it / &pivot), &node.constant(0.0))).collect();
        for other in &mut rows {
            let factor = other[own].clone();
            other.iter_mut().zip(&scaled).for_each(|(entry, it)| *entry = &*entry - &factor * it);
        }
        rows[own] = scaled;
        solved.extend((!pivot.is_zero()).then_some(own));
    }
    solved.into_iter().map(|own| (leaders[own], node.slope(leaders[own], axis) - &rows[own][gaps.len()])).collect()
}

/// The divergence of a flux that has these values at the ends of the node's width along each axis.
fn divergence(node: &Neighbours, faces: &dyn Fn(usize) -> [Expr; 2]) -> Expr {
    let along = |axis: usize| {
        let own = faces(axis);
        let slope = node.difference(&own, axis);
        let at_node = node.ends[axis].map_or((&own[0] + &own[1]) / 2.0, |end| own[end].clone());
        if axis == 0 { node.radial(&at_node, &slope) + slope } else { slope }
    };
    Expr::sum(node.axes().map(along))
}

fn diffusion(form: &Form, node: &Neighbours, row: usize) -> Expr {
    let flux = flux_of(form, row).diffusive;
    let mut sum = -divergence(node, &|axis| node.faces(&flux[axis], axis));
    for scaled in form.rows[row].computed.scaled.iter().filter(|_| !node.is_on_axis()) {
        let plain = Expr::sum(node.axes().map(|axis| node.difference(&node.faces(&scaled.flux[axis], axis), axis)));
        sum = sum + &scaled.factor * plain
            - divergence(node, &|axis| node.faces(&(&scaled.factor * &scaled.flux[axis]), axis));
    }
    sum
}

/// Those of each of some rows.
fn terms(form: &Form, plain: &Neighbours, rows: &[usize], conditions: &Conditions, steady: bool) -> Vec<Terms> {
    let gaps = [0, 1].map(|axis| {
        let of = |&row: &usize| Some((row, gap(form, row, conditions[row][axis]?, [axis, plain.ends[axis]?], steady)?));
        rows.iter().filter_map(of).collect::<Vec<_>>()
    });
    let mut node = plain.clone();
    for axis in plain.axes() {
        slopes(plain, &gaps[axis], axis).into_iter().for_each(|(own, slope)| node.given[own][axis] = Some(slope));
    }
    let of = |&row: &usize| {
        // This is 0 if the slopes meet the condition. Otherwise it makes the flux through the side the one that is given.
        let defect = |axis: usize| {
            let own = gaps[axis].iter().find(|gap| gap.0 == row && !(axis == 0 && node.is_on_axis()));
            own.map_or(node.constant(0.0), |gap| node.at_node(&gap.1) / node.width(axis))
        };
        let diffusion = diffusion(form, &node, row) + Expr::sum(node.axes().map(defect));
        let source = source_of(form, &node, row);
        let reaction = (0..form.rows.len()).map(|own| node.at_node(&source.derivative(Var::value(own)))).collect();
        let others = convection::terms(form, &node, row) + lax::terms(form, &node, row) + sources::terms(&node, row);
        Terms { whole: &diffusion + others, diffusion, reaction }
    };
    rows.iter().map(of).collect()
}

/// The terms of each of some rows in a state.
pub fn of_state(form: &Form, node: &Neighbours, rows: &[usize], conditions: &Conditions) -> Vec<Terms> {
    let [steady, full] = [true, false].map(|steady| terms(form, node, rows, conditions, steady));
    let of = |((&row, steady), full): ((&usize, Terms), Terms)| {
        let [source, flux @ ..] = form.added_terms(row, true);
        let inner = |axis: usize| {
            [0, 1].map(|it| if node.has(axis, it) { node.at_middle(&flux[axis], axis, it) } else { node.constant(0.0) })
        };
        // What a side stores has no weight, like what a node does.
        let stored = if full.whole == steady.whole { node.constant(0.0) } else { &full.whole - &steady.whole };
        let added = node.at_node(&source) - divergence(node, &inner) + stored;
        Terms { whole: form.weighted_in(row, &steady.whole) + added, ..steady }
    };
    rows.iter().zip(steady).zip(full).map(of).collect()
}
