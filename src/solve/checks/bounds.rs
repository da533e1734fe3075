//! The maximum principle: a constant that the equation and the sides push upwards stays below the true solution.

use crate::basis::Rule;
use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Span};
use crate::formula::{Expr, Program, SOLUTION, Var};
use crate::method::clamped_terms;
use crate::problem::{Diffusion, Kind};
use crate::solve::functionals::Functionals;
use crate::solve::{run::Run, task::ScalarTask};
use crate::survey::Events;
use crate::text::rounded;

/// A departure below this fraction of the range of u would show in no plot.
const NOTICEABLE: f64 = 1e-3;

/// The range of an expression, with that which it has during brief pulses.
fn through_time(task: &ScalarTask, batches: &[CellBatch], expr: &Expr, fixed: &[(Var, f64)]) -> Span {
    let span = task.survey.span(batches, expr, fixed);
    let Some(time) = task.form.problem.time.as_ref().filter(|_| expr.depends_on(&[Var::T])) else { return span };
    let events = Events::new(task.survey, time);
    let evenly = (0..64).map(|i| time.start + (time.end - time.start) * (f64::from(i) + 0.382) / 64.0);
    // The survey runs through times of its own, so these go by another name.
    let expr = expr.substitute(&[(Var::T, expr.graph().var(Var::S))]);
    let at = |time: f64| task.survey.span(batches, &expr, &[fixed, &[(Var::S, time)]].concat());
    events.telling_times().take(64).chain(evenly).map(at).fold(span, Span::join)
}

fn never_positive(task: &ScalarTask, batches: &[CellBatch], expr: Expr, u: f64) -> bool {
    // The sign keeps an infinity from being passed over.
    let signs = through_time(task, batches, &(task.form.orientation * expr).sign(), &[(Var::U, u)]);
    !signs.is_empty() && signs.most <= 0.0
}

/// Whether the equation is sure to have a single solution within a range of u: it marches, or has no term that grows.
pub fn has_single_solution(task: &ScalarTask, range: Span) -> bool {
    let (form, problem) = (task.form, task.form.problem);
    let growth =
        form.growth(&form.rows[0].given.spatial()).iter().fold(problem.graph.constant(0.0), |sum, it| sum + it);
    problem.time.is_some()
        || [range.least, range.most].into_iter().all(|u| never_positive(task, &task.survey.interior, growth.clone(), u))
}

/// Whether the constant `level` bounds the true solution from below (`sign` 1) or from above (-1).
fn is_bound(task: &ScalarTask, level: f64, sign: f64) -> bool {
    let (form, survey, problem) = (task.form, task.survey, task.form.problem);
    let terms = problem.equation.terms_at(&problem.graph.constant(level), &problem.domain);
    let excess = terms.iter().fold(-&problem.equation.f.expr, |sum, term| sum + term);
    // A solution is compared with the constant only if there is no other, as far out as the guess reaches.
    let guessed = problem.u.guess.iter().map(|guess| survey.span(&survey.interior, &guess.expr, &[]));
    has_single_solution(task, guessed.fold(survey.given_values(), Span::join))
        && never_positive(task, &survey.interior, sign * &excess, level)
        && !survey.is_ever_positive(&(form.orientation * sign * excess))
        && survey.crosses_seams(&problem.equation.flux().convective)
        && survey.sides.iter().filter(|(it, _)| it.kind != Kind::Dirichlet && !it.periodic).all(
            |(condition, facets)| {
                let outward = if condition.kind == Kind::Slope {
                    form.orientation * problem.graph.var(Var::Nx)
                } else {
                    problem.graph.constant(1.0)
                };
                let (batches, excess) = (
                    survey.along(facets),
                    outward * (condition.kind.quantity(problem.equation) - &condition.data.expr),
                );
                let single =
                    problem.time.is_some() || never_positive(task, &batches, -excess.derivative(Var::U), level);
                single && never_positive(task, &batches, sign * excess, level)
            },
        )
}

/// Whether the initial data pass a level, in a peak that samples may have missed.
fn starts_beyond(task: &ScalarTask, level: f64, sign: f64) -> bool {
    let problem = task.form.problem;
    problem.u.initial.iter().any(|initial| {
        let at_start = initial.expr.substitute(&[(Var::T, problem.graph.constant(problem.start()))]);
        task.survey.is_ever_positive(&(sign * (level - at_start)))
    })
}

