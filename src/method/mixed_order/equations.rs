//! The equations of collocation: at the Gauss points, between the cells and at the ends.

use super::MixedOrder;
use crate::basis::{Rule, Shape};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, Integrand, ranges};
use crate::formula::{Expr, Formula, Var};
use crate::mesh::Facet;
use crate::method::{Form, State};
use crate::problem::Structure;
use std::ops::Range;

/// Some formulas at the same points of some cells, each added to a row of its own.
pub struct Piece {
    batches: Vec<Vec<CellBatch>>,
    /// The first row of each cell's points.
    rows: Box<dyn Fn(usize) -> usize>,
    count: usize,
    residuals: Integrand,
    /// The formula and the variable of each derivative that is not 0, and their values.
    entries: Vec<(usize, Var)>,
    slopes: Integrand,
}

/// Some rows of the Jacobian, in the columns of one cell.
pub struct Block {
    pub cell: usize,
    pub rows: Range<usize>,
    /// By rows.
    pub entries: Vec<f64>,
}

impl Piece {
    fn sweep(
        &self,
        method: &MixedOrder,
        state: &State,
        visit: &mut dyn FnMut(&[CellBatch], &mut CellValues) -> Result<()>,
    ) -> Result<()> {
        let mut cell_values = CellValues::default();
        for batches in &self.batches {
            state.sample_all(method.form, &method.spaces, batches, &mut cell_values);
            for (unknown, range) in ranges(&method.spaces).enumerate() {
                let (CellValues { mapping, samples, variables, .. }, second) =
                    (&mut cell_values, Var::second(unknown, 0, 0));
                if self.entries.iter().any(|entry| entry.1 == second) {
                    batches[unknown].sample(&method.spaces[unknown], &state.u[range], mapping, samples);
                    variables
                        .column_mut(second)
                        .copy_from_slice(&batches[unknown].second_derivatives(mapping, samples)[0]);
                }
            }
            visit(batches, &mut cell_values)?;
        }
        Ok(())
    }

    pub fn add_residuals(&self, method: &MixedOrder, state: &State, residual: &mut [f64]) -> Result<()> {
        self.sweep(method, state, &mut |batches, cell_values| {
            self.residuals.run(cell_values)?;
            for (cell, span) in batches[0].spans() {
                let values = span.flat_map(|q| (0..self.count).map(move |output| (output, q)));
                let own = residual[(self.rows)(cell)..].iter_mut();
                own.zip(values).for_each(|(entry, (output, q))| *entry += cell_values.outputs.row(output)[q]);
            }
            Ok(())
        })
    }

    pub fn add_blocks(&self, method: &MixedOrder, state: &State, blocks: &mut Vec<Block>) -> Result<()> {
        let first = |unknown: usize| method.spaces[..unknown].iter().map(|space| space.degree() + 1).sum::<usize>();
        self.sweep(method, state, &mut |batches, cell_values| {
            self.slopes.run(cell_values)?;
            for (cell, span) in batches[0].spans() {
                let mut entries = vec![0.0; span.len() * self.count * method.width];
                for (output, &(formula, var)) in self.entries.iter().enumerate() {
                    let (unknown, order) = (var.unknown().unwrap_or_default(), var.order());
                    let table = if order == 2 {
                        &batches[unknown].curvature().parts()[0]
                    } else {
                        &batches[unknown].basis.parts()[order]
                    };
                    let shift = state.shift.powi(var.counts()[2].into());
                    for (point, q) in span.clone().enumerate() {
                        let factor = shift
                            * cell_values.outputs.row(output)[q]
                            * cell_values.mapping.inverse[q][0][0].powi(order as i32);
                        let row = &mut entries[(point * self.count + formula) * method.width + first(unknown)..];
                        row.iter_mut()
                            .zip(table.chunks(span.len()))
                            .for_each(|(entry, function)| *entry += factor * function[point]);
                    }
                }
                let start = (self.rows)(cell);
                blocks.push(Block { cell, rows: start..start + span.len() * self.count, entries });
            }
            Ok(())
        })
    }
}

/// The quantity that an equation carries from cell to cell, and the factor of its jump there.
fn carried(form: &Form, unknown: usize) -> [Expr; 2] {
    let (Structure { leader, order, .. }, graph) = (form.problem.unknowns[unknown].structure, &form.problem.graph);
    let ([source, flux, _], [highest, next]) =
        (&form.rows[unknown].spatial, [order, order - 1].map(|it| Var::derived(leader, [it as u8, 0, 0])));
    if source.depends_on(&[highest]) || !flux.depends_on(&[next]) {
        return [graph.var(next), source.derivative(highest) - flux.derivative(next)];
    }
    // Where the state weighs nothing, as in an explicit step, the cells must still be joined.
    let one = graph.constant(1.0);
    let is_weighed = graph.var(Var::Weight).abs() + graph.var(Var::ArtificialDiffusion).abs();
    let weighed = if order == 2 { is_weighed.select(&form.terms(unknown, false)[1], flux) } else { flux.clone() };
    [
        weighed,
        if order == 2 {
            -1.0 / is_weighed.select(&form.weighted_in(unknown, &one), &one)
        } else {
            graph.constant(-1.0)
        },
    ]
}

