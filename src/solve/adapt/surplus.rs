//! Error indicators for eigenvalues. The error of one is about the energy of its mode's error, so each cell takes the
//! share that it has of what the poorer space misses of the richer mode's gradient.

use crate::basis::Rule;
use crate::field::{CellBatch, Field, Mapping, Samples, Space, Subspace};
use crate::linalg::{axpy, dot};
use crate::solve::eigen::Spectrum;
use std::sync::Arc;

/// Adds each cell's part of that, relative to the field's own size.
fn add_parts(field: &Field, poorer: &Arc<Space>, parts: &mut [f64]) {
    let (space, mut kept) = (&field.space, field.on_same_cells(poorer));
    Subspace::of(poorer).iter().for_each(|own| kept.coefficients = own.expand(&own.restrict(&kept.coefficients)));
    let (mut missed, mut mapping, mut samples) =
        (kept.on_same_cells(space).coefficients, Mapping::default(), Samples::default());
    axpy(&mut missed, -1.0, &field.coefficients);
    let (mut own, size) = (vec![0.0; parts.len()], dot(&field.coefficients, &field.coefficients) / missed.len() as f64);
    for batch in CellBatch::cover(space, |shape| Rule::gauss(shape, space.degree())) {
        batch.place(space, &mut mapping);
        batch.sample(space, &missed, &mapping, &mut samples);
        let [along, across] = &samples.gradient;
        for (cell, span) in batch.spans() {
            own[cell] = span
                .map(|q| mapping.weight[q] * (along[q] * along[q] + across[q] * across[q]))
                .filter(|it| it.is_finite())
                .sum();
        }
    }
    axpy(parts, 1.0 / size.max(f64::MIN_POSITIVE), &own);
}

/// From two solutions on the same cells. Each mode counts by the relative distance between its two eigenvalues.
pub fn indicators(poorer: &Spectrum, richer: &Spectrum, counted: &dyn Fn(usize) -> bool) -> Vec<f64> {
    let mut indicators = vec![0.0; poorer.modes[0][0].mesh().cells.len()];
    for (mode, error) in richer.modes.iter().zip(richer.errors(poorer)) {
        let mut parts = vec![f64::MIN_POSITIVE; indicators.len()];
        let fields = mode.iter().zip(&poorer.modes[0]).enumerate().filter(|it| counted(it.0));
        fields.for_each(|(_, (field, own))| add_parts(field, &own.space, &mut parts));
        let sum: f64 = parts.iter().sum();
        indicators.iter_mut().zip(parts).for_each(|(indicator, part)| *indicator += error.max(1e-17) * (part / sum));
    }
    indicators
}
