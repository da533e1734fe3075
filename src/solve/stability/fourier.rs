//! Von Neumann's analysis: the stencil of a node, with its coefficients frozen, acts on Fourier modes.

use crate::error::Result;
use crate::linalg::complex::Complex;
use crate::linalg::small_eigenvalues;
use crate::mesh::Mesh;
use crate::method::{Method, State, Stencil};
use crate::problem::{Problem, Scheme};
use crate::solve::operators::{at_rest, storage};
use std::f64::consts::PI;

/// No more nodes than these are looked at, and of those no more than these are analysed.
const MOST_NODES: [usize; 2] = [2048, 12];
/// A real part below this, times the step, is rounding.
const ROUNDING: f64 = 1e-13;

/// M u_tt + C u_t + K u at one node.
#[derive(Clone, PartialEq)]
pub struct Operators {
    pub stiffness: Stencil,
    pub capacity: Stencil,
    pub inertia: Stencil,
    /// What a scheme of Lax adds to K at the present `step`, and the power of the step that it goes with.
    added: Option<(Stencil, i32)>,
    pub step: f64,
}

/// The z for which M z² + C z + K is singular.
pub fn exponents([k, c, m]: [Vec<Complex>; 3]) -> Vec<Complex> {
    let (n, zero) = (k.len().isqrt(), Complex::from(0.0));
    let companion = |top: [f64; 2], bottom: [Option<&Vec<Complex>>; 2]| {
        let entry = |at: usize| match [at / (2 * n), at % (2 * n)] {
            [row, column] if row < n => Complex::from(f64::from(row == column % n) * top[column / n]),
            [row, column] => bottom[column / n].map_or(zero, |block| block[(row - n) * n + column % n]),
        };
        (0..4 * n * n).map(entry).collect::<Vec<_>>()
    };
    let found = match m.iter().all(|&entry| entry == zero) {
        true => small_eigenvalues::of_pencil(&k, &c),
        false => small_eigenvalues::of_pencil(
            &companion([0.0, -1.0], [Some(&k), Some(&c)]),
            &companion([1.0, 0.0], [None, Some(&m)]),
        ),
    };
    let tidy = |z: Complex| if z.re.abs() < ROUNDING * (1.0 + 1e3 * z.im.abs()) { Complex::new(0.0, z.im) } else { z };
    found.into_iter().flatten().map(tidy).collect()
}

impl Operators {
    /// Those of some vertices, if the method has stencils.
    pub fn at(
        (problem, method): (&Problem, &dyn Method),
        (u, time): (&[f64], f64),
        step: f64,
        vertices: &[usize],
        frozen: bool,
    ) -> Result<Option<Vec<Self>>> {
        let Some(stiffness) = method.stencils(&at_rest(u, time), vertices, frozen)? else { return Ok(None) };
        let of = |state: &State| method.stencils(state, vertices, frozen).map(Option::unwrap_or_default);
        let sum = |terms: &[(f64, &Vec<Stencil>)]| {
            let own = |at: usize| Stencil::sum(&terms.iter().map(|it| (it.0, &it.1[at])).collect::<Vec<_>>());
            (0..terms[0].1.len()).map(own).collect()
        };
        let [capacity, inertia] = storage((u, time), 1.0 / step, &of, sum)?;
        let scheme = problem.time.map(|time| time.scheme).filter(|scheme| scheme.is_lax());
        let whole = scheme.map(|_| of(&State { step, ..at_rest(u, time) })).transpose()?;
        let power = if scheme == Some(Scheme::LaxWendroff) { 1 } else { -1 };
        let own = |(at, ((stiffness, capacity), inertia)): (usize, ((Stencil, _), Stencil))| Self {
            added: whole.as_ref().map(|all| (Stencil::sum(&[(1.0, &all[at]), (-1.0, &stiffness)]), power)),
            inertia: Stencil::sum(&[(f64::from(problem.has_inertia()), &inertia)]),
            stiffness,
            capacity,
            step,
        };
        Ok(Some(stiffness.into_iter().zip(capacity).zip(inertia).enumerate().map(own).collect()))
    }

    pub fn depends_on_step(&self) -> bool {
        self.added.is_some()
    }

