//! Products of a function of x and a function of y on the rectangles of a grid, and how cells share them.

use super::inspection::at_node;
use crate::basis::{Element, Factor, Point, Shape, distance};
use crate::linalg::NONE;
use crate::mesh::{Mesh, bounds};
use nalgebra::DMatrix;
use std::fmt;

/// The value and the derivatives x, y, xx, xy and yy, as their orders in x and in y.
pub const DERIVATIVES: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]];

/// The [`DERIVATIVES`] on the reference cell, each with a row for each point and a column for each function.
pub type Jets = [DMatrix<f64>; 6];

/// The functions of a cell. Their coefficients are kept with a column for each cell.
pub struct TensorBasis {
    pub functions: Vec<[Factor; 2]>,
    /// The values of each function at the nodes of the Lagrange element.
    pub nodal: DMatrix<f64>,
    /// Takes values at the nodes to coefficients.
    dual: DMatrix<f64>,
}

/// Which unknown each of the first functions of each cell stands for, one cell after another.
pub struct TensorDofMap {
    /// The number of unknowns.
    pub size: usize,
    /// How many of a cell's functions are listed.
    pub slots: usize,
    /// The unknown of each, or `NONE` where the coefficient is prescribed.
    pub unknowns: Vec<u32>,
    /// The coefficient that a unit of the unknown gives. An unknown slope is one in x or y, not in the reference cell.
    pub scales: Vec<f64>,
}

/// What one of a cell's functions carries: u or a derivative at a corner, or a mode of u along an edge.
pub struct Unknown {
    pub name: String,
    /// The corners are nodes 0 to 3, and the middles of the edges 4 to 7.
    pub node: usize,
}

impl fmt::Display for Unknown {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&at_node(&self.name, self.node))
    }
}

/// The width and the height of a cell.
pub fn widths(mesh: &Mesh, cell: usize) -> [f64; 2] {
    let [low, high] = bounds(mesh.corners(cell));
    [0, 1].map(|axis| high[axis] - low[axis])
}

fn derivative(functions: &[[Factor; 2]], points: &[Point], [i, j]: [usize; 2]) -> DMatrix<f64> {
    let entry = |q: usize, n: usize| functions[n][0].at(points[q][0])[i] * functions[n][1].at(points[q][1])[j];
    DMatrix::from_fn(points.len(), functions.len(), entry)
}

impl TensorBasis {
    /// The first `count` of a basis for the polynomials of a degree in each variable.
    pub fn new(degree: usize, mut functions: Vec<[Factor; 2]>, count: usize) -> Self {
        let nodal = derivative(&functions, &Element::of(Shape::Quad, degree).nodes, [0, 0]);
        let dual = nodal.clone().lu().try_inverse().expect("the functions are a basis");
        functions.truncate(count);
        Self { functions, nodal: nodal.columns(0, count).into(), dual: dual.rows(0, count).into() }
    }

    pub fn jets(&self, points: &[Point]) -> Jets {
        DERIVATIVES.map(|orders| derivative(&self.functions, points, orders))
    }

    /// The nodes that the first `slots` functions belong to, and what each of those carries.
    pub fn unknowns(&self, slots: usize) -> (Vec<Point>, Vec<Unknown>) {
        let nodes = &Element::of(Shape::Quad, 2).nodes;
        let unknown = |pair: &[Factor; 2]| {
            let place = pair.map(|factor| factor.end().map_or(0.5, |end| end as f64));
            let name = match *pair {
                [Factor::Bubble(n) | Factor::Clamped(n), _] | [_, Factor::Bubble(n) | Factor::Clamped(n)] => {
                    char::from(b'a' + n as u8).to_string()
                }
                [Factor::Slope(_), Factor::Slope(_)] => "∂x∂y u".to_owned(),
                [Factor::Slope(_), _] => "∂x u".to_owned(),
                [_, Factor::Slope(_)] => "∂y u".to_owned(),
                _ => "u".to_owned(),
            };
            let node = nodes.iter().position(|&node| distance(node, place) < 0.1).expect("the places are the nodes");
            Unknown { name, node }
        };
        let unknowns: Vec<Unknown> = self.functions[..slots].iter().map(unknown).collect();
        (nodes[..=unknowns.iter().map(|unknown| unknown.node).max().unwrap_or(0)].to_vec(), unknowns)
    }

    /// The [`TensorDofMap::scales`] of the first `slots` functions.
    pub fn scales(&self, mesh: &Mesh, slots: usize) -> Vec<f64> {
        let of_cell = |cell: usize| {
            let widths = widths(mesh, cell);
            let scale = move |factor, axis: usize| if let Factor::Slope(_) = factor { widths[axis] } else { 1.0 };
            self.functions[..slots].iter().map(move |&[x, y]| scale(x, 0) * scale(y, 1))
        };
        (0..mesh.cells.len()).flat_map(of_cell).collect()
    }

    /// The coefficients of the function with these values in a broken space.
    pub fn coefficients(&self, u: &[f64]) -> DMatrix<f64> {
        &self.dual * DMatrix::from_column_slice(self.nodal.nrows(), u.len() / self.nodal.nrows(), u)
    }

    /// The values in a broken space of the function with these coefficients.
    pub fn values(&self, coefficients: &DMatrix<f64>) -> Vec<f64> {
        (&self.nodal * coefficients).data.into()
    }

    /// Makes the cells of `u` agree on what they share, once `lift` is taken from each slot, by least squares.
    pub fn join(&self, u: &mut [f64], dofs: &TensorDofMap, lift: &[f64]) {
        let (mut coefficients, mut sums) = (self.coefficients(u), vec![[0.0; 2]; dofs.size]);
        let place = |slot: usize| (slot % dofs.slots, slot / dofs.slots);
        let slots = || dofs.unknowns.iter().zip(&dofs.scales).enumerate();
        for (slot, (&unknown, scale)) in slots().filter(|(_, (unknown, _))| **unknown != NONE) {
            let [sum, weight] = &mut sums[unknown as usize];
            *sum += scale * (coefficients[place(slot)] - lift[slot]);
            *weight += scale * scale;
        }
        let means: Vec<f64> = sums.iter().map(|[sum, weight]| sum / weight).collect();
        (0..lift.len()).for_each(|slot| coefficients[place(slot)] = lift[slot] + dofs.coefficient(slot, &means));
        u.copy_from_slice(&self.values(&coefficients));
    }
}

impl TensorDofMap {
    /// The places of a cell's slots.
    pub fn of_cell(&self, cell: usize) -> std::ops::Range<usize> {
        cell * self.slots..(cell + 1) * self.slots
    }

    /// What some values of the unknowns give to a slot.
    pub fn coefficient(&self, slot: usize, values: &[f64]) -> f64 {
        values.get(self.unknowns[slot] as usize).map_or(0.0, |value| self.scales[slot] * value)
    }
}
