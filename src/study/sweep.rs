//! An output against a parameter: by separate solves or, for a steady nonlinear problem, along a branch.

mod extremum;
mod range;
mod stability;

use super::draft::{Draft, FINENESS};
use super::entries::describe;
use super::record::{Remark, Row, Series, Study};
use super::settings::Settings;
use super::words::{Extremum, Output};
use super::{columns::digits, eigenvalues, values};
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::Field;

use crate::problem::Problem;
use crate::solve::branch::{End, Family, Stability, Walk};
use crate::solve::trial::{self, Check, Outcome, Trial};
use crate::solve::{Solution, solve};
use crate::text::{Text, rounded};
use range::Range;
use serde_json::{Map, Value};

/// A branch may have this many times the points that a straight one would.
const WINDING: usize = 6;
/// On a mesh that Malla chose, a relative error above this at an end of the branch gets a warning.
const COARSE: f64 = 1e-3;

/// The most maxima and minima that are located, since each takes about ten solves.
const MOST_EXTREMA: usize = 6;

/// Without an estimate, a value is trusted to this share of its size, and to that of the solution's.
const ROUNDING: [f64; 2] = [1e-11, 1e-14];

struct Sweep<'a> {
    range: &'a Range,
    output: Output,
    /// Whether separate solutions of a nonlinear problem are tested for a connection, at the cost of two solves each.
    checks_joints: bool,
    study: Study,
    observer: &'a mut dyn FnMut(&Study),
}

fn series(method: Map<String, Value>) -> Series {
    Series { label: describe(&method), entry: Map::new(), method, rows: Vec::new() }
}

