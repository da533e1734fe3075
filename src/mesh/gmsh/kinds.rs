//! Gmsh's numbers for its types of element.

use super::error;
use crate::error::{Error, Result};

/// An element lists its corners, then the inner nodes of each edge in turn, then the rest.
#[derive(Clone, Copy)]
pub struct Kind {
    /// 1 for a point, 2 for a line, 3 or 4 for a cell.
    pub corners: u8,
    pub order: u8,
    pub nodes: u8,
}

/// The types of each order from 1 up: lines, then triangles and quadrilaterals, with their inner nodes and without.
const TYPES: [(u8, bool, &[u8]); 5] = [
    (2, true, &[1, 8, 26, 27, 28, 62, 63, 64, 65, 66]),
    (3, true, &[2, 9, 21, 23, 25, 42, 43, 44, 45, 46]),
    (4, true, &[3, 10, 36, 37, 38, 47, 48, 49, 50, 51]),
    (3, false, &[2, 9, 20, 22, 24, 52, 53, 54, 55, 56]),
    (4, false, &[3, 16, 39, 40, 41, 57, 58, 59, 60, 61]),
];

pub fn solid() -> Error {
    error(text!("This is a 3D mesh, with volume cells. Malla solves in the plane: mesh a flat surface, with gmsh -2."))
}

impl Kind {
    pub fn of(number: u64) -> Result<Self> {
        for (corners, complete, types) in TYPES {
            let Some((_, order)) = types.iter().zip(1u8..).find(|it| u64::from(*it.0) == number) else { continue };
            let nodes = match (corners, complete) {
                (2, _) => order + 1,
                (3, true) => (order + 1) * (order + 2) / 2,
                (_, true) => (order + 1) * (order + 1),
                _ => corners * order,
            };
            return Ok(Self { corners, order, nodes });
        }
        match number {
            15 => Ok(Self { corners: 1, order: 1, nodes: 1 }),
            4..=7 | 11..=14 | 17..=19 | 29..=33 | 71..=75 | 79..=83 | 90..=132 => Err(solid()),
            _ => Err(error(text!(
                "This file has elements of type {number}, which Malla cannot read. Mesh with triangles or quadrilaterals.",
                number
            ))),
        }
    }
}
