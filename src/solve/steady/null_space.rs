//! Linear problems with a constant null space, which fix u only up to a constant.
//!
//! A few long backward Euler steps reach the steady shape whatever the method. What the data leave out of balance
//! shows as a steady drift of the mean.

use super::pseudo_transient;
use crate::basis::{Rule, gauss};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::{CellBatch, Field, Measure, integrals};
use crate::formula::{Expr, Program, Var};
use crate::mesh::Facet;
use crate::method::{along, fem::Fem};
use crate::problem::Kind;
use crate::solve::newton::Newton;
use crate::solve::task::ScalarTask;
use crate::survey::contacts;
use crate::text::rounded;

/// A step usually gains three digits. The rest are for contrasts beyond 1e8, where the shift stops following the least a.
const MOST_STEPS: usize = 100;
/// Across a resistance of a higher contrast, the steps may end before the levels of its sides have settled.
const MOST_CONTRAST: f64 = 1e9;

/// Whether adding a constant to a solution gives another.
pub fn holds_constants(task: &ScalarTask) -> bool {
    let (survey, problem) = (task.survey, task.form.problem);
    let cancel = |batches: &[CellBatch], terms: &[Expr]| {
        let size = |expr: &Expr| survey.span(batches, expr, &[]).size();
        let sum = terms[1..].iter().fold(terms[0].clone(), |sum, term| sum + term);
        size(&sum) <= 1e-12 * terms.iter().map(size).sum::<f64>()
    };
    let side_allows = |(condition, facets): (&crate::problem::Condition, &[Facet])| {
        let terms = [condition.kind.quantity(problem.equation), -&condition.data.expr];
        cancel(&survey.along(facets), &terms.map(|term| term.derivative(Var::U)))
    };
    let carried_smoothly = task.form.spatial[1..].iter().all(|flux| flux.derivative(Var::U).switches().is_empty());
    let has_sink = problem.sources.iter().any(|delta| delta.strength.expr.depends_on_unknowns());
    !has_sink
        && survey.sides.iter().filter(|(condition, _)| !condition.periodic).all(side_allows)
        && survey.crosses_seams(&problem.equation.flux().convective)
        && carried_smoothly
        && cancel(&survey.interior, &task.form.growth(task.form.spatial))
}

/// The net load and the sum of its sizes, by a Gauss rule of `count` points, and whether no term carries u away,
/// so that the net load must be 0.
fn balance(task: &ScalarTask, count: usize) -> ([f64; 2], bool) {
    let (form, survey, line) = (task.form, task.survey, gauss(count));
    let on = |facets: &[Facet]| CellBatch::over_facets(&survey.space, facets.to_vec(), &line);
    let mut loads = vec![(CellBatch::cover(&survey.space, |shape| Rule::gauss(shape, count)), -&form.spatial[0])];
    for (condition, facets) in survey.sides.iter() {
        loads.extend(form.inflow(condition.kind, &condition.data.expr).map(|inflow| (on(facets), inflow.one_sided())));
    }
    let mut conserved = true;
    for interface in &form.problem.interfaces {
        let Some(jump) = &interface.flux else { continue };
        conserved &= jump.kind != Kind::Slope && form.problem.equation.b.iter().all(|b| b.expr.is_zero());
        loads.push((on(&along(interface, &survey.space.mesh)[1]), -jump.data.expr.one_sided()));
    }
    let zero = [Field::polynomial_of(survey.space.clone(), vec![0.0; survey.space.size()])];
    let mut sums = [0.0; 2];
    for (delta, point) in form.problem.whole.point_sources().filter_map(|delta| Some((delta, delta.point()?))) {
        let mesh = &survey.space.mesh;
        let region = mesh.locate(point).map(|it| f64::from(mesh.cells[it.cell].region));
        let load =
            region.map_or(0.0, |it| mesh.symmetry.weight(point[0]) * delta.strength.expr.at(&[(Var::Region, it)]));
        sums = [sums[0] + load, sums[1] + load.abs()];
    }
    for (batches, load) in loads {
        conserved &= [Var::U, Var::Ux, Var::Uy]
            .iter()
            .all(|&var| survey.span(&batches, &load.derivative(var), &[]).size() == 0.0);
        let parts: [f64; 2] = integrals(&zero, batches, &Program::new(&[load.clone(), load.abs()]), 0.0);
        sums = [sums[0] + parts[0], sums[1] + parts[1]];
    }
    (sums, conserved)
}