impl Sweep<'_> {
    /// The place of the eigenvalue that is followed, if one is and the solution has it.
    fn eigenvalue(&self, solution: &Solution) -> Option<usize> {
        let name = self.study.value.as_ref().filter(|name| solution.report.figures.values.get(name).is_none())?;
        self.study.eigenvalues.iter().take(solution.report.eigenvalues.len()).position(|other| other == name)
    }

    fn value(&self, solution: &Solution) -> Result<Option<f64>> {
        let (figures, at) = (&solution.report.figures, &self.study.at);
        Ok(Some(match self.output {
            Output::Min => figures.min,
            Output::Max => figures.max,
            Output::Integral => figures.integral,
            Output::Energy => figures.energy,
            Output::Value => {
                let name = self.study.value.as_deref().unwrap_or_default();
                let eigenvalue = self.eigenvalue(solution).map(|place| solution.report.eigenvalues[place]);
                let event = solution.stopped.then_some(solution.time);
                return Ok(figures.values.get(name).copied().or(eigenvalue).or(event));
            }
            Output::Error => return Ok(figures.errors.and_then(|errors| self.study.shown.norms[0].of(&errors))),
            Output::Point => {
                let point = solution.variables.position([at[0], at.get(1).copied().unwrap_or(0.0)]);
                let outside =
                    || text!("The point {place} lies outside the domain.", place = solution.variables.describe(point));
                solution.field.at(point).ok_or_else(|| Error::input("study.at", outside()))?[0]
            }
        }))
    }

    fn row(&self, parameter: f64, solution: std::result::Result<&Solution, &Error>) -> Row {
        let solved = solution.map_err(Error::clone).and_then(|solution| {
            let (value, figures) = (self.value(solution)?.filter(|value| value.is_finite()), &solution.report.figures);
            let name = self.study.value.as_deref();
            let estimate = name.and_then(|name| figures.estimates.get(name).copied()).filter(|it| it.is_finite());
            let rounding = ROUNDING[0] * value.unwrap_or(0.0).abs() + ROUNDING[1] * (figures.max - figures.min);
            let spectral = self.eigenvalue(solution).map(|place| solution.eigenvalue_errors()[place]);
            let estimate = estimate.or(solution.report.estimate.and(spectral));
            let noise = spectral.unwrap_or(estimate.unwrap_or(0.0).max(rounding));
            Ok(Row { value, estimate, noise, ..Row::of(&solution.report) })
        });
        let row = solved.unwrap_or_else(|error| Row { failure: Some((&error).into()), ..Row::default() });
        Row { parameter: Some(parameter), ..row }
    }

    /// Adds a row at one end, and numbers the branches anew. `apart` says between which rows there is no curve.
    fn add(&mut self, row: Row, front: bool, apart: fn(&[Row], usize) -> bool) {
        let rows = &mut self.study.series[0].rows;
        rows.insert(if front { 0 } else { rows.len() }, row);
        let (mut branch, mut open) = (0, false);
        for index in 0..rows.len() {
            let solved = rows[index].value.is_some();
            branch += usize::from(solved && (!open || apart(rows, index)));
            (rows[index].branch, open) = (solved.then_some(branch), solved && !rows[index].fold);
        }
        (self.observer)(&self.study);
    }

    fn note(&mut self, note: Text) {
        self.study.notes.push(note.to_string());
    }

    /// The row of a solution on a branch. It keeps the solution while an extremum may have to start from it.
    fn station(&self, p: f64, solution: &Solution) -> Row {
        Row {
            iterate: self.study.value.iter().flat_map(|_| solution.fields()).flat_map(|it| it.coefficients).collect(),
            ..self.row(self.range.at(p), Ok(solution))
        }
    }

    /// Gives each interior maximum and minimum of a value a row and a note. `solve` has a row nearby to start from.
    fn mark_extrema(&mut self, solve: &dyn Fn(f64, &Row) -> Option<Solution>) {
        let Some(name) = self.study.value.clone() else { return };
        let mut rows = self.study.series[0].rows.clone();
        let (brackets, mut added) = (extremum::brackets(&rows), Vec::new());
        for bracket in brackets.iter().take(MOST_EXTREMA) {
            let near = &rows[bracket.rows[1]];
            let at = &mut |value: f64| Some(self.row(value, Ok(&solve(value, near)?)));
            let found = if self.range.is_count { Some(near.clone()) } else { bracket.locate(&rows, at) };
            let Some(row @ Row { parameter: Some(at), value: Some(value), .. }) = found else { continue };
            let (parameter, place) = (&self.range.name, rounded(at, 6));
            let (name, shown) = (&name, rounded(value, digits(value, row.noise, 6)));
            let (extremum, note) = match bracket.sign > 0.0 {
                true => (
                    Extremum::Maximum,
                    text!("{name} has a maximum of {shown} at {parameter} = {place}.", name, shown, parameter, place),
                ),
                false => (
                    Extremum::Minimum,
                    text!("{name} has a minimum of {shown} at {parameter} = {place}.", name, shown, parameter, place),
                ),
            };
            self.note(note);
            let stable = near.stable.filter(|_| bracket.rows.iter().all(|&other| rows[other].stable == near.stable));
            added.push((bracket, Row { extremum: Some(extremum), branch: near.branch, stable, ..row }));
        }
        if brackets.len() > MOST_EXTREMA {
            self.note(text!(
                "Only the first {most} maxima and minima were looked for. Narrow the range for others.",
                most = MOST_EXTREMA
            ));
        }
        // The parameter runs one way along a branch, and a later row goes in first so that earlier places hold.
        for (extremum::Bracket { rows: [first, _, last], .. }, row) in added.into_iter().rev() {
            let rises = rows[*first].parameter < rows[*last].parameter;
            let is_before =
                |other: &&Row| other.parameter != row.parameter && (other.parameter < row.parameter) == rises;
            let place = first + rows[*first..].iter().take_while(is_before).count();
            let same = usize::from(rows.get(place).is_some_and(|other| other.parameter == row.parameter));
            rows.splice(place..place + same, [row]);
        }
        rows.iter_mut().for_each(|row| row.iterate = Vec::new());
        self.study.series[0].rows = rows;
    }

    /// Solves each problem as a move of its slider would. Those that may have several solutions are joined only by a test.
    fn separately(&mut self, base: &Draft, points: usize, unique: bool) {
        let (values, name) = (self.range.values(points), &self.range.name);
        self.study.planned = values.len();
        let apart: fn(&[Row], usize) -> bool = match (unique, self.range.is_count) {
            (false, _) => |rows, index| !rows[index].connected,
            // Odd and even counts often zigzag, which is no resonance.
            (_, true) => |_, _| false,
            _ => is_past_pole,
        };
        let mut last: Option<(Draft, Vec<Field>)> = None;
        for value in values {
            let draft = base.clone().with("parameters", &self.range.name, value);
            let solution = draft.document().and_then(|document| solve(&document, base.files));
            let own = solution.as_ref().ok().filter(|_| !unique && self.checks_joints).map(|it| (draft, it.fields()));
            let connected =
                last.as_ref().zip(own.as_ref()).is_some_and(|(last, own)| leads(&last.1, own) && leads(&own.1, last));
            self.add(Row { connected, ..self.row(value, solution.as_ref()) }, false, apart);
            last = own;
        }
        self.mark_extrema(&|value, _| {
            solve(&base.clone().with("parameters", name, value).document().ok()?, base.files).ok()
        });
    }

    /// Follows the branch both ways from a solution. `pinned` has a fixed method and mesh.
    fn follow(&mut self, pinned: &Draft, family: &Family, p: f64, start: &Outcome, points: usize, chosen: bool) {
        let mut origin = Stability::new(family);
        let stable = origin.of(p, &start.solution);
        self.add(Row { stable, ..self.station(p, &start.solution) }, false, |_, _| false);
        for (sign, front) in [(1.0, false), (-1.0, true)] {
            let (mut last, mut stability) = (None, origin);
            let end = match Walk::new(family, &start.solution, p, sign, 1.0 / (points - 1) as f64) {
                Err(error) => End::Lost(p, error),
                Ok(walk) => walk.follow(WINDING * points, &mut |station| {
                    let stable = if station.fold { None } else { stability.of(station.p, &station.solution) };
                    self.add(
                        Row { fold: station.fold, stable, ..self.station(station.p, &station.solution) },
                        front,
                        |_, _| false,
                    );
                    last = Some(station);
                }),
            };
            if let Some(last) = last.filter(|_| chosen) {
                let fields = last.solution.fields();
                let trial = Trial {
                    like: Some(&start.plan),
                    start: Some(&fields),
                    check: Some(Check::Richer),
                    conditions: false,
                };
                let warning =
                    coarseness(self.range.draft(pinned, last.p).problem().and_then(|problem| trial.run(&problem)));
                let rows = &mut self.study.series[0].rows;
                let end = if front { 0 } else { rows.len() - 1 };
                rows[end].warnings.extend(warning);
            }
            let (name, value) = (&self.range.name, |p: f64| rounded(self.range.at(p), 6));
            match end {
                End::Range => {}
                End::Loop => return self.note(text!("The branch closes on itself.")),
                End::Length(p) => self.note(text!(
                    "The branch goes on past {name} = {value}, where it was left.",
                    name,
                    value = value(p)
                )),
                End::Steep(p) => self.note(text!(
                    "The branch was left at {name} = {value}, where {u} goes on growing while {name} hardly changes.",
                    name,
                    u = &self.study.variables.unknowns[0],
                    value = value(p)
                )),
                End::Lost(p, error) => {
                    let message = text!(
                        "The branch could not be followed past {name} = {value}. {cause}",
                        name,
                        value = value(p),
                        cause = error.message
                    );
                    self.add(
                        self.row(self.range.at(p), Err(&Error::new(ErrorCode::NoConvergence, message))),
                        front,
                        |_, _| false,
                    );
                }
            }
        }
    }

    /// Sweeps a steady nonlinear problem. Gives false if the parameter changes the cells, so that it has no branch.
    fn along_branch(&mut self, base: &Draft, points: usize) -> Result<bool> {
        let base = base.clone().without("method", &["nonlinear", "damping"]);
        let mut found = Err(None);
        for p in [self.range.own, 0.0, 1.0, 0.5, 0.25, 0.75] {
            found = found.or_else(|first| {
                first_solution(&self.range.draft(&base, p)).map(|it| (p, it)).map_err(|error| first.or(Some(error)))
            });
        }
        let (p, (pinned, start, chosen)) = found.map_err(|error| error.expect("each failure leaves its error"))?;
        let problem = |p: f64| self.range.draft(&pinned, p).problem();
        let Some(family) = Family::new(&problem, p, &start.plan)? else { return Ok(false) };
        if family.jumps() && self.checks_joints {
            return Ok(false);
        }
        let method = pinned.section("method");
        self.study.series[0] = series(method);
        self.note(text!(
            "These solutions are connected to the one at {name} = {value}, and were found by {method}. There may be others.",
            name = self.range.name,
            value = rounded(self.range.at(p), 6),
            method = self.study.series[0].label
        ));
        self.follow(&pinned, &family, p, &start, points, chosen);
        let range = self.range;
        self.mark_extrema(&|value, near| family.solve(&near.iterate, range.fraction(value)));
        let folds: Vec<f64> = self.study.rows().filter(|row| row.fold).filter_map(|row| row.parameter).collect();
        for value in folds {
            self.note(text!(
                "The branch folds at {name} = {value}.",
                name = self.range.name,
                value = rounded(value, 8)
            ));
        }
        stability::notes(&self.study).into_iter().for_each(|note| self.note(note));
        Ok(true)
    }
}

