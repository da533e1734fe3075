//! Whether steps could have passed over latent heat.

use crate::error::{Warning, WarningCode};
use crate::formula::{Interval, Program, Var};
use crate::solve::{functionals::Functionals, task::ScalarTask};
use crate::text::rounded;
use std::slice::from_ref;

/// The parts into which the range of u is cut, and the cells in which d is looked at.
const PARTS: usize = 32;
const PLACES: usize = 8;

/// A narrow peak of d in the range that u has covered, where the steps are of u and not of the stored quantity.
pub fn skipped_peak(task: &ScalarTask, last: &Functionals) -> Option<Warning> {
    let (d, mesh) = (&task.form.problem.equation.d, &task.survey.space.mesh);
    let time = task.form.problem.time.filter(|_| d.expr.depends_on(&[Var::U]) && task.form.rows[0].stored.is_none())?;
    let (range, program) = (task.survey.given_values().with(&[last.min, last.max]), Program::new(from_ref(&d.expr)));
    let at = |part: usize| range.least + (range.most - range.least) * part as f64 / PARTS as f64;
    let peak = (0..mesh.cells.len()).step_by(mesh.cells.len().div_ceil(PLACES)).find_map(|cell| {
        let [x, y] = mesh.centre(cell);
        let fixed = [(Var::X, x), (Var::Y, y), (Var::T, time.start), (Var::Region, mesh.cells[cell].region.into())];
        let most = |part: usize| {
            let values = [(Var::U, Interval::new(at(part), at(part + 1)))];
            program.bound(&[&fixed.map(|(var, value)| (var, Interval::point(value)))[..], &values].concat()).high
        };
        let highs: Vec<f64> = (0..PARTS).map(most).collect();
        let part = 2 + highs.windows(5).position(|near| near[2] > 2.0 * near[0].max(near[4]))?;
        Some(if highs[part + 1] > highs[part] { part + 1 } else { part })
    })?;
    let message = text!(
        "d has a narrow peak between u = {from} and {to}, and a step can pass over it and lose its latent heat. Malla conserves that \
         with the method fem, if each term of d is a function of u times one of position and time.",
        from = rounded(at(peak), 4),
        to = rounded(at(peak + 1), 4)
    );
    Some(Warning::new(WarningCode::Unresolved, message).at(&d.field))
}
