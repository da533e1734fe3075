use super::*;
use nalgebra::DVector;

/// Two velocities and a pressure, with 10 outer rows and 11 inner ones.
const UNKNOWNS: [u8; 21] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2];
const OUTER: usize = 10;
const UNITS: [[f64; 3]; 4] = [[1.0; 3], [1e12, 1e12, 1e-9], [1e-9, 1e-9, 1e12], [1e12, 1e-9, 1.0]];

fn saddle() -> DMatrix<f64> {
    let mut next = noise(12);
    DMatrix::from_fn(21, 21, |i, j| if UNKNOWNS[i] == 2 && UNKNOWNS[j] == 2 { 0.0 } else { next() })
}

fn scaled(dense: &DMatrix<f64>, [rows, columns]: [[f64; 3]; 2]) -> Vec<f64> {
    let entry = |i: usize, j: usize| rows[usize::from(UNKNOWNS[i])] * dense[(i, j)] * columns[usize::from(UNKNOWNS[j])];
    (0..21 * 21).map(|at| entry(at / 21, at % 21)).collect()
}

fn all_units() -> impl Iterator<Item = [[f64; 3]; 2]> {
    UNITS.into_iter().flat_map(|rows| UNITS.map(|columns| [rows, columns]))
}

/// Solves the whole system through its Schur complement, and checks that against a known solution.
fn assert_solves(dense: &DMatrix<f64>, (condensed, schur): (Condensed, Vec<f64>), rows: &[f64], columns: &[f64]) {
    let (exact, outer) = (DVector::from_fn(dense.nrows(), |i, _| (i as f64).cos()), schur.len().isqrt());
    let load = dense * &exact;
    let (mut inner, mut added): (Vec<f64>, _) =
        ((outer..load.len()).map(|i| rows[i] * load[i]).collect(), vec![9.0; outer]);
    condensed.reduce(&mut inner, &mut added);
    let schur = DMatrix::from_fn(outer, outer, |i, j| schur[i * outer + j] / rows[i] / columns[j]);
    let kept = schur.lu().solve(&DVector::from_fn(outer, |i, _| load[i] + added[i] / rows[i])).unwrap();
    let kept: Vec<f64> = kept.iter().zip(columns).map(|(x, unit)| x / unit).collect();
    condensed.recover(&mut inner, &kept);
    let x: Vec<f64> = kept.iter().chain(&inner).zip(columns).map(|(x, unit)| x * unit).collect();
    assert!(distance(&x, exact.as_slice()) < 1e-11, "{rows:?}, {columns:?}");
}

#[test]
fn one_unknown_is_condensed_at_every_size() {
    let mut next = noise(13);
    for (outer, inner) in [1, 3, 4, 9].into_iter().flat_map(|outer| [0, 1, 2, 5, 14].map(|inner| (outer, inner))) {
        let (dense, ones) = (DMatrix::from_fn(outer + inner, outer + inner, |_, _| next()), vec![1.0; outer + inner]);
        for (dense, symmetric) in [(&dense + dense.transpose(), true), (dense, false)] {
            assert_solves(
                &dense,
                Condensed::new(dense.transpose().as_slice(), outer, symmetric).unwrap(),
                &ones,
                &ones,
            );
        }
    }
}

#[test]
fn a_saddle_point_is_condensed_in_any_units() {
    let mut noisy = saddle();
    // Rounding leaves such entries where there should be none, and they must never be pivots.
    (10..14).for_each(|i| (14..18).for_each(|j| (noisy[(i, j)], noisy[(j, i)]) = (1e-17, -2e-17)));
    for (dense, units) in all_units().flat_map(|units| [(saddle(), units), (noisy.clone(), units)]) {
        let [rows, columns] = units.map(|units| UNKNOWNS.map(|unknown| units[usize::from(unknown)]));
        let condensed = Condensed::of_blocks(&scaled(&dense, units), OUTER, false, &UNKNOWNS).unwrap();
        assert_solves(&dense, condensed, &rows, &columns);
    }
}

#[test]
fn a_nearly_singular_cell_is_refused_in_any_units() {
    // The inner velocities hardly feel the difference of two inner pressures.
    let mut dense = saddle();
    (OUTER..18).for_each(|i| dense[(i, 20)] = dense[(i, 19)] + 1e-11 * dense[(i, 20)]);
    assert!(all_units().all(|units| Condensed::of_blocks(&scaled(&dense, units), OUTER, false, &UNKNOWNS).is_none()));
    dense[(12, 3)] = f64::NAN;
    assert!(Condensed::of_blocks(&scaled(&dense, [[1.0; 3]; 2]), OUTER, false, &UNKNOWNS).is_none());
}
