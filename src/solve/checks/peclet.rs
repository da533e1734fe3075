//! Whether the cells are small enough for the convection, and for the reaction.

use crate::basis::Rule;
use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues};
use crate::formula::{Expr, Program};
use crate::mesh::bounds;
use crate::problem::{Convection, Local, Name, Variant};
use crate::solve::{run::Run, task::ScalarTask};
use crate::text::{Text, rounded};

/// An estimated error below this shows that the layers are resolved, however large the other cells are.
const RESOLVED: f64 = 1e-3;
/// The same where the mesh has followed a march, of which less is asked.
const FOLLOWED: f64 = 5e-3;
/// Above this value of |c| h²/a, one bubble cannot follow a base function.
const MOST_REACTION: f64 = 4.0;

/// The largest of |rate| h^power / a along either axis, at the centres of the cells.
fn largest(task: &ScalarTask, run: &Run, rates: [Expr; 2], power: i32) -> f64 {
    let (problem, space) = (task.form.problem, &run.field().space);
    if rates.iter().all(Expr::is_zero) {
        return 0.0;
    }
    let a = problem.equation.tensor();
    let ratios: Vec<_> = (0..problem.dimension()).map(|axis| (&rates[axis] / &a[axis][axis]).abs()).collect();
    let (program, mut cell_values, mut most) = (Program::new(&ratios), CellValues::default(), 0.0f64);
    for batch in CellBatch::cover(space, |shape| Rule::at([shape.centre()])) {
        cell_values.place(space, &batch, run.time);
        cell_values.sample(run.field(), &batch);
        let values = cell_values.run(&program);
        for (q, &cell) in batch.cells.iter().enumerate() {
            let [low, high] = bounds(space.mesh.corners(cell));
            let number = |axis: usize| values.row(axis)[q] * (high[axis] - low[axis]).powi(power);
            most = (0..ratios.len()).map(number).fold(most, f64::max);
        }
    }
    most
}

/// What that does to the method that was used, and what to do about it.
fn remedy(task: &ScalarTask, run: &Run) -> Text {
    let (plan, mesh, chosen) = (&run.plan, run.field().mesh(), task.form.problem.method.name.is_none());
    let rectangle = mesh.dimension() == 2 && mesh.grid.is_some();
    let recipe = plan.recipe.map(|recipe| (recipe.variant, recipe.local, recipe.streamline));
    match (plan.name, recipe) {
        _ if plan.streamline || matches!(recipe, Some((Variant::C0 | Variant::Linear, Local::Fem, true))) => text!(
            "The streamline term keeps wiggles from spreading, but a layer that is thinner than its cells is smeared and \
             can overshoot. Ask for a small method.tolerance, or use more cells in the layers."
        ),
        (Name::Collocation | Name::Schwarz, _) | (_, Some((_, Local::Collocation, _))) if rectangle => text!(
            "Collocation can then be far off even where u is smooth. Use more cells, grade them into the layers with \
             method.grid, or use the method optimal with variant = \"c0\", local = \"fem\" and streamline = true."
        ),
        (Name::Differences, _) if task.form.problem.method.convection == Some(Convection::Upwind) => text!(
            "Upwind differences do not wiggle, but they add that many times the true diffusion, which smears a layer. Use more cells."
        ),
        (Name::Differences, _) => text!("The solution can wiggle. Use more cells, or set convection = \"upwind\"."),
        (Name::Fem, _) => {
            text!("The solution can wiggle. Use smaller cells, set method.tolerance, or set streamline = true.")
        }
        _ if rectangle => text!(
            "The solution can wiggle. Use more cells, grade them into the layers with method.grid, or use the method \
             optimal with variant = \"c0\" and streamline = true."
        ),
        _ if chosen && plan.goal.is_some() => {
            text!(
                "The solution can wiggle. Lower method.tolerance, or grade the cells into the layers with method.grid."
            )
        }
        _ => text!(
            "The solution can wiggle. Use more cells, grade them into the layers with method.grid, or leave the method \
             and its cells to Malla."
        ),
    }
}

/// The cell Péclet number |b| h/(2a) up to which a layer makes no wiggles.
fn limit(run: &Run) -> f64 {
    match run.plan.degree {
        _ if run.plan.recipe.is_some_and(|recipe| recipe.streamline) => (run.plan.degree as f64 / 2.0).max(2.0),
        // Above these, Galerkin's solution of a u'' = b u' is no longer monotone.
        1 => 1.0,
        2 => 3f64.sqrt(),
        // A cell of a high degree is as good as several of degree 4.
        degree => (degree as f64 / 2.0).max(2.0),
    }
}

pub fn unresolved(task: &ScalarTask, run: &Run) -> Option<Warning> {
    (!task.form.problem.is_degenerate(0)).then_some(())?;
    let peclet = largest(task, run, task.form.problem.equation.speed(), 1) / 2.0;
    let most = limit(run);
    let message = text!(
        "Convection outruns diffusion within a cell: the cell Péclet number |b|h/(2a) is {peclet}, which is above {most}, \
         the limit at degree {degree}. {remedy}",
        peclet = rounded(peclet, 3),
        most = rounded(most, 3),
        degree = run.plan.degree,
        remedy = remedy(task, run)
    );
    let resolved = if run.remeshed { FOLLOWED } else { RESOLVED };
    (peclet > most * (1.0 + 1e-9) && run.estimate.is_none_or(|estimate| estimate > resolved))
        .then(|| Warning::new(WarningCode::Peclet, message))
}

/// Of all methods, only optimal functions with one bubble fail under strong reaction where u is smooth.
pub fn reaction(task: &ScalarTask, run: &Run) -> Option<Warning> {
    run.plan.recipe.filter(|recipe| recipe.variant == Variant::Hermite1)?;
    let c = &task.form.problem.equation.c;
    let number = largest(task, run, [c.expr.clone(), c.expr.clone()], 2);
    let message = text!(
        "Reaction outruns diffusion within a cell: |c| h²/a is {number}, and above {most} the one bubble of hermite-1 \
         cannot follow it. Use more cells, or the variant hermite-4.",
        number = rounded(number, 3),
        most = MOST_REACTION
    );
    (number > MOST_REACTION).then(|| Warning::new(WarningCode::Unresolved, message).at(&c.field))
}
