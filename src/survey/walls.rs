//! Finds the sides on which a vanishes.
//!
//! If u = g on a side and a goes like d^α |u - g|^m at a distance d from it, a finite flux makes u - g grow like
//! the n-th root of d, with n = (m + 1)/(1 - α).

use super::Survey;
use crate::field::{CellBatch, CellValues};
use crate::formula::{Program, Var};
use crate::mesh::Facet;

/// How near to the wall a is sampled, in position and in u, as fractions of their scales.
const NEAR: [f64; 3] = [1e-4, 1e-5, 1e-6];

/// The power with which three samples fall, each a tenth as far from the wall as the last, if they follow one.
fn exponent([far, mid, near]: [f64; 3]) -> f64 {
    let [first, second] = [far / mid, mid / near].map(libm::log10);
    if second > 0.05 && (first - second).abs() < 0.05 { (second * 60.0).round() / 60.0 } else { 0.0 }
}

/// For each side, the highest n that is found on it. It is infinite where α is 1 or more, and no value can be held.
pub fn roots(survey: &Survey) -> Vec<Option<f64>> {
    let (problem, mesh) = (survey.problem, &survey.space.mesh);
    let mut roots = vec![None; problem.domain.sides().len()];
    let [[xx, xy], [yx, yy]] = problem.equation.tensor();
    let [nx, ny] = [Var::Nx, Var::Ny].map(|var| problem.graph.var(var));
    let across = (&nx * (xx * &nx + xy * &ny) + &ny * (yx * &nx + yy * &ny)).abs();
    if !across.depends_on(&[Var::X, Var::Y, Var::U]) {
        return roots;
    }
    let thickness = problem.domain.ranges.iter().map(|[from, to]| to - from).fold(f64::MAX, f64::min);
    let rise = if across.depends_on(&[Var::U]) { survey.rise() } else { 1.0 };
    let (diffusion, mut cell_values) = (Program::new(&[across]), CellValues::default());
    for (condition, facets) in survey.sides.dirichlet() {
        let value = Program::new(&[condition.data.expr.one_sided()]);
        for batch in CellBatch::over_facets(&survey.space, facets.to_vec(), &[(0.5, 1.0)]) {
            cell_values.place(&survey.space, &batch, problem.start());
            // Rounding leaves a little of a value such as sqrt(sin(pi x)), which is meant to be 0.
            let given: Vec<f64> =
                cell_values.run(&value).row(0).iter().map(|&g| if g.abs() < 1e-5 * rise { 0.0 } else { g }).collect();
            cell_values.variables.fill(Var::Ux, rise / thickness);
            // u may lie above the wall's value or below it, and a be defined on that side alone.
            let by_distance = [0.1, -0.1].map(|excess| NEAR.map(|distance| [distance, excess]));
            let by_excess = [1.0, -1.0].map(|sign| NEAR.map(|excess| [NEAR[0], sign * excess]));
            let mut samples = Vec::new();
            for &[distance, excess] in [by_distance, by_excess].as_flattened().as_flattened() {
                cell_values.move_inwards(distance * thickness);
                let u = cell_values.variables.column_mut(Var::U).iter_mut();
                u.zip(&given).for_each(|(u, g)| *u = g + excess * rise.max(1e-6 * g.abs()));
                samples.push(cell_values.run(&diffusion).row(0).to_vec());
            }
            for (q, facet) in batch.facets().enumerate() {
                let power = |series: usize| exponent([0, 1, 2].map(|row| samples[NEAR.len() * series + row][q]));
                let [alpha, m] = [power(0).max(power(1)), power(2).max(power(3))];
                let root = (m + 1.0) / (1.0 - alpha).max(0.0);
                let side = side_of(&mesh.boundary, facet);
                roots[side] = roots[side].into_iter().chain((root > 1.0).then_some(root)).reduce(f64::max);
            }
        }
    }
    roots
}

fn side_of(boundary: &[(Facet, usize)], facet: Facet) -> usize {
    boundary.iter().find(|entry| entry.0 == facet).expect("conditions hold on outer facets").1
}
