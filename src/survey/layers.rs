//! Finds the layers that strong convection makes on a rectangle, and grades the grid into them.
//!
//! Where the flow meets a condition, the layer is a/(b·n) wide. Where it runs along one for a length L, the
//! layer is √(aL/|b|) wide (Roos, Stynes and Tobiska 2008).

use super::{Survey, wall_roots};
use crate::field::{CellBatch, Span};
use crate::formula::{Expr, SOLUTION, Var};
use crate::mesh::{Facet, SIDES};
use crate::method::along;
use crate::problem::{GridMap, Interface, Kind};
use crate::text::rounded;

/// Up to this value of |b| L/(2a), equal cells of a usual number resolve the layers.
const RESOLVABLE: f64 = 50.0;
/// Cells grow e-fold over this many widths of a layer, which evens out the error at degrees 3 and 4.
const REACH: f64 = 4.0;
/// An axis with more lines than this has too few cells to spare for layers on them.
const MOST_LINES: usize = 2;

/// A layer on one side of a line of constant x or y. Its lengths are fractions of the axis.
#[derive(Clone)]
pub struct Layer {
    /// The side or the line.
    pub name: String,
    at: f64,
    /// 1 if it lies above the line, and -1 if below.
    direction: f64,
    /// Its least and greatest width along the line.
    widths: Span,
}

impl Layer {
    /// The share of the cells between its line and a point, where the whole axis without layers has 1. Cells grow
    /// geometrically from the least width to the greatest, and then as in the mesh of Bakhvalov (1969).
    fn share(&self, fraction: f64) -> f64 {
        let Span { least, most } = self.widths;
        let distance = (self.direction * (fraction - self.at)).max(0.0);
        let cells = |depth: f64| libm::log1p(most / least * depth);
        self.direction * cells(-libm::expm1(-distance / (REACH * most))) * 0.7 / cells(1.0).sqrt()
    }
}

/// The fraction of an axis below which the fraction `s` of its cells lie.
pub fn graded(layers: &[Layer], s: f64) -> f64 {
    let count = |fraction: f64| fraction + layers.iter().map(|layer| layer.share(fraction)).sum::<f64>();
    let (wanted, mut low, mut high) = ((1.0 - s) * count(0.0) + s * count(1.0), 0.0, 1.0);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if count(middle) < wanted { low = middle } else { high = middle }
    }
    high
}

/// The range of an expression, at both ends of the given values of u.
fn span(survey: &Survey, batches: &[CellBatch], expr: &Expr) -> Span {
    let given = if expr.depends_on(&SOLUTION) { survey.given_values() } else { Span::EMPTY };
    let levels = if given.is_empty() { vec![0.0] } else { vec![given.least, given.most] };
    levels.into_iter().map(|u| survey.span(batches, expr, &[(Var::U, u)])).fold(Span::EMPTY, Span::join)
}

fn length(survey: &Survey, axis: usize) -> f64 {
    survey.problem.domain.ranges[axis][1] - survey.problem.domain.ranges[axis][0]
}

/// Whether the mesh that the settings give, or that refinement would reach, is too coarse for the convection.
pub fn convection_dominates(survey: &Survey) -> bool {
    let (problem, settings) = (survey.problem, &survey.problem.method);
    let (speed, a) = (problem.equation.speed(), problem.equation.tensor());
    let dominates = |axis: usize| {
        let cells = match (&settings.grid[axis], settings.cells, settings.size) {
            (Some(GridMap::Listed(cells)), ..) => Some(cells.len() as f64),
            (_, Some(cells), _) => Some(cells[axis] as f64),
            (_, _, size) => size.map(|size| length(survey, axis) / size),
        };
        let most = cells.map_or(RESOLVABLE, |cells| 2.0 * cells * libm::exp2(settings.refine as f64));
        let [speed, a] = [&speed[axis], &a[axis][axis]].map(|expr| span(survey, &survey.interior, expr));
        let least = if a.least * a.most > 0.0 { a.least.abs().min(a.most.abs()) } else { a.size() };
        least > 0.0 && speed.size() * length(survey, axis) > 2.0 * least * most
    };
    (0..problem.dimension()).any(dominates) && wall_roots(survey).iter().all(Option::is_none)
}

