//! Refines one method or several, and measures each row's errors.

use super::draft::{Draft, FINENESS};
use super::entries::{describe, label, suggested};
use super::ladder::{Ladder, Rung, squares};
use super::orders::Evidence;
use super::record::{Row, Series, Study};
use super::reference::ReferenceSolution;
use super::settings::{Entry, Settings};
use super::words::{Kind, Norm, Spoilt, Vary};
use super::{conditioning, eigenvalues};
use crate::error::{Error, ErrorCode, Result};
use crate::field::Errors;
use crate::mesh::Mesh;
use crate::problem::Problem;
use crate::solve::ByName;
use crate::solve::trial::{self, Check, Outcome, Trial};
use crate::text::rounded;

/// A comparison keeps no larger solutions than this to be drawn.
const MOST_KEPT: usize = 100_000;

/// A row's solve, and the part of its error that does not come from what is refined.
struct Solved {
    outcome: Outcome,
    other: Option<(Spoilt, Vec<Errors>)>,
    /// That part over the distance to the second solve.
    factor: f64,
}

struct Runner<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    study: Study,
    reference_solution: Option<ReferenceSolution>,
    /// The values of the exact solution, once a row has told the time at which to take them.
    exact_values: Option<[ByName<f64>; 2]>,
    /// The area of the first mesh, from which the h of all that are no grids is reckoned.
    extent: Option<f64>,
}

/// The length or the area of the straight cells between a mesh's vertices.
fn extent(mesh: &Mesh) -> f64 {
    let area = |cell: usize| {
        let corners = mesh.corners(cell);
        corners
            .clone()
            .zip(corners.cycle().skip(1))
            .map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1]) / 2.0)
            .sum::<f64>()
            .abs()
    };
    if mesh.dimension() == 1 { mesh.diameter() } else { (0..mesh.cells.len()).map(area).sum() }
}

/// The rows of each method, or why it has none.
fn ladders<'a>(
    base: &Draft<'a>,
    problem: &Problem,
    entries: &[Entry],
    settings: &Settings,
) -> Result<Vec<Result<Ladder<'a>>>> {
    let mut ladders = Vec::new();
    for entry in entries {
        let draft = entry.draft(base, problem.method.name);
        match Ladder::new(&draft, &entry.problem(&draft, problem.time.is_none())?, entry, settings) {
            Err(error) if entries.len() == 1 || matches!(error.code, ErrorCode::Input | ErrorCode::Limit) => {
                return Err(error);
            }
            ladder => ladders.push(ladder),
        }
    }
    let (key, listed) = match settings.vary {
        Vary::Mesh => ("cells", settings.cells.as_ref().map(Vec::len)),
        Vary::Degree => ("degrees", settings.degrees.as_ref().map(Vec::len)),
        Vary::Step => ("steps", settings.steps.as_ref().map(Vec::len)),
    };
    let levels = listed.or(settings.levels).or(ladders.iter().flatten().map(|ladder| ladder.usual).min());
    for ladder in ladders.iter_mut().flatten() {
        ladder.rungs.truncate(levels.unwrap_or(0));
        ladder.check(problem, if listed.is_some() { key } else { "levels" })?;
    }
    Ok(ladders)
}

fn series(entry: &Entry, ladder: &Result<Ladder>, vary: Vary) -> Series {
    let mut method = ladder.as_ref().map_or_else(
        |_| entry.keys.clone(),
        |ladder| {
            let first = ladder.rungs[0].draft.section("method");
            if vary == Vary::Mesh { ladder.pinned.section("method") } else { first }
        },
    );
    method.retain(|key, _| match vary {
        Vary::Mesh => !FINENESS.contains(&key.as_str()),
        _ => key != "degree" || vary != Vary::Degree,
    });
    let made = if entry.keys.is_empty() { describe(&method) } else { label(&entry.keys) };
    let rows = ladder.as_ref().err().map(|error| Row { failure: Some(error.into()), ..Row::default() });
    Series {
        label: entry.label.clone().unwrap_or(made),
        entry: entry.keys.clone(),
        method,
        rows: rows.into_iter().collect(),
    }
}