/// The steady shape, with a mean of 0, and the net load that makes it drift.
fn shape(task: &ScalarTask, newton: &mut Newton) -> Result<(Vec<f64>, f64)> {
    let (survey, measure) = (task.survey, Measure::new(newton.method.space()));
    let [[xx, _], [_, yy]] = task.form.diffusion;
    let a = survey.span(
        &survey.interior,
        &if task.form.problem.dimension() == 1 { xx.abs() } else { xx.abs().min(&yy.abs()) },
        &[],
    );
    // A contact slows the slowest mode as a wall of the same resistance would.
    let diameter = survey.space.mesh.diameter();
    let least = contacts::largest(survey).map_or(a.least, |(resistance, _)| a.least.min(diameter / resistance));
    let shift = 1e-2 * least.max(1e-8 * a.most) / diameter.powi(2);
    let (mut drift, mut last) = (0.0, f64::INFINITY);
    let mut settled = |before: &[f64], after: &mut [f64]| {
        drift = measure.mean(after);
        after.iter_mut().for_each(|value| *value -= drift);
        let change = after.iter().zip(before).map(|(new, old)| (new - old).abs()).fold(0.0, f64::max);
        change >= std::mem::replace(&mut last, change)
    };
    let (u, _) = pseudo_transient::march(newton, newton.zeros(), [1.0 / shift; 2], MOST_STEPS, &mut settled)?;
    Ok((u, task.form.orientation * shift * drift * measure.volume))
}

pub fn solve(task: &ScalarTask, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Vec<f64>> {
    let (u, mut drift) = shape(task, newton)?;
    let (([net, gross], conserved), ([rough, _], _)) = (balance(task, 9), balance(task, 5));
    let (excess, allowed) = if conserved {
        (net, 1e-9 * gross + 10.0 * (net - rough).abs())
    } else {
        // A coarse mesh drifts by its own error, so the data are blamed only if a finer one agrees.
        if drift.abs() > 1e-3 * gross
            && let Ok(finer) = Fem::new(task.form.whole, task.survey.space.mesh.clone(), 4, false)
        {
            let (_, second) = shape(task, &mut Newton::new(task.form.whole, &finer, newton.log))?;
            drift = if second.abs() < drift.abs() { second } else { drift };
        }
        (drift, 1e-3 * gross)
    };
    if excess.abs() > allowed && gross > 0.0 {
        let message = text!(
            "No side prescribes u, so what f and the fluxes bring in must add up to 0, but it comes to {excess}. Balance \
             them, give a side a value, or add a time section to watch u drift.",
            excess = rounded(excess, 4)
        );
        return Err(Error::new(ErrorCode::NoSolution, message));
    }
    if let Some((_, field)) = contacts::contrast(task.survey).filter(|&(contrast, _)| contrast > MOST_CONTRAST) {
        let message = text!(
            "This resistance all but parts the domain, so the levels of u on its two sides may be wrong. Give a side a \
             value in each part."
        );
        warnings.push(Warning::new(WarningCode::IllConditioned, message).at(field));
    }
    warnings.push(warning());
    Ok(u)
}

pub fn warning() -> Warning {
    let message = text!("Nothing fixes the level of u, so any constant could be added to it. Its mean was set to 0.");
    Warning::new(WarningCode::Floating, message)
}