/// The problem's own solution, on a mesh that can stay the same along the branch, and whether Malla chose that mesh.
fn first_solution<'a>(draft: &Draft<'a>) -> Result<(Draft<'a>, Outcome, bool)> {
    let problem = draft.problem()?;
    let own = Trial::default().run(&problem)?;
    let (mut pinned, chosen) = (draft.pinned(&own.plan, &problem), own.plan.goal.is_some());
    if chosen {
        // The solution will change along the branch, so the mesh is uniform and has some accuracy to spare.
        let (cells, dimension) = (own.solution.field.mesh().cells.len(), problem.dimension());
        pinned = pinned.without("method", &FINENESS);
        pinned = match (dimension, &problem.domain.geometry) {
            (1, _) => pinned.with("method", "cells", (2 * cells).clamp(32, 512)),
            (_, Some(geometry)) if geometry.is_file() => pinned,
            _ => pinned.with("method", "cells", (40 / own.plan.degree).max(6)),
        };
    }
    let fields = own.solution.fields();
    let trial = Trial { like: Some(&own.plan), start: Some(&fields), ..Trial::default() };
    let start = trial.run(&pinned.problem()?)?;
    Ok((pinned, start, chosen))
}

/// Whether Newton's method goes from a start to this solution of a draft. Across a fold it does so in one direction at most.
fn leads(start: &[Field], (draft, solution): &(Draft, Vec<Field>)) -> bool {
    let outcome = draft.problem().and_then(|problem| Trial { start: Some(start), ..Trial::default() }.run(&problem));
    outcome.is_ok_and(|outcome| gap(&outcome, solution) < COARSE)
}

