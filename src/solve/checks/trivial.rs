//! An eigenproblem whose lambda has been given a value.

use crate::error::{Warning, WarningCode};
use crate::formula::plain_name;
use crate::problem::USUAL_NAME;
use crate::solve::{Functionals, task::Task};

pub fn hint(task: &Task, functionals: &Functionals) -> Option<Warning> {
    let problem = task.form.problem;
    (task.form.linear && problem.time.is_none() && functionals.min == 0.0 && functionals.max == 0.0).then_some(())?;
    let name = &problem.parameters.iter().find(|it| plain_name(&it.name) == USUAL_NAME)?.name;
    (problem.is_homogeneous() && !problem.scope.unused().contains(&name.as_str())).then_some(())?;
    let message = text!(
        "For this {name} the only solution is {u} = 0. To find the values of {name} that have others, remove it from the \
         parameters, which makes it an eigenvalue.",
        name,
        u = problem.variables().whole(0)
    );
    Some(Warning::new(WarningCode::Ambiguous, message).at(&format!("parameters.{name}")))
}
