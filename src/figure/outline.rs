//! The boundary of a plane mesh, which tells a hole from a cell and from a pale colour.

use super::axes::Plot;
use super::drawing::{Drawing, LIFT, Pen};
use crate::basis::Point;
use crate::mesh::Mesh;

/// About how many straight pieces stand for a boundary that is all curved.
const PIECES: usize = 1500;

/// The points along each outer facet, with the index of its side.
pub fn facets(mesh: &Mesh) -> impl Iterator<Item = (usize, Vec<Point>)> {
    mesh.boundary.iter().map(|&(facet, side)| {
        if mesh.geometry(facet.cell).degree == 1 {
            return (side, mesh.facet_ends(facet).to_vec());
        }
        let (map, shape) = (mesh.map(facet.cell), mesh.cells[facet.cell].shape);
        let parts = (PIECES / mesh.boundary.len()).clamp(2, 32);
        (side, (0..=parts).map(|k| map.at(shape.on_facet(facet.local, k as f64 / parts as f64))).collect())
    })
}

pub fn draw(drawing: &mut Drawing, plot: &Plot, mesh: &Mesh, width: f64) {
    let placed = |(_, points): (usize, Vec<Point>)| points.into_iter().map(|point| plot.place(point)).chain([LIFT]);
    drawing.clip = Some(plot.area);
    drawing.lines(&facets(mesh).flat_map(placed).collect::<Vec<_>>(), Pen::solid(drawing.palette.text, width));
    drawing.clip = None;
}
