//! The sides whose default, zero flux, is unlikely to be what was meant, since it depends on how an equation is written.

use super::conditions::Said;
use super::equations::Equations;
use crate::error::{Warning, WarningCode};
use crate::formula::Var;
use crate::problem::Domain;
use crate::problem::checked::context::Context;

/// Whether the equations of a solid are those of Lamé and Navier, whose flux is no stress.
fn is_no_stress(equations: &Equations, [u, v]: [usize; 2]) -> bool {
    let flux = |row: usize, axis: usize| &equations.rows[row].balance.flux.diffusive[axis];
    let is_coupled = flux(u, 0).depends_on(&[Var::partial(v, 1)]) || flux(u, 1).depends_on(&[Var::partial(v, 0)]);
    is_coupled && !flux(u, 0).is_nonlinear() && !(flux(u, 1) - flux(v, 0)).vanishes()
}

/// Whether all of an equation could stand in its divergence, though the slope of another unknown does not.
fn leaves_slope_out(equations: &Equations, own: usize) -> bool {
    let source = &equations.rows[own].balance.source;
    let is_slope =
        |var: &Var| var.order() == 1 && var.unknown() != Some(own) && source.derivative(*var).uniform_value().is_some();
    source.depends_on_unknowns() && source.jets().iter().all(is_slope)
}

pub fn doubt(equations: &Equations, said: &[Said], domain: &Domain, context: &Context) {
    let (variables, vectors) = (context.scope.variables(), equations.vectors(context));
    let is_finite = |it: &&Said| it.side.is_none_or(|side| !domain.is_cut(side));
    let is_left =
        |own: &[usize]| said.iter().filter(is_finite).any(|side| own.iter().all(|it| side.defaults.contains(it)));
    let is_doubtful = |&own: &usize| match vectors.iter().find(|pair| pair.contains(&own)) {
        Some(&pair) if is_no_stress(equations, pair) => is_left(&pair),
        _ => leaves_slope_out(equations, own) && is_left(&[own]),
    };
    if let Some(own) = (0..equations.reduction.named).find(is_doubtful) {
        let message = text!(
            "A side says nothing of {u}, so the flux inside its divergence was set to 0 there. As this equation is \
             written, that may not be the whole force, so the side may not be free. State the side's condition, or \
             write the equation as the divergence of a stress.",
            u = variables.whole(own)
        );
        context.warn(Warning::new(WarningCode::Ambiguous, message).at("boundary"));
    }
}
