//! Suits a degree that was left open to the waves of a problem, and to the size of its mesh file.

use super::{Goal, Plan};
use crate::formula::{SOLUTION, Var};
use crate::mesh::Geometry;
use crate::problem::Name;
use crate::survey::{Sampler, Survey};
use std::f64::consts::TAU;

/// About the most nodes whose system fits in memory, with Cholesky's factors and with those of LU.
const MOST_NODES: [usize; 2] = [1_000_000, 450_000];
/// The most that are spent on an estimate when no tolerance asks for more.
const MOST_UNASKED: usize = 450_000;

/// The largest wavenumber that a negative c makes, or 0.
fn wavenumber(survey: &Survey) -> f64 {
    let equation = survey.problem.equation;
    let [[a, _], _] = equation.tensor();
    let square = (equation.f.expr.derivative(Var::U) - &equation.c.expr) / a;
    let is_linear = survey.problem.time.is_none() && !square.depends_on(&SOLUTION);
    if is_linear { survey.span(&survey.interior, &square, &[]).most.max(0.0).sqrt() } else { 0.0 }
}

impl Plan {
    pub(super) fn suit_degree(&mut self, sampler: &Sampler, survey: Option<&Survey>) {
        let (problem, mesh) = (sampler.problem, &sampler.space.mesh);
        let open = problem.method.degree.is_none() && self.name == Name::Fem && problem.dimension() == 2;
        let Some(goal) = self.goal.filter(|_| open) else { return };
        let wavenumber = survey.map_or(0.0, wavenumber);
        let is_file = problem.domain.geometry.as_ref().is_some_and(Geometry::is_file);
        // The error of phase adds up from wave to wave, unless the degree grows with the logarithm of their number
        // (Melenk and Sauter 2011).
        let waves = wavenumber * mesh.diameter() / TAU;
        if waves > 2.0 && problem.method.name.is_none() && self.adapts_triangles(problem) {
            self.degree = self.degree.max((3.0 + 1.5 * libm::log2(waves)).round().min(8.0) as usize);
        }
        if !is_file {
            return;
        }
        // A file's cells cannot be made fewer, and the estimate takes a solve of the next degree.
        let nodes = |degree: usize| {
            (problem.unknowns.len() * mesh.vertices.len() * (degree + 1).pow(2)) as f64
                * libm::exp2(2.0 * self.refine as f64)
        };
        let is_definite = survey.is_some_and(|survey| {
            let equation = survey.problem.equation;
            let [[a, _], _] = equation.tensor();
            wavenumber == 0.0 && !equation.convects() && !a.depends_on(&[Var::U])
        });
        let room = MOST_NODES[usize::from(!is_definite)];
        let budget = if let Goal::Reasonable = goal { room.min(MOST_UNASKED) } else { room };
        let degree = (1..=self.degree).rev().find(|&degree| nodes(degree) <= budget as f64).unwrap_or(1);
        if nodes(1) > room as f64 && matches!(goal, Goal::Reasonable) {
            self.goal = None;
        }
        self.degree = degree;
    }
}
