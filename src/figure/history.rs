//! What is kept of a march as it goes: its values and points through time, and the solution at a few times.

use super::formulas::Formulas;
use super::frames::{Frame, blended, last_frame};
use super::names::is_same;
use super::scale::Span;
use crate::field::Field;
use crate::solve::Solution;
use crate::text::rounded;
use serde::{Deserialize, Serialize};

const MOST_ROWS: usize = 4000;
/// The most times on one plot, and the most nodes that they may have together.
const MOST_MOMENTS: usize = 18;
const MOST_NODES: usize = 4_000_000;

/// A march, as the views `history` and `times` show it.
#[derive(Default, Serialize, Deserialize)]
pub struct History {
    /// Those of `output.values`, and then of `output.points`, as in T(0.5).
    pub names: Vec<String>,
    /// Times, each with a number for each name.
    pub(super) rows: Vec<(f64, Vec<f64>)>,
    pub(super) moments: Vec<Frame>,
    /// The places of the unknowns among the names, if the equations are ordinary ones.
    unknowns: Vec<usize>,
}

impl History {
    /// The places of the names that are asked for. By default, of ordinary unknowns, or else of the first and those that can share its scale.
    pub fn chosen(&self, asked: &[String]) -> Vec<usize> {
        let all = 0..self.names.len();
        let mut chosen: Vec<_> = all.clone().filter(|&k| asked.iter().any(|it| is_same(it, &self.names[k]))).collect();
        if chosen.is_empty() {
            chosen.extend(&self.unknowns);
        }
        if chosen.is_empty() {
            let span = |k: usize| Span::of(self.rows.iter().map(|row| row.1[k]));
            let fits = |&k: &usize| span(0).union(span(k)).length() <= 8.0 * span(0).length().min(span(k).length());
            let is_within = |&k: &usize| span(0).union(span(k)) == span(0);
            chosen.extend(all.filter(|k| is_within(k) || fits(k)));
        }
        chosen
    }
}

/// Makes a [`History`] of the frames of a solve.
#[derive(Default)]
pub struct Recorder {
    /// The unknowns at the points, in every 2^`halvings`-th frame.
    rows: Vec<(f64, Vec<f64>)>,
    halvings: u32,
    count: usize,
    /// The last few frames.
    recent: Vec<Frame>,
    /// The times that are still to be kept, the latest first.
    due: Vec<f64>,
    moments: Vec<Frame>,
}

fn at_points(formulas: &Formulas, fields: &[Field]) -> Vec<f64> {
    let value = |unknown: usize, point| fields.get(unknown).and_then(|it| it.at(point)).map_or(f64::NAN, |jet| jet[0]);
    let unknowns = 0..formulas.variables.unknowns.len();
    unknowns.flat_map(|unknown| formulas.points.iter().map(move |&point| value(unknown, point))).collect()
}

fn node_total(fields: &[Field]) -> usize {
    fields.iter().map(|field| field.coefficients.len()).sum()
}

/// `output.times`, or else round times, and no more of them than can be kept.
fn times_for(formulas: &Formulas, span: Span, nodes: usize) -> Vec<f64> {
    let mut times = formulas.times.clone();
    if times.is_empty() && span.is_resolved() {
        times.extend([span.0].into_iter().chain(span.ticks(7.0).marks.iter().map(|mark| mark.0)));
    }
    times.sort_by(|a, b| b.total_cmp(a));
    times.dedup_by(|a, b| (*a - *b).abs() <= 1e-9 * span.length());
    let most = (MOST_NODES / nodes.max(1)).clamp(2, MOST_MOMENTS);
    times.iter().copied().step_by(times.len().div_ceil(most).max(1)).collect()
}

impl Recorder {
    /// Takes a frame. One that goes back in time begins the march anew.
    pub fn observe(&mut self, formulas: &Formulas, time: f64, progress: f64, fields: &[Field]) {
        if progress <= 0.0 || self.recent.last().is_some_and(|last| time < last.0) {
            *self = Self::default();
        }
        if self.recent.pop_if(|last| last.0 == time).is_some() {
            return self.recent.push((time, fields.to_vec()));
        }
        if self.count.is_multiple_of(1 << self.halvings) {
            self.rows.push((time, at_points(formulas, fields)));
        }
        if self.rows.len() > MOST_ROWS {
            (self.rows, self.halvings) = (self.rows.drain(..).step_by(2).collect(), self.halvings + 1);
        }
        if self.count == 1 {
            let start = self.recent[0].0;
            self.due = times_for(formulas, Span(start, start + (time - start) / progress), node_total(fields));
        }
        // The initial data need not be smooth, so they serve for the first step alone.
        if self.count == 2 || self.recent.len() == 4 {
            self.recent.remove(0);
        }
        self.recent.push((time, fields.to_vec()));
        self.count += 1;
        while let Some(due) = self.due.pop_if(|due| *due <= time + 1e-9 * (time - self.recent[0].0)) {
            self.moments.push((due, blended(&self.recent, due)));
        }
    }

    /// What was seen, with the values and the end of the solution.
    pub fn history(&self, formulas: &Formulas, solution: &Solution) -> History {
        let ((end, last), values) = (last_frame(solution), &solution.report.figures.values);
        let place = |unknown: &String, point| {
            let coordinates = &formulas.coordinates(point)[..formulas.variables.axes.len()];
            let tidy = |&at: &f64| rounded(if formulas.variables.polar && at.abs() < 1e-12 { 0.0 } else { at }, 6);
            format!("{unknown}({})", coordinates.iter().map(tidy).collect::<Vec<_>>().join(", "))
        };
        let variables = &formulas.variables;
        let places = variables.unknowns.iter().flat_map(|name| formulas.points.iter().map(move |&at| place(name, at)));
        let names: Vec<_> = values.iter().map(|it| it.0.to_owned()).chain(places).collect();
        let is_unknown = |&k: &usize| variables.are_ordinary() && variables.unknowns.contains(&names[k]);
        let unknowns = (0..names.len()).filter(is_unknown).collect();
        let mut points: Vec<_> = self.rows.iter().filter(|row| row.0 < end).cloned().collect();
        points.push((end, at_points(formulas, &last)));
        // Values are taken at fewer times than points are.
        let with_points = |(time, values): &(f64, Vec<f64>)| {
            let after = points.partition_point(|row| row.0 < *time).min(points.len() - 1);
            let (from, to) = (&points[after.saturating_sub(1)], &points[after]);
            let back = if from.0 < to.0 { (to.0 - time) / (to.0 - from.0) } else { 0.0 };
            let own = from.1.iter().zip(&to.1).map(|(from, to)| to + back * (from - to));
            (*time, values.iter().copied().chain(own).collect())
        };
        let rows = if values.is_empty() { points.clone() } else { solution.series.iter().map(with_points).collect() };

        // A round time that is nearly the end gives way to it.
        let (is_asked, span) = (!formulas.times.is_empty(), end - points[0].0);
        let limit = end - span * if is_asked { 1e-9 } else { 0.07 };
        let mut moments: Vec<_> = self.moments.iter().filter(|moment| moment.0 < limit).cloned().collect();
        if !is_asked || moments.is_empty() || formulas.times.iter().any(|&time| time >= limit) {
            moments.push((end, last));
        }
        History { names, rows, moments, unknowns }
    }
}
