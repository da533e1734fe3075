//! The flux and the source of an equation, as differences take them.

use super::neighbours::Neighbours;
use crate::formula::Expr;
use crate::method::Form;
use crate::problem::Flux;

/// A flux whose convective part holds no derivative, so that it has a value at each node.
pub fn flux_of(form: &Form, row: usize) -> Flux {
    let flux = &form.rows[row].computed.flux;
    match flux.convective.iter().any(|part| part.order() > 0) {
        true => Flux { diffusive: flux.total(), convective: flux.convective.each_ref().map(|part| 0.0 * part) },
        false => flux.clone(),
    }
}

/// The source without what it has gained from moving factors under a divergence. On an axis those are infinite.
pub fn source_of(form: &Form, node: &Neighbours, row: usize) -> Expr {
    let row = &form.rows[row];
    let scaled = row.computed.scaled.iter().filter(|_| !node.is_on_axis());
    scaled.fold(row.spatial[0].clone(), |source, it| source + it.remainder(form.problem.domain.symmetry.power()))
}
