//! Error indicators from collocation's defects: which cells of an interval to divide, and into how many.

use crate::error::Result;
use crate::field::Field;
use crate::linalg::max_norm;
use crate::mesh::{Axis, Mesh};
use crate::method::collocation::{Defect, defects};
use crate::solve::task::{ScalarTask, Task};
use crate::survey::features::finest;

/// The defect of a cell that is far too wide says little of how fine it must be, so it is divided by no more than this.
const MOST_PARTS: f64 = 4.0;
/// An error of the slope up to this many times what came in is taken to have come in, since defects give only its order.
const CARRIED: f64 = 3.0;

pub fn vertices(mesh: &Mesh) -> &[f64] {
    &mesh.grid.as_ref().expect("the mesh of an interval is a grid").axes[0].vertices
}

/// What a layer leaves unresolved runs against the flow through all the long cells behind it, as an error of the
/// slope that keeps its size. Their errors are moved to the cell at which it enters, so that only that is divided.
fn blame_sources(cells: &[Defect], vertices: &[f64], errors: &mut [f64]) {
    let slope = |cell: usize| cells[cell].error / (vertices[cell + 1] - vertices[cell]);
    for way in [1.0, -1.0] {
        let mut source = None;
        for step in 0..cells.len() {
            let cell = if way > 0.0 { cells.len() - 1 - step } else { step };
            match source {
                _ if cells[cell].flow != Some(way) => source = None,
                None => source = Some(cell),
                Some(source) if slope(cell) <= CARRIED * slope(source) => {
                    errors[source] = std::mem::take(&mut errors[cell]).max(errors[source]);
                }
                Some(_) => {}
            }
        }
    }
}

/// The relative error that each cell of a solution makes. It is 0 where dividing the cell cannot help.
pub struct Indicators {
    vertices: Vec<f64>,
    degree: usize,
    errors: Vec<f64>,
    finest: f64,
    pub worst: f64,
}

impl Indicators {
    /// Each error is set against the largest u, so that a thin layer counts, and against the cell's fair share of
    /// the L2 norm, so that a tolerance holds.
    pub fn new(task: &Task, scalar: &ScalarTask, field: &Field, artificial: f64) -> Result<Self> {
        let (cells, finest) =
            (defects(scalar.form, &task.methods.collocation, field, artificial)?, finest(scalar.survey));
        let (height, square) = (max_norm(&field.coefficients), cells.iter().map(|cell| cell.square).sum::<f64>());
        let rounding = 2.0 * f64::EPSILON * (field.space.degree().pow(2) as f64) * height;
        let relative = |(cell, ends): (&Defect, &[f64])| {
            if cell.error <= rounding || ends[1] - ends[0] < 2.0 * finest {
                return 0.0;
            }
            let share = Some((cells.len() as f64 * cell.volume / square).sqrt()).filter(|share| share.is_finite());
            Some(cell.error * share.unwrap_or(0.0).max(1.0 / height)).filter(|error| error.is_finite()).unwrap_or(1.0)
        };
        let ends = vertices(field.mesh());
        let mut errors: Vec<f64> = cells.iter().zip(ends.windows(2)).map(relative).collect();
        blame_sources(&cells, ends, &mut errors);
        Ok(Self { vertices: ends.to_vec(), degree: field.space.degree(), worst: max_norm(&errors), errors, finest })
    }

    /// The vertices of a mesh on which the errors should be below `wanted`. While some are large they spoil the
    /// defects of other cells, which are then left for later. If no cell stands out, all are halved.
    pub fn divide(&self, wanted: f64) -> Vec<f64> {
        let (old, order) = (&self.vertices, (self.degree + 1) as f64);
        let threshold = wanted.max(self.worst * self.worst.clamp(1e-4, 0.1));
        let parts = |cell: usize| {
            let parts = match self.errors[cell] {
                error if error > threshold => {
                    libm::pow(2.0 * error / wanted, 1.0 / order).ceil().clamp(2.0, MOST_PARTS)
                }
                _ if self.worst == 0.0 => 2.0,
                _ => 1.0,
            };
            parts.min((old[cell + 1] - old[cell]) / self.finest).max(1.0) as usize
        };
        Axis::divided(old, parts).vertices
    }
}
