//! The error measures of Rudomin (1984), at equally spaced points of an interval or a rectangle.

use super::{Field, Truth};
use crate::basis::{Point, between};
use crate::mesh::{Facet, bounds};
use std::collections::BTreeSet;

impl Field {
    /// The largest and the root mean square error at `count` points along each axis. On the `constrained` facets, where u
    /// is prescribed, it counts as 0, since in floating point sqrt(sin(pi)) is 1e-8.
    pub(super) fn sampled_errors(
        &self,
        exact: &dyn Truth,
        time: f64,
        constrained: &BTreeSet<Facet>,
        count: usize,
    ) -> Option<[f64; 2]> {
        let mesh = self.mesh();
        let (dimension, [low, high]) = (mesh.grid.as_ref()?.axes.len(), mesh.bounds());
        let coordinate =
            |i: usize| if i + 1 == count { high } else { between(low, high, i as f64 / (count - 1) as f64) };
        let constrained: Vec<_> = constrained.iter().map(|&facet| bounds(mesh.facet_ends(facet).into_iter())).collect();
        let is_constrained = |point: Point| {
            let within = |[low, high]: &[Point; 2]| (0..2).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]));
            (0..dimension).any(|axis| point[axis] == low[axis] || point[axis] == high[axis])
                && constrained.iter().any(within)
        };
        let total = count.pow(dimension as u32);
        let points = (0..total).map(|index| [coordinate(index % count)[0], coordinate(index / count)[1]]);
        let points: Vec<Point> = points.filter(|&point| !is_constrained(point)).collect();

        let (mut computed, mut inside) = (Vec::new(), Vec::new());
        for &point in &points {
            let location = mesh.locate(point)?;
            computed.push(self.output.apply(self.polynomial(location.cell).at(location.reference)[0]));
            inside.push(between(point, mesh.centre(location.cell), 1e-6));
        }
        let errors = computed.iter().zip(exact.values(&points, &inside, time)).map(|(u, exact)| (u - exact).abs());
        let [max, sum] = errors
            .filter(|error| error.is_finite())
            .fold([0.0f64; 2], |[max, sum], error| [max.max(error), sum + error * error]);
        Some([max, (sum / total as f64).sqrt()])
    }
}
