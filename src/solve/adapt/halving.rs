//! Estimates the error on an interval from the solutions on a mesh and on its halves.

use super::defects::vertices;
use crate::field::Field;
use crate::linalg::add_product;
use crate::method::Gauge;
use crate::solve::run::Run;
use crate::survey::{Survey, features::finest};

/// The estimate is this many times the distance between the two solutions. The first holds if halving divides the
/// error by 1.5, and the second, for a solution that may be singular, if by 1.07.
const SAFETY: [f64; 2] = [2.0, 16.0];
/// Halving multiplies the condition number by about 4. Far more shows an eigenvalue that only the mesh keeps from 0.
const MOST_CONDITION_GROWTH: f64 = 24.0;
/// The relative error that rounding leaves in the operator, alike on all meshes.
const OPERATOR_ROUNDING: f64 = 3e-14;

/// A solution at the nodes of its halved mesh. No coordinates enter, whose rounding would show in a thin layer.
fn on_halves(field: &Field) -> Vec<f64> {
    let element = field.space.element(0);
    let half = |start: f64| element.nodes.iter().map(move |node| [start + node[0] / 2.0, 0.0]);
    let ([table, ..], nodes) = (element.tabulate(&half(0.0).chain(half(0.5)).collect::<Vec<_>>()), element.nodes.len());
    let mut values = vec![0.0; 2 * field.coefficients.len()];
    for (own, halves) in field.coefficients.chunks(nodes).zip(values.chunks_mut(2 * nodes)) {
        add_product(halves, own, &table, 1, 2 * nodes, nodes);
    }
    values
}

/// The relative error of the `fine` solution, from the coarse one with its condition number, and the `best` so far.
/// The data are `smooth` if they give no reason to expect a singular solution.
pub fn estimate(
    (survey, gauge): (&Survey, &Gauge),
    smooth: bool,
    (coarse, condition): (&Field, f64),
    fine: &Run,
    best: Option<&Run>,
) -> f64 {
    if fine.condition > MOST_CONDITION_GROWTH * condition {
        return 1.0;
    }
    let least = 4.0 * finest(survey);
    let singular = !smooth || vertices(coarse.mesh()).windows(2).any(|ends| ends[1] - ends[0] < least);
    let gap = gauge.distances(vec![on_halves(coarse)], &fine.fields)[0];
    // A check that failed may have met the noise of rounding, in which two solutions can agree by chance.
    let earlier = best.and_then(|best| gauge.difference(&best.fields, &fine.fields)).unwrap_or(0.0);
    (earlier.max(SAFETY[usize::from(singular)] * gap) + OPERATOR_ROUNDING * fine.magnification).clamp(f64::EPSILON, 1.0)
}
