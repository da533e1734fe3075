//! The source that `auto` derives from the exact solution, written out.

use super::checked::{SOLVED, Scalar, with_solution};
use crate::formula::{Batch, Expr, Formula, Program, Symbolic, Values, Var};
use serde::Serialize;

/// The number of points at which a formula is compared with what is solved.
const POINTS: usize = 32;

/// What `auto` stands for on the right side of the equation. Both parts are absent if it can't be written out.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// A formula in the problem's own names, which can take the place of `auto`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// The same as one `mrow`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mathml: Option<String>,
}

/// There is none unless f is derived.
pub fn source(problem: Scalar) -> Option<Source> {
    let source = |(text, formula): (String, Formula)| Source { formula: Some(text), mathml: Some(formula.mathml()) };
    problem.equation.derived.then(|| spelt(problem).map(source).unwrap_or_default())
}

/// The shortest spelling that reads back as the same function.
fn spelt(problem: Scalar) -> Option<(String, Formula)> {
    let (symbolic, exact) = (Symbolic::new(&problem.scope), problem.scope.get("exact")?);
    let derived = problem.equation.symbolic(&symbolic)?.right_side(&symbolic.expr(exact), &problem.domain);
    symbolic.spellings(&derived).into_iter().find_map(|text| {
        let formula = problem.scope.read("", &text, &SOLVED[..4]).ok()?;
        is_solved(problem, &exact.expr, &formula.expr).then_some((text, formula))
    })
}

/// Whether a function is the source that is solved for, to within the rounding of the equation's terms.
fn is_solved(problem: Scalar, exact: &Expr, source: &Expr) -> bool {
    let (equation, domain) = (problem.equation, &problem.domain);
    let solved = equation.written.as_ref().and_then(|written| written.auto.as_ref()).unwrap_or(&equation.f.expr);
    // Diffusion by itself too, since it may cancel convection within one term.
    let [qx, qy] = equation.flux().diffusive.map(|component| with_solution(&component, exact));
    let diffusion = qx.derivative(Var::X).abs() + qy.derivative(Var::Y).abs();
    let size = equation.terms_at(exact, domain).iter().fold(solved.abs() + diffusion, |sum, it| sum + it.abs());
    let times = problem.time.as_ref().map(|time| [time.start, time.end]);
    let ranges = [domain.ranges.first().copied(), domain.ranges.get(1).copied(), times];

    let (mut batch, mut values) = (Batch::default(), Values::default());
    batch.resize(POINTS);
    // Steps that are irrational, so that the points fill the box and miss its lines of symmetry.
    for ((var, step), range) in [(Var::X, 0.819_172), (Var::Y, 0.671_043), (Var::T, 0.549_7)].into_iter().zip(ranges) {
        let [from, to] = range.unwrap_or_default();
        for (k, at) in batch.column_mut(var).iter_mut().enumerate() {
            *at = from + (to - from) * (step * (k + 1) as f64).fract();
        }
    }
    batch.column_mut(Var::Region).iter_mut().enumerate().for_each(|(k, region)| *region = (k % 4) as f64);
    Program::new(&[solved.clone(), source.clone(), size, exact.abs()]).run(&batch, &mut values);
    (0..POINTS).all(|k| {
        let [solved, found, size, u] = [0, 1, 2, 3].map(|row| values.row(row)[k]);
        !(solved + size + u).is_finite() || (found - solved).abs() <= 1e-9 * size + 1e-13 * u + 1e-200
    })
}
