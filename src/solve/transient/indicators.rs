//! Error indicators for a march: in each cell, what polynomials of one degree less would miss of the solution.

use crate::basis::Rule;
use crate::field::{CellBatch, CellValues, Span, ranges};
use crate::formula::{Program, Var};
use crate::linalg::dot;
use crate::method::{Row, State};
use crate::solve::newton::Newton;

/// Diffusion is counted on to remove no more than this of an error.
const MOST_DAMPING: f64 = 1e3;
/// No mesh could follow the values that it would take more growth than this to make visible.
const MOST_GROWTH: f64 = 1e100;

/// How long an error has, to be damped by diffusion and to be magnified by a reaction.
#[derive(Clone, Copy)]
pub struct Outlook {
    pub time: f64,
    pub grace: f64,
    pub remaining: f64,
}

/// Each cell's part of the root mean square error, in the worst unknown, over that unknown's scale.
pub struct Indicated {
    pub parts: Vec<f64>,
    /// The factor by which their sum counts for less, since diffusion will remove it.
    pub damping: f64,
}

pub struct Indicators {
    /// For each unknown, the matrix from a cell's nodal values to their distances from the lower interpolant.
    tails: Vec<Vec<f64>>,
    batches: Vec<Vec<CellBatch>>,
    /// Three for each unknown, over its capacity: the least diffusion along an axis, the derivative of the reaction,
    /// and the size of the reaction.
    rates: Program,
    /// Each cell's share of the domain.
    shares: Vec<f64>,
    /// Each cell's length, or the root of its area.
    pub sizes: Vec<f64>,
}

impl Indicators {
    pub fn new(newton: &Newton) -> Self {
        let (form, spaces, mesh) = (newton.form, newton.spaces(), &newton.spaces()[0].mesh);
        let rates = |(unknown, row): (usize, &Row)| {
            let along = |axis: usize| row.given.flux.diffusive[axis].derivative(Var::partial(unknown, axis)).abs();
            let capacity = &form.problem.unknowns[unknown].balance.capacity[unknown];
            // A linear equation magnifies its solution as much as its errors.
            let reaction = if form.linear { 0.0 * capacity } else { -&row.given.source };
            let growth = reaction.derivative(Var::value(unknown));
            [along(0).min(&along(mesh.dimension() - 1)), growth, reaction.abs()]
                .map(|it| form.computed(&(it / capacity)))
        };
        let batches = CellBatch::cover(&spaces[0], |shape| Rule::gauss(shape, 2));
        let (mut cell_values, mut shares) = (CellValues::default(), vec![0.0; mesh.cells.len()]);
        let mut sizes = shares.clone();
        for batch in &batches {
            cell_values.place(&spaces[0], batch, 0.0);
            for (cell, span) in batch.spans() {
                let (mapping, root) = (&cell_values.mapping, 1.0 / mesh.dimension() as f64);
                shares[cell] = mapping.weight[span.clone()].iter().sum();
                let plain = span.map(|q| mapping.weight[q] / mesh.symmetry.weight(mapping.position[0][q]));
                sizes[cell] = libm::pow(plain.sum(), root);
            }
        }
        let volume: f64 = shares.iter().sum();
        Self {
            tails: spaces.iter().map(|space| space.element(0).missed_at((space.degree() - 1).max(1))).collect(),
            batches: batches.into_iter().map(|batch| batch.in_spaces(spaces)).collect(),
            rates: Program::new(&form.rows.iter().enumerate().flat_map(rates).collect::<Vec<_>>()),
            shares: shares.iter().map(|share| share / volume).collect(),
            sizes,
        }
    }

    /// For each unknown and each cell, the factors by which an error there will shrink and will grow.
    fn factors(&self, newton: &Newton, u: &[f64], outlook: Outlook, scales: &[f64]) -> Vec<[f64; 2]> {
        let (spaces, cells, mut cell_values) = (newton.spaces(), self.sizes.len(), CellValues::default());
        let mut factors = vec![[1.0; 2]; cells * spaces.len()];
        for batches in self.batches.iter().filter(|_| outlook.grace > 0.0 || !newton.form.linear) {
            State::steady(u, outlook.time).sample_all(newton.form, spaces, batches, &mut cell_values);
            cell_values.run(&self.rates);
            for (unknown, (cell, span)) in (0..spaces.len()).flat_map(|k| batches[0].spans().map(move |it| (k, it))) {
                let values = Span::EMPTY.with(&cell_values.variables.column(Var::value(unknown))[span.clone()]);
                let [diffusion, growth, reaction] =
                    cell_values.outputs.rows_at(3 * unknown, span).map(|it| Span::EMPTY.with(it));
                let decays = diffusion.least.midpoint(diffusion.most) * outlook.grace / self.sizes[cell].powi(2);
                // Near an unstable state, as ahead of Fisher's front, an error grows for as long as u does.
                let distance = (reaction.most / growth.least).max(1e-9 * values.size());
                let grows =
                    libm::exp(growth.least * outlook.remaining).min(scales[unknown] / distance).min(MOST_GROWTH);
                factors[unknown * cells + cell] = [
                    if decays > 0.0 { (1.0 + decays).sqrt().min(MOST_DAMPING) } else { 1.0 },
                    if growth.least > 0.0 && !growth.is_empty() { grows.max(1.0) } else { 1.0 },
                ];
            }
        }
        factors
    }

    pub fn of(&self, newton: &Newton, u: &[f64], outlook: Outlook, scales: &[f64]) -> Indicated {
        let (spaces, cells, factors) = (newton.spaces(), self.sizes.len(), self.factors(newton, u, outlook, scales));
        let (values, mut own) = (newton.form.outputs(spaces, u.to_vec()), Vec::new());
        let (mut parts, mut undamped) = (vec![0.0f64; cells], vec![0.0f64; cells]);
        for (unknown, range) in ranges(spaces).enumerate().filter(|it| newton.form.problem.is_controlled(it.0)) {
            for cell in 0..cells {
                let (nodes, values) = (spaces[unknown].nodes(cell), &values[range.clone()]);
                let ([shrinks, grows], first) = (factors[unknown * cells + cell], values[nodes[0] as usize]);
                own.clear();
                own.extend(nodes.iter().map(|&node| grows * ((values[node as usize] - first) / scales[unknown])));
                let squares: f64 = self.tails[unknown].chunks(own.len()).map(|row| dot(row, &own).powi(2)).sum();
                let part = (self.shares[cell] * squares / own.len() as f64).sqrt();
                (parts[cell], undamped[cell]) = (parts[cell].max(part / shrinks), undamped[cell].max(part));
            }
        }
        Indicated { damping: (dot(&undamped, &undamped) / dot(&parts, &parts)).sqrt().max(1.0), parts }
    }
}
