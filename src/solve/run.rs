//! The outcome of one solve on one mesh.

use super::answers::{Doubts, Reading, singular};
use super::eigen::Spectrum;
use super::{functionals::Moment, plan::Plan, task::Task};
use crate::basis::Point;
use crate::error::Result;
use crate::field::{Field, Snapshot};
use crate::mesh::Mesh;
use crate::method::{Form, Gauge, Summary};
use crate::problem::Problem;
use crate::survey::Gap;
use std::borrow::Cow;
use std::sync::Arc;

/// An estimate exceeds the distance between two solutions by more than this only where both are lost in rounding.
const MOST_FACTOR: f64 = 30.0;

#[derive(Clone)]
pub struct Run {
    pub plan: Plan,
    /// One for each unknown.
    pub fields: Vec<Field>,
    pub time: f64,
    /// The quadrature or collocation points.
    pub points: Vec<Point>,
    /// Of the last linear solve, with every warning of this run.
    pub summary: Summary,
    /// The condition number of that solve.
    pub condition: f64,
    /// How many times a resonance nearby magnifies a relative error in the operator, or 0.
    pub magnification: f64,
    pub steps: usize,
    /// The start of a march, and the end of each step.
    pub times: Vec<f64>,
    /// The functionals at `output.times`.
    pub moments: Vec<Moment>,
    /// The derivative in time at the end, if a value may need it.
    pub rate: Option<Vec<f64>>,
    /// The measures at the end, had the last step been taken in two halves.
    pub finer: Option<Reading>,
    /// If any values are asked for: the measures at each of those moments, and last at the end.
    pub readings: Vec<Reading>,
    /// For each reading, whether each measure has a limit. No refinement would mend one that has none.
    pub definite: Vec<Vec<bool>>,
    /// One for each reading, once the run has been compared with another.
    pub doubts: Vec<Doubts>,
    /// The values through time, if someone was watching.
    pub series: Vec<(f64, Vec<f64>)>,
    /// That of fixed steps.
    pub stability: Option<super::Stability>,
    /// Whether a march has ended at its event.
    pub stopped: bool,
    /// What its data leave out of balance, in each constant or rigid motion that could be added to it.
    pub imbalances: Vec<super::modes::Imbalance>,
    /// What the method has missed of the data.
    pub gap: Gap,
    /// The sum over the steps that were tried of the nodes that they had.
    pub work: f64,
    /// Whether a march has left its first mesh.
    pub remeshed: bool,
    /// The least size of any unknown at the end of a march, over the greatest that it had.
    pub remnant: f64,
    /// The eigenvalues, of whose principal mode `fields` are.
    pub spectrum: Option<Spectrum>,
    /// The estimated relative L2 error of the worst unknown, or that of the worst eigenvalue.
    pub estimate: Option<f64>,
}

impl Run {
    /// A steady solution of which nothing more is known.
    pub fn new(plan: Plan, fields: Vec<Field>, points: Vec<Point>) -> Self {
        let (summary, moments, readings, doubts, series) = Default::default();
        Self {
            plan,
            fields,
            time: 0.0,
            points,
            summary,
            condition: 1.0,
            magnification: 0.0,
            steps: 0,
            times: Vec::new(),
            moments,
            rate: None,
            finer: None,
            readings,
            definite: Vec::new(),
            doubts,
            series,
            stability: None,
            stopped: false,
            imbalances: Vec::new(),
            gap: Gap::default(),
            work: 0.0,
            remeshed: false,
            remnant: 1.0,
            spectrum: None,
            estimate: None,
        }
    }

    /// Takes the measures at the end, unless it has them or none are asked for.
    pub fn read(&mut self, task: &Task) -> Result<()> {
        if !task.form.problem.output.questions.is_empty() && self.readings.len() == self.moments.len() {
            let snapshot = Snapshot {
                eigenvalue: self.eigenvalue(),
                ..Snapshot::new(self.fields.clone(), self.rate.clone(), self.time)
            };
            let mut reading = Reading::new(task, snapshot)?;
            self.finer.take().iter().for_each(|finer| reading.allow_for(finer));
            self.readings.push(reading);
            self.definite = self.readings.iter().map(|reading| singular::definite(task, reading)).collect();
        }
        Ok(())
    }

    /// Whether its steps were past the limit of stability.
    pub fn is_unstable(&self) -> bool {
        self.stability.is_some_and(|it| it.unstable)
    }

    /// That of its principal mode, or 0.
    pub fn eigenvalue(&self) -> f64 {
        self.spectrum.as_ref().map_or(0.0, |it| it.values[it.principal][0])
    }