impl Runner<'_> {
    /// The second solve that shows the error of what is not refined, unless the reference shares that error.
    fn check(&self, series: usize, ladder: &Ladder) -> Option<(Spoilt, Check)> {
        let is_due = !self.study.is_of_matrix() && ladder.step_power.is_none();
        let (time, all) = (self.problem.time.as_ref().filter(|_| is_due)?, &self.study.series);
        let shared = self.reference_solution.is_some() && all.iter().all(|other| other.method == all[series].method);
        match (self.settings.vary, time.step) {
            (Vary::Step, _) => (!shared).then_some((Spoilt::Space, Check::Richer)),
            (_, Some(_)) => (!shared || all.len() > 1).then_some((Spoilt::Time, Check::StepFactor(0.5))),
            (_, None) => Some((Spoilt::Time, Check::StepFactor(2.0))),
        }
    }

    fn solve(&mut self, series: usize, ladder: &Ladder, rung: &Rung) -> Option<Solved> {
        let check = self.check(series, ladder);
        let trial = Trial {
            like: Some(&ladder.plan),
            start: None,
            check: check.map(|check| check.1),
            conditions: self.study.is_of_matrix(),
        };
        let outcome = rung.draft.problem().and_then(|problem| trial.run(&problem));
        let row = match &outcome {
            Err(error) => Row { h: rung.h, degree: Some(rung.degree), failure: Some(error.into()), ..Row::default() },
            Ok(Outcome { solution, seconds, values: [values, _], conditioning, .. }) => {
                let [cg, preconditioned_cg] = conditioning.as_ref().map_or([None; 2], |it| it.iterations);
                if self.exact_values.is_none() && self.reference_solution.is_none() && !values.is_empty() {
                    self.exact_values = rung.draft.problem().and_then(|it| trial::exact_values(it, solution.time)).ok();
                }
                let (field, mesh) = (&solution.field, solution.field.mesh());
                let extent = *self.extent.get_or_insert_with(|| extent(mesh));
                let kept = self.settings.kind == Kind::Compare && field.space.size() <= MOST_KEPT;
                Row {
                    h: rung.h.or(Some((extent / squares(mesh)).powf(1.0 / mesh.dimension() as f64))),
                    seconds: Some(*seconds),
                    condition: conditioning.as_ref().and_then(|it| it.condition),
                    cg,
                    preconditioned_cg,
                    values: values
                        .iter()
                        .filter(|it| it.1.is_finite())
                        .map(|(name, &it)| (name.to_owned(), it))
                        .collect(),
                    field: kept.then(|| field.clone()),
                    ..Row::of(&solution.report)
                }
            }
        };
        self.study.series[series].rows.push(Row { step: rung.step, ..row });
        let mut outcome = outcome.ok().filter(|_| !self.study.is_of_matrix())?;
        // Halving the steps removes half their error at least, and doubling them adds as much again at least.
        let factor = if let Some((_, Check::StepFactor(..1.0))) = check { 2.0 } else { 1.0 };
        let other = check.zip(outcome.second.take()).map(|((why, _), second)| {
            (why, outcome.distances_to(&second).into_iter().map(|it| it.scaled(factor)).collect())
        });
        Some(Solved { outcome, other, factor })
    }

    /// Fills in a row's errors, and gives the least relative one: in L2, or of a value that is shown.
    fn measure(&mut self, series: usize, level: usize, Solved { outcome, other, factor }: &Solved) -> f64 {
        let (report, names) = (&outcome.solution.report, &outcome.solution.variables.unknowns);
        let errors: Vec<Option<Errors>> = match &self.reference_solution {
            Some(reference_solution) => {
                outcome.distances_to(&reference_solution.fields).into_iter().map(Some).collect()
            }
            None => names.iter().map(|name| report.fields.get(name)?.errors).collect(),
        };
        let relative = errors[0].unwrap_or_default().relative;
        let others = self
            .reference_solution
            .iter()
            .map(|reference_solution| (Spoilt::Reference, reference_solution.own.clone()))
            .chain(other.clone())
            .collect();
        let (before, rest) = self.study.series[series].rows.split_at_mut(level);
        let before = before.iter().rfind(|row| row.failure.is_none());
        let (row, none, second) = (&mut rest[0], Default::default(), other.as_ref().map(|(why, _)| (*why, *factor)));
        let truth =
            self.reference_solution.as_ref().map(|it| &it.values).or(self.exact_values.as_ref()).unwrap_or(&none);
        Evidence { eigenvalues: &self.study.eigenvalues, outcome, errors, others, truth, second }.measure(
            row,
            before,
            self.settings.vary,
        );
        let of_value = |name: &String| Some(row.value_errors.get(name)?.error / row.values[name].abs());
        self.settings.shown.values.iter().filter_map(of_value).fold(relative, f64::min)
    }

    /// Whether more rows that nobody asked for would show only rounding.
    fn is_exhausted(&self, series: usize) -> bool {
        let Settings { levels, cells, degrees, steps, .. } = self.settings;
        let rounded = |row: &&Row| {
            let mut eigenvalues = self.study.eigenvalues.iter().filter_map(|name| row.value_errors.get(name));
            if !self.study.eigenvalues.is_empty() {
                return row.failure.is_none() && eigenvalues.all(|it| it.spoilt == Some(Spoilt::Rounding));
            }
            let mut all = row.fields.values().chain([&row.errors]);
            all.all(|errors| errors.get(&Norm::L2).is_some_and(|l2| l2.spoilt == Some(Spoilt::Rounding)))
        };
        let asked = levels.is_some() || cells.is_some() || degrees.is_some() || steps.is_some();
        let rows = &self.study.series[series].rows;
        !asked && !self.study.is_of_matrix() && rows.len() >= 3 && rows.iter().filter(rounded).count() >= 2
    }

    fn adopt(&mut self, reference_solution: ReferenceSolution) {
        self.study.reference = Some(reference_solution.record());
        self.reference_solution = Some(reference_solution);
    }

    fn explain(&mut self, entries: &[Entry], powers: &[f64]) {
        let (vary, method, reference) = (self.settings.vary, &self.problem.method, self.study.reference.as_ref());
        let own = entries.iter().all(|entry| entry.keys.is_empty());
        let notes = [
            reference.map(|reference| {
                let (label, error) = (&reference.label, rounded(reference.error, 1));
                let spectral = self.reference_solution.as_ref().and_then(|it| it.spectral);
                match (vary, spectral) {
                    (_, Some(error)) => text!(
                        "Errors are measured against a finer solution ({label}). The relative error of its own eigenvalues \
                         is estimated at no more than {error}.",
                        label,
                        error = rounded(error, 1)
                    ),
                    (Vary::Step, _) => text!(
                        "There is no exact solution, so errors are measured against one with far shorter steps on the same \
                         mesh ({label}). They leave out the error of the mesh.",
                        label
                    ),
                    _ => text!(
                        "There is no exact solution, so errors are measured against a finer one ({label}). Its own L² error \
                         is estimated at no more than {error}.",
                        label,
                        error
                    ),
                }
            }),
            (reference.is_some() && vary != Vary::Step && powers.is_empty() && self.problem.time.as_ref().is_some_and(|time| time.step.is_some()))
                .then(|| text!("It has the same time steps, so their error is left out.")),
            (!powers.is_empty()).then(|| match powers {
                [1.0] => text!("The step shrinks with h, so the errors are those of space and time together."),
                [power] => text!("The step shrinks with h^{power}, so the errors are those of space and time together.", power),
                _ => text!("The steps shrink with the cells, so the errors are those of space and time together."),
            }),
            (own && method.name.is_none()).then(|| {
                text!("Malla chose the method ({label}), and keeps it in every row.", label = self.study.series[0].label)
            }),
            (own && method.tolerance.is_some() && vary != Vary::Step)
                .then(|| text!("The rows do not adapt their meshes to method.tolerance.")),
        ];
        let spectral = eigenvalues::notes(self.problem, self.study.rows().any(|row| row.is_complex));
        self.study.notes = notes
            .into_iter()
            .flatten()
            .chain(spectral)
            .chain(conditioning::notes(&self.study, self.problem))
            .map(|note| note.to_string())
            .collect();
    }
}

