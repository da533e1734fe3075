//! The Courant number and the diffusion number, at their largest over the cells and the axes.

use crate::basis::{Rule, between, distance};
use crate::field::{CellBatch, CellValues, Field};
use crate::formula::{Expr, Program, Var};
use crate::linalg::{complex::modulus, small_eigenvalues};
use crate::mesh::Mesh;
use crate::method::Form;

/// The speeds of a coupled system are eigenvalues, which are found at about so many points.
const MOST_POINTS: usize = 1024;

/// A cell's width along an axis or, on a mesh that is no grid, its shortest edge.
fn width(mesh: &Mesh, cell: usize, axis: usize) -> f64 {
    let edges = mesh.corners(cell).zip(mesh.corners(cell).cycle().skip(1));
    match mesh.grid {
        Some(_) => edges.map(|(from, to)| (to[axis] - from[axis]).abs()).fold(0.0, f64::max),
        None => edges.map(|(from, to)| distance(from, to)).fold(f64::INFINITY, f64::min),
    }
}

/// The largest diffusivity along an axis, then the matrix whose eigenvalues are the speeds.
fn formulas(form: &Form, axis: usize) -> Vec<Expr> {
    let (problem, zero) = (form.problem, form.problem.graph.constant(0.0));
    if let Some(transport) = problem.transport().filter(|it| it.is_coupled) {
        let normal = [0, 1].map(|own| (Var::NORMAL[own], problem.graph.constant(f64::from(own == axis))));
        return [zero].into_iter().chain(transport.speeds.concat().iter().map(|it| it.substitute(&normal))).collect();
    }
    let mut most = vec![zero.clone(), zero];
    for (own, unknown) in problem.unknowns.iter().enumerate().filter(|it| !it.1.balance.leading(it.0).is_zero()) {
        let (balance, stored) = (&unknown.balance, unknown.balance.leading(own));
        let diffusivity = (balance.flux.diffusive[axis].derivative(Var::partial(own, axis)) / stored).abs();
        let moved = balance.scaled.iter().map(|it| it.remainder(problem.domain.symmetry.power()));
        let drift =
            moved.fold(balance.drift(own)[axis].clone(), |sum, it| sum + it.derivative(Var::partial(own, axis)));
        match balance.inertia[own].is_zero() {
            true => most = vec![most[0].max(&diffusivity), most[1].max(&(drift / stored).abs())],
            false => most[1] = most[1].max(&diffusivity.sqrt()),
        }
    }
    most
}

/// The speed times the step over h, and the diffusivity times the step over h².
pub fn of(form: &Form, fields: &[Field], time: f64, step: f64) -> [f64; 2] {
    let spaces: Vec<_> = fields.iter().map(|field| field.space.clone()).collect();
    let (mesh, mut values, mut most) = (&spaces[0].mesh, CellValues::default(), [0.0f64; 2]);
    // Just inside its corners a cell has its own coefficients.
    let rule =
        |shape: crate::basis::Shape| Rule::at(shape.corners().iter().map(|&it| between(it, shape.centre(), 1e-12)));
    for axis in (0..mesh.dimension()).filter(|_| !form.problem.variables().are_ordinary()) {
        let formulas = formulas(form, axis);
        let (program, count) = (Program::new(&formulas), formulas.len());
        let stride = if count > 2 { mesh.cells.len().div_ceil(MOST_POINTS) } else { 1 };
        for batch in CellBatch::over_cells(&spaces[0], (0..mesh.cells.len()).step_by(stride), rule) {
            let batches = batch.in_spaces(&spaces);
            values.place(&spaces[0], &batches[0], time);
            values.sample_all(fields, &batches);
            let outputs = values.run(&program);
            for (q, h) in
                batches[0].spans().flat_map(|(cell, span)| span.zip(std::iter::repeat(width(mesh, cell, axis))))
            {
                let speed = match (1..count).map(|row| outputs.row(row)[q]).collect::<Vec<_>>()[..] {
                    [only] => only,
                    ref all => small_eigenvalues::of_matrix(all).into_iter().flatten().map(modulus).fold(0.0, f64::max),
                };
                let own = [speed * step / h, outputs.row(0)[q] * step / (h * h)];
                most = [0, 1].map(|k| if own[k].is_finite() { most[k].max(own[k]) } else { most[k] });
            }
        }
    }
    most.map(|number| crate::text::rounded(number, 10).parse().unwrap_or(number))
}
