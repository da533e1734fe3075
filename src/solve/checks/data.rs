//! Data that may not do what their author meant.

use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues};
use crate::formula::{Formula, Program, Var};
use crate::problem::Kind;
use crate::solve::functionals::Functionals;
use crate::solve::{run::Run, task::ScalarTask};
use crate::survey::{Line, features, jumps_across, zeros};
use crate::text::rounded;

/// `if(y >= 1, 1, 0)` on the side y = 1 is 0, since the branch is the one just inside.
pub fn side_taken_from_inside(task: &ScalarTask) -> Option<Warning> {
    let (survey, problem, mut cell_values) = (task.survey, task.form.problem, CellValues::default());
    let mut written =
        survey.sides.iter().filter(|(condition, _)| !condition.data.mentions("exact") && !condition.derived);
    written.find_map(|(condition, facets)| {
        let data = &condition.data.expr;
        let program = Some(data.one_sided()).filter(|inside| inside != data).map(|inside| Program::new(&[inside, data.clone()]))?;
        CellBatch::over_facets(&survey.space, facets.to_vec(), &[(0.381966, 1.0)]).iter().find_map(|batch| {
            cell_values.place(&survey.space, batch, problem.start());
            let values = cell_values.run(&program);
            let differ = |(inside, on): (&f64, &f64)| (inside - on).abs() > 1e-9 * (inside.abs() + on.abs()) + 1e-12;
            let q = values.row(0).iter().zip(values.row(1)).position(differ)?;
            let message = text!(
                "On a side, an if takes the branch that holds just inside the domain: at {place} this is {inside}, not {on}. \
                 To treat one side differently, name that side, or use where.",
                inside = rounded(values.row(0)[q], 5),
                on = rounded(values.row(1)[q], 5),
                place = problem.variables().describe(cell_values.mapping.point(q))
            );
            Some(Warning::new(WarningCode::Ambiguous, message).at(&condition.data.field))
        })
    })
}

/// A source that cannot be integrated leaves no solution for the meshes to approach.
pub fn pole(task: &ScalarTask, run: &Run) -> Option<Warning> {
    let (problem, converged) = (task.form.problem, run.estimate.is_some_and(|estimate| estimate < 1e-6));
    (problem.dimension() == 1 && !problem.equation.derived && !converged).then_some(())?;
    let message = text!(
        "This grows so fast towards {place} that it has no integral, so the problem has no solution and the result \
         depends on the mesh. Round off the pole, or leave it out of the domain.",
        place = problem.variables().describe([features::pole_of_source(task.survey)?, 0.0])
    );
    Some(Warning::new(WarningCode::Unresolved, message).at(&problem.equation.f.field))
}

/// The axis of a symmetry has no area.
pub fn flux_through_axis(task: &ScalarTask) -> Option<Warning> {
    let (survey, problem) = (task.survey, task.form.problem);
    problem.domain.has_axis().then_some(())?;
    let (condition, _) = survey.sides.iter().find(|(condition, _)| {
        condition.side == Some(0)
            && condition.kind != Kind::Dirichlet
            && !condition.derived
            && !condition.data.expr.is_zero()
    })?;
    let message = text!(
        "Nothing can flow through the axis, which has no area. Start the domain at a small radius, or put the source in f."
    );
    Some(Warning::new(WarningCode::Ignored, message).at(&condition.data.field))
}

/// A coefficient that jumps at some value of u jumps inside cells, wherever u passes that value.
pub fn step_in_u(task: &ScalarTask, run: &Run, functionals: &Functionals) -> Option<Warning> {
    let (problem, centre) = (task.form.problem, task.survey.space.mesh.centre(task.survey.space.mesh.cells.len() / 2));
    let (epsilon, fixed) =
        (1e-10 * (functionals.max - functionals.min), [(Var::Y, centre[1]), (Var::T, problem.start())]);
    let line = Line {
        along: Var::U,
        range: [functionals.min + 1e7 * epsilon, functionals.max - 1e7 * epsilon],
        across: (Var::X, &centre[..1]),
        fixed: &fixed,
    };
    // A step in d is only a kink in the stored quantity, which a mesh that adapts follows.
    let followed = run.plan.remeshing.is_some() && task.form.rows[0].stored.is_some();
    let is_open = |formula: &&Formula| !(followed && std::ptr::eq(*formula, &problem.equation.d));
    problem.equation.coefficients().filter(is_open).find_map(|formula| {
        let switches = formula.expr.switches().into_iter().filter(|switch| switch.depends_on(&[Var::U]));
        let places: Vec<_> = switches.flat_map(|switch| zeros(&switch, line, 64)).collect();
        let [u, _] = (!places.is_empty()).then(|| jumps_across(formula, line, &places, epsilon))??;
        let message = text!(
            "This jumps where u = {u}, which the mesh does not follow. Expect errors of the order of the cell size, or smooth \
             the step with tanh.",
            u = rounded(u, 5)
        );
        Some(Warning::new(WarningCode::Unresolved, message).at(&formula.field))
    })
}
