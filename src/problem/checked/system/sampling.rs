//! The size and the sign of a coefficient, before anything is known of the unknowns.

use crate::formula::{Batch, Expr, Program, Values, Var};
use crate::problem::checked::domain::Domain;

const FRACTIONS: [f64; 5] = [0.11, 0.29, 0.52, 0.71, 0.93];
/// The values that the unknowns and their derivatives are given, until a coefficient has one of its own.
const LEVELS: [f64; 3] = [0.618, 1e-3, 1e3];

/// The mean size across the domain's box, with the sign that most of it has. It is 0 if it has no other value.
pub fn typical(expr: &Expr, domain: &Domain) -> f64 {
    if let Some(value) = expr.as_constant() {
        return value;
    }
    let (program, mut batch, mut values) =
        (Program::new(std::slice::from_ref(expr)), Batch::default(), Values::default());
    batch.resize(FRACTIONS.len().pow(2));
    batch.fill(Var::T, 0.7);
    for (axis, [from, to]) in domain.ranges.iter().enumerate() {
        let places = batch.column_mut(Var::POSITION[axis]).iter_mut().enumerate();
        places.for_each(|(k, at)| *at = from + FRACTIONS[if axis == 0 { k % 5 } else { k / 5 }] * (to - from));
    }
    let at_level = |level: f64| {
        expr.jets()
            .into_iter()
            .zip(1..)
            .for_each(|(var, place)| batch.fill(var, level * (1.0 - 0.013 * f64::from(place))));
        program.run(&batch, &mut values);
        let found: Vec<f64> = values.row(0).iter().copied().filter(|value| value.is_normal()).collect();
        let size = found.iter().map(|value| value.abs() / found.len() as f64).sum::<f64>();
        (!found.is_empty()).then(|| size.copysign(found.iter().map(|value| value.signum()).sum()))
    };
    LEVELS.into_iter().find_map(at_level).unwrap_or(0.0)
}
