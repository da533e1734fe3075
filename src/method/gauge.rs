//! What the size and the error of each unknown are measured against, so that units do not matter.
//!
//! A vector is measured as a whole. An unknown that vanishes is measured against the size at which its terms would match
//! those beside it, and a pressure away from the corners at which it has no norm.

use crate::basis::{Point, distance};
use crate::field::{Field, Measure, Sizes};
use crate::formula::{Batch, Expr, Program, Values, Var};
use crate::linalg::{axpy, max_norm};
use crate::problem::{Problem, System, Unknown};
use std::cell::RefCell;

/// The share of that size which an unknown that cannot be told from 0 is measured against.
const VANISHING: f64 = 1e-2;
/// The share below which the digits of one that decays in time are not followed.
pub const DECAYED: f64 = 1e-6;
/// The weight of a pressure rises from a corner as the square of the distance, up to this share of the domain's width.
const CORNER: f64 = 0.2;
const FRACTIONS: [f64; 3] = [0.23, 0.53, 0.83];

pub struct Gauge {
    /// For each equation, the size of its data and then that of the factor of each unknown.
    factors: Program,
    samples: RefCell<(Batch, Values)>,
    /// The width of the domain.
    length: f64,
    vectors: Vec<[usize; 2]>,
    /// For each unknown, whether it has no norm at the corners.
    singular: Vec<bool>,
    /// The share of what it stands beside that each is measured against: if it cannot be told from 0, and in any case.
    shares: Vec<[f64; 2]>,
    pub corners: Vec<Point>,
    /// How many of the unknowns are the user's.
    pub named: usize,
}

/// The size of an equation's terms for a unit of an unknown that varies over a length and a time.
fn factor(row: &Unknown, unknown: usize, [length, span]: [f64; 2]) -> Expr {
    let of = |term: &Expr| {
        let own = term.jets().into_iter().filter(|var| var.unknown() == Some(unknown));
        own.fold(0.0 * term, |sum, var| sum + term.derivative(var).abs() / length.powi(var.order() as i32))
    };
    let [source, along, across] = row.balance.spatial();
    of(&source)
        + (of(&along) + of(&across)) / length
        + (row.balance.capacity[unknown].abs() + row.balance.inertia[unknown].abs() / span) / span
}

impl Gauge {
    /// `corners` are the points at which the data of a velocity jump.
    pub fn new(problem: &Problem, corners: Vec<Point>) -> Self {
        let (count, ranges) = (problem.unknowns.len(), &problem.domain.ranges);
        let length = ranges.iter().map(|[from, to]| to - from).fold(f64::INFINITY, f64::min);
        let (span, mut batch) = (problem.time.map_or(1.0, |time| time.end - time.start), Batch::default());
        let of_row = |row: &Unknown| {
            let data = row.balance.source.without(&row.balance.source.jets()).abs();
            [data].into_iter().chain((0..count).map(|unknown| factor(row, unknown, [length, span]))).collect::<Vec<_>>()
        };
        let factors: Vec<Expr> = problem.unknowns.iter().filter(|_| count > 1).flat_map(of_row).collect();
        batch.resize(FRACTIONS.len().pow(2));
        batch.fill(Var::T, problem.start() + 0.618 * span);
        for (axis, [from, to]) in ranges.iter().enumerate() {
            let places = batch.column_mut(Var::POSITION[axis]).iter_mut().enumerate();
            places.for_each(|(k, at)| *at = from + FRACTIONS[if axis == 0 { k % 3 } else { k / 3 }] * (to - from));
        }
        let is_singular = |(own, it): (usize, &Unknown)| it.structure.multiplier || it.structure.leader != own;
        let shares = |(own, it): (usize, &Unknown)| match problem.time {
            // An oscillator may end at 0.
            Some(_) if problem.variables().are_ordinary() => [VANISHING; 2],
            // A pressure is a part of a stress, and has the error of the rest.
            _ if it.structure.multiplier => [1.0, VANISHING],
            Some(_) if !problem.velocities().as_flattened().contains(&own) => [VANISHING, DECAYED],
            _ => [VANISHING, 0.0],
        };
        Self {
            factors: Program::new(&factors),
            samples: RefCell::new((batch, Values::default())),
            length,
            vectors: problem.system.iter().flat_map(System::vectors_and_rates).collect(),
            singular: problem.unknowns.iter().enumerate().map(|it| !corners.is_empty() && is_singular(it)).collect(),
            shares: problem.unknowns.iter().enumerate().map(shares).collect(),
            corners,
            named: problem.variables().unknowns.len(),
        }
    }