/// The least width of a layer that convection or reaction could make anywhere: a/|b| or √(a/c).
pub fn least_width(survey: &Survey) -> Option<f64> {
    let equation = &survey.problem.equation;
    let ([bx, by], [[xx, _], [_, yy]]) = (equation.speed(), equation.tensor());
    let (a, reaction) = (xx.abs().min(&yy.abs()), survey.problem.u.balance.source.derivative(Var::U));
    let rates = [bx.abs().max(&by.abs()) / &a, (survey.orientation * reaction / &a).sqrt()];
    let fastest = rates.iter().map(|rate| span(survey, &survey.interior, rate).most).fold(0.0, f64::max);
    (fastest > 0.0).then(|| 1.0 / fastest)
}

/// The widths of the layer on some facets that face along an axis. Where the flow comes in there is none.
fn widths(survey: &Survey, facets: &[Facet], axis: usize, outflow_too: bool) -> Option<Span> {
    let (problem, run) = (survey.problem, length(survey, 1 - axis));
    let (speed, a) = (problem.equation.speed(), problem.equation.tensor()[axis][axis].abs());
    let outward = survey.orientation * &speed[axis] * problem.graph.var([Var::Nx, Var::Ny][axis]);
    // Beside a wall at which the flow stops, it is the shear that sets the width.
    let fastest = span(survey, &survey.interior, &speed[1 - axis]).size();
    let sheared = (a.powf(2.0) * (fastest / (run * length(survey, axis)))).powf(1.0 / 3.0);
    let seeping = (&a * speed[1 - axis].abs() / run).sqrt().max(&sheared);
    let zero = problem.graph.constant(0.0);
    let margin = &seeping - if outflow_too { -&outward } else { outward.abs() };
    // Without a margin this divides by 0, and a span passes over what is not finite.
    let width = &a / margin.max(&zero).select(&(outward.max(&zero) + seeping), &zero) / length(survey, axis);
    let found = span(survey, &survey.along(facets), &width);
    let thinnest = 100.0 * problem.domain.resolution(axis) / length(survey, axis);
    (found.least < 0.05)
        .then(|| Span { least: found.least.max(thinnest), most: found.most.clamp(thinnest.min(0.05), 0.05) })
}

/// The layers along each axis whose vertices the settings leave open.
pub fn find(survey: &Survey) -> [Vec<Layer>; 2] {
    let (problem, mesh) = (survey.problem, &survey.space.mesh);
    // A flux of 0 lets the flow carry u out. Any other condition makes u turn.
    let holding = survey.sides.iter().filter(|(side, _)| side.kind != Kind::Neumann || !side.data.expr.is_zero());
    let holding: Vec<Facet> = holding.flat_map(|(_, facets)| facets).copied().collect();
    let (speed, a) = (problem.equation.speed(), problem.equation.tensor());
    let mut layers = [Vec::new(), Vec::new()];
    for axis in (0..2).filter(|&axis| problem.method.grid[axis].is_none()) {
        let mut add = |name: String, at: f64, end: usize, facets: &[Facet], outflow_too: bool| {
            let direction = 1.0 - 2.0 * end as f64;
            layers[axis].extend(widths(survey, facets, axis, outflow_too).map(|widths| Layer {
                name,
                at,
                direction,
                widths,
            }));
        };
        for (end, side) in [2 * axis, 2 * axis + 1].into_iter().enumerate() {
            let own = mesh.boundary.iter().filter(|(facet, on)| *on == side && holding.contains(facet));
            add(SIDES[side].to_owned(), end as f64, end, &own.map(|entry| entry.0).collect::<Vec<_>>(), true);
        }
        for &at in survey.required[axis].iter().filter(|_| survey.required[axis].len() <= MOST_LINES) {
            // The flow piles up before a line only if its own speed or the data jump there.
            let jumps =
                problem.interfaces.iter().any(|line| line.axis == axis && line.at == at && line.data().count() > 0);
            let piles_up = jumps || [&speed[axis], &a[axis][axis]].iter().any(|expr| !expr.switches().is_empty());
            let fraction = (at - problem.domain.ranges[axis][0]) / length(survey, axis);
            for (above, facets) in along(&Interface::plain(axis, at), mesh).iter().enumerate() {
                add(format!("{} = {}", ["x", "y"][axis], rounded(at, 6)), fraction, 1 - above, facets, piles_up);
            }
        }
    }
    layers
}
