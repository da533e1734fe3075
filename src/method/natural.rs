//! The conditions that the weak form takes as integrals: fluxes through sides, and their jumps across interfaces.

use super::term::Term;
use crate::basis::gauss;
use crate::error::{Error, Result};
use crate::field::{CellBatch, Space};
use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::mesh::{Facet, Mesh};
use crate::method::{Form, Sides, along};
use crate::problem::Kind;

pub fn terms(form: &Form, space: &Space, sides: &Sides) -> Vec<Term> {
    let (mut terms, line) = (Vec::new(), gauss(space.degree() + 2));
    let mut add = |facets: &[Facet], inflow: Option<Expr>, data: &Formula| {
        let term = |inflow| Term::on_facets(form, CellBatch::over_facets(space, facets.to_vec(), &line), &inflow, data);
        terms.extend(inflow.filter(|inflow| !inflow.is_zero()).map(term));
    };
    for (condition, facets) in sides.iter() {
        add(facets, form.inflow(condition.kind, &condition.data.expr), &condition.data);
    }
    for interface in &form.problem.interfaces {
        let Some(jump) = &interface.flux else { continue };
        // What the two sides have in common cancels, so the lower one counts as 0 and the upper one as the jump.
        // There the outward normal points backwards, which turns a flux round but not a slope.
        let [below, above] = along(interface, &space.mesh);
        let data = if jump.kind == Kind::Slope { jump.data.expr.clone() } else { -&jump.data.expr };
        add(&below, form.inflow(jump.kind, &form.problem.graph.constant(0.0)), &jump.data);
        add(&above, form.inflow(jump.kind, &data), &jump.data);
    }
    terms
}

/// Where a slope is prescribed across a jump of a, the equation beyond is scaled so that a seems continuous.
pub fn cell_factors(form: &Form, mesh: &Mesh) -> Result<Vec<f64>> {
    let (mut factors, problem) = (Vec::new(), form.problem);
    for interface in &problem.interfaces {
        let Some(jump) = interface.flux.as_ref().filter(|jump| jump.kind == Kind::Slope) else { continue };
        let (epsilon, a) = (problem.domain.resolution(0), (&form.diffusion[0][0] / form.stretch()).one_sided());
        let [below, above] = [-epsilon, epsilon].map(|offset| {
            let constant = |value: f64| problem.graph.constant(value);
            a.substitute(&[(Var::X, constant(interface.at)), (Var::InsideX, constant(interface.at + offset))])
        });
        let follows_jump = a.depends_on(&[Var::Ux]) || (a.depends_on(&SOLUTION) && interface.value.is_some());
        let ratio = if below == above { Some(1.0) } else { (below / above).as_constant() };
        let Some(ratio) = ratio.filter(|ratio| ratio.is_normal() && !follows_jump) else {
            let message = text!(
                "Finite elements take slope_jump only where a changes by a fixed factor. Use flux_jump, or the method collocation."
            );
            return Err(Error::unsupported(&jump.data.field, message));
        };
        factors.resize(mesh.cells.len(), 1.0);
        (0..factors.len()).filter(|&cell| mesh.centre(cell)[0] > interface.at).for_each(|cell| factors[cell] *= ratio);
    }
    Ok(factors)
}
