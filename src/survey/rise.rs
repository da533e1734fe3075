//! The scale on which u varies, in the problem's own units.

use super::Survey;
use crate::field::Span;
use crate::formula::Var;
use crate::problem::Kind;

/// The rise is looked for among this many powers of ten, each side of 1.
const DECADES: f64 = 64.0;

impl Survey<'_> {
    /// Roughly how far u moves from its given values: by their range, or by what it takes for diffusion to carry the
    /// loads away. It is never 0.
    pub fn rise(&self) -> f64 {
        let given = Some(self.given_values()).filter(|given| !given.is_empty()).unwrap_or(Span::EMPTY.with(&[0.0]));
        let (equation, length) = (&self.problem.equation, self.space.mesh.diameter());
        let at_rest = [(Var::U, given.most)];
        let inflows = self.sides.iter().filter(|(condition, _)| condition.kind != Kind::Dirichlet);
        let load = inflows
            .map(|(condition, facets)| self.span(&self.along(facets), &condition.data.expr, &at_rest).size())
            .fold(self.span(&self.interior, &equation.f.expr, &at_rest).size() * length, f64::max);
        let [[xx, _], [_, yy]] = equation.tensor();
        let (a, mut decades) = (xx.abs().max(&yy.abs()), [-DECADES, DECADES]);
        for _ in 0..if load > 0.0 { 8 } else { 0 } {
            let middle = (decades[0] + decades[1]) / 2.0;
            let slope = libm::exp10(middle) / length;
            let found = self.span(&self.interior, &a, &[(Var::U, given.most + slope * length), (Var::Ux, slope)]);
            decades[usize::from(found.is_empty() || found.most * slope > load)] = middle;
        }
        let driven = if decades.iter().all(|end| end.abs() < DECADES) { libm::exp10(decades[0]) } else { 0.0 };
        [driven.max(given.most - given.least), given.size()].into_iter().find(|&rise| rise > 0.0).unwrap_or(1.0)
    }
}
