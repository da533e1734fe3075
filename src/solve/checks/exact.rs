//! Whether `exact` really solves the problem.

use crate::error::{Warning, WarningCode};
use crate::field::CellBatch;
use crate::formula::{Expr, Var};
use crate::method::along;
use crate::problem::{Condition, Delta, Interface, Kind, across, with_solution};
use crate::solve::task::ScalarTask;
use crate::text::{Text, rounded};
use std::f64::consts::TAU;

/// Far above the rounding of the terms, and far below any slip in a formula.
const TOLERANCE: f64 = 1e-6;

/// What `exact` carries out of a tiny circle round a point source, over its strength, unless that is about 1.
fn misfed(task: &ScalarTask, delta: &Delta, exact: &Expr) -> Option<f64> {
    const POINTS: usize = 512;
    let (problem, mesh, [x, y]) = (task.form.problem, &task.survey.space.mesh, delta.point()?);
    let flux = problem.equation.flux().diffusive.map(|component| with_solution(&component, exact));
    let (radius, time) = (1e-7 * mesh.diameter(), problem.time.map_or(0.0, |time| time.end));
    let outflow = |index: usize| {
        let (sin, cos) = libm::sincos(TAU * (index as f64 + 0.5) / POINTS as f64);
        let [x, y] = [x + radius * cos, y + radius * sin];
        let region = f64::from(mesh.cells[mesh.locate([x, y])?.cell].region);
        let at = [(Var::X, x), (Var::Y, y), (Var::T, time), (Var::Region, region)];
        Some(-TAU * radius * (flux[0].at(&at) * cos + flux[1].at(&at) * sin) / delta.strength.expr.at(&at))
    };
    let share = (0..POINTS).map(outflow).sum::<Option<f64>>()? / POINTS as f64;
    (share.is_finite() && (share - 1.0).abs() > 0.01).then_some(share)
}

