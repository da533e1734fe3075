//! The load of a source that jumps inside cells, integrated up to each jump and not across it.
//!
//! Otherwise the load errs by the order of the cell size, and a jump that moves switches one quadrature point after
//! another, which no step can follow.

use crate::field::{CellBatch, CellValues, Enclosure};
use crate::formula::{Expr, Program, Var};
use crate::linalg::{axpy, dot};
use crate::method::dofs::DofMap;
use std::{cell::RefCell, slice::from_ref};

pub struct CutLoad {
    source: Program,
    moves: bool,
    /// The last time, and what the usual rule then misses of the load of each dof.
    last: RefCell<(f64, Vec<f64>)>,
}

impl CutLoad {
    pub fn new(source: &Expr) -> Self {
        let last = RefCell::new((f64::NAN, Vec::new()));
        Self { source: Program::new(from_ref(source)), moves: source.depends_on(&[Var::T]), last }
    }

    fn missed(&self, dofs: &DofMap, time: f64) -> Vec<f64> {
        let (space, mut missed) = (&dofs.continuous[0], vec![0.0; dofs.size()]);
        let (mut cell_values, mut cut) = (CellValues::default(), Vec::new());
        let mut add = |batches: Vec<CellBatch>, sign: f64| {
            for batch in batches {
                cell_values.place(space, &batch, time);
                cell_values.run(&self.source);
                let mut loads = Vec::new();
                for (_, span) in batch.spans() {
                    let part = |q: usize| cell_values.outputs.row(0)[q] * cell_values.mapping.weight[q];
                    // A point may fall on a singular line.
                    let parts: Vec<f64> = span.map(part).map(|it| if it.is_finite() { it } else { 0.0 }).collect();
                    let functions = batch.own().basis.parts()[0].chunks(parts.len());
                    loads.extend(functions.map(|function| sign * dot(function, &parts)));
                }
                dofs.scatter(0, &batch, &loads, &mut missed);
            }
        };
        for cell in 0..space.mesh.cells.len() {
            let enclosure = Enclosure::new(&space.mesh, cell, None);
            if let Some(rule) = enclosure.rule_between_breaks(&self.source, time, space.own_element(cell).degree + 2) {
                add(CellBatch::over_cells(space, [cell], |_| rule.clone()), 1.0);
                cut.push(cell);
            }
        }
        add(CellBatch::for_elements(space, cut, space.degree()), -1.0);
        missed
    }

    /// Corrects a residual in which the source has this weight.
    pub fn correct(&self, dofs: &DofMap, time: f64, weight: f64, residual: &mut [f64]) {
        let (time, last) = (if self.moves { time } else { 0.0 }, &mut *self.last.borrow_mut());
        if last.0 != time {
            *last = (time, self.missed(dofs, time));
        }
        axpy(residual, -weight, &last.1);
    }
}