/// A bound of the true solution that the values `found` pass by more than a `fraction` of the range, and the value
/// that they reach.
pub fn broken_bound(task: &ScalarTask, found: Span, fraction: f64) -> Option<[f64; 2]> {
    let (problem, survey) = (task.form.problem, task.survey);
    // A resistance alone keeps the principle: it lets u flow only from the higher side to the lower.
    let jumps = problem.interfaces.iter().any(|line| line.value.is_some() || line.flux.is_some());
    let given = survey.given_values();
    if jumps
        || problem.equation.is_wave()
        || problem.deltas().next().is_some()
        || given.is_empty()
        || problem.equation.b.iter().any(|b| !b.expr.switches().is_empty())
    {
        return None;
    }
    let broken = |given: Span| {
        let range = found.join(given);
        let slack = fraction * (range.most - range.least) + 1e-7 * range.size();
        let candidates = [
            (given.least, found.least, 1.0),
            (given.most, found.most, -1.0),
            (given.least.min(0.0), found.least, 1.0),
            (given.most.max(0.0), found.most, -1.0),
        ];
        let fresh = |&place: &usize| place < 2 || candidates[place] != candidates[place - 2];
        let (level, reached, _) = (0..4)
            .filter(fresh)
            .map(|place| candidates[place])
            .filter(|&(level, reached, sign)| sign * (level - reached) > slack)
            .find(|&(level, _, sign)| {
                is_bound(task, level, sign) && !starts_beyond(task, level - sign * slack, sign)
            })?;
        Some([if level.abs() < 1e-7 * range.size() { 0.0 } else { level }, reached])
    };
    // The closer look at the sides costs more, and is seldom needed.
    broken(given)?;
    let values =
        survey.sides.dirichlet().map(|(side, facets)| through_time(task, &survey.along(facets), &side.data.expr, &[]));
    broken(values.fold(given, Span::join))
}

pub fn left(task: &ScalarTask, run: &Run, last: &Functionals) -> Option<Warning> {
    let problem = task.form.problem;
    let all = run.moments.iter().map(|moment| &moment.figures).chain([last]);
    let found = all.fold(Span::EMPTY, |span, functionals| span.with(&[functionals.min, functionals.max]));
    let [level, reached] = broken_bound(task, found, NOTICEABLE)?.map(|value| rounded(value, 4));
    let message = if problem.time.is_some() {
        text!(
            "The computed u reaches {reached}, but the true solution never passes {level}. Refine the mesh or shorten the \
             step. Degree 1 with time.lumped and theta = 1 keeps such bounds under diffusion.",
            reached,
            level
        )
    } else {
        text!(
            "The computed u reaches {reached}, but the true solution never passes {level}. Refine the mesh where it does.",
            reached,
            level
        )
    };
    Some(Warning::new(WarningCode::Undershoot, message))
}

/// The sign rule is meant for slight undershoot. Beyond that, it has changed the equation.
pub fn negative_diffusion(task: &ScalarTask, run: &Run) -> Option<Warning> {
    let Diffusion::Scalar(a) = &task.form.problem.equation.a else { return None };
    a.expr.depends_on(&SOLUTION).then_some(())?;
    let (space, program) = (&run.field().space, Program::new(&[task.form.orientation * &a.expr]));
    let (mut cell_values, mut span) = (CellValues::default(), Span::EMPTY);
    for batch in CellBatch::cover(space, |shape| Rule::for_element(shape, space.degree())) {
        cell_values.place(space, &batch, run.time);
        cell_values.sample(run.field(), &batch);
        span = span.with(cell_values.run(&program).row(0));
    }
    let message = text!(
        "With this u, a reaches {reached}, which has the wrong sign, and its size was used in its place. Refine the mesh. If that \
         does not help, the problem as written has no solution.",
        reached = rounded(task.form.orientation * span.least, 3)
    );
    (span.least < -0.01 * span.most).then(|| Warning::new(WarningCode::Undershoot, message).at(&a.field))
}

/// The same goes for a reaction that has no value below u = 0.
pub fn negative_root(task: &ScalarTask, functionals: &Functionals) -> Option<Warning> {
    let term = clamped_terms(task.form.problem).next()?;
    let message = text!(
        "This has no value below u = 0, where its value at 0 was used, and u reaches {reached}. Refine the mesh. If that \
         does not help, the problem as written has no solution.",
        reached = rounded(functionals.min, 3)
    );
    let size = functionals.max.max(task.survey.given_values().size());
    (functionals.min < -0.01 * size).then(|| Warning::new(WarningCode::Undershoot, message).at(&term.field))
}
