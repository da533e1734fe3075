//! The first mesh of a shape or a mesh file.

use super::breaks;
use crate::basis::{Point, Rule};
use crate::error::{Result, Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Space};
use crate::formula::{Formula, Program, Var};
use crate::mesh::{Geometry, Tiling};
use crate::problem::{Condition, Problem};
use std::{rc::Rc, sync::Arc};

/// The cells across a shape in a mesh that is to be refined, and in one that is not.
pub const ACROSS: [f64; 2] = [3.5, 16.0];
/// Linear triangles have half an unknown each, so no mesh with more cells is within the limit.
const MOST_CELLS: usize = 4_000_000;
/// Curved sides are surveyed so closely that data which hold on the true curve are seen to hold.
const SURVEY_DEGREE: usize = 8;

/// The sides of the box round the domain.
pub fn lengths(problem: &Problem) -> [f64; 2] {
    [0, 1].map(|axis| problem.domain.ranges[axis]).map(|[from, to]| to - from)
}

/// The side of a square as large as the box round the domain, but no more than thrice its thickness.
pub fn breadth(problem: &Problem) -> f64 {
    let [width, height] = lengths(problem);
    (width * height).sqrt().min(3.0 * width.min(height))
}

/// Cells of about a size, with a vertex wherever any unknown changes its condition.
pub fn tiling(
    problem: &Problem,
    geometry: &Geometry,
    size: f64,
    lines: &[Vec<f64>; 2],
    degree: usize,
) -> Result<Rc<Tiling>> {
    let holds = |side: usize, [x, y]: Point| {
        let here = |part: &Formula| part.expr.at(&[(Var::X, x), (Var::Y, y)]).abs() > 0.0;
        let applies = |it: &Condition| it.side.is_none_or(|own| own == side) && it.part.as_ref().is_none_or(here);
        let places = problem.unknowns.iter().map(|it| (it.conditions.len(), it.conditions.iter().position(applies)));
        places.fold(0, |code: usize, (count, place)| code.wrapping_mul(count).wrapping_add(place.unwrap_or_default()))
    };
    let holds = |side: usize, at: Point| if problem.method.keeps_mesh(&problem.domain) { 0 } else { holds(side, at) };
    geometry.tiling(Some(size), lines, &holds, MOST_CELLS / degree.pow(2))?.joined(&problem.domain.periods).map(Rc::new)
}

/// A point at which a formula takes another branch than at the first point of the same cell.
fn cut_through(problem: &Problem, space: &Space, formula: &Formula) -> Option<Point> {
    let decided = Some(formula.expr.one_sided()).filter(|decided| *decided != formula.expr)?;
    let (program, mut cell_values) = (Program::new(&[decided, formula.expr.clone()]), CellValues::default());
    let time = problem.time.as_ref().map_or(0.0, |time| time.start + 0.381966 * (time.end - time.start));
    CellBatch::cover(space, |shape| Rule::gauss(shape, 4)).iter().find_map(|batch| {
        cell_values.place(space, batch, time);
        cell_values.variables.fill(Var::U, 1.0);
        for ((_, span), (axis, inside)) in
            batch.spans().flat_map(|own| [(0, Var::InsideX), (1, Var::InsideY)].map(|var| (own.clone(), var)))
        {
            cell_values.variables.column_mut(inside)[span.clone()].fill(cell_values.mapping.position[axis][span.start]);
        }
        let values = cell_values.run(&program);
        let differ = |(first, own): (&f64, &f64)| (first - own).abs() > 1e-9 * (first.abs() + own.abs());
        values.row(0).iter().zip(values.row(1)).position(differ).map(|q| cell_values.mapping.point(q))
    })
}

/// The coarse mesh on which a problem is surveyed and from which it adapts, with the lines that it follows. It takes
/// up the straight breaks of the coefficients only if the regions do not follow those already.
pub fn coarse(
    problem: &Problem,
    geometry: &Geometry,
    warnings: &mut Vec<Warning>,
) -> Result<([Vec<f64>; 2], Rc<Tiling>, Space)> {
    let following = |lines: [Vec<f64>; 2]| -> Result<_> {
        let tiling = tiling(problem, geometry, breadth(problem) / ACROSS[0], &lines, 1)?;
        let space = Space::broken(Arc::new(tiling.mesh(SURVEY_DEGREE, problem.domain.symmetry)?), 1);
        let cuts = problem.formulas().filter_map(|it| Some((&it.field, cut_through(problem, &space, it)?)));
        Ok((cuts.collect::<Vec<_>>(), (lines, tiling, space)))
    };
    let (mut cuts, mut found) = following(breaks::listed(problem))?;
    if !cuts.is_empty() && !geometry.is_file() {
        let lines = breaks::required(problem, &mut Vec::new());
        if let Some(Ok(better)) = (lines != found.0).then(|| following(lines)) {
            (cuts, found) = better;
        }
    }
    for (field, point) in cuts {
        let message = text!(
            "This changes from one branch to another inside cells, as at {place}, which costs accuracy. Make the mesh \
             follow the break: list its outline under domain.regions, or draw it in the mesh file.",
            place = problem.variables().describe(point)
        );
        Warning::new(WarningCode::Unresolved, message).at(field).add_to(warnings);
    }
    Ok(found)
}
