//! Starts for a nonlinear solve that suit the problem's own units.
//!
//! The first is the harmonic function with the prescribed values. Where a vanishes on that, or Newton's method
//! fails from it, a dome is added, as high as balances the equation on average.

use crate::error::Result;
use crate::field::{Measure, node_count};
use crate::formula::Var;
use crate::linalg::{axpy, max_norm};
use crate::method::State;
use crate::solve::newton::{Newton, avoidable};
use crate::solve::task::{ScalarTask, Task};

/// The search for a dome's height covers this many factors of 100 each way, which is more than any units need.
const REACH: usize = 20;

#[derive(Clone, Copy)]
enum Start {
    Harmonic,
    Balanced,
    /// A dome as high as u is likely to rise.
    Raised,
}

pub struct Starts {
    harmonic: Vec<f64>,
    /// Positive, with a height of 1, and 0 where u is prescribed.
    dome: Vec<f64>,
    /// A shift that makes the Laplacian regular for an unknown with no Dirichlet condition.
    shift: f64,
    /// How far the unknown is likely to move from the given values.
    pub rise: f64,
    /// A typical size of a.
    pub diffusion: f64,
    /// Whether a vanishes at a given value.
    degenerate: bool,
    left: Vec<Start>,
}

/// The sizes that a start must suit.
struct Scales {
    rise: f64,
    diffusion: f64,
    degenerate: bool,
    /// Whether u leaves its sides like a root.
    rooted: bool,
}

impl Scales {
    fn of_scalar(ScalarTask { form, survey }: ScalarTask) -> Self {
        let (constrained, length) = (survey.sides.has_dirichlet(), survey.space.mesh.diameter());
        let (given, a) = (survey.given_values().with(if constrained { &[] } else { &[0.0] }), &form.diffusion[0][0]);
        let size = |u: f64, slope: f64| survey.span(&survey.interior, a, &[(Var::U, u), (Var::Ux, slope)]).size();
        let rise = survey.rise();
        let typical = |u: f64| size(u + rise, rise / length).max(size(u, rise / length));
        let degenerate = [given.least, given.most].into_iter().any(|u| size(u, 0.0) <= 1e-4 * typical(u));
        let rooted = degenerate && a.depends_on(&[Var::U]);
        Self { rise: form.rows[0].output.invert(rise), diffusion: typical(given.least), degenerate, rooted }
    }
}

impl Starts {
    pub fn new(task: &Task, newton: &mut Newton) -> Result<Self> {
        let (sampler, ones) = (task.sampler, vec![1.0; node_count(newton.spaces())]);
        let Some(scalar) = task.as_scalar() else { return Self::of_system(task, newton) };
        let constrained = sampler.boundaries.iter().filter(|sides| sides.has_dirichlet()).count();
        let Scales { rise, diffusion, degenerate, rooted } = Scales::of_scalar(scalar);
        let mut starts = Self {
            harmonic: newton.zeros(),
            dome: ones.clone(),
            shift: if constrained == sampler.boundaries.len() { 0.0 } else { sampler.space.mesh.diameter().powi(-2) },
            rise,
            diffusion: diffusion.max(1e-300),
            degenerate,
            left: vec![Start::Raised, Start::Balanced, Start::Harmonic],
        };
        if constrained > 0 {
            starts.harmonic = newton.step(starts.laplace(&[]).into(), newton.zeros())?;
            starts.dome = newton.respond(&starts.harmonic, 0.0, &[(1.0, &ones)])?;
        }
        let height = max_norm(&starts.dome).max(f64::MIN_POSITIVE);
        starts.dome.iter_mut().for_each(|v| *v = if rooted { (v.max(0.0) / height).sqrt() } else { *v / height });
        if degenerate {
            starts.left.swap(1, 2);
        }
        Ok(starts)
    }

    /// Each equation of a system has a diffusion of its own size added, and its unknowns are taken to be of size 1.
    fn of_system(task: &Task, newton: &mut Newton) -> Result<Self> {
        let (zeros, shift) = (newton.zeros(), 1e-6 / task.sampler.space.mesh.diameter().powi(2));
        let (dome, left) = (vec![1.0; zeros.len()], vec![Start::Raised, Start::Harmonic]);
        let mut starts =
            Self { harmonic: zeros.clone(), dome, shift, rise: 1.0, diffusion: 1.0, degenerate: false, left };
        // A condition that is not linear may have no slope at 0.
        for from in [zeros, starts.dome.clone()] {
            if let Ok(harmonic) = avoidable(newton.step(starts.laplace(&[]).into(), from))? {
                starts.harmonic = harmonic;
                break;
            }
        }
        Ok(starts)
    }

    fn laplace<'a>(&self, u: &'a [f64]) -> State<'a> {
        State { weight: 0.0, artificial: 1.0, shift: self.shift, ..State::steady(u, 0.0) }
    }

    /// The plainest start on which a does not vanish.
    pub fn first(&self) -> Vec<f64> {
        self.raised(if self.degenerate { self.rise } else { 0.0 })
    }

    pub fn raised(&self, height: f64) -> Vec<f64> {
        let mut u = self.harmonic.clone();
        axpy(&mut u, height, &self.dome);
        u
    }

    pub fn next(&mut self, newton: &mut Newton) -> Result<Option<Vec<f64>>> {
        Ok(match self.left.pop() {
            None => None,
            Some(Start::Harmonic) => Some(self.harmonic.clone()),
            Some(Start::Raised) => Some(self.raised(self.rise)),
            Some(Start::Balanced) => match self.balanced(newton)? {
                None => self.next(newton)?,
                start => start,
            },
        })
    }

    /// The start with the dome at the height below which the equation pushes it outwards, and above which
    /// it pulls it back.
    pub fn balanced(&self, newton: &mut Newton) -> Result<Option<Vec<f64>>> {
        newton.factor(&self.laplace(&self.dome))?;
        let measure = Measure::new(newton.method.space());
        let grows = |height: f64| {
            let residual = newton.residual(State::steady(&[], 0.0).into(), &self.raised(height));
            let push = avoidable(residual.and_then(|residual| newton.correct(&newton.zeros(), &residual)));
            push.map(|push| push.is_ok_and(|push| measure.mean(&push) * height.signum() > 0.0))
        };
        for mut height in [self.rise, -self.rise] {
            let at_first = grows(height)?;
            for _ in 0..REACH {
                let mut beyond = if at_first { height * 100.0 } else { height / 100.0 };
                if grows(beyond)? != at_first {
                    for _ in 0..5 {
                        let middle = height * (beyond / height).sqrt();
                        if grows(middle)? == at_first { height = middle } else { beyond = middle }
                    }
                    return Ok(Some(self.raised(height)));
                }
                height = beyond;
            }
        }
        Ok(None)
    }
}