pub fn run(base: &Draft, problem: &Problem, settings: &Settings, observer: &mut dyn FnMut(&Study)) -> Result<Study> {
    let base = &conditioning::with_matrices(base, problem, settings);
    if settings.vary == Vary::Step && problem.time.is_none() {
        let message = text!("A steady problem has no time step. Refine the mesh or the degree, or add a time section.");
        return Err(Error::input("study.vary", message));
    }
    let entries = match (settings.kind, &settings.methods) {
        (Kind::Compare, Some(entries)) => entries.clone(),
        (Kind::Compare, None) => suggested(base, problem, &trial::plan(problem)?.0, settings),
        _ => Vec::new(),
    };
    let entries = if entries.is_empty() { vec![Entry::default()] } else { entries };
    let ladders = ladders(base, problem, &entries, settings)?;
    let rungs = || ladders.iter().flatten().flat_map(|ladder| &ladder.rungs);
    let all = entries.iter().zip(&ladders).map(|(entry, ladder)| series(entry, ladder, settings.vary)).collect();
    let study = Study::new(problem, settings, all, rungs().count());
    let mut runner = Runner { problem, settings, study, reference_solution: None, exact_values: None, extent: None };
    let mut powers: Vec<f64> = ladders.iter().flatten().filter_map(|ladder| ladder.step_power).collect();
    powers.dedup();
    let first = ladders.iter().flatten().min_by_key(|ladder| ladder.step_power.is_none());
    if let Some(first) = first.filter(|_| problem.u().exact.is_none() && !runner.study.is_of_matrix()) {
        let degree = rungs().map(|rung| rung.degree).max().unwrap_or(1);
        runner.adopt(ReferenceSolution::new(base, problem, first, settings.vary, degree)?);
    }

    // All methods take their coarse rows first, so that the picture is whole early.
    let (mut kept, mut least) = (Vec::new(), f64::INFINITY);
    for level in 0..ladders.iter().flatten().map(|ladder| ladder.rungs.len()).max().unwrap_or(0) {
        for (series, ladder) in ladders.iter().enumerate() {
            let Some((ladder, rung)) = ladder.as_ref().ok().and_then(|ladder| Some((ladder, ladder.rungs.get(level)?)))
            else {
                continue;
            };
            if runner.is_exhausted(series) {
                continue;
            }
            if let Some(solved) = runner.solve(series, ladder, rung) {
                least = least.min(runner.measure(series, level, &solved));
                kept.extend(runner.reference_solution.is_some().then_some((series, level, solved)));
            }
            runner.explain(&entries, &powers);
            observer(&runner.study);
        }
    }
    // Only now is it known how good the reference must be.
    while let Some(better) = runner
        .reference_solution
        .as_ref()
        .and_then(|reference_solution| reference_solution.improved(base, problem, least))
    {
        runner.adopt(better);
        least =
            kept.iter().map(|(series, level, solved)| runner.measure(*series, *level, solved)).fold(least, f64::min);
        runner.explain(&entries, &powers);
        observer(&runner.study);
    }
    Ok(runner.study)
}
