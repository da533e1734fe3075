//! Error indicators by a dual-weighted residual: which cells cause the L2 error.
//!
//! The error is felt far from its cause, so its own size in a cell is a poor guide. With e the error and z the
//! response to the load e, the square of its norm is the energy product of e with what interpolation misses of z
//! (Becker and Rannacher 2001), and that product is a sum over cells. The dual operator is taken to be the problem's
//! own, and a term in h grad e covers what that misses under convection, and the error of the boundary data.
//!
//! Where quadrature errs, as at a pole of the data, e is not orthogonal to the interpolant of z. That part of the product
//! is the residual of the coarser solution at the vertices, times z there.

use super::surplus;
use crate::basis::{Point, Rule};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Field, Measure, Samples, Subspace, ranges};
use crate::formula::{Program, Var};
use crate::linalg::axpy;
use crate::mesh::Mesh;
use crate::method::State;
use crate::solve::newton::{Newton, avoidable};
use crate::solve::{log::Log, pass, plan::Plan, run::Run, task::Task};
use std::sync::Arc;

/// A solution by a richer plan on the cells of a run, and the error indicators that it gives.
pub fn compared(task: &Task, run: &Run, richer: &Plan, mesh: Arc<Mesh>, log: &mut Log) -> Result<(Run, Vec<f64>)> {
    let mut found = Vec::new();
    let better = pass::solve_and(task, richer, mesh, Some(&run.fields), log, &mut |newton, u| {
        indicators(newton, u, &run.fields).map(|own| found = own)
    })?;
    if let Some((own, richer)) = run.spectrum.as_ref().zip(better.spectrum.as_ref()) {
        let counts = |unknown: usize| !task.form.problem.unknowns[unknown].structure.multiplier;
        found = summing_to(richer.distance(own), surplus::indicators(own, richer, &counts));
    }
    Ok((better, found))
}

/// The error indicator of each cell. They sum to the relative L2 distance, in the worst unknown, between the solution
/// `u` that `newton` has just found and another on the same cells.
fn indicators(newton: &Newton, u: &[f64], other: &[Field]) -> Result<Vec<f64>> {
    let own = newton.fields(u.to_vec());
    let carried: Vec<_> = other.iter().zip(&own).map(|(other, own)| other.on_same_cells(&own.space)).collect();
    let gauge = &newton.form.gauge;
    let distances = gauge.distances(carried.iter().map(Field::values).collect(), &own);
    let worst = gauge.worst(&distances);
    let coarse: Vec<f64> = carried.iter().flat_map(|field| &field.coefficients).copied().collect();
    let residual = avoidable(newton.method.residual(&State::steady(&coarse, 0.0)))?.ok();
    let mut indicators = vec![0.0; own[0].mesh().cells.len()];
    for (unknown, range) in ranges(newton.spaces()).enumerate().filter(|&(unknown, _)| distances[unknown] != 0.0) {
        // This works in the computed variable, scaled so that nothing underflows.
        let (space, mut error) = (&own[unknown].space, carried[unknown].coefficients.clone());
        axpy(&mut error, -1.0, &own[unknown].coefficients);
        error
            .iter_mut()
            .zip(gauge.weights(unknown, &own[unknown]).unwrap_or_default())
            .for_each(|(it, weight)| *it *= weight);
        let scale = Measure::new(space).rms(&error);
        if scale == 0.0 {
            continue;
        }
        error.iter_mut().for_each(|value| *value /= scale);
        let mut load = newton.zeros();
        load[range].copy_from_slice(&error);
        let load = newton.form.iterate(newton.spaces(), load);
        let dual = newton.fields(newton.respond(u, 0.0, &[(1.0, &load)])?).swap_remove(unknown);
        let coarse = &other[unknown].space;
        let mut kept = dual.on_same_cells(coarse);
        Subspace::of(coarse).iter().for_each(|own| kept.coefficients = own.expand(&own.restrict(&kept.coefficients)));
        let mut missed = kept.on_same_cells(space).coefficients;
        axpy(&mut missed, -1.0, &dual.coefficients);
        let mut parts = products(newton, u, unknown, &error, &missed);
        if let Some(residual) = &residual {
            axpy(&mut parts, 1.0 / scale, &inconsistencies(&newton.method.at_vertices(unknown, residual), &dual));
        }
        axpy(&mut indicators, 1.0, &summing_to(distances[unknown].min(worst), parts));
    }
    Ok(summing_to(worst, indicators))
}

