//! Refines the axes of a grid, each by itself: the cells of an interval, or the columns and rows of a rectangle's
//! quadrilaterals. Cells can then be as thin as a layer and as long as its side.

use super::driver::{Pass, Strategy};
use super::{directions, dual, history::History, kinks, race::Family};
use crate::basis::{MAX_DEGREE, Shape};
use crate::error::Result;
use crate::field::Field;
use crate::solve::{log::Log, pass, plan::Plan, run::Run, task::Task};

/// The error is taken from a solve of so many degrees more. One would add nothing to a solution that is even or odd
/// in each cell, as on a regular grid it may be.
const ENRICHMENT: usize = 2;
/// How often a first mesh is halved if it is too coarse to hold a solution at all. A system on a line gets twice as many tries.
const RETRIES: usize = 3;
/// A cell is not divided below so many units of rounding of its coordinates, nor below this fraction of its axis.
const LEAST_WIDTH: [f64; 2] = [4096.0, 1e-40];

pub struct Axes<'a> {
    task: &'a Task<'a>,
    /// It holds the vertices.
    plan: Plan,
    start: Option<&'a [Field]>,
    /// Of the cells of one axis after another.
    history: History,
    /// For each of them, the end that it shares with the cell that it was cut from. Error that stays in one of two
    /// halves is sought there.
    outer_ends: Vec<Option<usize>>,
    estimate: f64,
}

/// Whether a degree leaves room for the richer solve.
pub fn can_enrich(degree: usize) -> bool {
    degree + ENRICHMENT <= MAX_DEGREE
}

impl<'a> Axes<'a> {
    /// Starts from these vertices of each axis.
    pub fn new(task: &'a Task<'a>, plan: &Plan, vertices: Vec<Vec<f64>>, start: Option<&'a [Field]>) -> Self {
        let shape = if vertices.len() == 1 { Shape::Interval } else { Shape::Quad };
        let plan = Plan { shape, ..plan.on_axes(vertices) };
        let history = History::new([plan.degree, plan.degree + ENRICHMENT]);
        Self { task, plan, start, history, outer_ends: Vec::new(), estimate: 1.0 }
    }

    /// Halves each cell, and then the half at its outer end, so many times in all. Gives the parent of each new cell.
    fn divide(&mut self, levels: &[usize]) -> Vec<u32> {
        let (mut axes, mut parents, mut outer_ends, mut index) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for old in &self.plan.adapted {
            let (mut new, length) = (vec![old[0]], old[old.len() - 1] - old[0]);
            for ends in old.windows(2) {
                let outer = self.outer_ends.get(index).copied().flatten();
                let (near, far) = (ends[outer.unwrap_or(0)], ends[1 - outer.unwrap_or(0)]);
                let has_room = |cut: &f64| {
                    (cut - near).abs() > (LEAST_WIDTH[0] * f64::EPSILON * cut.abs()).max(LEAST_WIDTH[1] * length)
                };
                let halves = std::iter::successors(Some(far), |cut| Some(near + (cut - near) / 2.0)).skip(1);
                let mut cuts: Vec<f64> = halves.take(levels[index]).take_while(has_room).collect();
                if outer != Some(1) {
                    cuts.reverse();
                }
                for part in 0..=cuts.len() {
                    parents.push(index as u32);
                    let ends = [(cuts.is_empty(), outer), (part == 0, Some(0)), (part == cuts.len(), Some(1))];
                    outer_ends.push(ends.into_iter().find(|end| end.0).and_then(|end| end.1));
                }
                new.extend(cuts.into_iter().chain([ends[1]]));
                index += 1;
            }
            axes.push(new);
        }
        (self.plan, self.outer_ends) = (self.plan.on_axes(axes), outer_ends);
        parents
    }
}

impl Family for Axes<'_> {
    fn planned(&self) -> usize {
        self.plan.adapted.iter().map(|vertices| (vertices.len() - 1) * self.plan.degree + 1).product()
    }
}

impl Strategy for Axes<'_> {
    fn solve(&mut self, pass: Pass, log: &mut Log) -> Result<Run> {
        let start = pass.kept.map(|run| run.fields.as_slice()).or(self.start);
        pass::solve(self.task, &self.plan, self.plan.mesh(self.task.form.problem)?, start, log)
    }

    fn estimate(&mut self, mut run: Run, _: Pass, log: &mut Log) -> Result<Option<Run>> {
        let richer = Plan { degree: self.plan.degree + ENRICHMENT, ..self.plan.clone() };
        let (better, mut indicators) =
            dual::compared(self.task, &run, &richer, richer.mesh(self.task.form.problem)?, log)?;
        let missed = kinks::missed(self.task, &run);
        indicators.iter_mut().zip(&missed).for_each(|(indicator, share)| *indicator += share);
        let widths = self.plan.adapted.iter().flat_map(|axis| axis.windows(2)).map(|ends| ends[1] - ends[0]);
        let indicators = directions::by_axis(&indicators, &better.resolved(), ENRICHMENT);
        self.estimate = self.history.enter(&widths.collect::<Vec<_>>(), &indicators);
        run.estimate = Some(self.estimate);
        run.compare_as_estimated(self.task.form, &better, 2.0);
        kinks::cover(&mut run, &missed);
        Ok(Some(run))
    }

    fn refine(&mut self, target: f64) -> Result<bool> {
        let mut levels: Vec<usize> = self.history.flags(target / self.estimate).into_iter().map(usize::from).collect();
        for (cell, more) in self.history.singular_cells() {
            levels[cell] += if self.outer_ends.get(cell).is_some_and(Option::is_some) { more } else { 0 };
        }
        let parents = self.divide(&levels);
        Ok(self.history.follow(&parents))
    }

    fn retry(&mut self, number: usize, had_solution: bool, _: &mut Log) -> Result<bool> {
        let hopeful = !had_solution
            && number <= RETRIES * (1 + usize::from(self.plan.shape == Shape::Interval && self.task.survey.is_none()));
        if hopeful {
            self.divide(&vec![1; self.plan.cells.iter().sum()]);
        }
        Ok(hopeful)
    }
}
