//! A mesh and its element as Python.

use super::list;
use crate::basis::{Element, Line, Point, Shape, distance};
use crate::field::Field;
use crate::figure::lattice;
use crate::mesh::Mesh;

/// scikit-fem's own elements of higher degree have no nodes, except on triangles.
fn element(shape: Shape, nodes: &[f64]) -> String {
    let degree = nodes.len() - 1;
    match shape {
        Shape::Interval | Shape::Quad if degree > 2 => format!("lagrange({}, {nodes:?})", shape.dimension()),
        Shape::Interval => format!("skfem.ElementLineP{degree}()"),
        Shape::Triangle => format!("skfem.ElementTriP{degree}()"),
        Shape::Quad => format!("skfem.ElementQuad{degree}()"),
    }
}

fn tuple(numbers: impl Iterator<Item = impl std::fmt::Debug>) -> String {
    format!("{:?}", numbers.collect::<Vec<_>>())
}

/// scikit-fem spaces its nodes evenly. These are those that a cell's map moves, each before and after.
fn moved(mesh: &Mesh, cell: usize) -> Vec<[Point; 2]> {
    let (shape, degree, map) = (mesh.cells[cell].shape, mesh.geometry(cell).degree, mesh.map(cell));
    let straight = [0, 1].map(|axis| Element::of(shape, 1).polynomial(mesh.corners(cell).map(|corner| corner[axis])));
    let size = distance(mesh.centre(cell), mesh.vertices[mesh.cells[cell].vertices()[0] as usize]);
    let pairs =
        lattice(shape, degree).into_iter().map(|at| [straight.each_ref().map(|part| part.at(at)[0]), map.at(at)]);
    pairs.filter(|&[before, after]| distance(before, after) > 1e-10 * size).collect()
}

pub fn write(field: &Field) -> String {
    let (mesh, dimension, degree) = (field.mesh(), field.mesh().dimension(), field.space().degree());
    let (shape, curved) = (mesh.cells[0].shape, (0..mesh.cells.len()).filter(|&cell| mesh.geometry(cell).degree > 1));
    let geometry = curved.clone().next().map_or(1, |cell| mesh.geometry(cell).degree);
    let pair = |pair: [Point; 2]| tuple(pair.iter().flat_map(|point| &point[..dimension]));
    let in_regions = mesh.cells.iter().any(|cell| cell.region != 0);
    let regions = if in_regions {
        list(mesh.cells.iter().map(|cell| cell.region.to_string()))
    } else {
        "[0] * len(CELLS)".to_owned()
    };
    [
        format!("ELEMENT = {}", element(shape, &Line::of(degree).nodes)),
        format!("ORDER = {}", if shape == Shape::Triangle && degree <= 2 { 5 } else { 2 * degree + 3 }),
        format!(
            "GEOMETRY = {}",
            element(shape, &(0..=geometry).map(|k| k as f64 / geometry as f64).collect::<Vec<_>>())
        ),
        format!(
            "STRAIGHT = skfem.Mesh{}",
            if dimension == 1 {
                "Line1"
            } else if shape == Shape::Triangle {
                "Tri1"
            } else {
                "Quad1"
            }
        ),
        format!("VERTICES = {}", list(mesh.vertices.iter().map(|vertex| tuple(vertex[..dimension].iter())))),
        format!("CELLS = {}", list(mesh.cells.iter().map(|cell| tuple(cell.vertices().iter())))),
        format!("REGIONS = {regions}"),
        "# The nodes that curve their cells: where each would be, and where it is.".to_owned(),
        format!("MOVED = {}", list(curved.flat_map(|cell| moved(mesh, cell)).map(pair))),
    ]
    .join("\n")
}