    /// Its relative distance from a `finer` run: that of the eigenvalues if there are any, and otherwise in L2.
    pub fn distance(&self, gauge: &Gauge, finer: &Self) -> Option<f64> {
        match self.spectrum.as_ref().zip(finer.spectrum.as_ref()) {
            Some((own, finer)) => Some(finer.distance(own)),
            None => gauge.difference(&self.fields, &finer.fields),
        }
    }

    /// The fields that its mesh is to suit.
    pub fn resolved(&self) -> Cow<'_, [Field]> {
        self.spectrum.as_ref().map_or(Cow::Borrowed(&self.fields), |it| it.modes.concat().into())
    }

    /// Adds to the errors of its values their differences from those of another run, times a factor.
    pub fn compare(&mut self, form: &Form, other: &Self, factor: f64) {
        let problem = form.problem;
        self.doubts.resize(self.readings.len(), Doubts::default());
        for (place, (own, doubts)) in self.readings.iter().zip(&mut self.doubts).enumerate() {
            let then =
                other.readings.iter().find(|it| it.snapshot.time == own.snapshot.time && place < self.moments.len());
            let Some(other) = then.or(other.readings.last()) else { continue };
            let [mine, theirs] = [own, other].map(|it| {
                it.snapshot.fields().map(|it| super::task::drawn(problem, it).into_owned()).collect::<Vec<_>>()
            });
            // A wave may be passing through 0, and a jump has an error that no other place shares.
            let distance = form.gauge.difference(&theirs, &mine).unwrap_or(0.0).min(1.0);
            let distance = distance
                * if problem.is_wave() {
                    self.remnant
                } else if self.summary.limited {
                    distance.max(0.1)
                } else {
                    1.0
                };
            doubts.add(problem, own, other, distance, factor);
        }
    }

    /// The same, with the factor by which its estimate exceeds its distance from the other, and at least `least`.
    pub fn compare_as_estimated(&mut self, form: &Form, other: &Self, least: f64) {
        if let Some(estimate) = self.estimate.filter(|_| !self.readings.is_empty()) {
            let factor =
                form.gauge.difference(&other.fields, &self.fields).map_or(least, |distance| estimate / distance);
            self.compare(form, other, factor.max(least).min(MOST_FACTOR));
        }
    }

    /// Each reading with its errors, and without the measures that have no limit.
    fn definite_readings(&self) -> impl Iterator<Item = (&Doubts, Reading)> {
        self.doubts.iter().zip(&self.readings).zip(&self.definite).map(|((doubts, reading), definite)| {
            let mut reading = reading.clone();
            reading.found.iter_mut().zip(definite).filter(|it| !it.1).for_each(|(found, _)| found.value = f64::NAN);
            (doubts, reading)
        })
    }

    /// The largest estimated relative error of any value.
    pub fn error_of_values(&self, problem: &Problem) -> f64 {
        self.definite_readings().map(|(doubts, reading)| doubts.worst(problem, &reading)).fold(0.0, f64::max)
    }

    /// The cells that hold the points of the values whose relative error is over what is `allowed`.
    pub fn cells_at_fault(&self, problem: &Problem, allowed: f64) -> Vec<usize> {
        self.definite_readings().flat_map(|(doubts, it)| doubts.cells_at_fault(problem, &it, allowed)).collect()
    }

    /// The nodal values of one unknown after another.
    pub fn iterate(&self) -> Vec<f64> {
        self.fields.iter().flat_map(|field| &field.coefficients).copied().collect()
    }

    /// One over the mean step of a march, or 0.
    pub fn rate_of_steps(&self, problem: &Problem) -> f64 {
        problem.time.map_or(0.0, |time| self.steps as f64 / (self.time - time.start).max(f64::MIN_POSITIVE))
    }

    /// The first unknown.
    pub fn field(&self) -> &Field {
        &self.fields[0]
    }

    pub fn mesh(&self) -> &Arc<Mesh> {
        &self.field().space.mesh
    }

    /// The degree in each cell.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        (0..self.mesh().cells.len()).map(|cell| self.mesh().degree_in(cell, self.plan.degree))
    }

    /// The nodes of all the unknowns. Where the cells' degrees differ, about as many as their elements have.
    pub fn nodes(&self) -> usize {
        let squares: usize = self.degrees().map(|degree| degree * degree).sum();
        let share = squares as f64 / (self.mesh().cells.len() * self.plan.degree.pow(2)) as f64;
        (share * self.fields.iter().map(|field| field.space.size()).sum::<usize>() as f64) as usize
    }
}
