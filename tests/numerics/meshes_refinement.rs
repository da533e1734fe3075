//! Refinement, curved cells, numbering, and the search for points.

use crate::meshes_support::*;
use malla::basis::distance;
use malla::mesh::{Axis, Cut, Grid, Mesh, Symmetry, Tiling};
use std::f64::consts::PI;

const ELLIPSE: &str = "curves = [{ x = '2 cos(s)', y = 'sin(s)', s = [0, '2 pi'] }]";

/// Marks the cells that have a corner at a point.
fn marks_at(mesh: &Mesh, point: [f64; 2], mark: u8) -> Vec<u8> {
    (0..mesh.cells.len()).map(|cell| if mesh.corners(cell).any(|it| it == point) { mark } else { 0 }).collect()
}

#[test]
fn areas_and_perimeters_converge_at_the_isoparametric_order() {
    // Lobatto nodes make integrals along an edge converge at twice the degree.
    for (keys, known) in [(DISK, [PI, 2.0 * PI]), (ELLIPSE, [2.0 * PI, 9.688_448_220_547_675])] {
        let coarse = tiling(keys, Some(2.0)).halved().halved();
        for degree in 1..=3 {
            let [first, second] = [&coarse, &coarse.halved()].map(|tiling| {
                let mesh = checked(tiling, degree);
                [area(&mesh, None) - known[0], length(&mesh, 0) - known[1]]
            });
            for order in [0, 1].map(|measure| (first[measure] / second[measure]).abs().log2()) {
                assert!((order - 2.0 * degree as f64).abs() < 0.3, "{keys}, degree {degree}: order {order}");
            }
        }
        assert_near(area(&checked(&coarse, 16), None), known[0], 1e-12);
    }
}

#[test]
fn curved_cells_interpolate_at_full_order() {
    let function = |[x, y]: [f64; 2]| (3.0 * x).cos() * y.exp();
    let coarse = tiling(DISK, Some(0.6)).halved();
    for degree in [2, 4, 7] {
        let [first, second] = [coarse.halved(), coarse.halved().halved()].map(|tiling| {
            let mesh = checked(&tiling, degree);
            let error = |cell: usize| {
                let interpolant = mesh.geometry(cell).polynomial(mesh.geometry_nodes(cell).map(function));
                (interpolant.at([0.21, 0.37])[0] - function(mesh.map(cell).at([0.21, 0.37]))).abs()
            };
            (0..mesh.cells.len()).filter(|&cell| mesh.geometry(cell).degree > 1).map(error).fold(0.0, f64::max)
        });
        assert!((first / second).log2() > degree as f64 + 0.7, "degree {degree}: {first:e}, then {second:e}");
    }
}

#[test]
fn random_local_refinement_stays_conforming_and_thick() {
    let mut random = Random(7);
    for (keys, known) in [(L_SHAPE, 3.0), (DISK, PI)] {
        let mut tiling = tiling(keys, Some(0.5));
        for _ in 0..12 {
            let (old, count) = (checked(&tiling, 2), tiling.cells());
            let mut marks = vec![0; count];
            (0..4).for_each(|_| marks[count - 1 - random.below(count.min(60))] = 1 + random.below(2) as u8);
            let (finer, parents) = tiling.refined(&marks);
            let mesh = checked(&finer, 2);
            for (cell, &parent) in parents.iter().enumerate() {
                assert_eq!(old.locate(mesh.map(cell).at([1.0 / 3.0; 2])).unwrap().cell, parent as usize);
            }
            for (cell, &mark) in marks.iter().enumerate().filter(|(_, mark)| **mark > 0) {
                assert!(parents.iter().filter(|&&parent| parent as usize == cell).count() >= 1 << (2 * mark));
            }
            assert!(least_angle(&mesh) > 14.0, "{keys}: {}", least_angle(&mesh));
            tiling = finer;
        }
        assert_near(area(&checked(&tiling, 6), None), known, 1e-12);
    }
}

