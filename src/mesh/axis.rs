//! The cells along one coordinate.

use crate::basis::Line;
use serde::{Deserialize, Serialize};

/// A row of cells, each with its own map from [0, 1].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Axis {
    /// The ends of the cells, ascending.
    pub vertices: Vec<f64>,
    /// For each cell, the fractions of it at which its Lobatto nodes lie; empty where its map is linear.
    bends: Vec<Vec<f64>>,
}

impl Axis {
    /// Cells with linear maps.
    pub fn straight(vertices: Vec<f64>) -> Self {
        Self { bends: vec![Vec::new(); vertices.len() - 1], vertices }
    }

    /// Straight cells between some vertices, each cut into equal `parts`.
    pub fn divided(vertices: &[f64], parts: impl Fn(usize) -> usize) -> Self {
        let cut = |(cell, ends): (usize, &[f64])| {
            let (left, width, parts) = (ends[0], ends[1] - ends[0], parts(cell));
            (0..parts).map(move |part| left + width * part as f64 / parts as f64)
        };
        Self::straight(vertices.windows(2).enumerate().flat_map(cut).chain(vertices.last().copied()).collect())
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.bends.len()
    }

    /// The width of a cell.
    pub fn width(&self, cell: usize) -> f64 {
        self.vertices[cell + 1] - self.vertices[cell]
    }

    /// Gives a cell the map of a `degree` that interpolates `fraction`, which takes [0, 1] onto itself.
    pub fn bend(&mut self, cell: usize, degree: usize, fraction: impl Fn(f64) -> f64) {
        let nodes = &Line::of(degree).nodes;
        let bend: Vec<f64> = nodes.iter().map(|&s| if s == 0.0 || s == 1.0 { s } else { fraction(s) }).collect();
        let linear = bend.iter().zip(nodes).all(|(at, s)| (at - s).abs() < 1e-13);
        self.bends[cell] = if linear { Vec::new() } else { bend };
    }

    /// Moves a cell's mid-node to a fraction of its width. At 1/4 the cell spans 1, √d and d.
    pub fn shift_mid_node(&mut self, cell: usize, fraction: f64) {
        self.bend(cell, 2, |_| fraction);
    }

    /// The degree of a cell's map.
    pub fn degree(&self, cell: usize) -> usize {
        self.bends[cell].len().max(2) - 1
    }

    /// The fraction of a cell's width at which the reference coordinate `s` lies.
    pub fn fraction(&self, cell: usize, s: f64) -> f64 {
        let bend = &self.bends[cell];
        if bend.is_empty() || s == 0.0 || s == 1.0 {
            return s;
        }
        bend.iter().zip(Line::of(bend.len() - 1).at(s)).map(|(fraction, function)| fraction * function[0]).sum()
    }

    /// The coordinate at a fraction of a cell, exact at both of its ends.
    pub fn coordinate(&self, cell: usize, fraction: f64) -> f64 {
        if fraction <= 0.5 {
            self.vertices[cell] + fraction * self.width(cell)
        } else {
            self.vertices[cell + 1] - (1.0 - fraction) * self.width(cell)
        }
    }
}
