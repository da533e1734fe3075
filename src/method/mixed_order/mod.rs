//! Collocation for systems of mixed order on a line (Ascher, Christiansen and Russell 1979).
//!
//! An unknown of order m is a polynomial of degree k + m - 1 in each cell. Every equation holds at the k Gauss points,
//! and m quantities pass from cell to cell: the value and, at second order, the flux. The conditions may stand at either
//! end. The order is k + m in L2, and 2k at the vertices.

mod equations;
mod inspection;
mod overlapping;
mod units;

use super::inspection::Inspection;
use super::{FactoredJacobian, Form, Method, State, Summary};
use crate::basis::{Point, Rule, Shape};
use crate::error::{Result, Warning, WarningCode};
use crate::field::{Sizes, Space, node_count, ranges};
use crate::linalg::{Blocks, Factors, Matrix, Pattern, SparsityPattern};
use crate::mesh::{Location, Mesh};
use equations::{Block, Piece};
use overlapping::Overlapping;
use std::sync::Arc;

/// A residual has the conditions of the left end, then for each cell its Gauss points and what passes on to the next,
/// and last the conditions of the right end.
pub struct MixedOrder<'a> {
    form: &'a Form<'a>,
    spaces: Vec<Arc<Space>>,
    pieces: Vec<Piece>,
    /// The Gauss points of a cell.
    count: usize,
    /// The nodal values of all the unknowns in one cell, which is also the number of its equations.
    width: usize,
    /// The number of conditions at the left end.
    leading: usize,
    overlaps: bool,
}

/// The order of each unknown.
fn orders(form: &Form) -> Vec<usize> {
    let unknowns = &form.problem.unknowns;
    unknowns.iter().map(|unknown| unknowns[unknown.structure.leader].structure.order).collect()
}

impl<'a> MixedOrder<'a> {
    /// `degree` is that of the unknowns of the highest order. Only a system of second order `overlaps`.
    pub fn new(form: &'a Form<'a>, mesh: Arc<Mesh>, degree: usize, overlaps: bool) -> Self {
        let orders = orders(form);
        let count = degree + 1 - orders.iter().copied().fold(1, usize::max);
        let spaces: Vec<_> =
            orders.iter().map(|order| Arc::new(Space::broken(mesh.clone(), count + order - 1))).collect();
        let leading = form.problem.system.as_ref().map_or(0, |system| system.ends[0].len());
        let mut method = Self {
            form,
            width: node_count(&spaces) / mesh.cells.len(),
            spaces,
            pieces: Vec::new(),
            count,
            leading,
            overlaps,
        };
        method.pieces = method.pieces();
        method
    }

    fn cells(&self) -> usize {
        self.spaces[0].mesh.cells.len()
    }

    /// The first row of a cell's equations.
    fn first_row(&self, cell: usize) -> usize {
        self.leading + cell * self.width
    }

    /// The place in an iterate of each nodal value of a cell.
    fn nodes(&self, cell: usize) -> impl Iterator<Item = usize> {
        let own = self.spaces.iter().zip(ranges(&self.spaces));
        own.flat_map(move |(space, range)| space.nodes(cell).iter().map(move |&node| range.start + node as usize))
    }

    /// The place in the matrix of a row, or of a column that is counted cell by cell. The cells of a ring are taken in
    /// turn from its two halves, which keeps the band narrow.
    fn folded(&self, index: usize) -> u32 {
        let (cell, last) = (index / self.width, self.cells() - 1);
        let place = if 2 * cell <= last { 2 * cell } else { 2 * (last - cell) + 1 };
        (if self.form.problem.domain.periods.is_empty() { index } else { place * self.width + index % self.width })
            as u32
    }

    fn columns(&self, cell: usize) -> Vec<u32> {
        (cell * self.width..(cell + 1) * self.width).map(|column| self.folded(column)).collect()
    }

    /// Its blocks, and the unit of each unknown in their columns.
    fn jacobian(&self, state: &State) -> Result<(Vec<Block>, Sizes)> {
        let mut blocks = Vec::new();
        self.pieces[0].add_blocks(self, state, &mut blocks)?;
        let units = self.units(&blocks);
        self.pieces[1..].iter().try_for_each(|piece| piece.add_blocks(self, state, &mut blocks))?;
        self.scale_columns(&mut blocks, units);
        Ok((blocks, units))
    }

    fn whole(&self, blocks: &[Block], units: Sizes, warnings: Vec<Warning>) -> Result<Whole<'_>> {
        let places =
            |block: &Block| (block.rows.clone().map(|row| self.folded(row)).collect(), self.columns(block.cell));
        let places: Vec<(Vec<u32>, Vec<u32>)> = blocks.iter().map(places).collect();
        let pattern = Pattern::from_blocks(self.cells() * self.width, places.iter().map(|it| (&it.0[..], &it.1[..])));
        let mut matrix = Matrix::zeros(pattern);
        blocks.iter().zip(&places).for_each(|(block, (rows, columns))| matrix.add_block(rows, columns, &block.entries));
        Ok(Whole { method: self, units, factors: Factors::new(matrix, self.form.problem.method.solver)?, warnings })
    }
}

impl Method for MixedOrder<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        &self.spaces
    }

    fn points(&self) -> Vec<Point> {
        Rule::gauss(Shape::Interval, self.count).points
    }

    fn impose(&self, _: &mut [f64], _: f64) -> Result<()> {
        Ok(())
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let mut residual = vec![0.0; node_count(&self.spaces)];
        let mut pieces = self.pieces.iter().take(if state.constrained { usize::MAX } else { 1 });
        pieces.try_for_each(|piece| piece.add_residuals(self, state, &mut residual)).map(|()| residual)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        let (blocks, units) = self.jacobian(state)?;
        if let Some(overlapping) = self.overlaps.then(|| Overlapping::new(self, &blocks, units)).flatten() {
            return Ok(Box::new(overlapping?));
        }
        let message = text!(
            "The problem of a cell or of a pair of cells is near resonance, so standard collocation was used. It gives \
             the same solution."
        );
        let fallback = self.overlaps.then(|| Warning::new(WarningCode::Fallback, message).at("method.name"));
        Ok(Box::new(self.whole(&blocks, units, fallback.into_iter().collect())?))
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn blocks(&self, state: &State) -> Result<Option<Blocks>> {
        self.blocks_at(state).map(Some)
    }
}

/// The factors of all the equations at once.
struct Whole<'a> {
    method: &'a MixedOrder<'a>,
    units: Sizes,
    factors: Factors,
    warnings: Vec<Warning>,
}

impl FactoredJacobian for Whole<'_> {
    fn correction(&self, _: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        let (method, mut values) = (self.method, vec![0.0; residual.len()]);
        residual.iter().enumerate().for_each(|(row, entry)| values[method.folded(row) as usize] = -entry);
        let solution = self.factors.solve(&values)?;
        for (column, node) in (0..method.cells()).flat_map(|cell| method.nodes(cell)).enumerate() {
            values[node] = solution[method.folded(column) as usize];
        }
        Ok(method.unscaled(values, self.units))
    }

    fn condition(&self) -> f64 {
        self.factors.condition()
    }

    fn summary(&self) -> Summary {
        Summary { warnings: self.warnings.clone(), ..Summary::of(node_count(&self.method.spaces), &self.factors) }
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let method = self.method;
        let rows: Vec<u32> =
            (method.first_row(cell)..).take(method.count * method.spaces.len()).map(|row| method.folded(row)).collect();
        Ok(self.factors.sparsity(&rows, &method.columns(cell)))
    }
}