impl MixedOrder<'_> {
    fn piece(
        &self,
        batches: Vec<CellBatch>,
        formulas: &[Expr],
        blamed: &[&Formula],
        rows: Box<dyn Fn(usize) -> usize>,
    ) -> Piece {
        let on_facets = batches.iter().any(|batch| batch.rule.touches_facets);
        let compile = |outputs: &[Expr]| match on_facets {
            true => Integrand::one_sided(outputs, blamed.iter().copied()),
            false => Integrand::new(outputs, blamed.iter().copied()),
        };
        let entries: Vec<_> =
            (0..formulas.len()).flat_map(|own| formulas[own].jets().into_iter().map(move |var| (own, var))).collect();
        let slopes: Vec<Expr> = entries.iter().map(|&(own, var)| formulas[own].derivative(var)).collect();
        let batches = batches.into_iter().map(|batch| batch.in_spaces(&self.spaces)).collect();
        Piece { batches, rows, count: formulas.len(), residuals: compile(formulas), entries, slopes: compile(&slopes) }
    }

    /// That of the Gauss points comes first.
    pub(super) fn pieces(&self) -> Vec<Piece> {
        let (form, problem, space, cells) = (self.form, self.form.problem, &self.spaces[0], self.cells());
        let (leading, width, inside) = (self.leading, self.width, self.count * self.spaces.len());
        let at_end = |cells: &mut dyn Iterator<Item = usize>, local: usize| {
            CellBatch::over_facets(space, cells.map(|cell| Facet { cell, local }), &[(0.0, 1.0)])
        };
        let strong = |unknown: usize| {
            let terms = form.terms(unknown, true);
            let divergence = problem.domain.coordinates().divergence_terms(&terms[1..], Expr::total_derivative);
            divergence.iter().fold(terms[0].clone(), |rest, term| rest - term)
        };
        let (all, blamed): (Vec<Expr>, Vec<&Formula>) =
            ((0..self.spaces.len()).map(strong).collect(), problem.formulas().collect());
        let gauss = CellBatch::cover(space, |_| Rule::gauss(Shape::Interval, self.count));
        let mut pieces = vec![self.piece(gauss, &all, &blamed, Box::new(move |cell| leading + cell * width))];

        // The values of the unknowns of second order come first, and then what each equation carries.
        let of_order = |least: usize| (0..all.len()).filter(move |&it| problem.unknowns[it].structure.order >= least);
        let values = of_order(2).map(|it| problem.graph.var(Var::value(problem.unknowns[it].structure.leader)));
        let joined: Vec<Expr> = values.chain(of_order(1).map(|it| carried(form, it)[0].clone())).collect();
        let joint = move |cell: usize| leading + (cell + cells - 1) % cells * width + inside;
        let first = usize::from(problem.domain.periods.is_empty());
        let negated: Vec<Expr> = joined.iter().map(|it| -it).collect();
        pieces.push(self.piece(at_end(&mut (first..cells), 0), &joined, &blamed, Box::new(joint)));
        pieces.push(self.piece(
            at_end(&mut (0..cells - first), 1),
            &negated,
            &blamed,
            Box::new(move |cell| joint(cell + 1)),
        ));

        for delta in &problem.sources {
            let gap =
                |cell: &usize| (space.mesh.vertices[*cell][0] - delta.support.coordinate(0).unwrap_or_default()).abs();
            let mut cell = (1..cells).min_by(|a, b| gap(a).total_cmp(&gap(b))).into_iter();
            let row = of_order(2).count() + of_order(1).take_while(|&it| it < delta.unknown).count();
            let jump = -&delta.strength.expr / &carried(form, delta.unknown)[1];
            pieces.push(self.piece(
                at_end(&mut cell, 0),
                &[jump],
                &[&delta.strength],
                Box::new(move |cell| joint(cell) + row),
            ));
        }
        for (end, conditions) in problem.system.iter().flat_map(|system| system.ends.iter().enumerate()) {
            let gaps: Vec<Expr> = conditions.iter().map(|it| it.expr.clone()).collect();
            let rows = Box::new(move |_| if end == 0 { 0 } else { joint(0) });
            let facet = at_end(&mut [end * (cells - 1)].into_iter(), end);
            pieces.push(self.piece(facet, &gaps, &conditions.iter().collect::<Vec<_>>(), rows));
        }
        pieces.retain(|piece| piece.count > 0);
        pieces
    }
}
