//! The first mesh of a shape or a mesh file, and what a plan for one may ask.

use super::treatment::power_law;
use super::{Plan, Survey, breaks, walls};
use crate::basis::{Point, Rule, Shape};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Space, describe};
use crate::formula::{Formula, Program, Var};
use crate::mesh::{Geometry, Tiling};
use crate::problem::{Condition, Name, Problem, Treatment};
use crate::solve::log::Log;
use crate::text::cited;
use std::{rc::Rc, sync::Arc};

/// The cells across a shape in a mesh that is to be refined, and in one that is not.
const ACROSS: [f64; 2] = [3.5, 16.0];
/// Linear triangles have half an unknown each, so no mesh with more cells is within the limit.
const MOST_CELLS: usize = 4_000_000;
/// Curved sides are surveyed so closely that data which hold on the true curve are seen to hold.
const SURVEY_DEGREE: usize = 8;

fn lengths(problem: &Problem) -> [f64; 2] {
    [0, 1].map(|axis| problem.domain.ranges[axis]).map(|[from, to]| to - from)
}

/// The side of a square as large as the box round the domain, but no more than thrice its thickness.
fn breadth(problem: &Problem) -> f64 {
    let [width, height] = lengths(problem);
    (width * height).sqrt().min(3.0 * width.min(height))
}

fn tiling(
    problem: &Problem,
    geometry: &Geometry,
    size: f64,
    lines: &[Vec<f64>; 2],
    degree: usize,
) -> Result<Rc<Tiling>> {
    let holds = |side: usize, [x, y]: Point| {
        let here = |part: &Formula| part.expr.at(&[(Var::X, x), (Var::Y, y)]).abs() > 0.0;
        let applies = |it: &Condition| it.side.is_none_or(|own| own == side) && it.part.as_ref().is_none_or(here);
        problem.conditions.iter().position(applies).unwrap_or_default()
    };
    geometry.tiling(Some(size), lines, &holds, MOST_CELLS / degree.pow(2)).map(Rc::new)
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
pub fn coarse(problem: &Problem, geometry: &Geometry, log: &mut Log) -> Result<([Vec<f64>; 2], Rc<Tiling>, Space)> {
    let following = |lines: [Vec<f64>; 2]| -> Result<_> {
        let tiling = tiling(problem, geometry, breadth(problem) / ACROSS[0], &lines, 1)?;
        let space = Space::broken(Arc::new(tiling.mesh(SURVEY_DEGREE, problem.domain.symmetry)?), 1);
        let cuts =
            problem.equation.coefficients().filter_map(|it| Some((&it.field, cut_through(problem, &space, it)?)));
        Ok((cuts.collect::<Vec<_>>(), (lines, tiling, space)))
    };
    let (mut cuts, mut found) = following(breaks::listed(problem))?;
    if !cuts.is_empty() && !geometry.is_file() {
        let lines = breaks::required(problem, &mut Log::new(None, Vec::new()));
        if let Some(Ok(better)) = (lines != found.0).then(|| following(lines)) {
            (cuts, found) = better;
        }
    }
    for (field, point) in cuts {
        let message = text!(
            "This changes from one branch to another inside cells, as at {place}, which costs accuracy. Make the mesh \
             follow the break: list its outline under domain.regions, or draw it in the mesh file.",
            place = describe(point, 2)
        );
        log.warn(Warning::new(WarningCode::Unresolved, message).at(field));
    }
    Ok(found)
}

pub fn settle(plan: &mut Plan, geometry: &Geometry, survey: &Survey) -> Result<()> {
    let (problem, settings) = (survey.problem, &survey.problem.method);
    if plan.name != Name::Fem {
        let message = text!(
            "The method {name} needs an interval or a plain rectangle. Use fem for this domain.",
            name = cited(plan.name)
        );
        return Err(Error::unsupported("method.name", message));
    }
    if settings.given.contains(&"grid") {
        let message =
            text!("A grid needs an interval or a plain rectangle. On this domain set method.size or method.tolerance.");
        return Err(Error::unsupported("method.grid", message));
    }
    let change_of_variable = match settings.treatment {
        Some(Treatment::Kirchhoff) => Some(power_law(problem)?),
        None if settings.name.is_none() && suits_kirchhoff(survey) => power_law(problem).ok(),
        None | Some(Treatment::Regular) => None,
        Some(treatment) => {
            let message = text!(
                "The treatment {treatment} moves the nodes of a grid, so it needs an interval or a plain rectangle. On this \
                 domain use kirchhoff, or set method.tolerance to refine towards the walls.",
                treatment = cited(treatment)
            );
            return Err(Error::unsupported("method.treatment", message));
        }
    };
    if let Some(kirchhoff) = change_of_variable {
        (plan.treatment, plan.kirchhoff) = (Treatment::Kirchhoff, kirchhoff);
    }
    let by_count =
        settings.cells.map(|[nx, ny]| (lengths(problem)[0] / nx as f64).max(lengths(problem)[1] / ny as f64));
    let size = by_count.or(settings.size).or(plan.goal.is_none().then(|| breadth(problem) / ACROSS[1]));
    plan.shape = Shape::Triangle;
    plan.tiling = match size.filter(|_| !geometry.is_file()) {
        Some(size) => Some(tiling(problem, geometry, size, &survey.required, plan.degree)?),
        None => survey.tiling.clone(),
    };
    Ok(())
}

/// Whether there is a wall, and nothing that the change of variable cannot take.
fn suits_kirchhoff(survey: &Survey) -> bool {
    let problem = survey.problem;
    walls::roots(survey).iter().any(Option::is_some)
        && problem.interfaces.iter().all(|line| line.value.is_none())
        && problem.data().all(|formula| !formula.expr.depends_on(&[Var::Ux, Var::Uy]))
}
