//! The state on a side of a system: only the waves that come in may change it, and they do so to meet the conditions.

use crate::linalg::{axpy, dot};
use nalgebra::DMatrix;

/// A wave that comes in more slowly than this share of the fastest needs no condition.
pub const SLOWEST: f64 = 1e-3;
/// A condition with no more than this left of it speaks of no further wave that comes in.
const INDEPENDENT: f64 = 1e-9;

/// The projection onto the eigenvectors of a matrix whose eigenvalues are negative, by Newton's iteration for its sign
/// (Roberts 1980).
pub fn incoming(mut sign: DMatrix<f64>) -> DMatrix<f64> {
    let identity = DMatrix::<f64>::identity(sign.nrows(), sign.nrows());
    for _ in 0..40 {
        let Some(inverse) = sign.clone().lu().try_inverse().filter(|it| it.sum().is_finite()) else {
            return identity * 0.0;
        };
        let next = (&sign + inverse) / 2.0;
        let has_settled = next.iter().zip(&sign).all(|(new, old)| (new - old).abs() <= 1e-8 * new.abs() + 1e-14);
        sign = next;
        if has_settled {
            break;
        }
    }
    (identity - sign) / 2.0
}

/// The least change by those waves that removes the `gaps`, which have these `slopes`, and which of them it could take.
/// If they give the whole state, the waves that go out keep their part of it.
pub fn change(incoming: &DMatrix<f64>, gaps: &[f64], slopes: &DMatrix<f64>) -> (Vec<f64>, Vec<bool>) {
    let (mut rows, mut taken, reach) = (Vec::<(Vec<f64>, f64)>::new(), Vec::new(), slopes * incoming);
    for (place, &gap) in gaps.iter().enumerate() {
        let (mut row, mut gap): (Vec<f64>, _) = (reach.row(place).iter().copied().collect(), gap);
        for (earlier, its_gap) in &rows {
            let share = dot(&row, earlier) / dot(earlier, earlier);
            axpy(&mut row, -share, earlier);
            gap -= share * its_gap;
        }
        let is_new = dot(&row, &row).sqrt() > INDEPENDENT * slopes.row(place).norm();
        taken.push(is_new && (rows.len() as f64) < incoming.trace() - 0.5);
        rows.extend(taken[place].then_some((row, gap)));
    }
    let mut amounts = DMatrix::zeros(incoming.nrows(), 1);
    rows.iter().for_each(|(row, gap)| axpy(amounts.as_mut_slice(), -gap / dot(row, row), row));
    let whole = || slopes.clone().lu().solve(&-DMatrix::from_column_slice(gaps.len(), 1, gaps));
    ((incoming * slopes.is_square().then(whole).flatten().unwrap_or(amounts)).data.into(), taken)
}
