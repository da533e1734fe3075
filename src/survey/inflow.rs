//! Whether the values are given where the unknowns flow in, for the methods that impose them.

use super::Sampler;
use crate::error::{Result, Warning};
use crate::field::CellBatch;
use crate::formula::Expr;
use crate::mesh::Facet;
use crate::problem::{Kind, missing_inflow, passed_over};

pub fn check(sampler: &Sampler, warnings: &mut Vec<Warning>) -> Result<()> {
    let (problem, mesh) = (sampler.problem, &sampler.space.mesh);
    // Differences would otherwise take what flows in to be what is there, as they do where a side has no slope.
    let is_nodal = problem.asks_for_differences() && problem.time.is_some();
    let crossing = |own: usize| if is_nodal { problem.crossing_at_start(own) } else { problem.crossing(own) };
    for (own, crossing) in (0..problem.unknowns.len()).filter_map(|own| Some((own, crossing(own)?))) {
        let held = sampler.boundaries[own].constrained();
        let is_open = |&side: &usize| !problem.domain.is_periodic(side) && !problem.domain.is_cut(side);
        for side in (0..problem.domain.named.len()).filter(is_open) {
            let facets: Vec<Facet> = mesh.boundary.iter().filter(|it| it.1 == side).map(|it| it.0).collect();
            let free = CellBatch::over_facets(
                &sampler.space,
                facets.iter().copied().filter(|it| !held.contains(it)),
                &[(0.5, 1.0)],
            );
            let holds = |test: &Expr| {
                sampler
                    .span(
                        &free,
                        &crossing.diffuses.max(&test.graph().constant(0.0)).not().select(test, &(0.0 * test)),
                        &[],
                    )
                    .most
                    > 0.0
            };
            if holds(&crossing.enters) && !(is_nodal && problem.is_level(side)) {
                return Err(missing_inflow(problem, side, Some(own)));
            }
            let first = problem.unknowns[own].conditions.iter().find(|it| it.concerns(&problem.domain, side));
            let idle =
                first.filter(|it| it.kind == Kind::Dirichlet && facets.iter().all(|facet| !held.contains(facet)));
            idle.filter(|_| holds(&crossing.leaves))
                .inspect(|it| passed_over(problem, side, &it.data).add_to(warnings));
        }
    }
    Ok(())
}