/// The largest distance of a scalar or a vector from that of another solution, relative to its size.
fn gap(outcome: &Outcome, other: &[Field]) -> f64 {
    let (variables, errors) = (&outcome.solution.variables, outcome.distances_to(other));
    let relative = |unknown: usize| {
        let parts = &errors[variables.places(variables.whole(unknown)).unwrap_or_default()];
        // A component that vanishes has no relative error of its own.
        parts.iter().map(|it| it.relative).fold(f64::NAN, f64::min)
    };
    (0..errors.len()).map(relative).fold(f64::NAN, f64::max)
}

fn coarseness(outcome: Result<Outcome>) -> Option<Remark> {
    let error = outcome.ok().and_then(|outcome| Some(gap(&outcome, outcome.second.as_ref()?)));
    let message = text!("The mesh is too coarse for this end of the branch. Set method.cells to a finer one.");
    error.is_none_or(|error| error > COARSE).then(|| (&Warning::new(WarningCode::Tolerance, message)).into())
}

/// Whether the output leaps into this row against its course on both sides, as it does through a resonance.
fn is_past_pole(rows: &[Row], index: usize) -> bool {
    let rise = |to: usize| Some(rows.get(to)?.value? - rows.get(to.checked_sub(1)?)?.value?);
    let Some(leap) = rise(index) else { return false };
    [rise(index - 1), rise(index + 1)]
        .into_iter()
        .all(|rise| rise.is_some_and(|rise| rise * leap < 0.0 && rise.abs() < leap.abs()))
}

