//! Saddle points: their pivots, their scaling, and the pinning of their null vectors.

use super::flow::{Flow, STOKES};
use super::*;
use crate::ErrorCode;
use crate::linalg::{scaling::Scaling, sparse::SparseLu};

const OSEEN: Flow = Flow { viscosity: 1e-3, wind: [1.0, 0.4], ..STOKES };
const CONVECTED: Flow = Flow { viscosity: 1e-6, ..OSEEN };

/// The condition number, and the error of a known solution whose pressure is in proportion to the forces.
fn condition_and_error(flow: Flow, solver: Solver) -> (f64, f64) {
    let (matrix, unknowns) = flow.assemble();
    let pressure = flow.wind[0] + flow.viscosity / if flow.smallest > 0.0 { flow.smallest } else { 1.0 };
    let sizes: Vec<f64> = unknowns.iter().map(|&k| [1.0, 1.0, pressure][k] / flow.units[1][k]).collect();
    // On a graded mesh a pressure so large would swamp the velocity in the large cells, so it is 0 there.
    let share = |i: usize| if unknowns[i] == 2 && flow.smallest > 0.0 { 0.0 } else { (i as f64).cos() };
    let exact: Vec<f64> = (0..sizes.len()).map(|i| share(i) * sizes[i]).collect();
    let mut load = exact.clone();
    matrix.multiply(&exact, &mut load);
    let factors = Factors::new(matrix, Some(solver)).unwrap();
    let x = factors.solve(&load).unwrap();
    (factors.condition(), max_norm(&(0..x.len()).map(|i| (x[i] - exact[i]) / sizes[i]).collect::<Vec<_>>()))
}

#[test]
fn flows_are_solved_both_ways_with_little_fill() {
    for (flow, dissected) in [STOKES, OSEEN, CONVECTED].into_iter().flat_map(|flow| [(flow, true), (flow, false)]) {
        let mut matrix = Flow { dissected, ..flow }.assemble().0;
        let size = matrix.size();
        let largest: Vec<f64> = (0..size).map(|row| max_norm(&matrix.values[matrix.pattern.places(row)])).collect();
        Scaling::general(&matrix, &largest).unwrap().apply(&mut matrix);
        let lu = SparseLu::new(&matrix).unwrap().unwrap();
        // The band has 295 entries a row before any swap.
        assert!(lu.fill() < 130 * size, "{flow:?}: {}", lu.fill() / size);
        let exact: Vec<f64> = (0..size).map(|i| (i as f64).cos()).collect();
        let mut loads = [vec![0.0; size], vec![0.0; size]];
        matrix.multiply(&exact, &mut loads[0]);
        (0..size).for_each(|i| matrix.row(i).for_each(|(j, value)| loads[1][j] += value * exact[i]));
        for (mut x, transposed) in loads.into_iter().zip([false, true]) {
            lu.solve(&mut x, transposed).unwrap();
            assert!(distance(&x, &exact) < 1e-10, "{flow:?}: {}", distance(&x, &exact));
        }
    }
}

#[test]
fn viscosity_and_grading_stay_out_of_the_condition() {
    let flows = [1e-6, 1.0, 1e9].map(|viscosity| Flow { viscosity, ..STOKES }).into_iter().chain([OSEEN, CONVECTED]);
    for flow in flows.flat_map(|flow| [0.0, 1e-8].map(|smallest| Flow { smallest, ..flow })) {
        for solver in [Solver::Sparse, Solver::BandLu] {
            let (condition, error) = condition_and_error(flow, solver);
            assert!(condition < 3e4 && error < 1e-10, "{flow:?}: {condition:e}, {error:e}");
        }
    }
}

#[test]
fn equations_and_unknowns_may_have_any_units() {
    let factors = [[1.0; 3], [1e12, 1e12, 1e-9], [1e-9, 1e-9, 1e12], [1e12, 1e-9, 1.0]];
    for units in factors.into_iter().flat_map(|rows| factors.map(|columns| [rows, columns])) {
        for flow in [STOKES, OSEEN] {
            let (condition, error) = condition_and_error(Flow { units, cells: 10, ..flow }, Solver::Sparse);
            assert!(condition < 1e6 && error < 1e-10, "{flow:?}, {units:?}: {condition:e}, {error:e}");
        }
    }
}

