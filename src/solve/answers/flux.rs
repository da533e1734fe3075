//! What flows in through each facet of the boundary.
//!
//! Where u is prescribed, the flux is what the weak form leaves when it is tested with the linear function of each
//! vertex there (Wheeler 1973; Carey, Chow and Seager 1985). It converges far faster than the gradient on the side, and
//! needs nothing of a method but its solution.

mod seams;

use super::Found;
use crate::basis::{Element, Rule, gauss};
use crate::field::{CellBatch, CellValues, Quantity, Region, Snapshot};
use crate::formula::Expr;
use crate::mesh::Facet;
use crate::method::{Sides, along as along_line};
use crate::problem::{Interface, Kind, Support, outward};
use crate::solve::task::Task;
use std::collections::BTreeMap;

pub struct Fluxes {
    of_facet: BTreeMap<Facet, f64>,
    /// The error of the source's quadrature.
    noise: f64,
}

impl Fluxes {
    pub fn through(&self, facets: &[Facet]) -> Found {
        let value = facets.iter().filter_map(|facet| self.of_facet.get(facet)).sum();
        Found {
            value,
            size: self.of_facet.values().map(|flux| flux.abs()).sum::<f64>() / 2.0,
            noise: self.noise,
            location: None,
        }
    }
}

/// Visits each cell or facet of some batches, with each of its vertices and the integral of `terms`, which are a factor
/// of that vertex's function and perhaps those of its gradient.
fn tested(snapshot: &Snapshot, batches: &[CellBatch], terms: &[Expr], visit: &mut dyn FnMut(Facet, u32, f64)) {
    let (mesh, quantity, mut cell_values) = (snapshot.field.mesh(), Quantity::new(terms), CellValues::default());
    for batch in batches {
        let (shape, count) = (mesh.cells[batch.cells[0]].shape, batch.basis.points);
        let [hats, along, across] = Element::of(shape, 1).tabulate(&batch.rule.points);
        snapshot.evaluate(&quantity, batch, &mut cell_values);
        let (term, mapping) = (|part: usize, q: usize| cell_values.outputs.row(part)[q], &cell_values.mapping);
        for (cell, span) in batch.spans() {
            for (corner, &vertex) in mesh.cells[cell].vertices().iter().enumerate() {
                let part = |(q, at): (usize, usize)| {
                    let slope = |axis: usize| {
                        along[at] * mapping.inverse[q][0][axis] + across[at] * mapping.inverse[q][1][axis]
                    };
                    let carried: f64 = (1..terms.len()).map(|part| term(part, q) * slope(part - 1)).sum();
                    if mapping.weight[q] == 0.0 { 0.0 } else { mapping.weight[q] * (term(0, q) * hats[at] + carried) }
                };
                let is_on_it = batch.rule.facet.is_none_or(|local| shape.facet_corners(local).contains(&corner));
                if is_on_it {
                    visit(
                        Facet { cell, local: batch.rule.facet.unwrap_or(0) },
                        vertex,
                        span.clone().zip(corner * count..).map(part).sum(),
                    );
                }
            }
        }
    }
}

/// The facets of the interfaces, with what each lets in.
fn line_sources(task: &Task, snapshot: &Snapshot) -> Vec<(Vec<Facet>, Expr)> {
    let (problem, flux, mut sources) = (task.form.problem, &task.form.rows[0].given.flux, Vec::new());
    for (interface, jump) in problem.interfaces.iter().filter_map(|it| Some((it, it.flux.as_ref()?))) {
        let data = [problem.graph.constant(0.0), -&jump.data.expr];
        let inflow = |data: Expr| {
            jump.kind.inflow(flux, &data).filter(|_| jump.kind != Kind::Slope).unwrap_or_else(|| outward(&flux.total()))
        };
        sources.extend(along_line(interface, snapshot.field.mesh()).into_iter().zip(data.map(inflow)));
    }
    sources
}

