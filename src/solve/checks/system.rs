//! Whether `exact` really solves a system.

use crate::error::{Warning, WarningCode};
use crate::field::CellBatch;
use crate::formula::{Expr, Formula, Var};
use crate::mesh::Facet;
use crate::problem::{Kind, outward, with_solutions};
use crate::survey::Sampler;
use crate::text::rounded;

/// Far above the rounding of the terms, and far below any slip in a formula.
const TOLERANCE: f64 = 1e-6;

struct Check<'a> {
    sampler: &'a Sampler<'a>,
    exact: Vec<Expr>,
}

impl Check<'_> {
    fn size(&self, batches: &[CellBatch], expr: &Expr) -> f64 {
        self.sampler.span(batches, &with_solutions(expr, &self.exact), &[]).size()
    }

    /// What the exact solution leaves of an expression, unless that is small beside what its unknowns could make it.
    fn gap(&self, batches: &[CellBatch], expr: &Expr) -> Option<String> {
        let (inside, length, vectors) =
            (&self.sampler.interior, self.sampler.space.mesh.diameter(), self.sampler.problem.vectors());
        let of = |var: Var| {
            let own = var.unknown().unwrap_or_default();
            let whole = vectors.iter().find(|pair| pair.contains(&own)).copied().unwrap_or([own; 2]);
            let height = whole.map(|it| self.size(inside, &expr.graph().var(Var::value(it)))).iter().sum::<f64>();
            let size = self.size(inside, &expr.graph().var(var)) + height / length.powi(var.order() as i32);
            size * self.size(batches, &expr.derivative(var))
        };
        let gap = self.size(batches, expr);
        (gap > 0.0 && gap > TOLERANCE * expr.jets().into_iter().map(of).sum::<f64>()).then(|| rounded(gap, 3))
    }

    /// Each condition, as what should be 0 on some facets.
    fn conditions(&self) -> Vec<(Vec<Facet>, Formula)> {
        let (problem, boundary, mut all) = (self.sampler.problem, &self.sampler.space.mesh.boundary, Vec::new());
        let on_end = |end: usize| boundary.iter().filter(|it| it.1 == end).map(|it| it.0).collect::<Vec<_>>();
        for (end, gaps) in problem.system.iter().flat_map(|it| it.ends.iter().enumerate()) {
            all.extend(gaps.iter().map(|gap| (on_end(end), gap.clone())));
        }
        for (own, sides) in self.sampler.boundaries.iter().enumerate().filter(|_| problem.dimension() == 2) {
            let value = |unknown: usize| problem.graph.var(Var::value(unknown));
            for (condition, facets) in sides.iter().filter(|it| !it.0.periodic) {
                let gap = match (&condition.oblique, condition.kind) {
                    (Some(it), _) => {
                        it.value.with(&it.factors[0] * value(own) + &it.factors[1] * value(it.second) - &it.value.expr)
                    }
                    _ if condition.stiff => continue,
                    (_, Kind::Dirichlet) => condition.data.with(value(own) - &condition.data.expr),
                    _ => condition
                        .data
                        .with(outward(&problem.unknowns[own].balance.flux.diffusive) - &condition.data.expr),
                };
                all.push((facets.to_vec(), gap));
            }
        }
        let is_cut = |facet: &Facet| boundary.iter().any(|it| it.0 == *facet && problem.domain.is_cut(it.1));
        all.iter_mut().filter(|_| problem.domain.is_infinite()).for_each(|(facets, _)| facets.retain(|it| !is_cut(it)));
        all
    }
}

pub fn mismatch(sampler: &Sampler) -> Option<Warning> {
    let (problem, warn) =
        (sampler.problem, |field: &str, message| Some(Warning::new(WarningCode::ExactMismatch, message).at(field)));
    let given: Vec<&Formula> = problem.unknowns.iter().map(|it| it.exact.as_ref()).collect::<Option<_>>()?;
    let check = Check { sampler, exact: given.iter().map(|it| it.expr.clone()).collect() };
    for row in &problem.unknowns {
        let [source, flux @ ..] = row.balance.spatial();
        let divergence = problem.domain.coordinates().divergence_terms(&flux, Expr::jet_derivative);
        let residual = divergence.iter().fold(source + row.balance.storage(), |rest, term| rest - term);
        if let Some(gap) = check.gap(&sampler.interior, &residual) {
            let message = text!(
                "The exact solution leaves up to {gap} of an equation, so the errors are measured against the wrong \
                 functions. Correct it, or end each equation with = auto.",
                gap
            );
            return warn("equation.exact", message);
        }
    }
    // A series that has been cut off meets the data only in the limit.
    given.iter().all(|it| !it.has_series()).then_some(())?;
    for (facets, condition) in check.conditions() {
        if let Some(gap) = check.gap(&sampler.along(&facets), &condition.expr) {
            let message = text!(
                "The exact solution misses a side's condition by up to {gap}, so the errors are measured against the wrong \
                 functions. Correct it, or end the condition with = auto. What a side leaves unsaid has no flux.",
                gap
            );
            return warn(&condition.field, message);
        }
    }
    let stored = problem.unknowns.iter().zip(&check.exact).filter(|it| it.0.structure.stored);
    stored.filter_map(|(unknown, exact)| Some((unknown.initial.as_ref()?, exact))).find_map(|(initial, exact)| {
        let gap = check.size(
            &sampler.interior,
            &(exact - &initial.expr).substitute(&[(Var::T, problem.graph.constant(problem.start()))]),
        );
        (gap > TOLERANCE * check.size(&sampler.interior, exact)).then_some(())?;
        let message = text!(
            "The exact solution differs from the initial data by up to {gap}. Correct it, or set initial = \"exact\".",
            gap = rounded(gap, 3)
        );
        warn(&initial.field, message)
    })
}
