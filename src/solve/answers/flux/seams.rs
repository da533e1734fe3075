//! What flows through periodic sides: what the weak form leaves on either of them, as if u were prescribed there.

use super::tested;
use crate::basis::gauss;
use crate::field::{CellBatch, Snapshot};
use crate::formula::Expr;
use crate::mesh::{Facet, Twins};
use std::collections::BTreeMap;

/// Moves the share of each twin facet from what is `left` at the vertices to `of_facet`. `direct` is the outward flux
/// by the gradient, and the `constrained` facets get what remains.
pub fn take(
    snapshot: &Snapshot,
    twins: &[Twins],
    constrained: &[Facet],
    direct: &Expr,
    left: &mut [f64],
    of_facet: &mut BTreeMap<Facet, f64>,
) {
    if twins.is_empty() {
        return;
    }
    let (space, mesh) = (&*snapshot.field.space, snapshot.field.mesh());
    let facets = twins.iter().flat_map(|it| it.facets).chain(constrained.iter().copied());
    let batches = CellBatch::over_facets(space, facets, &gauss(space.degree() + 5));
    // For each facet at each of its vertices, and for all at a vertex: the direct flux and the length.
    let (mut parts, mut sums) = (BTreeMap::<_, [f64; 2]>::new(), vec![[0.0; 2]; left.len()]);
    for (place, term) in [direct.clone(), direct.graph().constant(1.0)].into_iter().enumerate() {
        tested(snapshot, &batches, &[term], &mut |facet, vertex, part| {
            let part = if part.is_finite() { part } else { 0.0 };
            parts.entry((facet, vertex as usize)).or_default()[place] = part;
            sums[vertex as usize][place] += part;
        });
    }
    let rests: Vec<f64> =
        left.iter().zip(&sums).map(|(left, [flux, length])| (left - flux) / (length + f64::MIN_POSITIVE)).collect();
    for Twins { facets, .. } in twins {
        for end in 0..mesh.dimension() {
            let at = [0, 1].map(|side| {
                let (facet, cell) = (facets[side], &mesh.cells[facets[side].cell]);
                (facet, cell.vertices()[cell.shape.facet_corners(facet.local)[end ^ side]] as usize)
            });
            let [first, second] = at.map(|key| parts[&key][0] + parts[&key][1] * rests[key.1]);
            // What leaves by one enters by the other.
            for ((facet, vertex), sign) in at.into_iter().zip([0.5, -0.5]) {
                left[vertex] -= sign * (first - second);
                *of_facet.entry(facet).or_default() += sign * (first - second);
            }
        }
    }
}
