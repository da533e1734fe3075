//! A narrow source can fall between the quadrature points of a first mesh, and then no estimate would see it.

use crate::basis::Rule;
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Space, Span};
use crate::formula::{Expr, Program, Var};
use crate::mesh::Tiling;
use crate::problem::Problem;
use std::sync::Arc;

/// The points at which the source is searched, over the whole domain: a few milliseconds of work.
const SEARCHED: usize = 30_000;
/// After five halvings the elements' own points are as dense as those of the search were.
const MOST_ROUNDS: usize = 5;

/// For each cell: the integrals of f and of |f|, and the spread of its values.
fn sample(space: &Space, program: &Program, count: usize) -> Vec<[f64; 3]> {
    let (mut cell_values, mut cells) = (CellValues::default(), vec![[0.0; 3]; space.mesh.cells.len()]);
    for batch in CellBatch::cover(space, |shape| Rule::gauss(shape, count)) {
        cell_values.place(space, &batch, 0.0);
        cell_values.run(program);
        for (cell, span) in batch.spans() {
            let (f, weights) = (&cell_values.outputs.row(0)[span.clone()], &cell_values.mapping.weight[span]);
            let (range, parts) = (Span::EMPTY.with(f), f.iter().zip(weights).map(|(f, weight)| f * weight));
            cells[cell] = [parts.clone().sum(), parts.map(f64::abs).sum(), range.most - range.least];
        }
    }
    cells
}

/// Refines the cells in which a dense rule finds more of f than the elements' own, by enough to matter.
pub fn resolve(problem: &Problem, tiling: Tiling, degree: usize, target: f64) -> Result<Tiling> {
    let sources: Vec<_> = match problem.as_scalar() {
        Some(scalar) => vec![&scalar.equation.f.expr],
        None => problem.unknowns.iter().map(|unknown| &unknown.balance.source).collect(),
    };
    let mut varying = sources.into_iter().filter(|f| f.depends_on(&Var::POSITION));
    varying.try_fold(tiling, |tiling, f| resolve_one(problem, f, tiling, degree, target))
}

fn resolve_one(problem: &Problem, f: &Expr, mut tiling: Tiling, degree: usize, target: f64) -> Result<Tiling> {
    let ones: Vec<_> =
        (0..problem.unknowns.len()).flat_map(Var::jet).map(|var| (var, problem.graph.constant(1.0))).collect();
    let program = Program::new(&[f.substitute(&ones)]);
    let dense = (SEARCHED / tiling.cells()).isqrt().min(48);
    for _ in (0..MOST_ROUNDS).filter(|_| dense > 2 * degree) {
        let space = Space::broken(Arc::new(tiling.mesh(2, problem.domain.symmetry)?), 1);
        let (own, found) = (sample(&space, &program, degree + 2), sample(&space, &program, dense));
        let gross: f64 = found.iter().map(|cell| cell[1]).sum();
        let blind = |(own, found): (&[f64; 3], &[f64; 3])| {
            (found[0] - own[0]).abs() > target * gross && found[2] > 2.0 * own[2]
        };
        let flags: Vec<u8> = own.iter().zip(&found).map(|cell| u8::from(blind(cell))).collect();
        if !flags.contains(&1) {
            break;
        }
        tiling = tiling.refined(&flags).0;
    }
    Ok(tiling)
}