pub fn mismatch(task: &ScalarTask) -> Option<Warning> {
    let (problem, survey) = (task.form.problem, task.survey);
    let (equation, exact) = (problem.equation, &problem.u.exact.as_ref()?.expr);
    // A series that has been cut off meets the data only in the limit.
    let is_series = problem.u.exact.as_ref()?.has_series();
    let size = |batches: &[CellBatch], expr: &Expr| survey.span(batches, expr, &[]).size();
    let inside = |expr: &Expr| size(&survey.interior, expr);
    let put = |expr: &Expr| with_solution(expr, exact);
    let warn = |field: &str, message: Text| Some(Warning::new(WarningCode::ExactMismatch, message).at(field));
    let diameter = survey.space.mesh.diameter();
    let [qx, qy] = equation.flux().diffusive.map(|component| put(&component).abs());
    let [bx, by] = equation.velocity().map(|component| (put(&component) * exact).abs());
    let (height, flux) = (inside(exact), inside(&(qx + qy + bx + by)));

    if !equation.derived {
        let (terms, f) = (equation.terms_at(exact, &problem.domain), put(&equation.f.expr));
        let gap = inside(&terms.iter().fold(-&f, |sum, term| sum + term));
        if gap > TOLERANCE * (inside(&terms.iter().fold(f.abs(), |sum, term| sum + term.abs())) + flux / diameter) {
            return warn(
                "equation.exact",
                text!(
                    "The exact solution leaves up to {gap} of the equation, so the errors are measured against the wrong function. \
                 Correct it, or set f = \"auto\".",
                    gap = rounded(gap, 3)
                ),
            );
        }
    }
    let scale = |kind: Kind| match kind {
        Kind::Dirichlet => height,
        Kind::Slope => inside(&exact.derivative(Var::X)) + height / diameter,
        _ => flux,
    };
    // A flux on an inner curve is a source, and is not what either side's gradient gives.
    let checkable =
        |it: &Condition| !it.derived && !it.periodic && (!it.inner || it.kind == Kind::Dirichlet) && !is_series;
    // No function meets the condition at infinity at a cut.
    let is_cut = |side: usize| problem.domain.is_cut(side);
    let cuts: Vec<_> = survey.space.mesh.boundary.iter().filter(|entry| is_cut(entry.1)).map(|entry| entry.0).collect();
    for (condition, facets) in survey.sides.iter().filter(|(condition, _)| checkable(condition)) {
        let facets: Vec<_> = facets.iter().copied().filter(|facet| !cuts.contains(facet)).collect();
        let (batches, found) = (survey.along(&facets), put(&condition.kind.quantity(equation)));
        // A root magnifies the rounding of a side's position, and is allowed as much.
        let step = |at: Var, normal: Var| (at, problem.graph.var(at) - 1e-15 * diameter * problem.graph.var(normal));
        let noise = size(&batches, &(found.substitute(&[step(Var::X, Var::Nx), step(Var::Y, Var::Ny)]) - &found));
        let gap = size(&batches, &(&found - put(&condition.data.expr)));
        if gap > TOLERANCE * scale(condition.kind).max(size(&batches, &found)) + 10.0 * noise {
            return warn(
                &condition.data.field,
                text!(
                    "The exact solution misses a side's condition by up to {gap}, so the errors are measured against the wrong \
                 function. Correct it, or prescribe value = \"exact\" or flux = \"auto\". Sides that are not listed have no flux.",
                    gap = rounded(gap, 3)
                ),
            );
        }
    }
    if let Some(warning) = super::seams::mismatch(task, exact, [height, flux].map(|size| TOLERANCE * size)) {
        return Some(warning).filter(|_| !is_series);
    }
    for (axis, &at) in (0..2).flat_map(|axis| survey.required[axis].iter().take(50).map(move |at| (axis, at))) {
        let plain = Interface::plain(axis, at);
        let line = problem.interfaces.iter().find(|line| line.axis == axis && line.at == at).unwrap_or(&plain);
        let batches = survey.along(&along(line, &survey.space.mesh)[1]);
        for (jump, usual) in [(&line.value, Kind::Dirichlet), (&line.flux, Kind::TotalFlux)] {
            let kind = jump.as_ref().map_or(usual, |jump| jump.kind);
            let epsilon = problem.domain.resolution(axis);
            let (mut found, mut noise) = (across(&put(&kind.quantity(equation)), axis, at, epsilon), 0.0);
            if let Some(contact) = line.contact_jump(equation, exact, epsilon).filter(|_| kind == Kind::Dirichlet) {
                // A large resistance magnifies the rounding of the flux.
                noise = line.resistance.iter().map(|resistance| 1e-13 * flux * size(&batches, &resistance.expr)).sum();
                found = found - contact;
            }
            let gap = size(&batches, &jump.iter().fold(found, |found, jump| found - put(&jump.data.expr)));
            if gap > TOLERANCE * scale(kind) + noise {
                return warn(
                    "equation.exact",
                    text!(
                        "Across {axis} = {at}, the exact solution or its flux jumps by {gap} more than the problem allows. Correct \
                     it, or prescribe the jump under interfaces.",
                        axis = problem.variables().axes[axis],
                        at = rounded(at, 6),
                        gap = rounded(gap, 3)
                    ),
                );
            }
        }
    }
    if let Some((delta, share)) =
        problem.point_sources().filter(|_| !is_series).find_map(|it| Some((it, misfed(task, it, exact)?)))
    {
        return warn(
            "equation.exact",
            text!(
                "The exact solution has {share} times the strength of the source at {place}, so the errors are measured against \
                 the wrong function. Correct it.",
                share = rounded(share, 3),
                place = delta.support.describe(&problem.variables().axes)
            ),
        );
    }
    let initial = problem.u.initial.as_ref().filter(|_| !is_series && problem.initial_deltas.is_empty())?;
    let gap = inside(&(exact - &initial.expr).substitute(&[(Var::T, problem.graph.constant(problem.start()))]));
    (gap > TOLERANCE * height).then_some(())?;
    warn(
        &initial.field,
        text!(
            "The exact solution differs from the initial data by up to {gap}. Correct it, or set initial = \"exact\".",
            gap = rounded(gap, 3)
        ),
    )
}