#[test]
fn an_enclosed_flow_is_singular_until_a_pressure_is_pinned() {
    for flow in [STOKES, OSEEN, Flow { viscosity: 1e9, ..STOKES }, Flow { smallest: 1e-8, ..STOKES }] {
        let (mut matrix, unknowns) = Flow { enclosed: true, ..flow }.assemble();
        for solver in [Solver::Sparse, Solver::BandLu] {
            assert_eq!(Factors::new(matrix.clone(), Some(solver)).err().unwrap().code, ErrorCode::NoSolution);
        }
        // The last row is the pressure in a corner of the largest cell. A load there gives the null vector.
        let mut load = vec![0.0; unknowns.len()];
        load[unknowns.len() - 1] = matrix.pin(unknowns.len() - 1);
        let factors = Factors::new(matrix, Some(Solver::Sparse)).unwrap();
        assert!(factors.condition() < 1e8, "{flow:?}: {:e}", factors.condition());
        let x = factors.solve(&load).unwrap();
        assert!(x.iter().zip(&unknowns).all(|(x, &k)| k < 2 || (x - 1.0).abs() < 1e-6), "{flow:?}");
    }
}

#[test]
fn a_pin_has_the_size_of_the_diagonal_or_of_its_schur_complement() {
    let added = |entries: [f64; 4]| sparse(&DMatrix::from_row_slice(2, 2, &entries)).pin(1);
    assert_eq!(added([4.0, 2.0, 6.0, -5.0]), -5.0);
    assert_eq!(added([4.0, 2.0, 6.0, 0.0]), -3.0);
    assert_eq!(added([4.0, 2.0, 6.0, 1e-17]), -3.0);
    assert_eq!(added([0.0, 2.0, 6.0, 0.0]), 1.0);
    assert_eq!(added([4.0, 0.0, 6.0, 0.0]), 1.0);
}

#[test]
fn a_mixed_beam_has_the_condition_of_second_differences() {
    // The moment and the deflection alternate, and the matrix is [M, K; K, 0].
    let (cells, h) = (2000u32, 1.0 / 2000.0);
    let row = |node: u32, k: u32| if node.is_multiple_of(cells) { NONE } else { 2 * node - 2 + k };
    let rows: Vec<_> = (0..cells).map(|i| [row(i, 0), row(i + 1, 0), row(i, 1), row(i + 1, 1)]).collect();
    let mut matrix = Matrix::zeros(Pattern::from_cells(2 * cells as usize - 2, rows.iter().map(|own| &own[..]), None));
    let (m, k) = (-h / 6.0, 1.0 / h);
    let block = [[2.0 * m, m, k, -k], [m, 2.0 * m, -k, k], [k, -k, 0.0, 0.0], [-k, k, 0.0, 0.0]];
    rows.iter().for_each(|own| matrix.add_block(own, own, block.as_flattened()));
    let load: Vec<f64> = (0..matrix.size()).map(|i| [0.0, h][i % 2]).collect();
    let factors = Factors::new(matrix, Some(Solver::Sparse)).unwrap();
    assert!(factors.condition() < 1e7, "{:e}", factors.condition());
    assert!((factors.solve(&load).unwrap()[row(cells / 2, 1) as usize] * 384.0 / 5.0 - 1.0).abs() < 1e-6);
}

#[test]
fn pivots_are_delayed_as_far_as_the_root() {
    // Each column has its one large entry in a row far from the diagonal, and the pattern is not symmetric.
    let (size, mut next) = (150, noise(11));
    let mut dense = banded(size, 2, 1, |_, _| 1e-4 * next());
    (0..size).for_each(|i| dense[(i, (7 * i + 40) % size)] = 1.0);
    let lu = SparseLu::new(&sparse(&dense)).unwrap().unwrap();
    let exact = nalgebra::DVector::from_fn(size, |_, _| next());
    for (mut x, transposed) in [(&dense * &exact, false), (dense.transpose() * &exact, true)] {
        lu.solve(x.as_mut_slice(), transposed).unwrap();
        assert!(distance(x.as_slice(), exact.as_slice()) < 1e-13);
    }
}
