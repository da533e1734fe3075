//! The initial data, interpolated or projected.

use super::amounts::{Amounts, Groups};
use crate::basis::Rule;
use crate::error::{Error, Result};
use crate::field::{CellBatch, CellValues, Enclosure, Exact, Space, ranges};
use crate::formula::{Formula, Program};
use crate::method::State;
use crate::problem::{Scheme, Time, Treatment};
use crate::solve::newton::{Newton, Stop, avoidable};
use crate::solve::stepper::{BACKWARD_EULER, Step, advance};
use crate::solve::{plan::Plan, task::Task};
use std::slice::from_ref;

/// The share of the span that a step takes which only makes the initial data consistent.
const BRIEF: f64 = 1e-9;

/// Gives each cell the amount that the formula stores in it, which an interpolant of rough data does not.
fn keep_integrals(newton: &Newton, unknown: usize, values: &mut [f64], plan: &Plan) {
    let (form, space, start) = (newton.form, &newton.spaces()[unknown], newton.form.problem.start());
    let is_rough = |initial: &&Formula| plan.remeshing.is_some() || !initial.expr.switches().is_empty();
    let Some(initial) = form.problem.unknowns[unknown].initial.as_ref().filter(is_rough) else { return };
    let (program, amounts) = (Program::new(from_ref(&initial.expr)), Amounts::new(form, unknown, start));
    let of_cell: Vec<usize> = (0..space.mesh.cells.len()).collect();
    let level = |&cell: &usize| form.rows[unknown].output.apply(values[space.nodes(cell)[0] as usize]);
    let groups = Groups { of_cell: &of_cell, levels: &of_cell.iter().map(level).collect::<Vec<_>>() };

    let (corners, mut batches, mut whole) = (Space::broken(space.mesh.clone(), 1), Vec::new(), Vec::new());
    for &cell in &of_cell {
        match Enclosure::new(&space.mesh, cell, None).rule_between_breaks(&program, start, plan.degree + 2) {
            Some(rule) => batches.extend(CellBatch::over_cells(&corners, [cell], |_| rule.clone())),
            None => whole.push(cell),
        }
    }
    batches.extend(CellBatch::over_cells(&corners, whole, |shape| Rule::gauss(shape, plan.degree + 5)));
    let (mut cell_values, mut wanted) = (CellValues::default(), vec![[0.0; 3]; of_cell.len()]);
    for batch in &batches {
        cell_values.place(&corners, batch, start);
        let given = cell_values.run(&program).row(0).to_vec();
        amounts.add(batch, &mut cell_values, &given, &groups, &mut wanted);
    }
    amounts.restore(space, &Amounts::batches(space, plan.degree), values, &groups, &wanted);
}

/// Gives the unknowns that have no rate the values that the others imply, by two brief steps. The first takes from a
/// velocity what breaks its constraint.
fn consistent(newton: &mut Newton, time: &Time, mut u: Vec<f64>) -> Result<Vec<f64>> {
    let (problem, size) = (newton.form.problem, BRIEF * (time.end - time.start));
    let is_found = |unknown: usize| {
        !problem.unknowns[unknown].structure.stored || problem.velocities().as_flattened().contains(&unknown)
    };
    let (step, stop) = (Step { from: time.start, to: time.start, size }, Stop { tolerance: 1e-6, ..newton.stop() });
    for _ in (0..2).filter(|_| (0..problem.unknowns.len()).any(is_found)) {
        let Ok(taken) = avoidable(advance(newton, BACKWARD_EULER, &u, step, stop))? else { break };
        ranges(newton.spaces())
            .enumerate()
            .filter(|it| is_found(it.0))
            .for_each(|(_, own)| u[own.clone()].copy_from_slice(&taken.end[own]));
    }
    Ok(u)
}

pub fn values(task: &Task, plan: &Plan, time: &Time, newton: &mut Newton) -> Result<Vec<f64>> {
    let (form, space) = (newton.form, newton.method.space().clone());
    let mut u = form.interpolate(newton.spaces(), |unknown| &unknown.initial)?;
    let initial: Vec<_> = form.problem.unknowns.iter().flat_map(|it| &it.initial).map(|it| it.expr.clone()).collect();
    if form.problem.follows_initial_data() && !newton.method.projects() && !form.is_nodal {
        // Data that differ at periodic sides are joined first, which would otherwise change the amounts.
        if !form.problem.domain.periods.is_empty() {
            newton.method.impose(&mut u, time.start)?;
        }
        for (unknown, range) in ranges(newton.spaces()).enumerate() {
            keep_integrals(newton, unknown, &mut u[range], plan);
        }
    }
    newton.method.impose(&mut u, time.start)?;
    if time.project == Some(true) && !form.is_nodal || newton.method.projects() {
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
    if let Some(method) = newton.method.as_explicit() {
        // An unknown with no rate has yet to be found, and the speeds may need it.
        method
            .limit(&mut method.evolved(&u, time.start)?, &mut u, time.start)
            .or_else(|error| if time.scheme == Scheme::Ssprk4 { Err(error) } else { Ok(false) })?;
        if time.scheme == Scheme::Ssprk4 {
            return Ok(u);
        }
    }
    if form.problem.system.is_some() {
        return consistent(newton, time, u);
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