/// Those of one unknown's equation.
pub fn of_facets(task: &Task, unknown: usize, snapshot: &Snapshot) -> Fluxes {
    let (problem, row, space) = (task.form.problem, &task.form.rows[unknown], &*snapshot.field.space);
    let (mesh, sides, line) = (&*space.mesh, Sides::new(&problem.unknowns[unknown], space), gauss(space.degree() + 5));
    let on = |facets: &[Facet]| CellBatch::over_facets(space, facets.to_vec(), &line);
    let direct = problem.transport().map_or_else(|| outward(&row.given.flux.total()), |it| -it.outflow(unknown));
    let mut of_facet = BTreeMap::new();
    // Without its rate, the equation of a march says nothing. In the plane the weight cannot be taken out afterwards.
    // Collocation holds the flux of a system at its ends.
    let is_direct = problem.transport().is_some()
        || problem.system.is_some() && space.size() == mesh.cells.len() * (space.degree() + 1) && mesh.dimension() == 1;
    if is_direct
        || problem.time.is_some() && snapshot.rate.is_none()
        || problem.domain.unweighted && mesh.dimension() == 2
    {
        for (condition, facets) in sides.iter() {
            let inflow = condition.kind.inflow(&row.given.flux, &condition.data.expr);
            let inflow = inflow
                .filter(|_| !is_direct && !condition.periodic && !condition.stiff)
                .unwrap_or_else(|| direct.clone());
            let inflow = task.form.orientation * inflow * problem.domain.unweighting(&problem.graph);
            tested(snapshot, &on(facets), &[inflow], &mut |facet, _, part| *of_facet.entry(facet).or_default() += part);
        }
        return Fluxes { of_facet, noise: 0.0 };
    }

    // What each vertex's equation leaves, and what the whole leaves that no side has taken up.
    let [source, along, across] = row.given.spatial();
    let source = problem.time.iter().fold(source, |source, _| source + problem.unknowns[unknown].balance.storage());
    let whole = snapshot.integral(&source, &Region::Cells((0..mesh.cells.len()).collect()), true);
    let (mut left, mut excess, mut adjustable) = (vec![0.0; mesh.vertices.len()], whole.value, Vec::new());
    for delta in problem.point_sources().filter(|delta| delta.unknown == unknown) {
        if let Support::Line(axis, at) = delta.support {
            let [_, above] = along_line(&Interface::plain(axis, at), mesh);
            tested(snapshot, &on(&above), std::slice::from_ref(&delta.strength.expr), &mut |_, vertex, load| {
                left[vertex as usize] -= load;
                excess -= load;
            });
        }
        let Some(location) = delta.point().and_then(|point| mesh.locate(point)) else { continue };
        let (cell, strength) = (&mesh.cells[location.cell], Quantity::new(std::slice::from_ref(&delta.strength.expr)));
        let load =
            snapshot.at(&strength, location) * mesh.symmetry.weight(mesh.map(location.cell).at(location.reference)[0]);
        let hats = Element::of(cell.shape, 1).values_at(&[location.reference]);
        cell.vertices().iter().zip(hats).for_each(|(&vertex, hat)| left[vertex as usize] -= load * hat);
        excess -= load;
    }
    let natural = sides
        .iter()
        .filter(|(it, _)| !it.stiff)
        .filter_map(|(it, facets)| Some((facets.to_vec(), it.kind.inflow(&row.given.flux, &it.data.expr)?)));
    for (facets, inflow) in natural.chain(line_sources(task, snapshot)) {
        adjustable.extend(facets.iter().filter(|_| inflow.depends_on_unknowns()));
        tested(snapshot, &on(&facets), &[inflow], &mut |facet, vertex, part| {
            left[vertex as usize] -= part;
            *of_facet.entry(facet).or_default() += part;
        });
    }
    let held = sides.iter().filter(|(it, _)| it.kind == Kind::Dirichlet || it.stiff);
    let constrained: Vec<Facet> = held.flat_map(|(_, facets)| facets).copied().collect();
    let twins = mesh.twins(&problem.domain.periods);
    let held = constrained.iter().chain(twins.iter().flat_map(|it| &it.facets));
    let cells = mesh.around(&held.map(|facet| facet.cell).collect::<Vec<_>>());
    let count = space.degree() + 5;
    let rule = |shape| {
        if snapshot.field.output.is_identity() { Rule::gauss(shape, count) } else { Rule::clustered(shape, count + 4) }
    };
    let terms = [source, along, across];
    tested(
        snapshot,
        &CellBatch::over_cells(space, cells, rule),
        &terms[..=mesh.dimension()],
        &mut |_, vertex, part| left[vertex as usize] += part,
    );

    seams::take(snapshot, &twins, &constrained, &direct, &mut left, &mut of_facet);

    // Two sides share a corner's residual: each takes its own gradient's flux, and a part of the rest by its length.
    let (mut lengths, mut at_vertex) = (Vec::new(), vec![0.0; mesh.vertices.len()]);
    tested(snapshot, &on(&constrained), &[direct], &mut |facet, vertex, part| {
        let part = if part.is_finite() && mesh.dimension() == 2 { part } else { 0.0 };
        left[vertex as usize] -= part;
        *of_facet.entry(facet).or_default() += part;
    });
    let sharing = if constrained.is_empty() { &adjustable } else { &constrained };
    tested(snapshot, &on(sharing), &[problem.graph.constant(1.0)], &mut |facet, vertex, length| {
        at_vertex[vertex as usize] += length + f64::MIN_POSITIVE;
        lengths.push((facet, vertex as usize, length + f64::MIN_POSITIVE));
    });
    for &(facet, vertex, length) in lengths.iter().filter(|_| !constrained.is_empty()) {
        *of_facet.entry(facet).or_default() += left[vertex] * (length / at_vertex[vertex]);
    }
    // Galerkin's method leaves only the error of its quadrature out of balance, and collocation that of its solution.
    excess -= of_facet.values().sum::<f64>();
    let total: f64 = at_vertex.iter().sum();
    for &(facet, _, length) in lengths.iter().filter(|_| row.stored.is_none()) {
        *of_facet.entry(facet).or_default() += excess * (length / total);
    }
    for (facet, flux) in &mut of_facet {
        let weight = mesh.symmetry.weight(mesh.facet_ends(*facet)[0][0]);
        *flux *= task.form.orientation / if problem.domain.unweighted && weight > 0.0 { weight } else { 1.0 };
    }
    Fluxes { of_facet, noise: whole.error }
}
