//! Removes the oscillations at a jump, and keeps the mean of each cell.
//!
//! A cell is troubled where the solution jumps across one of its facets, as a smooth one does not once it is resolved
//! (Krivodonova and others 2004). If it then passes the means round it, it is made linear, with no more slope than keeps
//! each corner within the means that meet there (Kuzmin 2010).

use super::facets::Run;
use super::mass::Mass;
use crate::basis::{Element, Rule, Shape};
use crate::field::{Space, Span};
use crate::linalg::dot;
use crate::problem::Transport;
use nalgebra::DMatrix;

/// The share of an unknown's range by which it jumps at a troubled cell. Overshoots are of this size.
pub const TROUBLE: f64 = 3e-3;

/// For one shape: from nodal values to the corner values of their projection on degree 1, and from those back, by rows.
type Linear = [Vec<f64>; 2];

pub struct Limiter {
    /// By the number of corners.
    linear: [Linear; 5],
    /// The share of the way to the means round it that a corner may go.
    reach: f64,
    /// Whether all the unknowns are made linear together. If one kept its curvature, that would grow unseen.
    pub is_coupled: bool,
}

fn linear(shape: Shape, degree: usize) -> Linear {
    let (own, corners, rule) = (Element::of(shape, degree), Element::of(shape, 1), Rule::gauss(shape, degree + 1));
    let table =
        |of: &Element| DMatrix::from_column_slice(of.nodes.len(), rule.points.len(), &of.values_at(&rule.points));
    let (tests, trials) = (table(corners), table(own));
    let weighted = DMatrix::from_fn(corners.nodes.len(), rule.points.len(), |row, q| tests[(row, q)] * rule.weights[q]);
    let rows = (&weighted * tests.transpose()).lu().solve(&(weighted * trials.transpose()));
    [rows.expect("a mass matrix is regular").transpose().data.into(), corners.values_at(&own.nodes)]
}

impl Limiter {
    /// A flux that is not convex needs a cautious one, or its shocks may not be those of vanishing diffusion. So
    /// does a nonlinear system, whose unknowns are limited one by one and would ripple behind a shock.
    pub fn new(space: &Space, transport: &Transport) -> Self {
        let mut all: [Linear; 5] = Default::default();
        for cell in &space.mesh.cells {
            if all[cell.vertices().len()][0].is_empty() {
                all[cell.vertices().len()] = linear(cell.shape, space.degree());
            }
        }
        let is_cautious = !transport.is_convex() || transport.is_coupled && transport.steepens();
        Self { linear: all, reach: if is_cautious { 0.5 } else { 1.0 }, is_coupled: transport.is_coupled }
    }

    /// The pairs of cells between which an unknown jumps, if its range is about `size`.
    pub fn troubled(runs: &[Run], size: f64, values: &[f64]) -> Vec<[usize; 2]> {
        let mut troubled = Vec::new();
        for run in runs {
            let count = run.nodes[0].len() / run.pairs.len();
            for (at, (&inner, &outer)) in run.nodes[0].iter().zip(&run.nodes[1]).enumerate() {
                if (values[inner] - values[outer]).abs() > TROUBLE * size {
                    troubled.push(run.pairs[at / count].map(|facet| facet.cell));
                }
            }
        }
        troubled
    }

    /// Limits one unknown in those. `entering` has what flows into some cells through the boundary. Returns whether
    /// anything was changed.
    pub fn apply(
        &self,
        (space, mass): (&Space, &Mass),
        troubled: &[[usize; 2]],
        entering: &[(usize, f64)],
        values: &mut [f64],
    ) -> bool {
        let cells = &space.mesh.cells;
        if troubled.is_empty() {
            return false;
        }
        let means: Vec<f64> = (0..cells.len()).map(|cell| mass.mean(cell, &values[mass.nodes(cell)])).collect();
        let mut bounds = vec![[f64::INFINITY, f64::NEG_INFINITY]; space.mesh.vertices.len()];
        // Cells that a period joins share no vertex.
        let joined = troubled
            .iter()
            .filter(|[one, other]| cells[*one].vertices().iter().all(|it| !cells[*other].vertices().contains(it)));
        let joined = joined.flat_map(|&[one, other]| [(one, means[other]), (other, means[one])]);
        for (cell, value) in means.iter().copied().enumerate().chain(entering.iter().copied()).chain(joined) {
            for &vertex in cells[cell].vertices() {
                let [least, most] = &mut bounds[vertex as usize];
                (*least, *most) =
                    (if value < *least { value } else { *least }, if value > *most { value } else { *most });
            }
        }
        let mut troubled = troubled.concat();
        troubled.sort_unstable();
        troubled.dedup();
        let limit = |&cell: &usize| {
            let own: Vec<[f64; 2]> = cells[cell].vertices().iter().map(|&vertex| bounds[vertex as usize]).collect();
            self.limit(&own, means[cell], &|values| mass.mean(cell, values), &mut values[mass.nodes(cell)])
        };
        troubled.iter().map(limit).filter(|changed| *changed).count() > 0
    }

    fn limit(&self, bounds: &[[f64; 2]], mean: f64, mean_of: &dyn Fn(&[f64]) -> f64, values: &mut [f64]) -> bool {
        let room = |bounds: [f64; 2]| bounds.map(|bound| self.reach * (bound - mean));
        let Span { least, most } = Span::EMPTY.with(bounds.as_flattened());
        let is_within = |(node, value): (usize, &f64)| {
            let [below, above] = room(bounds.get(node).copied().unwrap_or([least, most]));
            (below..=above).contains(&(value - mean))
        };
        if !self.is_coupled && values.iter().enumerate().all(is_within) {
            return false;
        }
        let [project, expand] = &self.linear[bounds.len()];
        let corners: Vec<f64> = project.chunks(values.len()).map(|row| dot(row, values)).collect();
        values.iter_mut().zip(expand.chunks(corners.len())).for_each(|(value, row)| *value = dot(row, &corners));
        let level = mean_of(values);
        let share =
            |(corner, &bounds): (&f64, &[f64; 2])| room(bounds)[usize::from(*corner > level)] / (corner - level);
        let share = corners.iter().zip(bounds).filter(|it| *it.0 != level).map(share).fold(1.0, f64::min).max(0.0);
        values.iter_mut().for_each(|value| *value = mean + share * (*value - level));
        true
    }
}
