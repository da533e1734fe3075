//! A formula along some edges, in the functions of a grid line: its values and slopes at the ends, and the
//! L2 projection of what those leave.

use super::family::Family;
use crate::basis::{Factor, gauss};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand, Space, Span};
use crate::formula::{Formula, Program, Var};
use crate::linalg::{axpy, dot};
use crate::mesh::Facet;
use crate::method::tensor::widths;
use nalgebra::DMatrix;

/// A slope that would carry the data this many times through their range along one edge is that of a root or a
/// step. No cubic follows it, so the chord takes its place.
const STEEPEST: f64 = 100.0;

pub struct Trace {
    data: Integrand,
    gradient: Program,
    /// The two ends, with Gauss points between them.
    points: Vec<(f64, f64)>,
    batches: Vec<CellBatch>,
    /// The values at those points of each function of the line.
    shapes: Vec<Vec<f64>>,
    /// For each function of an edge alone, the weights that give its coefficient in a projection.
    projection: Vec<Vec<f64>>,
}

impl Trace {
    pub fn new(space: &Space, family: &Family, facets: &[Facet], formula: &Formula) -> Self {
        let points = [vec![(0.0, 0.0)], gauss(family.degree + 1), vec![(1.0, 0.0)]].concat();
        let shape = |factor: &Factor| points.iter().map(|&(t, _)| factor.at(t)[0]).collect();
        let shapes: Vec<Vec<f64>> = family.line.iter().map(shape).collect();
        let own = &shapes[family.line.partition_point(|factor| factor.end().is_some())..];
        let mut weighted = DMatrix::from_fn(own.len(), points.len(), |n, q| own[n][q] * points[q].1);
        if !own.is_empty() {
            let mass = &weighted * DMatrix::from_fn(points.len(), own.len(), |q, n| own[n][q]);
            mass.lu().solve_mut(&mut weighted);
        }
        Self {
            data: Integrand::one_sided(std::slice::from_ref(&formula.expr), [formula]),
            gradient: Program::new(&[Var::X, Var::Y].map(|var| formula.expr.derivative(var).one_sided())),
            batches: CellBatch::over_facets(space, facets.to_vec(), &points),
            projection: weighted.row_iter().map(|row| row.iter().copied().collect()).collect(),
            points,
            shapes,
        }
    }

    /// The coefficients of the line's functions, from values at the points and reference slopes at the ends.
    fn coefficients(&self, line: &[Factor], mut values: Vec<f64>, slopes: [f64; 2]) -> Vec<f64> {
        let (ends, range) = ([values[0], values[self.points.len() - 1]], Span::EMPTY.with(&values));
        let of_ends = line.iter().map_while(|&factor| match factor {
            Factor::Slope(end) if slopes[end].abs() <= STEEPEST * (range.most - range.least) => Some(slopes[end]),
            Factor::Slope(_) => Some(ends[1] - ends[0]),
            _ => factor.end().map(|end| ends[end]),
        });
        let mut coefficients: Vec<f64> = of_ends.collect();
        for (coefficient, shape) in coefficients.iter().zip(&self.shapes) {
            axpy(&mut values, -coefficient, shape);
        }
        coefficients.extend(self.projection.iter().map(|weights| dot(weights, &values)));
        coefficients
    }

    /// Visits each slot that has a trace on the edges, with its coefficient.
    pub fn fit(&self, space: &Space, family: &Family, time: f64, visit: &mut dyn FnMut(usize, f64)) -> Result<()> {
        let mut cell_values = CellValues::default();
        for batch in &self.batches {
            cell_values.place(space, batch, time);
            self.data.run(&mut cell_values)?;
            let (data, gradient) = (cell_values.outputs.row(0).to_vec(), cell_values.run(&self.gradient));
            for (Facet { cell, local }, (_, span)) in batch.facets().zip(batch.spans()) {
                let (along, mut values) = (local % 2, data[span.clone()].to_vec());
                let width = widths(&space.mesh, cell)[along];
                let mut slopes = [span.start, span.end - 1].map(|q| width * gradient.row(along)[q]);
                // Facets run anticlockwise, so the top and the left one run against their axes.
                if local >= 2 {
                    values.reverse();
                    slopes.reverse();
                }
                let coefficients = self.coefficients(&family.line, values, slopes);
                family.on_facet(local).for_each(|(n, place)| visit(cell * family.skeleton + n, coefficients[place]));
            }
        }
        Ok(())
    }
}
