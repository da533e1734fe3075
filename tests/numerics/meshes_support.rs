//! Measures and checks of meshes.

use malla::basis::{Point, Rule, distance, gauss};
use malla::mesh::{Facet, Mesh, Symmetry, Tiling, invert_jacobian};
use malla::{Document, Domain, Files, Result};
use std::collections::BTreeSet;

pub const DISK: &str = "circle = { center = [0, 0], radius = 1 }";
pub const L_SHAPE: &str = "polygon = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]";

/// The domain with these keys.
pub fn domain(keys: &str) -> Result<Domain> {
    Domain::of(&Document::parse(&format!("[domain]\n{keys}"))?, &Files::new())
}

pub fn first_tiling(domain: &Domain, size: Option<f64>) -> Result<Tiling> {
    domain.geometry.as_ref().unwrap().tiling(size, &Default::default(), &|_, _| 0, 1_000_000)
}

#[track_caller]
pub fn tiling(keys: &str, size: Option<f64>) -> Tiling {
    domain(keys).and_then(|domain| first_tiling(&domain, size)).unwrap_or_else(|error| panic!("{keys}: {error}"))
}

/// The mesh of a tiling, once it is known to be conforming and to have its vertices in use.
#[track_caller]
pub fn checked(tiling: &Tiling, degree: usize) -> Mesh {
    let mesh = tiling.mesh(degree, Symmetry::Plane).unwrap();
    let ends = |Facet { cell, local }| {
        let cell = &mesh.cells[cell];
        cell.shape.facet_corners(local).map(|corner| cell.vertices()[corner])
    };
    let mut edges = BTreeSet::new();
    for (cell, count) in mesh.cells.iter().map(|cell| cell.vertices().len()).enumerate() {
        (0..count).for_each(|local| assert!(edges.insert(ends(Facet { cell, local })), "cells overlap"));
    }
    let unpaired: BTreeSet<_> = edges.iter().copied().filter(|&[from, to]| !edges.contains(&[to, from])).collect();
    assert!(unpaired == mesh.boundary.iter().map(|entry| ends(entry.0)).collect(), "a vertex hangs");
    assert_eq!(edges.iter().map(|edge| edge[0]).collect::<BTreeSet<_>>().len(), mesh.vertices.len());
    mesh
}

/// The area of the cells in a region, or of all. No Jacobian may be negative.
#[track_caller]
pub fn area(mesh: &Mesh, region: Option<u32>) -> f64 {
    let mut sum = 0.0;
    for (index, cell) in mesh.cells.iter().enumerate().filter(|(_, cell)| region.is_none_or(|it| it == cell.region)) {
        let (rule, map) = (Rule::gauss(cell.shape, mesh.geometry(index).degree + 1), mesh.map(index));
        for (&point, weight) in rule.points.iter().zip(rule.weights) {
            let jacobian = invert_jacobian(cell.shape, map.jacobian(point)).0;
            assert!(jacobian > 0.0, "the cell at {:?} folds", map.at(point));
            sum += weight * jacobian;
        }
    }
    sum
}

/// The length of a side, inner edges included.
pub fn length(mesh: &Mesh, side: usize) -> f64 {
    let edge = |&(Facet { cell, local }, _): &(Facet, usize)| -> f64 {
        let (shape, map) = (mesh.cells[cell].shape, mesh.map(cell));
        let [s, t] = shape.normal(local);
        let speed = |at| distance([0.0; 2], map.jacobian(shape.on_facet(local, at)).map(|row| row[1] * s - row[0] * t));
        gauss(12).into_iter().map(|(at, weight)| weight * speed(at)).sum()
    };
    mesh.boundary.iter().chain(&mesh.inner).filter(|entry| entry.1 == side).map(edge).sum()
}

/// The angle at `b`, in degrees.
pub fn angle(a: Point, b: Point, c: Point) -> f64 {
    let [p, q] = [a, c].map(|end| [end[0] - b[0], end[1] - b[1]]);
    (p[0] * q[1] - p[1] * q[0]).abs().atan2(p[0] * q[0] + p[1] * q[1]).to_degrees()
}

/// The smallest angle between the chords of any cell.
pub fn least_angle(mesh: &Mesh) -> f64 {
    let least = |cell: usize| {
        let corners: Vec<_> = mesh.corners(cell).cycle().take(6).collect();
        corners.windows(3).map(|it| angle(it[0], it[1], it[2])).fold(180.0, f64::min)
    };
    (0..mesh.cells.len()).map(least).fold(180.0, f64::min)
}

#[track_caller]
pub fn assert_near(found: f64, known: f64, relative: f64) {
    assert!((found - known).abs() <= relative * known.abs(), "{found} is not {known}, to {relative:e}");
}

/// Marsaglia's xorshift generator.
pub struct Random(pub u64);

impl Random {
    /// From 0 up to 1.
    pub fn next(&mut self) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() * bound as f64) as usize
    }
}
