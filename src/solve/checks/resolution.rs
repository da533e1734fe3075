//! Whether the mesh is fine enough to see the data, and to hold the waves that they make.

use crate::basis::{Rule, distance};
use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Field, Space, integrals};
use crate::formula::{Expr, Formula, Program, SOLUTION, Var};
use crate::solve::{run::Run, task::ScalarTask};
use crate::text::rounded;
use std::f64::consts::{PI, TAU};

/// About how many points the data are looked at in: few enough to cost little beside a small solve.
const CLOSE_LOOK: usize = 4000;
/// The factor by which the mesh may mistake the integral of their size. Quadrature of a peak that is seen errs by less.
const MOST_MISTAKEN: f64 = 1.5;

/// A spike in f or in the initial data can fall between the points that a method looks at, on one mesh after another.
pub fn unseen_data(task: &ScalarTask, run: &Run) -> Option<Warning> {
    let (problem, space) = (task.form.problem, &run.field().space);
    let each = CLOSE_LOOK / space.mesh.cells.len();
    let count = if problem.dimension() == 1 { each.min(64) } else { each.isqrt() };
    (count > space.degree() + 3).then_some(())?;
    let size = |field: &Field, expr: &Expr, batches: Vec<CellBatch>| {
        integrals::<1>(std::slice::from_ref(field), batches, &Program::new(&[expr.abs()]), problem.start())[0]
    };
    let usual = || CellBatch::cover(space, |shape| Rule::for_element(shape, space.degree()));
    let compare = |formula: &Formula, seen: &dyn Fn() -> Option<f64>| {
        formula.expr.depends_on(&[Var::X, Var::Y]).then_some(())?;
        let close = size(run.field(), &formula.expr, CellBatch::cover(space, |shape| Rule::gauss(shape, count)));
        let seen = seen().filter(|&seen| seen > MOST_MISTAKEN * close || close > MOST_MISTAKEN * seen)?;
        let message = text!(
            "This has a peak that is too narrow for the mesh, which sees the integral of its size as {seen} where a \
             closer look finds {close}. Use more cells, or grade them towards the peak.",
            seen = rounded(seen, 2),
            close = rounded(close, 2)
        );
        Some(Warning::new(WarningCode::Unresolved, message).at(&formula.field))
    };
    let by_quadrature = |formula: &Formula| compare(formula, &|| Some(size(run.field(), &formula.expr, usual())));
    let initial = problem.time.zip(problem.u.initial.as_ref()).and_then(|(time, initial)| {
        let interpolant = || {
            let coefficients = space.interpolate(initial, time.start).ok()?;
            let field = Field::polynomial_of(space.clone(), coefficients);
            Some(size(&field, &problem.graph.var(Var::U), usual()))
        };
        if time.project == Some(true) { by_quadrature(initial) } else { compare(initial, &interpolant) }
    });
    // A derived f goes with an exact solution, whose errors tell the same, and may be nothing but rounding.
    let f = Some(&problem.equation.f).filter(|f| !f.expr.depends_on(&SOLUTION) && !f.expr.depends_on(&[Var::T]));
    initial.or_else(|| f.filter(|_| !problem.equation.derived).and_then(by_quadrature))
}

/// A negative c makes waves, and a mesh needs more than π nodes for each.
pub fn unresolved_waves(task: &ScalarTask, space: &Space) -> Option<Warning> {
    let (form, mut cell_values, mut fewest) = (task.form, CellValues::default(), f64::INFINITY);
    let wavenumber = Program::new(&[(-form.spatial[0].derivative(Var::U) / &form.diffusion[0][0]).sqrt()]);
    for batch in CellBatch::cover(space, |shape| Rule::at([shape.centre()])) {
        cell_values.place(space, &batch, 0.0);
        for (&cell, wavenumber) in batch.cells.iter().zip(cell_values.run(&wavenumber).row(0)) {
            let corners: Vec<_> = space.mesh.corners(cell).collect();
            let width = distance(corners[0], corners[1]).min(distance(corners[0], corners[corners.len() - 1]));
            fewest = fewest.min(TAU * space.degree() as f64 / (wavenumber.abs() * width));
        }
    }
    let message = text!(
        "This negative c makes waves, and the mesh has only {fewest} nodes for each. Use more cells or a higher degree.",
        fewest = rounded(fewest, 2)
    );
    (fewest < PI).then(|| Warning::new(WarningCode::Unresolved, message).at("equation.c"))
}
