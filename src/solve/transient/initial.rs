//! The initial data, interpolated or projected.

use crate::error::{Error, Result};
use crate::field::Exact;
use crate::formula::Program;
use crate::method::State;
use crate::problem::{Time, Treatment};
use crate::solve::newton::{Newton, avoidable};
use crate::solve::{plan::Plan, task::Task};

pub fn values(task: &Task, plan: &Plan, time: &Time, newton: &mut Newton) -> Result<Vec<f64>> {
    let (form, space) = (newton.form, newton.method.space().clone());
    let mut u = form.interpolate(newton.spaces(), |unknown| &unknown.initial)?;
    let initial: Vec<_> = form.problem.unknowns.iter().flat_map(|it| &it.initial).map(|it| it.expr.clone()).collect();
    newton.method.impose(&mut u, time.start)?;
    if time.project == Some(true) || newton.method.projects() {
        let consistent = task.methods.build(&Plan { lumped: false, ..plan.clone() }, space.mesh.clone())?;
        let target = Program::new(&initial);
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
        let wanted = Exact::new(&initial[0]).at(&[middle], time.start)[0];
        let found: f64 = shapes[0].iter().zip(nodes).map(|(shape, &node)| shape * u[node as usize]).sum();
        u[nodes[2] as usize] += (wanted - found) / shapes[0][2];
    }
    Ok(u)
}
