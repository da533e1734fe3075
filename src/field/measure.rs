//! Integrals and norms over a mesh, and ranges of values.

use super::{CellBatch, CellValues, Field, Mapping, Samples, Space};
use crate::basis::Rule;
use crate::formula::Program;
use crate::linalg::dot;
use std::sync::Arc;

/// The quadrature of a space, kept for the means and norms of many functions.
pub struct Measure {
    space: Arc<Space>,
    batches: Vec<(CellBatch, Vec<f64>)>,
    /// The size of the domain.
    pub volume: f64,
}

impl Measure {
    /// The measure of a space's elements.
    pub fn new(space: &Arc<Space>) -> Self {
        let mut mapping = Mapping::default();
        let weigh = |batch: CellBatch| {
            batch.place(space, &mut mapping);
            (batch, mapping.weight.clone())
        };
        let batches = CellBatch::cover(space, |shape| Rule::for_element(shape, space.degree()));
        let batches: Vec<_> = batches.into_iter().map(weigh).collect();
        Self { space: space.clone(), volume: batches.iter().flat_map(|(_, weights)| weights).sum(), batches }
    }

    fn average(&self, values: &[f64], of: impl Fn(f64) -> f64) -> f64 {
        let mut samples = Samples::default();
        let part = |(batch, weights): &(CellBatch, Vec<f64>)| {
            batch.sample_values(&self.space, values, &mut samples);
            samples.u.iter().zip(weights).map(|(&u, weight)| weight * of(u)).sum::<f64>()
        };
        self.batches.iter().map(part).sum::<f64>() / self.volume
    }

    /// The mean of the function with these nodal values.
    pub fn mean(&self, values: &[f64]) -> f64 {
        self.average(values, |u| u)
    }

    /// The integral of the product of two functions.
    pub fn product(&self, one: &[f64], other: &[f64]) -> f64 {
        let mut samples = [Samples::default(), Samples::default()];
        let part = |(batch, weights): &(CellBatch, Vec<f64>)| {
            samples
                .iter_mut()
                .zip([one, other])
                .for_each(|(own, values)| batch.sample_values(&self.space, values, own));
            samples[0].u.iter().zip(&samples[1].u).zip(weights).map(|((a, b), weight)| a * b * weight).sum::<f64>()
        };
        self.batches.iter().map(part).sum()
    }

    /// The mean of its size.
    pub fn mean_size(&self, values: &[f64]) -> f64 {
        self.average(values, f64::abs)
    }

    /// Its root mean square.
    pub fn rms(&self, values: &[f64]) -> f64 {
        self.average(values, |u| u * u).sqrt()
    }
}

/// The integrals of a program's first outputs over some batches of the first field's space, with a field for each unknown.
pub fn integrals<const N: usize>(fields: &[Field], batches: Vec<CellBatch>, program: &Program, time: f64) -> [f64; N] {
    let (mut cell_values, mut sums) = (CellValues::default(), [0.0; N]);
    let spaces: Vec<_> = fields.iter().map(|field| field.space.clone()).collect();
    for batch in batches {
        cell_values.place(&spaces[0], &batch, time);
        if program.uses_unknowns() {
            cell_values.sample_all(fields, &batch.in_spaces(&spaces));
        }
        cell_values.run(program);
        sums.iter_mut()
            .enumerate()
            .for_each(|(output, sum)| *sum += dot(cell_values.outputs.row(output), &cell_values.mapping.weight));
    }
    sums
}

/// The least and the greatest of some numbers. Those that are not finite are passed over.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The least, which is infinite if there are none.
    pub least: f64,
    /// The greatest.
    pub most: f64,
}

impl Span {
    /// The span of no numbers.
    pub const EMPTY: Self = Self { least: f64::INFINITY, most: f64::NEG_INFINITY };

    /// Widened to hold more numbers.
    #[inline(never)]
    pub fn with(self, values: &[f64]) -> Self {
        let finite = values.iter().filter(|value| value.is_finite());
        finite.fold(self, |span, &value| Self {
            least: if value < span.least { value } else { span.least },
            most: if value > span.most { value } else { span.most },
        })
    }

    /// Widened to hold another.
    pub fn join(self, other: Self) -> Self {
        self.with(&[other.least, other.most])
    }

    /// Whether it holds no number.
    pub fn is_empty(self) -> bool {
        self.least > self.most
    }

    /// The largest magnitude, or 0 if it is empty.
    pub fn size(self) -> f64 {
        self.most.max(-self.least).max(0.0)
    }
}