    /// K, with what the scheme adds at a step.
    pub fn with_step(&self, step: f64) -> Stencil {
        let added = self.added.iter().map(|(added, power)| ((step / self.step).powi(*power), added));
        Stencil::sum(&added.chain([(1.0, &self.stiffness)]).collect::<Vec<_>>())
    }

    /// The rates of the modes of one wave number, under some K. Without `damping` a wave has no C.
    pub fn rates(&self, stiffness: &Stencil, angles: [f64; 2], damping: bool) -> Vec<Complex> {
        let scaled =
            |stencil: &Stencil, factor: f64| stencil.symbol(angles).into_iter().map(|it| it * factor).collect();
        let (step, damping) = (self.step, f64::from(damping || self.inertia.size() == 0.0));
        let all = exponents([
            scaled(stiffness, step * step),
            scaled(&self.capacity, damping * step),
            scaled(&self.inertia, 1.0),
        ]);
        all.into_iter().map(|z| z / step).collect()
    }

    /// The size of K's even part and of its odd part, beside what is stored.
    fn strengths(&self) -> [f64; 2] {
        let (size, blocks) = (self.capacity.size() * self.step + self.inertia.size(), &self.stiffness.0);
        [1.0, -1.0].map(|sign| {
            blocks.iter().flat_map(|it| (0..9).map(move |at| (it[at] + sign * it[8 - at]).abs())).sum::<f64>() / size
        })
    }

    /// A few that stand for all: those that diffuse most, carry fastest, and carry most for their diffusion, and some
    /// from all over.
    pub fn telling(all: Vec<Self>) -> Vec<Self> {
        let measures = |own: &Self| {
            let [even, odd] = own.strengths();
            [even, odd, odd * odd / (even + f64::MIN_POSITIVE)].map(|it| if it.is_finite() { it } else { 0.0 })
        };
        let most = (0..3).filter_map(|k| all.iter().max_by(|a, b| measures(a)[k].total_cmp(&measures(b)[k])));
        let mut kept: Vec<Self> = Vec::new();
        for own in most.chain(all.iter().step_by(all.len().div_ceil(MOST_NODES[1] - 3).max(1))) {
            let is_alike = |other: &Self| {
                let pairs = [
                    (&own.stiffness, &other.stiffness),
                    (&own.capacity, &other.capacity),
                    (&own.inertia, &other.inertia),
                ];
                pairs.iter().all(|(a, b)| Stencil::sum(&[(1.0, a), (-1.0, b)]).size() <= 1e-11 * a.size())
            };
            if !kept.iter().any(is_alike) {
                kept.push(own.clone());
            }
        }
        kept
    }
}

/// The vertices that have all their neighbours.
pub fn inner_vertices(problem: &Problem, mesh: &Mesh) -> Vec<usize> {
    let (domain, mut is_inner) = (&problem.domain, vec![true; mesh.vertices.len()]);
    for (facet, _) in mesh.boundary.iter().filter(|it| !domain.is_periodic(it.1)) {
        let cell = &mesh.cells[facet.cell];
        cell.shape.facet_corners(facet.local).iter().for_each(|&it| is_inner[cell.vertices()[it] as usize] = false);
    }
    (0..is_inner.len()).filter(|&vertex| is_inner[vertex]).collect()
}

/// Some of those, from all over the grid.
pub fn sampled_vertices(problem: &Problem, mesh: &Mesh) -> Vec<usize> {
    let all = inner_vertices(problem, mesh);
    all.iter().copied().step_by(all.len().div_ceil(MOST_NODES[0]).max(1) | 1).collect()
}

/// The wave numbers times the spacing. Some schemes fail first in the longest waves, so those are sampled closely.
pub fn angles(dimension: usize) -> Vec<[f64; 2]> {
    let count = if dimension == 1 { 48 } else { 12 };
    let along = (0..=count).map(|k| PI * f64::from(k) / f64::from(count));
    let across =
        (1 - count..=count).map(|k| PI * f64::from(k) / f64::from(count)).filter(|&it| dimension == 2 || it == 0.0);
    let all = along.flat_map(|along| across.clone().map(move |across| [along, across]));
    let rim = all.clone().filter(|it| it[0].max(it[1].abs()) > 0.9995 * PI);
    all.chain(rim.map(|angles| angles.map(|it| it / 256.0))).collect()
}
