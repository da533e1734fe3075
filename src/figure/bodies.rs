//! Tells a flow from a solid by the terms of its equations, and finds a solid's stress.

use crate::formula::{Expr, Var};
use crate::mesh::Symmetry;
use crate::problem::{Balance, Problem};

/// A vector that is a displacement.
pub struct Solid {
    /// The unknowns that are its components.
    pub pair: [usize; 2],
    /// The von Mises stress, if the flux is a stress. That of Navier's form of the equations is none.
    pub stress: Option<Expr>,
    /// Whether the stress across the plane, which the equations do not hold, is taken for 0.
    pub is_thin: bool,
}

/// The equation that an unknown leads.
fn row(problem: &Problem, unknown: usize) -> &Balance {
    let led = problem.unknowns.iter().find(|it| it.structure.leader == unknown);
    &led.unwrap_or(&problem.unknowns[unknown]).balance
}

fn is_displacement(problem: &Problem, [u, v]: [usize; 2]) -> bool {
    let own = row(problem, u);
    let has_inertia = own.source.derivative(Var::partial(u, 0)).depends_on(&[Var::value(u)])
        || own.flux.convective[0].derivative(Var::value(u)).depends_on(&[Var::value(u)]);
    // The constraint of a mixed solid is div u + p/lambda = 0.
    let yields = |p: usize| {
        own.flux.diffusive[0].depends_on(&[Var::value(p)]) && row(problem, p).source.depends_on(&[Var::value(p)])
    };
    let is_elastic = match problem.velocities().contains(&[u, v]) {
        true => (0..problem.unknowns.len()).any(|p| problem.unknowns[p].structure.multiplier && yields(p)),
        false => own.flux.diffusive.iter().any(|part| part.depends_on(&[Var::partial(v, 0), Var::partial(v, 1)])),
    };
    is_elastic && !has_inertia
}

/// The first velocity.
pub fn flow(problem: &Problem) -> Option<[usize; 2]> {
    problem.velocities().into_iter().find(|&pair| !is_displacement(problem, pair))
}

/// The first displacement.
pub fn solid(problem: &Problem) -> Option<Solid> {
    let pair @ [u, v] = problem.vectors().into_iter().find(|&pair| is_displacement(problem, pair))?;
    let ([xx, xy], [yx, yy]) = (&row(problem, u).flux.diffusive, &row(problem, v).flux.diffusive);
    let (graph, is_round) = (&problem.graph, problem.domain.symmetry == Symmetry::Cylinder);
    let is_thin = !is_round && !problem.velocities().contains(&pair);
    // In an isotropic solid two normal stresses differ by 2 mu times the difference of their strains.
    let strain = if is_round { graph.var(Var::value(u)) / graph.var(Var::X) } else { graph.constant(0.0) };
    let across = xx + 2.0 * xy.derivative(Var::partial(u, 1)) * (strain - graph.var(Var::partial(u, 0)));
    let zz = if is_thin { graph.constant(0.0) } else { across };
    let square = |part: Expr| &part * &part;
    let normal = square(xx - yy) + square(yy - &zz) + square(&zz - xx);
    let stress = (xy - yx).vanishes().then(|| (0.5 * normal + 3.0 * square(xy.clone())).sqrt());
    Some(Solid { pair, stress, is_thin })
}