#[test]
fn refinement_at_a_point_is_local_and_stops_at_rounding() {
    for (keys, point, smallest) in [(L_SHAPE, [0.0, 0.0], 1e-70..1e-50), (DISK, [1.0, 0.0], 1e-13..1e-11)] {
        let mut tiling = tiling(keys, Some(0.5));
        for _ in 0..70 {
            tiling = tiling.refined(&marks_at(&tiling.mesh(1, Symmetry::Plane).unwrap(), point, 3)).0;
        }
        let mesh = checked(&tiling, 3);
        let gap = mesh.vertices.iter().filter(|&&it| it != point).map(|&it| distance(it, point)).fold(1.0, f64::min);
        assert!(smallest.contains(&gap) && mesh.cells.len() < 40_000, "{gap:e}, {} cells", mesh.cells.len());
        assert!(least_angle(&mesh) > 14.0 && area(&mesh, None) > 2.9);
        (0..mesh.cells.len()).step_by(7).for_each(|cell| assert_eq!(mesh.nearest(mesh.centre(cell)).cell, cell));
    }
}

#[test]
fn a_grid_keeps_its_lines_and_sides_exactly() {
    for cut in [Cut::Whole, Cut::Falling, Cut::Rising] {
        let axes = vec![Axis::straight(vec![0.1, 0.3, 0.7]), Axis::straight(vec![-1.0 / 3.0, 0.2, 0.9])];
        let grid = Grid { axes, cut, straight_diagonals: false }.mesh(Symmetry::Plane);
        let tiling = Tiling::of_grid(&grid).halved().halved().triangles();
        let mesh = checked(&tiling.refined(&vec![1; tiling.cells()]).0, 1);
        assert_eq!(mesh.cells.len(), 8 * 64);
        for (axis, at) in [(0, 0.1), (0, 0.3), (0, 0.7), (1, -1.0 / 3.0), (1, 0.2), (1, 0.9)] {
            assert_eq!(mesh.vertices.iter().filter(|vertex| vertex[axis] == at).count(), 17);
        }
        assert_near(length(&mesh, 3), 0.6, 1e-14);
    }
}

#[test]
fn vertices_are_numbered_for_a_narrow_band() {
    for (keys, across) in [(DISK, 2.0), ("polygon = [[0, 0], [20, 0], [20, 0.5], [0, 0.5]]", 0.5)] {
        let mesh = checked(&tiling(keys, Some(0.05)), 1);
        let spread = |it: &[u32]| it.iter().max().unwrap() - it.iter().min().unwrap();
        let band = mesh.cells.iter().map(|cell| spread(cell.vertices())).max().unwrap();
        assert!(f64::from(band) < 2.0 * across / 0.05, "{keys}: {band}");
    }
}

#[test]
fn points_on_the_true_outline_are_found_and_points_outside_are_not() {
    let ring = tiling(&format!("{DISK}\nholes = [{{ circle = {{ radius = 0.25 }} }}]"), None);
    for (degree, clear) in [(1, 2e-2), (2, 1e-4), (5, 1e-7)] {
        let mesh = checked(&ring, degree);
        for turn in (0..100).map(|step| 0.0631 * f64::from(step)) {
            let at = |radius: f64| [radius * turn.cos(), radius * turn.sin()];
            for (radius, outside) in [(1.0, 1.0 + clear), (0.25, 0.25 - 1.5 * clear), (1.0, 1.3), (0.25, 0.2)] {
                assert!(mesh.locate(at(outside)).is_none(), "degree {degree}, radius {outside}");
                for (found, from) in [(mesh.locate(at(radius)).unwrap(), radius), (mesh.nearest(at(outside)), outside)]
                {
                    let gap = distance(mesh.map(found.cell).at(found.reference), at(from));
                    assert!((gap - (from - radius).abs()).abs() < clear, "degree {degree}, radius {from}: {gap}");
                }
            }
        }
        assert_eq!(mesh.nearest([f64::NAN; 2]).cell, 0);
    }
}