/// The product of each vertex's residual with the dual, shared equally among its cells.
fn inconsistencies(residuals: &[f64], Field { space, coefficients, .. }: &Field) -> Vec<f64> {
    let (cells, mut counts) = (&space.mesh.cells, vec![0.0; space.mesh.vertices.len()]);
    cells.iter().flat_map(|cell| cell.vertices()).for_each(|&vertex| counts[vertex as usize] += 1.0);
    let part = |(&vertex, &node): (&u32, &u32)| {
        Some((residuals.get(vertex as usize)? * coefficients[node as usize]).abs() / counts[vertex as usize])
    };
    (0..cells.len()).map(|cell| cells[cell].vertices().iter().zip(space.nodes(cell)).filter_map(part).sum()).collect()
}

fn summing_to(sum: f64, mut parts: Vec<f64>) -> Vec<f64> {
    let factor = sum / parts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    parts.iter_mut().for_each(|part| *part *= factor);
    parts
}

/// Each cell's part of the energy product of one unknown's error with what interpolation misses of its dual.
fn products(newton: &Newton, u: &[f64], unknown: usize, error: &[f64], missed: &[f64]) -> Vec<f64> {
    let (form, spaces, space) = (newton.form, newton.spaces(), &newton.spaces()[unknown]);
    let [source, flux @ ..] = &form.rows[form.problem.unknowns[unknown].structure.leader].spatial;
    let [along, across] = [0, 1].map(|axis| flux[axis].derivative(Var::partial(unknown, axis)).abs());
    let program = Program::new(&[along, across, source.derivative(Var::value(unknown)).abs()]);
    let (mut cell_values, [mut e, mut z]) = (CellValues::default(), [Samples::default(), Samples::default()]);
    let mut parts = vec![0.0; space.mesh.cells.len()];
    for batch in CellBatch::cover(&spaces[0], |shape| Rule::gauss(shape, space.degree())) {
        let batches = batch.in_spaces(spaces);
        State::steady(u, 0.0).sample_all(form, spaces, &batches, &mut cell_values);
        let batch = &batches[unknown];
        cell_values.run(&program);
        batch.sample(space, error, &cell_values.mapping, &mut e);
        batch.sample(space, missed, &cell_values.mapping, &mut z);
        for (cell, span) in batch.spans() {
            // On a stretched cell, a slope counts only for as far as the cell reaches along it.
            let corners: Vec<Point> = space.mesh.corners(cell).collect();
            let degree = space.own_element(cell).degree;
            let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
            let part = |q: usize| {
                let [along, across, c] = [0, 1, 2].map(|output| cell_values.outputs.row(output)[q]);
                let [de, dz] = [&e, &z].map(|samples| samples.gradient.each_ref().map(|part| part[q]));
                let energy = |[x, y]: Point| (along * x * x + across * y * y).sqrt();
                let rise = |(from, to): (&Point, &Point)| (to[0] - from[0]) * de[0] + (to[1] - from[1]) * de[1];
                let rises = edges().map(|edge| rise(edge).powi(2)).sum::<f64>() / (4 * degree.pow(4)) as f64;
                cell_values.mapping.weight[q] * (energy(de) * energy(dz) + c * (e.u[q] * z.u[q]).abs() + rises)
            };
            parts[cell] = span.map(part).filter(|part| part.is_finite()).sum();
        }
    }
    parts
}
