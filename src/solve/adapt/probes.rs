//! Carries what a mesh of triangles has found of narrow data over to a grid. The triangles' quadrature points are the
//! probes, and an axis is divided only where its own points would miss what lies at one.

use crate::basis::{Point, Rule, gauss};
use crate::field::{CellBatch, Mapping, Space, Span};
use crate::formula::{Batch, Expr, Program, Values, Var};
use crate::mesh::bounds;
use crate::method::Sides;
use crate::problem::Problem;

struct Probe {
    point: Point,
    weight: f64,
    value: f64,
    /// The extent of its triangle along each axis.
    widths: [f64; 2],
}

fn values(program: &Program, points: &[Point]) -> Vec<f64> {
    let (mut batch, mut outputs, mut all) = (Batch::default(), Values::default(), Vec::new());
    for points in points.chunks(512) {
        batch.resize(points.len());
        for (axis, var) in Var::POSITION.into_iter().enumerate() {
            batch.column_mut(var).iter_mut().zip(points).for_each(|(out, point)| *out = point[axis]);
        }
        program.run(&batch, &mut outputs);
        all.extend(outputs.row(0));
    }
    all
}

fn probes(program: &Program, space: &Space, batches: &[CellBatch]) -> Vec<Probe> {
    let (mut mapping, mut probes) = (Mapping::default(), Vec::new());
    for batch in batches {
        batch.place(space, &mut mapping);
        let points: Vec<Point> = (0..batch.size()).map(|q| mapping.point(q)).collect();
        let values = values(program, &points);
        for (cell, span) in batch.spans() {
            let [low, high] = bounds(space.mesh.corners(cell));
            let widths = [high[0] - low[0], high[1] - low[1]];
            probes.extend(span.map(|q| Probe {
                point: points[q],
                weight: mapping.weight[q],
                value: values[q],
                widths,
            }));
        }
    }
    probes.retain(|probe| probe.value.is_finite());
    probes
}

/// Halves cells until their points along the line through each probe see about what it does, but for an integral of
/// `negligible`.
fn divide(program: &Program, probes: &[Probe], axis: usize, vertices: &mut Vec<f64>, count: usize, negligible: f64) {
    let (line, mut probes): (_, Vec<&Probe>) = (gauss(count), probes.iter().collect());
    while !probes.is_empty() {
        let cell =
            |probe: &Probe| vertices.partition_point(|&it| it < probe.point[axis]).clamp(1, vertices.len() - 1) - 1;
        let width = |cell: usize| vertices[cell + 1] - vertices[cell];
        probes.retain(|probe| width(cell(probe)) > 1.5 * probe.widths[axis]);
        let mut points = Vec::new();
        for probe in &probes {
            let (mut point, cell) = (probe.point, cell(probe));
            for (s, _) in &line {
                point[axis] = vertices[cell] + s * width(cell);
                points.push(point);
            }
        }
        let mut missed = vec![0.0; vertices.len() - 1];
        for (probe, seen) in probes.iter().zip(values(program, &points).chunks(count)) {
            let Span { least, most } = Span::EMPTY.with(seen);
            let beyond = (probe.value - most).max(least - probe.value) - (most - least);
            missed[cell(probe)] += probe.weight * beyond.max(0.0);
        }
        probes.retain(|probe| missed[cell(probe)] > negligible);
        for cell in (0..missed.len()).rev().filter(|&cell| missed[cell] > negligible) {
            vertices.insert(cell + 1, (vertices[cell] + vertices[cell + 1]) / 2.0);
        }
    }
}

/// Adds the vertices that a grid of this degree needs to see the sources and the sides' data that `triangles` see.
pub fn follow(problem: &Problem, triangles: &Space, axes: &mut [Vec<f64>], degree: usize, target: f64) {
    let ones: Vec<_> =
        (0..problem.unknowns.len()).flat_map(Var::jet).map(|var| (var, problem.graph.constant(1.0))).collect();
    let mut search = |data: &Expr, batches: Vec<CellBatch>| {
        let program = Program::new(&[data.substitute(&ones)]);
        let probes = probes(&program, triangles, &batches);
        let gross: f64 = probes.iter().map(|probe| probe.weight * probe.value.abs()).sum();
        for (axis, vertices) in axes.iter_mut().enumerate().filter(|it| data.depends_on(&[Var::POSITION[it.0]])) {
            divide(&program, &probes, axis, vertices, degree + 2, (target * target).max(1e-13) * gross);
        }
    };
    for unknown in &problem.unknowns {
        search(&unknown.balance.source, CellBatch::cover(triangles, |shape| Rule::gauss(shape, degree + 2)));
        for (condition, facets) in Sides::new(unknown, triangles).iter() {
            search(&condition.data.expr, CellBatch::over_facets(triangles, facets.to_vec(), &gauss(degree + 2)));
        }
    }
}
