//! Values that a delta leaves without a limit, so that any number for them is the mesh's own.

use super::Reading;
use crate::basis::Point;
use crate::error::{Warning, WarningCode};
use crate::formula::{Expr, Measured, Var};
use crate::problem::{Delta, Needed, Problem, Support};
use crate::solve::task::Task;
use crate::text::Text;

fn is_at(problem: &Problem, delta: &Delta, point: Point) -> bool {
    let is_near = |axis: usize, at: f64| (at - point[axis]).abs() <= 100.0 * problem.domain.resolution(axis);
    (0..problem.dimension()).all(|axis| delta.support.coordinate(axis).is_none_or(|at| is_near(axis, at)))
}

/// The sources at points of the plane that act at a time, each with the sign of the infinity that u has there.
fn poles<'a>(task: &Task<'a>, time: f64) -> impl Iterator<Item = (&'a Delta, Point, f64)> {
    task.form.problem.point_sources().filter_map(move |delta| {
        let (point, strength) = (delta.point()?, delta.strength.expr.at(&[(Var::T, time)]));
        let has_begun = task.form.problem.time.is_none_or(|span| time > span.start);
        // A plate has a finite deflection under a load at a point.
        let is_second = task.form.problem.unknowns[delta.unknown].structure.leader == delta.unknown;
        let acts = is_second && has_begun && strength != 0.0 && task.sampler.space.mesh.locate(point).is_some();
        acts.then_some((delta, point, task.form.orientation * strength.signum()))
    })
}

/// A formula at a small `distance` from a pole, where u goes as its logarithm, seen from two directions.
fn beside(formula: &Expr, (unknown, point, sign): (usize, Point, f64), time: f64, distance: f64) -> [f64; 2] {
    [1.0, -1.0].map(|way| {
        let (slope, curvature) = (way / distance, way / (distance * distance));
        let place = [(Var::X, point[0]), (Var::Y, point[1]), (Var::T, time)];
        let jet = [(Var::U, -sign * libm::log(distance)), (Var::Ux, 0.6 * slope), (Var::Uy, 0.8 * slope)];
        let second = [(Var::Uxx, curvature), (Var::Uxy, 0.7 * curvature), (Var::Uyy, -curvature)];
        let own = jet.into_iter().chain(second).map(|(var, value)| (Var::derived(unknown, var.counts()), value));
        formula.at(&own.chain(place).collect::<Vec<_>>())
    })
}

/// The delta that leaves a measure without a value, if one does.
fn culprit<'a>(task: &Task<'a>, reading: &Reading, needed: &Needed) -> Option<&'a Delta> {
    let (problem, time, kind) = (task.form.problem, reading.snapshot.time, needed.measure.kind);
    let formula = reading.filled(problem, &needed.measure.formula);
    (formula.depends_on_unknowns() && needed.sides.is_none()).then_some(())?;
    let point = needed.measure.point.as_ref().map(|point| point.each_ref().map(|it| reading.number(problem, it)));
    let is_plain_integral = matches!(kind, Measured::Integral | Measured::Mean) && {
        let slope = formula.derivative(Var::U);
        !slope.depends_on_unknowns() && !formula.depends_on(&[Var::Ux, Var::Uy, Var::Uxx, Var::Uxy, Var::Uyy])
    };
    // At the start u is only its initial data, whatever the sources.
    if problem.time.is_some() && time == problem.start() {
        return problem.initial_deltas.first().filter(|_| !is_plain_integral);
    }

    let has_kink = |delta: &&Delta| {
        let Support::Line(axis, _) = delta.support else { return false };
        let crate::problem::Structure { leader, order, .. } = problem.unknowns[delta.unknown].structure;
        let lowest = if order == 2 { Var::partial(leader, axis) } else { Var::value(leader) };
        let across = [lowest, Var::partial(leader, axis), Var::second(leader, axis, 0), Var::second(leader, axis, 1)];
        formula.depends_on(&across) && point.is_some_and(|point| is_at(problem, delta, point))
    };
    let diverges = |&(delta, at, sign): &(&Delta, Point, f64)| {
        let [far, near] = [1e-20, 1e-60].map(|distance| beside(&formula, (delta.unknown, at, sign), time, distance));
        let grows = |sign: f64| (0..2).any(|way| sign * (near[way] - far[way]) > 1e-9 * far[way].abs());
        match kind {
            Measured::At => point.is_some_and(|point| is_at(problem, delta, point)),
            Measured::Maximum => grows(1.0),
            Measured::Minimum => grows(-1.0),
            // The area within a distance falls as its square.
            _ => (0..2).any(|way| near[way].abs() > 0.5e80 * far[way].abs() && far[way] != 0.0),
        }
    };
    problem.sources.iter().find(has_kink).or_else(|| poles(task, time).find(diverges).map(|pole| pole.0))
}

fn message(problem: &Problem, delta: &Delta, name: &str) -> Text {
    text!(
        "{name} has no definite value, because of the delta at {place}: the number depends on the mesh, or on the side \
         from which it is taken. Take it away from the delta, or spread that over a small width.",
        name,
        place = delta.support.describe(&problem.variables().axes)
    )
}

/// Whether each measure has a limit.
pub fn definite(task: &Task, reading: &Reading) -> Vec<bool> {
    let problem = task.form.problem;
    let measures = problem.output.questions.measures.iter();
    measures.map(|needed| problem.deltas().next().is_none() || culprit(task, reading, needed).is_none()).collect()
}

/// The place of each value that is such, with its warning.
pub fn values(task: &Task, reading: &Reading) -> Vec<(usize, Warning)> {
    let (problem, questions) = (task.form.problem, &task.form.problem.output.questions);
    if problem.deltas().next().is_none() {
        return Vec::new();
    }
    let culprits: Vec<_> = questions.measures.iter().map(|needed| culprit(task, reading, needed)).collect();
    let of_value = |place: usize| {
        let (name, formula) = &questions.values[place];
        let needed = questions.needed_for([&formula.expr].into_iter());
        let delta = culprits.iter().zip(needed).find_map(|(culprit, needed)| culprit.filter(|_| needed))?;
        let message = match problem.time.filter(|time| time.start == reading.snapshot.time) {
            Some(_) => text!(
                "At the start {name} has no definite value, because of a delta. Ask for a later time in output.times.",
                name
            ),
            None => message(problem, delta, name),
        };
        Some((place, Warning::new(WarningCode::Unresolved, message).at(&formula.field)))
    };
    (0..questions.values.len()).filter_map(of_value).collect()
}

/// A warning for each of `output.points` that lies on a pole.
pub fn points(task: &Task, time: f64) -> Vec<Warning> {
    let problem = task.form.problem;
    let of_point = |(index, &point): (usize, &Point)| {
        let (delta, ..) = poles(task, time).find(|pole| is_at(problem, pole.0, point))?;
        let message = message(problem, delta, &problem.variables().unknowns[0]);
        Some(Warning::new(WarningCode::Unresolved, message).at(&format!("output.points.{index}")))
    };
    problem.output.points.iter().enumerate().filter_map(of_point).collect()
}

/// Whether u is infinite somewhere at a time.
pub fn has_pole(task: &Task, time: f64) -> bool {
    poles(task, time).any(|pole| pole.0.unknown == 0)
}
