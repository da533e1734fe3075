//! What happens during a solve: counts, warnings, and news for an observer.

use crate::error::Warning;
use crate::field::Field;
use serde::Serialize;

/// A long march has millions of iterations, and no plot shows more than these.
const MOST_HISTORY: usize = 2000;

/// One nonlinear iteration.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The time of the stage that it belongs to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    /// The largest change that the full step would make, relative to the largest value.
    pub update: f64,
    /// The Euclidean norm of the residual before the step.
    pub residual: f64,
    /// The fraction of the step that was taken.
    pub damping: f64,
}

/// A kind of successive approximation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Series {
    /// The sweeps of Schwarz's method.
    Sweep,
    /// The meshes of an adaptive solve.
    Refinement,
}

/// News of a solve under way.
#[non_exhaustive]
pub enum Event<'a> {
    /// The initial state, an accepted time step, or a time within a long one. The mesh may change from frame to frame.
    /// If the time goes back, the solve has begun again more finely.
    Frame {
        /// The time reached.
        time: f64,
        /// The fraction of the span of time that is done.
        progress: f64,
        /// u at that time.
        field: &'a Field,
    },
    /// The other unknowns of a system, just before the frame or the approximation that has the first.
    Others(&'a [Field]),
    /// A nonlinear iteration.
    Iteration(Iteration),
    /// One of the approximations by which a steady solution is reached.
    Approximation {
        /// What kind they are.
        series: Series,
        /// Its place among them, from 1. Some may be left out.
        number: usize,
        /// u as it then stood, on the mesh that it then had.
        field: &'a Field,
    },
}

/// What richer spaces have shown of the operator's least eigenvalue, on the meshes so far.
#[derive(Clone, Copy)]
pub enum Eigenvalue {
    Unchecked,
    Doubted,
    /// With its size.
    Confirmed(f64),
}

pub struct Log<'a> {
    observer: Option<&'a mut dyn FnMut(Event)>,
    /// Whether frames are kept from the observer, as those of a trial run are.
    pub muted: bool,
    pub warnings: Vec<Warning>,
    /// The first iterations.
    pub history: Vec<Iteration>,
    pub iterations: usize,
    pub factorisations: usize,
    /// Those of conjugate gradients.
    pub linear_iterations: std::cell::Cell<usize>,
    pub eigenvalue: Eigenvalue,
    /// The shift that suited an eigenproblem on the last mesh, and the number of its start vectors.
    pub shift: Option<(f64, usize)>,
}

impl<'a> Log<'a> {
    pub fn new(observer: Option<&'a mut dyn FnMut(Event)>, warnings: Vec<Warning>) -> Self {
        Self {
            observer,
            muted: false,
            warnings,
            history: Vec::new(),
            iterations: 0,
            factorisations: 0,
            linear_iterations: 0.into(),
            eigenvalue: Eigenvalue::Unchecked,
            shift: None,
        }
    }

    pub fn warn(&mut self, warning: Warning) {
        warning.add_to(&mut self.warnings);
    }

    pub fn iteration(&mut self, iteration: Iteration) {
        self.iterations += 1;
        if self.history.len() < MOST_HISTORY {
            self.history.push(iteration);
        }
        self.observer.iter_mut().for_each(|observer| observer(Event::Iteration(iteration)));
    }

    pub fn approximation(&mut self, series: Series, number: usize, fields: &[Field]) {
        self.tell(fields, Event::Approximation { series, number, field: &fields[0] });
    }

    fn tell(&mut self, fields: &[Field], event: Event) {
        if let Some(observer) = &mut self.observer {
            (fields.len() > 1).then(|| observer(Event::Others(&fields[1..])));
            observer(event);
        }
    }

    pub fn shows_frames(&self) -> bool {
        self.observer.is_some() && !self.muted
    }

    /// The fields are made only if someone is watching.
    pub fn frame(&mut self, time: f64, progress: f64, fields: &dyn Fn() -> Vec<Field>) {
        if let Some(fields) = self.shows_frames().then(fields) {
            self.tell(&fields, Event::Frame { time, progress, field: &fields[0] });
        }
    }
}
