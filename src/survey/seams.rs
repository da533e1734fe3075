//! What formulas do across periodic sides.

use super::Sampler;
use crate::basis::gauss;
use crate::field::{CellBatch, CellValues};
use crate::formula::{Expr, Program, Var};
use std::collections::BTreeMap;

impl Sampler<'_> {
    /// The most by which an expression differs at twin points, where u and its gradient are alike. One that is `outward`
    /// should change its sign with the normal.
    pub fn seam_gap(&self, expr: &Expr, outward: bool) -> f64 {
        let twins = self.space.mesh.twins(&self.problem.domain.periods);
        if twins.is_empty() {
            return 0.0;
        }
        let (program, mut cell_values, mut gap) = (Program::new(&[expr.one_sided()]), CellValues::default(), 0.0f64);
        let batches = CellBatch::over_facets(&self.space, twins.iter().flat_map(|it| it.facets), &gauss(3));
        for time in self.times(expr, 9) {
            let mut values = BTreeMap::new();
            for batch in &batches {
                cell_values.place(&self.space, batch, time);
                cell_values.variables.fill(Var::U, 1.0);
                [Var::Ux, Var::Uy].into_iter().for_each(|var| cell_values.variables.fill(var, 0.0));
                let row = cell_values.run(&program).row(0);
                values.extend(batch.facets().zip(batch.spans()).map(|(facet, (_, span))| (facet, row[span].to_vec())));
            }
            for [own, other] in twins.iter().map(|it| it.facets.map(|facet| &values[&facet])) {
                let gaps = own.iter().zip(other.iter().rev()).map(|(a, b)| if outward { a + b } else { a - b });
                gap = gaps.map(f64::abs).fold(gap, f64::max);
            }
        }
        gap
    }

    /// Whether the normal component of a vector passes through the periodic sides unchanged.
    pub fn crosses_seams(&self, vector: &[Expr; 2]) -> bool {
        let size =
            |part: &Expr| self.span(&self.interior, part, &[(Var::U, 1.0), (Var::Ux, 0.0), (Var::Uy, 0.0)]).size();
        let gap = self.seam_gap(&crate::problem::outward(vector), true);
        gap == 0.0 || gap <= 1e-8 * vector.iter().map(size).sum::<f64>()
    }
}
