//! Values that reach to infinity, and are taken only over the part of the domain that is drawn.

use crate::error::{Warning, WarningCode};
use crate::formula::{Formula, Measure, Measured};
use crate::problem::Problem;
use crate::solve::{adapt::POOR, recipe::Solution};
use crate::text::rounded;

/// What lies beyond a cut is taken as this many times what the next cut adds. That covers a tail that falls as 1/x.
pub const TAIL: f64 = 4.0;

fn is_open(problem: &Problem, measure: &Measure) -> bool {
    match &measure.line {
        Some(line) => line.ends.iter().chain(&line.across).any(|end| end.as_constant().is_some_and(f64::is_infinite)),
        None => measure.kind != Measured::At && (measure.side.is_none() || problem.dimension() == 2),
    }
}

/// The measures of a value that may reach to infinity.
fn open<'a>(problem: &'a Problem, value: &Formula) -> impl Iterator<Item = &'a Measure> + use<'a> {
    problem.output.questions.measures_of(&value.expr).filter(move |measure| is_open(problem, measure))
}

fn is_sum(measure: &Measure) -> bool {
    matches!(measure.kind, Measured::Integral | Measured::Mean)
}

/// Whether a value holds an integral that does.
pub fn integrates(problem: &Problem, name: &str) -> bool {
    problem.output.questions.values.iter().any(|it| it.0 == name && open(problem, &it.1).any(is_sum))
}

/// One for each value that the rest of the domain would change. With a `margin`, only an inner part is drawn.
pub fn warnings(problem: &Problem, near: &Solution, far: &Solution, margin: bool) -> Vec<Warning> {
    let [near, far] = [near, far].map(|solution| &solution.report.figures);
    let is_cut_short = |(name, value): &&(String, Formula)| {
        let [own, other] = [near, far].map(|figures| figures.values[name]);
        let noise: f64 = [near, far].iter().filter_map(|figures| figures.estimates.get(name)).sum();
        let allowed = noise + problem.method.tolerance.unwrap_or(POOR / 10.0) * own.abs();
        // One that is on its way to 0 is within its estimate of that.
        let has_moved = (own - other).abs() > allowed && other.abs() > own.abs() / 2.0;
        open(problem, value).any(|measure| match measure.kind {
            Measured::Root => own.is_nan(),
            Measured::Flux => has_moved,
            _ => has_moved || margin && is_sum(measure) && measure.side.is_none(),
        })
    };
    let warning = |(name, value): &(String, Formula)| {
        let range =
            |(axis, [from, to]): (&String, &[f64; 2])| format!("{} ≤ {axis} ≤ {}", rounded(*from, 4), rounded(*to, 4));
        let part: Vec<_> = problem.variables().axes.iter().zip(problem.domain.drawn()).map(range).collect();
        let message = text!(
            "{name} is taken only over the part of the domain that is drawn, {part}, and the rest may change it. To go \
             further, list a point there in output.points, or give an integral its bounds, as in ∫_0^10 u dx.",
            name,
            part = part.join(", ")
        );
        Warning::new(WarningCode::Ambiguous, message).at(&value.field)
    };
    problem.output.questions.values.iter().filter(is_cut_short).map(warning).collect()
}