pub fn run(base: &Draft, problem: &Problem, settings: &Settings, observer: &mut dyn FnMut(&Study)) -> Result<Study> {
    let range = Range::new(base, problem, settings)?;
    let coordinates = |[x, y]: [f64; 2]| match problem.variables().polar {
        true => vec![libm::hypot(x, y), libm::atan2(y, x)],
        false => [x, y][..problem.dimension()].to_vec(),
    };
    let listed = problem.output.points.first().copied().map(coordinates);
    let at = settings.at.clone().or(listed);
    let questions = &problem.output.questions;
    let first = questions.until.as_ref().map(|_| values::TIME).or(questions.values.first().map(|value| &*value.0));
    let eigenvalues = trial::eigenvalue_names(problem);
    let (output, value) = match (settings.output, first.or(eigenvalues.first().map(String::as_str))) {
        (Some(output), _) => (output, settings.value.clone()),
        (None, _) if at.is_some() => (Output::Point, None),
        (None, Some(name)) => (Output::Value, Some(name.to_owned())),
        (None, None) => (Output::Max, None),
    };
    if output == Output::Error && problem.u().exact.is_none() {
        let message = text!("A sweep of the error needs equation.exact. Give it, or choose another output.");
        return Err(Error::input("study.output", message));
    }
    let middle =
        || coordinates([0, 1].map(|axis| problem.domain.ranges.get(axis).map_or(0.0, |[from, to]| (from + to) / 2.0)));
    let base = base.clone().without("output", &["points"]);
    let base = value.as_ref().map_or(base.clone(), |name| values::only(&base, name));
    // A parameter of 0 can hide a nonlinear term.
    let is_nonlinear =
        |p: f64| range.draft(&base, p).problem().and_then(|it| trial::plan(&it)).is_ok_and(|plan| !plan.1);
    let branches = problem.time.is_none() && [range.own, 0.37, 1.0].into_iter().any(is_nonlinear);
    let points = settings.points.unwrap_or(if problem.dimension() == 1 && problem.time.is_none() { 41 } else { 17 });

    let method = base.section("method");
    let study = Study {
        parameter: Some(range.name.clone()),
        logarithmic: range.logarithmic,
        output: Some(output),
        value,
        at: if output == Output::Point { at.unwrap_or_else(middle) } else { Vec::new() },
        ..Study::new(problem, settings, vec![series(method)], points)
    };
    let checks_joints =
        !range.is_count && (output == Output::Value || problem.domain.is_infinite() || !problem.sources.is_empty());
    let mut sweep = Sweep { range: &range, output, checks_joints, study, observer };
    if matches!(output, Output::Min | Output::Max | Output::Energy) && problem.point_sources().next().is_some() {
        sweep.note(text!(
"At a point source the solution and its energy are infinite, so this may show only the mesh. Follow a value \
             that is taken away from the point."));
    }
    if !branches {
        sweep.separately(&base, points, true);
    } else if range.is_count || problem.domain.is_infinite() || !sweep.along_branch(&base, points)? {
        // The cut through an infinite domain moves with the parameter too, and by jumps.
        sweep.note(match checks_joints {
true => text!("The parameter changes the mesh, so each solution was found by itself. Two are joined if Newton's method \
                 leads from each to the other. There may be others."),
false => text!("The parameter changes the mesh, so each solution was found by itself, and none are joined."),
});
        sweep.separately(&base, points, false);
    }
    if sweep.study.value.as_ref().is_some_and(|name| eigenvalues.contains(name)) {
        let is_complex = sweep.study.rows().any(|row| row.is_complex);
        eigenvalues::notes(problem, is_complex).for_each(|note| sweep.note(note));
    }
    Ok(sweep.study)
}
