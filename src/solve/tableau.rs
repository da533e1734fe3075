//! The Butcher tableaux of the singly diagonally implicit Runge-Kutta schemes.
//!
//! The stepper keeps the stages' values and not their rates, so weights are handed out as weights of each stage's
//! change from the start of the step.

use crate::linalg::complex::Complex;
use crate::problem::Scheme;
use std::f64::consts::FRAC_1_SQRT_2;

pub struct Tableau {
    /// Up to the diagonal. The last row is also the weights of the step.
    pub rows: &'static [&'static [f64]],
    /// The weights of a scheme of one order less.
    embedded: &'static [f64],
    /// For each stage, the coefficients of θ, θ², ... in its weight at the fraction θ of the step.
    dense: &'static [[f64; 4]],
}

/// The root of γ² - 2γ + 1/2, the condition for order 2, that lies within the step.
const GAMMA: f64 = 1.0 - FRAC_1_SQRT_2;

/// Alexander (1977).
const SDIRK2: Tableau = Tableau { rows: &[&[GAMMA], &[1.0 - GAMMA, GAMMA]], embedded: &[1.0, 0.0], dense: &[] };

/// Hairer and Wanner (1996), section IV.6, with their dense output of order 3.
const SDIRK4: Tableau = Tableau {
    rows: &[
        &[0.25],
        &[0.5, 0.25],
        &[17.0 / 50.0, -1.0 / 25.0, 0.25],
        &[371.0 / 1360.0, -137.0 / 2720.0, 15.0 / 544.0, 0.25],
        &[25.0 / 24.0, -49.0 / 48.0, 125.0 / 16.0, -85.0 / 12.0, 0.25],
    ],
    embedded: &[59.0 / 48.0, -17.0 / 96.0, 225.0 / 32.0, -85.0 / 12.0, 0.0],
    dense: &[
        [11.0 / 3.0, -463.0 / 72.0, 217.0 / 36.0, -20.0 / 9.0],
        [11.0 / 2.0, -385.0 / 16.0, 661.0 / 24.0, -10.0],
        [-125.0 / 18.0, 20125.0 / 432.0, -8875.0 / 216.0, 250.0 / 27.0],
        [0.0, -85.0 / 4.0, 85.0 / 6.0, 0.0],
        [-11.0 / 9.0, 557.0 / 108.0, -359.0 / 54.0, 80.0 / 27.0],
    ],
};

impl Tableau {
    pub fn of(scheme: Scheme) -> Option<&'static Self> {
        match scheme {
            Scheme::Sdirk4 => Some(&SDIRK4),
            Scheme::Sdirk2 => Some(&SDIRK2),
            _ => None,
        }
    }

    pub fn diagonal(&self) -> f64 {
        self.rows[0][0]
    }

    fn weights(&self) -> &[f64] {
        self.rows[self.rows.len() - 1]
    }

    /// How far through the step each stage is.
    pub fn fractions(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| (row.iter().sum::<f64>() * 1e15).round() / 1e15)
    }

    pub fn quadrature(&self) -> Vec<(f64, f64)> {
        self.fractions().zip(self.weights().iter().copied()).collect()
    }

    /// What a step multiplies a mode by, whose rate times the step is z.
    pub fn factor(&self, z: Complex) -> Complex {
        let mut stages: Vec<Complex> = Vec::new();
        for row in self.rows {
            let known: Complex = stages.iter().zip(*row).map(|(stage, weight)| stage * weight).sum();
            stages.push((1.0 + z * known) / (1.0 - z * self.diagonal()));
        }
        stages[stages.len() - 1]
    }

    /// The weights of the changes that have the same sum as these of the rates, in a step of size 1.
    fn of_changes(&self, mut weights: Vec<f64>) -> Vec<f64> {
        for stage in (0..weights.len()).rev() {
            weights[stage] /= self.diagonal();
            (0..stage).for_each(|earlier| weights[earlier] -= weights[stage] * self.rows[stage][earlier]);
        }
        weights
    }

    /// Those that give one stage's rate.
    pub fn rate_weights(&self, stage: usize) -> Vec<f64> {
        self.of_changes((0..=stage).map(|other| f64::from(other == stage)).collect())
    }

    /// Those that give the step less that of the embedded scheme.
    pub fn error_weights(&self) -> Vec<f64> {
        self.of_changes(self.weights().iter().zip(self.embedded).map(|(own, embedded)| own - embedded).collect())
    }

    /// Those that give the change up to a fraction of the step.
    pub fn dense_weights(&self, fraction: f64) -> Option<Vec<f64>> {
        let weight = |powers: &[f64; 4]| powers.iter().rfold(0.0, |sum, coefficient| (sum + coefficient) * fraction);
        (!self.dense.is_empty()).then(|| self.of_changes(self.dense.iter().map(weight).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::dot;

    /// The defects of the eight conditions up to order 4, for weights that reach a fraction of the step.
    fn defects(weights: &[f64], fraction: f64) -> [f64; 8] {
        let c: Vec<f64> = SDIRK4.fractions().collect();
        let a = |v: &[f64]| SDIRK4.rows.iter().map(|row| dot(row, &v[..row.len()])).collect::<Vec<_>>();
        let times = |v: &[f64]| v.iter().zip(&c).map(|(v, c)| v * c).collect::<Vec<_>>();
        let (cc, ac) = (times(&c), a(&c));
        let trees = [vec![1.0; 5], c.clone(), cc.clone(), ac.clone(), times(&cc), times(&ac), a(&cc), a(&ac)];
        let exact = [(1, 1.0), (2, 2.0), (3, 3.0), (3, 6.0), (4, 4.0), (4, 8.0), (4, 12.0), (4, 24.0)];
        std::array::from_fn(|k| (dot(weights, &trees[k]) - fraction.powi(exact[k].0) / exact[k].1).abs())
    }

    #[test]
    fn the_tableau_has_order_4_and_its_companions_order_3() {
        assert!(defects(SDIRK4.weights(), 1.0).iter().all(|&defect| defect < 1e-14));
        assert!(defects(SDIRK4.embedded, 1.0)[..4].iter().all(|&defect| defect < 1e-14));
        for fraction in [0.2, 0.7, 1.0] {
            let at = |powers: &[f64; 4]| (1..).zip(powers).map(|(n, it)| it * f64::powi(fraction, n)).sum();
            let weights: Vec<f64> = SDIRK4.dense.iter().map(at).collect();
            assert!(defects(&weights, fraction)[..4].iter().all(|&defect| defect < 1e-13), "{fraction}");
        }
    }
}
