//! The conditions that the weak form takes as integrals: fluxes through sides, and their jumps across interfaces.

use super::term::Term;
use crate::basis::gauss;
use crate::error::{Error, Result};
use crate::field::{CellBatch, Space, highest_degree};
use crate::formula::{Expr, Formula, SOLUTION, Var};
use crate::mesh::{Facet, Mesh};
use crate::method::{Form, ScalarForm, Sides, along};
use crate::problem::Kind;
use std::sync::Arc;

/// `sides` holds the conditions of each unknown.
pub fn terms(form: &Form, spaces: &[Arc<Space>], sides: &[Sides]) -> Vec<Term> {
    let (mut terms, line) = (Vec::new(), gauss(highest_degree(spaces) + 2));
    let mut add = |unknown: usize, facets: &[Facet], kind: Kind, given: &Expr, data: &Formula| {
        if let Some(inflow) = form.inflow_of(unknown, kind, given).filter(|inflow| !inflow.is_zero()) {
            let batches = CellBatch::over_facets(&spaces[0], facets.to_vec(), &line);
            terms.push(Term::on_facets(form, spaces, batches, unknown, &inflow, data));
        }
    };
    for (unknown, sides) in sides.iter().enumerate() {
        sides.iter().for_each(|(it, facets)| add(unknown, facets, it.kind, &it.data.expr, &it.data));
    }
    for interface in &form.problem.interfaces {
        let Some(jump) = &interface.flux else { continue };
        // What the two sides have in common cancels, so the lower one counts as 0 and the upper one as the jump.
        // There the outward normal points backwards, which turns a flux round but not a slope.
        let [below, above] = along(interface, &spaces[0].mesh);
        let data = if jump.kind == Kind::Slope { jump.data.expr.clone() } else { -&jump.data.expr };
        if interface.resistance.is_some() {
            // The source lies in the middle of the contact, so each side takes half.
            let half = interface.above(&data, form.problem.domain.resolution(interface.axis)) / 2.0;
            add(0, &[below, above].concat(), jump.kind, &half, &jump.data);
            continue;
        }
        add(0, &below, jump.kind, &form.problem.graph.constant(0.0), &jump.data);
        add(0, &above, jump.kind, &data, &jump.data);
    }
    terms
}

/// Where a slope is prescribed across a jump of a, the equation beyond is scaled so that a seems continuous.
pub fn cell_factors(form: ScalarForm, mesh: &Mesh) -> Result<Vec<f64>> {
    let (mut factors, problem) = (Vec::new(), form.problem);
    for interface in &problem.interfaces {
        let Some(jump) = interface.flux.as_ref().filter(|jump| jump.kind == Kind::Slope) else { continue };
        let (epsilon, a) = (problem.domain.resolution(0), (&form.diffusion[0][0] / form.du_dw(0)).one_sided());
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
