//! The solution as far as it has come.

use crate::error::Result;
use crate::field::{Sizes, Span, ranges};
use crate::linalg::max_norm;
use crate::problem::Time;
use crate::solve::functionals::{Functionals, Moment};
use crate::solve::newton::{Newton, Stop};
use crate::solve::stepper::{Scheme, Step, advance};
use crate::solve::task::Task;

pub struct March<'a, 'b, 'c> {
    pub task: &'a Task<'a>,
    pub time: &'a Time,
    pub newton: &'a mut Newton<'b, 'c>,
    pub u: Vec<f64>,
    pub now: f64,
    pub steps: usize,
    /// The functionals at those of `output.times` that have been passed.
    pub moments: Vec<Option<Moment>>,
}

impl March<'_, '_, '_> {
    pub fn scheme(&self) -> Scheme {
        self.time.theta.map_or(Scheme::Sdirk2, Scheme::Theta)
    }

    /// The range of each unknown at its nodes.
    pub fn spans(&self, u: &[f64]) -> Vec<Span> {
        let mut spans = Vec::new();
        for (range, row) in ranges(self.newton.spaces()).zip(&self.task.form.rows) {
            let Span { least, most } = Span::EMPTY.with(&u[range]);
            spans.push(Span::EMPTY.with(&[least, most].map(|w| row.output.apply(w))));
        }
        spans
    }

    /// The floors under Newton's test. A variable with an output map leaves 0 by updates that are tiny but growing, so
    /// it has none.
    pub fn floors(&self, sizes: Sizes) -> Sizes {
        if self.task.form.is_mapped() { Sizes::default() } else { sizes }
    }

    pub fn step(&mut self, step: Step) -> Result<Vec<f64>> {
        let mut sizes = Sizes::default();
        sizes
            .iter_mut()
            .zip(ranges(self.newton.spaces()))
            .for_each(|(size, own)| *size = 1e-3 * max_norm(&self.u[own]));
        let (scheme, stop) = (self.scheme(), Stop { floors: self.floors(sizes), ..self.newton.stop() });
        advance(self.newton, scheme, &self.u, step, stop).map(|taken| taken.end)
    }

    /// Moves on to a new solution. Times to report that lie before it get a step of their own, so that asking for
    /// them does not change the march.
    pub fn accept(&mut self, u: Vec<f64>, to: f64) -> Result<()> {
        let (span, times) = (self.time.end - self.time.start, &self.task.form.problem.output.times);
        for (index, &time) in times.iter().enumerate() {
            if self.moments[index].is_none() && time <= to + 1e-11 * span {
                let values =
                    if time >= to - 1e-11 * span { u.clone() } else { self.step(Step::between(self.now, time))? };
                let figures = Functionals::of(self.task, &self.newton.fields(values), time)?;
                self.moments[index] = Some(Moment { time, figures });
            }
        }
        let (form, spaces) = (self.task.form, self.newton.spaces());
        self.newton.log.frame(to, (to - self.time.start) / span, &|| form.fields(spaces, u.clone()).swap_remove(0));
        (self.u, self.now) = (u, to);
        Ok(())
    }
}
