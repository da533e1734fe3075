//! Where the condition changes along a side.

use crate::basis::Point;

/// Tells which condition holds at a point of a side.
pub type Part<'a> = &'a dyn Fn(usize, Point) -> usize;

/// The fractions of the way along an edge at which `part` changes, as far as `samples` steps show.
pub(super) fn changes(samples: usize, part: &dyn Fn(f64) -> usize) -> Vec<f64> {
    // What holds at an end alone holds on no part of the edge.
    let fraction = |step: usize| (step as f64 / samples as f64).clamp(1e-7, 1.0 - 1e-7);
    let (mut found, mut from, mut own) = (Vec::new(), fraction(0), part(fraction(0)));
    for to in (1..=samples).map(fraction) {
        let last = part(to);
        for _ in 0..4 {
            if own != last {
                from = super::plane::bisect([from, to], &|t| part(t) == own);
                own = part(from);
                found.push(from);
            }
        }
        (from, own) = (to, last);
    }
    found
}
