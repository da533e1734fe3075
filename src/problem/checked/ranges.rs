//! Checks the ranges that a text claims to hold in, such as "for 0 < x < L", against the domain.

use super::Problem;
use crate::error::{Error, Result};
use crate::formula::{Batch, Program, Values, Var};

/// The points along each axis.
const POINTS: usize = 50;

/// Points that fill the domain's coordinates and its span of time.
fn samples(problem: &Problem) -> Batch {
    let (domain, mut batch) = (&problem.domain, Batch::default());
    let count = POINTS.pow(problem.dimension() as u32);
    batch.resize(count);
    for k in 0..count {
        let at = |axis: usize, k: usize| {
            let range = domain.sector.map(|it| [it.radii, it.angles][axis]).or(domain.ranges.get(axis).copied());
            let ([from, to], share) = (range.unwrap_or_default(), (k % POINTS) as f64 / POINTS as f64 + 0.0079);
            let far = |share: f64| (to - from) * libm::pow(1e6, 2.0 * share - 1.0);
            match domain.cut[axis] {
                [false, false] => from + share * (to - from),
                [false, true] => from + far(share),
                [true, false] => to - far(share),
                [true, true] => far((2.0 * share - 1.0).abs()).copysign(share - 0.5),
            }
        };
        let [x, y] = problem.variables().position([at(0, k), at(1, k / POINTS)]);
        let time = problem
            .time
            .map_or(1.0, |time| time.start + (time.end - time.start) * (0.618 * (k + 1) as f64 + 0.001).fract());
        [(Var::X, x), (Var::Y, y), (Var::T, time)]
            .into_iter()
            .for_each(|(var, value)| batch.column_mut(var)[k] = value);
    }
    batch
}

pub fn check(problem: &Problem) -> Result<()> {
    let (ranges, mut values) = (problem.scope.ranges(), Values::default());
    let batch = if ranges.is_empty() { return Ok(()) } else { samples(problem) };
    // The box round a shape has points that are outside it.
    let is_exact = problem.domain.fills_its_coordinates();
    for (range, field) in
        ranges.iter().filter(|it| !it.0.depends_on_unknowns() && !it.0.depends_on(&[Var::Region, Var::S]))
    {
        Program::new(std::slice::from_ref(range)).run(&batch, &mut values);
        let missed: Vec<usize> = (0..batch.len()).filter(|&k| values.row(0)[k] == 0.0).collect();
        if let Some(&k) = missed.first().filter(|_| is_exact || missed.len() > batch.len() / 2) {
            let place = problem.variables().describe(Var::POSITION.map(|var| batch.column(var)[k]));
            let place = if range.depends_on(&[Var::T]) {
                format!("{place}, t = {}", crate::text::rounded(batch.column(Var::T)[k], 3))
            } else {
                place
            };
            let message = text!(
                "The range in this text leaves out {place}. Make it agree with the domain, add a case with otherwise, or \
                 give a part of a side as { where = \"…\", text = \"…\" }.",
                place
            );
            return Err(Error::input(field, message));
        }
    }
    Ok(())
}
