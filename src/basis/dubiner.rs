//! The orthonormal polynomials of the triangle (Dubiner 1991), by the recurrences of Kirby (2010), which
//! have no singular point.

use super::Point;

/// A value with its two first derivatives.
type Jet = [f64; 3];

fn product([v, vs, vt]: Jet, [w, ws, wt]: Jet) -> Jet {
    [v * w, vs * w + v * ws, vt * w + v * wt]
}

fn combination(a: f64, first: Jet, b: f64, second: Jet) -> Jet {
    [0, 1, 2].map(|part| a * first[part] + b * second[part])
}

/// Every polynomial up to `degree` at a point.
pub fn dubiner(degree: usize, [s, t]: Point) -> Vec<Jet> {
    let (along, width_squared) = ([2.0 * s + t - 1.0, 2.0, 1.0], [(1.0 - t).powi(2), 0.0, 2.0 * t - 2.0]);
    let mut functions = Vec::with_capacity((degree + 1) * (degree + 2) / 2);
    let (mut below, mut legendre) = ([0.0; 3], [1.0, 0.0, 0.0]);
    for order in 0..=degree {
        let (p, alpha) = (order as f64, 2.0 * order as f64 + 1.0);
        let (mut previous, mut current) = ([0.0; 3], legendre);
        for q in (0..=degree - order).map(|q| q as f64) {
            functions.push(current.map(|part| part * (2.0 * alpha * (p + q + 1.0)).sqrt()));
            // The step of the Jacobi polynomials P(alpha, 0) in 2t - 1.
            let m = 2.0 * q + alpha;
            let scale = 1.0 / (2.0 * (q + 1.0) * (q + alpha + 1.0) * m);
            let factor = [(m + 2.0) * m * (2.0 * t - 1.0) + alpha * alpha, 0.0, 2.0 * (m + 2.0) * m];
            let back = -2.0 * (q + alpha) * q * (m + 2.0);
            let next = combination(scale * (m + 1.0), product(factor, current), scale * back, previous);
            (previous, current) = (current, next);
        }
        let next =
            combination(alpha / (p + 1.0), product(along, legendre), -p / (p + 1.0), product(width_squared, below));
        (below, legendre) = (legendre, next);
    }
    functions
}
