//! The integral of a formula along a coordinate, as a book writes it: between two bounds, and with no weight.

use crate::basis::{closed_rule, gauss};
use crate::field::{Integral, Quantity, Snapshot};

/// The parts that a line in the plane is first cut into, and the most that are divided after that.
const PARTS: [usize; 2] = [8, 100];
const POINTS: usize = 7;
const TOLERANCE: f64 = 1e-10;

/// Along a curve through the plane, by adaptive quadrature. Nothing, if the curve leaves the mesh.
pub fn along(
    snapshot: &Snapshot,
    quantity: &Quantity,
    curve: &dyn Fn(f64) -> [f64; 2],
    [from, to]: [f64; 2],
) -> Option<Integral> {
    let (mesh, rules) = (snapshot.field.mesh(), [gauss(POINTS), closed_rule(POINTS + 1)]);
    let over = |[from, to]: [f64; 2]| {
        let sum = |rule: &Vec<(f64, f64)>| {
            rule.iter().try_fold([0.0; 2], |[sum, gross], (s, weight)| {
                let part = weight * (to - from) * snapshot.at(quantity, mesh.locate(curve(from + s * (to - from)))?);
                Some([sum + part, gross + part.abs()])
            })
        };
        Some(([from, to], Integral::compared(sum(&rules[0])?, sum(&rules[1])?)))
    };
    let cut = |k: usize| if k == PARTS[0] { to } else { from + (to - from) * k as f64 / PARTS[0] as f64 };
    let mut parts: Vec<_> = (0..PARTS[0]).map(|k| over([cut(k), cut(k + 1)])).collect::<Option<_>>()?;
    for _ in 0..PARTS[1] {
        let total: Integral = parts.iter().map(|part| part.1).sum();
        let worst = (0..parts.len()).max_by(|&a, &b| parts[a].1.error.total_cmp(&parts[b].1.error))?;
        if total.error <= TOLERANCE * total.gross {
            break;
        }
        let [from, to] = parts.swap_remove(worst).0;
        parts.extend([over([from, from.midpoint(to)])?, over([from.midpoint(to), to])?]);
    }
    Some(parts.iter().map(|part| part.1).sum())
}
