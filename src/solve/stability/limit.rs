//! The longest stable step. No mode may grow faster than the equations themselves let any (Lax and Richtmyer 1956).

use super::amplification::Amplification;
use super::fourier::{self, Operators};
use super::spectrum::Linearised;
use crate::error::Result;
use crate::field::node_count;
use crate::linalg::complex::{Complex, modulus};
use crate::problem::Scheme;
use crate::solve::newton::Newton;
use crate::text::rounded;

/// A growth that is only rounding.
const NEUTRAL: f64 = 1.0 + 1e-12;
/// The limit is looked for between these multiples of one over the fastest rate. Below the first it counts as 0.
const RANGE: [f64; 2] = [1e-4, 1e4];

/// What a step of some size multiplies a mode by, over what it may.
type Mode = Box<dyn Fn(f64) -> f64>;

/// The modes of a state.
pub struct Modes {
    all: Vec<Mode>,
    /// The size of the largest rate.
    fastest: f64,
}

impl Modes {
    fn add(&mut self, amplification: Amplification, rates: Vec<Complex>) {
        let own = rates.iter().map(|rate| rate.re).fold(0.0, f64::max);
        for rate in rates {
            self.fastest = self.fastest.max(modulus(rate));
            self.all.push(Box::new(move |step| amplification.growth(rate * step) / libm::exp(own * step)));
        }
    }

    fn add_stencil(&mut self, amplification: Amplification, operators: Operators, dimension: usize) {
        let angles = fourier::angles(dimension);
        let rates = angles.iter().flat_map(|&it| operators.rates(&operators.stiffness, it, !amplification.is_verlet));
        if !operators.depends_on_step() {
            return self.add(amplification, rates.collect());
        }
        let [own, fastest] = rates.fold([0.0f64; 2], |[own, most], rate| [own.max(rate.re), most.max(modulus(rate))]);
        let operators = std::rc::Rc::new(operators);
        self.fastest = self.fastest.max(fastest);
        for (angles, operators) in angles.into_iter().map(|it| (it, operators.clone())) {
            self.all.push(Box::new(move |step| {
                let rates = operators.rates(&operators.with_step(step), angles, true).into_iter();
                rates.map(|rate| amplification.growth(rate * step)).fold(0.0, f64::max) / libm::exp(own * step)
            }));
        }
    }

    /// Those of von Neumann for differences, and the largest eigenvalues for all methods. Beside the former, only a real
    /// one counts: it is that of a side or of an axis, and convection makes the others mislead.
    pub fn new(newton: &mut Newton, scheme: Scheme, (all, time): (&[f64], f64), step: f64) -> Result<Self> {
        let (problem, method) = (newton.form.problem, newton.method);
        let (mut modes, amplification) = (Self { all: Vec::new(), fastest: 0.0 }, Amplification::new(problem, scheme));
        if newton.form.is_nodal && !problem.variables().are_ordinary() {
            let (u, vertices) =
                (&all[..node_count(newton.spaces())], fourier::sampled_vertices(problem, &method.space().mesh));
            for operators in Operators::telling(
                Operators::at((problem, method), (u, time), step, &vertices, true)?.unwrap_or_default(),
            ) {
                modes.add_stencil(amplification, operators, problem.dimension());
            }
        }
        let has_stencils = modes.fastest > 0.0;
        if has_stencils && (scheme.is_lax() || problem.transport().is_some()) {
            return Ok(modes);
        }
        let operator = Linearised::new(newton, (all, time), step, !amplification.is_verlet)?;
        let (found, _) = operator.largest(if has_stencils { 1 } else { 16 })?;
        let mut rates = Vec::new();
        for (value, doubt) in found {
            let size = modulus(value);
            // One that is not known well is given the benefit of the doubt.
            if value.im == 0.0 && value.re < 0.0 && (!has_stencils || doubt < 1e-3 * size) {
                rates.extend(operator.rates(value + if has_stencils { doubt } else { 0.0 }));
            } else if !has_stencils {
                let moved = value - doubt;
                rates.extend(operator.rates(moved * (size / modulus(moved).max(f64::MIN_POSITIVE))));
            }
        }
        modes.add(amplification, rates);
        Ok(modes)
    }

    /// The largest growth in one step.
    pub fn growth(&self, step: f64) -> f64 {
        self.all.iter().map(|mode| mode(step)).fold(0.0, f64::max)
    }

    /// By bisection. It is 0 if no step is stable, and nothing if all are.
    pub fn longest_step(&self) -> Option<f64> {
        let (mut modes, least) = (self.all.iter().collect::<Vec<_>>(), RANGE[0] / self.fastest);
        // Only the modes that fail at one step can fail first below it.
        let mut fails = |step: f64| {
            let failing: Vec<&Mode> = modes.iter().copied().filter(|mode| mode(step) > NEUTRAL).collect();
            (!failing.is_empty()).then(|| modes = failing).is_some()
        };
        let steps = std::iter::successors(Some(0.25), |step| Some(2.0 * step).filter(|&it| it < RANGE[1]));
        let mut high = steps.map(|it| it / self.fastest).filter(|step| step.is_finite()).find(|&step| fails(step))?;
        let mut low = least;
        if fails(low) {
            return Some(0.0);
        }
        while high > low * (1.0 + 1e-11) {
            let middle = low * (high / low).sqrt();
            *if fails(middle) { &mut high } else { &mut low } = middle;
        }
        // So short a limit is where a slight growth sinks into rounding.
        if low < 100.0 * least { Some(0.0) } else { rounded(low, 9).parse().ok() }
    }
}
