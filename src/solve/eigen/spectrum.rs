//! The eigenvalues that have been found, with their modes.

use crate::field::{Field, Measure};
use crate::linalg::axpy;
use crate::problem::Problem;

/// An eigenvalue below this share of the largest is taken for 0, and measured against the second share of that.
const NAUGHT: [f64; 2] = [1e-7, 0.1];
/// The modes of eigenvalues that differ by less than this share of the largest are made orthogonal.
const EQUAL: f64 = 1e-8;

#[derive(Clone)]
pub struct Spectrum {
    /// Their real and imaginary parts, by rising real part.
    pub values: Vec<[f64; 2]>,
    /// For each, the field of every unknown. A conjugate pair has two real parts of its mode.
    pub modes: Vec<Vec<Field>>,
    /// The mode that results describe: the first of the series, or the nearest to the number that was given.
    pub principal: usize,
    /// The next ones, which were not asked for.
    pub others: Vec<[f64; 2]>,
    /// Whether they lie round a number, so that another mesh may leave out one and take in another.
    pub is_window: bool,
    /// What the iteration has left of their relative error.
    pub noise: f64,
}

pub fn gap(one: [f64; 2], other: [f64; 2]) -> f64 {
    libm::hypot(one[0] - other[0], one[1] - other[1])
}

impl Spectrum {
    fn largest(&self) -> f64 {
        self.values.iter().chain(self.others.first()).map(|&it| gap(it, [0.0; 2])).fold(0.0, f64::max)
    }

    /// For each eigenvalue, the size to which its error is relative.
    pub fn sizes(&self) -> Vec<f64> {
        let (largest, sizes) = (self.largest(), self.values.iter().map(|&it| gap(it, [0.0; 2])));
        sizes.map(|size| if size < NAUGHT[0] * largest { NAUGHT[1] * largest } else { size }).collect()
    }

    /// The relative distance of each eigenvalue from its counterpart in another solution.
    pub fn errors(&self, other: &Self) -> Vec<f64> {
        let (largest, sizes) = (self.largest(), self.sizes());
        let of = |(place, &own): (usize, &[f64; 2])| {
            let (all, size) = (other.values.iter().chain(&other.others), gap(own, [0.0; 2]));
            let same = (place + other.principal).checked_sub(self.principal).and_then(|place| other.values.get(place));
            let nearest = all.map(|&it| gap(own, it)).fold(f64::INFINITY, f64::min);
            let distance =
                if self.is_window || own[1] != 0.0 { nearest } else { same.map_or(f64::INFINITY, |&it| gap(own, it)) };
            // A coarse mesh leaves more than rounding of an eigenvalue that is 0.
            let is_naught = size < 3.0 * distance && size < 1e-3 * largest && distance < 1e-3 * largest;
            (distance / if is_naught { NAUGHT[1] * largest } else { sizes[place] }).min(1.0)
        };
        self.values.iter().enumerate().map(of).collect()
    }

    /// The largest of those.
    pub fn distance(&self, other: &Self) -> f64 {
        self.errors(other).into_iter().fold(self.noise.max(other.noise), f64::max)
    }

    /// Gives each mode a norm of 1 and a sign, and makes those of one eigenvalue orthogonal.
    pub fn normalise(&mut self, problem: &Problem) {
        let counted: Vec<usize> =
            (0..problem.variables().unknowns.len()).filter(|&it| !problem.unknowns[it].structure.multiplier).collect();
        let (first, largest) = (self.modes[0].clone(), self.largest());
        let measures: Vec<Measure> = first.iter().map(|field| Measure::new(&field.space)).collect();
        let product = |one: &[Field], other: &[Field]| {
            counted.iter().map(|&it| measures[it].product(&one[it].coefficients, &other[it].coefficients)).sum::<f64>()
        };
        // A mode is positive towards the lower left, as sin(n x) is.
        let [low, high] = first[0].mesh().bounds();
        let weight = |[x, y]: [f64; 2]| {
            libm::exp(
                -7.3 * (x - low[0]) / (high[0] - low[0])
                    - 6.1 * (y - low[1]) / (high[1] - low[1]).max(f64::MIN_POSITIVE),
            )
        };
        let weights: Vec<Field> = first
            .iter()
            .map(|it| Field { coefficients: it.space.positions().into_iter().map(weight).collect(), ..it.clone() })
            .collect();
        for place in 0..self.modes.len() {
            let (earlier, [own, ..]) = self.modes.split_at_mut(place) else { continue };
            for (other, _) in
                earlier.iter().zip(&self.values).filter(|it| gap(*it.1, self.values[place]) <= EQUAL * largest)
            {
                let share = product(own, other);
                own.iter_mut()
                    .zip(other)
                    .for_each(|(own, other)| axpy(&mut own.coefficients, -share, &other.coefficients));
            }
            let norm = product(own, own).sqrt().copysign(product(own, &weights));
            own.iter_mut().flat_map(|field| &mut field.coefficients).for_each(|value| *value /= norm);
        }
    }
}