    /// Gives both components of each vector its whole size.
    fn joined(&self, mut sizes: Sizes) -> Sizes {
        for &[u, v] in &self.vectors {
            [sizes[u], sizes[v]] = [libm::hypot(sizes[u], sizes[v]); 2];
        }
        sizes
    }

    /// For each unknown, the least size at which its terms would match the others of an equation.
    fn beside(&self, sizes: Sizes) -> Sizes {
        let (count, mut found) = (self.shares.len(), Sizes::default());
        if count == 1 {
            return found;
        }
        let (batch, values) = &mut *self.samples.borrow_mut();
        for (unknown, size) in sizes.iter().enumerate().take(count) {
            Var::jet(unknown).into_iter().for_each(|var| batch.fill(var, size / self.length.powi(var.order() as i32)));
        }
        self.factors.run(batch, values);
        let size = |output: usize| values.row(output).iter().filter(|it| it.is_finite()).sum::<f64>();
        for row in (0..count).map(|row| (row * (count + 1)..).take(count + 1).map(size).collect::<Vec<_>>()) {
            for own in 0..count {
                let is_apart = |&other: &usize| {
                    other != own && !self.vectors.iter().any(|it| it.contains(&own) && it.contains(&other))
                };
                let matched =
                    (0..count).filter(is_apart).fold(row[0], |sum, other| sum + row[1 + other] * sizes[other])
                        / row[1 + own];
                if matched.is_normal() && (found[own] == 0.0 || matched < found[own]) {
                    found[own] = matched;
                }
            }
        }
        found
    }

    /// The size of each unknown, which is at least a `share` of what it stands beside.
    pub fn scales(&self, sizes: Sizes, share: f64) -> Sizes {
        let (mut sizes, largest) = (self.joined(sizes), max_norm(&sizes));
        let beside = self.beside(sizes);
        axpy(&mut sizes, share, &beside);
        sizes.map(|size| if size > f64::MIN_POSITIVE { size } else { largest })
    }

    /// The weight of an unknown's error at each node, unless it is 1 throughout.
    pub fn weights(&self, unknown: usize, field: &Field) -> Option<Vec<f64>> {
        let weight = |at: Point| {
            self.corners.iter().map(|&it| (distance(at, it) / (CORNER * self.length)).powi(2)).fold(1.0, f64::min)
        };
        self.singular[unknown].then(|| field.space.positions().into_iter().map(weight).collect())
    }

    /// The relative L2 distance of each of some fields from the function that has these values at its nodes.
    pub fn distances(&self, values: Vec<Vec<f64>>, fields: &[Field]) -> Sizes {
        let (mut gaps, mut sizes) = (Sizes::default(), Sizes::default());
        for (unknown, (mut gap, field)) in values.into_iter().zip(fields).enumerate() {
            let (measure, mut own) = (Measure::new(&field.space), field.values());
            axpy(&mut gap, -1.0, &own);
            for values in [&mut gap, &mut own].into_iter().filter(|_| self.singular[unknown]) {
                values
                    .iter_mut()
                    .zip(self.weights(unknown, field).unwrap_or_default())
                    .for_each(|(it, weight)| *it *= weight);
            }
            gaps[unknown] = measure.rms(&gap);
            sizes[unknown] = measure.rms(&own).max(gaps[unknown]);
        }
        let (gaps, sizes) = (self.joined(gaps), self.joined(sizes));
        let beside = if fields.len() == self.shares.len() { self.beside(sizes) } else { Sizes::default() };
        std::array::from_fn(|own| match gaps[own] {
            0.0 => 0.0,
            gap if 3.0 * gap > sizes[own] => gap / sizes[own].max(self.shares[own][0] * beside[own]),
            gap => gap / (sizes[own] + self.shares[own][1] * beside[own]),
        })
    }

    /// The largest of those among the user's unknowns.
    pub fn worst(&self, distances: &Sizes) -> f64 {
        max_norm(&distances[..self.named])
    }

    /// The largest relative L2 distance between two solutions, measured on the mesh of the second.
    pub fn difference(&self, coarse: &[Field], fine: &[Field]) -> Option<f64> {
        let carried = coarse.iter().zip(fine).map(|(coarse, fine)| coarse.transfer(&fine.space));
        Some(self.worst(&self.distances(carried.collect::<Option<_>>()?, fine)))
    }
}
