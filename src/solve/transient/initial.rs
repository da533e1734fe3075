//! The initial data, interpolated or projected.

use crate::error::{Error, Result};
use crate::formula::Program;
use crate::method::State;
use crate::problem::{Time, Treatment};
use crate::solve::newton::{Newton, avoidable};
use crate::solve::plan::Plan;

pub fn values(plan: &Plan, time: &Time, newton: &mut Newton) -> Result<Vec<f64>> {
    let (form, space) = (newton.form, newton.method.space().clone());
    let mut u = form.kirchhoff.unknowns(space.interpolate(&time.initial, time.start)?);
    newton.method.impose(&mut u, time.start)?;
    if time.project == Some(true) || newton.method.projects() {
        let consistent = Plan { lumped: false, ..plan.clone() }.method(form, space.mesh.clone())?;
        let target = Program::new(std::slice::from_ref(&time.initial.expr));
        let state = State { weight: 0.0, shift: 1.0, target: Some(&target), ..State::steady(&[], time.start) };
        let stop = newton.stop();
        let message = text!(
            "The initial data cannot be projected, since d is 0 in part of the domain. Use the method fem without \
             time.project."
        );
        let projected = avoidable(Newton::new(form, &*consistent, newton.log).solve(state.into(), u, stop))?;
        return projected
            .map_err(|error| if error.field.is_some() { error } else { Error::input("equation.d", message) });
    }
    // The special element of Rudomin (1984) is the quarter-point one, with its node at the middle of the cell.
    let special = plan.treatment == Treatment::Special && space.mesh.dimension() == 1;
    for cell in (0..space.mesh.cells.len()).filter(|&cell| special && space.mesh.geometry(cell).degree > 1) {
        let middle = space.mesh.centre(cell);
        let location = space.mesh.locate(middle).expect("a cell holds its middle");
        let (shapes, nodes) = (space.element(cell).tabulate(&[location.reference]), space.nodes(cell));
        let wanted = crate::field::Exact::new(&time.initial.expr).at(&[middle], time.start)[0];
        let found: f64 = shapes[0].iter().zip(nodes).map(|(shape, &node)| shape * u[node as usize]).sum();
        u[nodes[2] as usize] += (wanted - found) / shapes[0][2];
    }
    Ok(u)
}
