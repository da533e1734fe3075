//! The least and the greatest value of a field, which at a high degree lie between the nodes.

use super::{Field, Span};
use crate::basis::Point;

/// How many cells are searched: enough for those round a vertex, and for a few peaks of like height.
const CANDIDATES: usize = 8;

impl Field {
    /// The range of u in the cells that `counts` accepts.
    pub(crate) fn extremes(&self, counts: &dyn Fn(usize) -> bool) -> Span {
        let [least, most] = [-1.0, 1.0].map(|sign| self.output.apply(sign * self.highest(sign, counts)));
        Span { least, most }
    }

    /// The greatest value of the polynomials times `sign`.
    fn highest(&self, sign: f64, counts: &dyn Fn(usize) -> bool) -> f64 {
        let best_node = |cell: usize| {
            let heights = self.space.nodes(cell).iter().map(|&node| sign * self.coefficients[node as usize]);
            let (height, node) =
                heights.zip(0..).fold((f64::MIN, 0), |best, next| if next.0 > best.0 { next } else { best });
            (height, cell, self.space.element(cell).nodes[node])
        };
        let mut peaks: Vec<_> = (0..self.mesh().cells.len()).filter(|&cell| counts(cell)).map(best_node).collect();
        if peaks.len() > CANDIDATES {
            peaks.select_nth_unstable_by(CANDIDATES - 1, |a, b| b.0.total_cmp(&a.0));
            peaks.truncate(CANDIDATES);
        }
        peaks.iter().map(|&(height, cell, start)| self.climb(sign, cell, start, height)).fold(f64::MIN, f64::max)
    }

    /// Steps uphill within a cell, halving the step whenever it gains nothing.
    fn climb(&self, sign: f64, cell: usize, mut point: Point, mut height: f64) -> f64 {
        let (polynomial, element) = (self.polynomial(cell), self.space.element(cell));
        let noise = 1e-14
            * self.space.nodes(cell).iter().map(|&node| self.coefficients[node as usize].abs()).fold(0.0, f64::max);
        let (mut step, mut jet) = (0.5 / element.degree as f64, polynomial.at(point));
        for _ in 0..if element.degree > 1 { 100 } else { 0 } {
            let slope = (jet[1] * jet[1] + jet[2] * jet[2]).sqrt();
            let trial = element.shape.clamp([0, 1].map(|axis| point[axis] + sign * step * jet[axis + 1] / slope), 0.0);
            if slope * step <= noise || step < 1e-7 || trial == point {
                break;
            }
            match polynomial.at(trial) {
                next if sign * next[0] > height + noise => (point, height, jet) = (trial, sign * next[0], next),
                _ => step /= 2.0,
            }
        }
        height
    }
}
