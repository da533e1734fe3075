//! The points of the facets, with the cells on their two sides.

use super::law::{PLACE, outside, outside_place};
use crate::basis::{Element, Shape, gauss};
use crate::field::{CellBatch, CellValues, Space};
use crate::formula::Var;
use crate::mesh::{Facet, Period};
use std::collections::BTreeMap;

/// About the points in a run of facets.
const POINTS: usize = 512;

/// Some facets whose formulas are evaluated together.
pub struct Run {
    /// For each, its inner facet and its outer one, which on the boundary is the same.
    pub pairs: Vec<[Facet; 2]>,
    /// The nodes along each, as its inner and its outer cell number them, in the direction of the inner facet.
    pub nodes: [Vec<usize>; 2],
    pub weights: Vec<f64>,
    pub values: CellValues,
}

pub struct Facets {
    /// The nodes along a facet, and its points.
    pub count: usize,
    /// The function of each node at each point, with a row for each point.
    functions: Vec<f64>,
    /// For each facet of each cell, and each of its points: all of `PLACE`, and the weight.
    places: BTreeMap<Facet, Vec<[f64; 8]>>,
}

impl Run {
    /// Whether any formula has been run on it yet.
    pub fn is_evaluated(&self) -> bool {
        !self.values.outputs.is_empty()
    }
}

/// The facets that two cells share, those that periods join included.
pub fn shared(space: &Space, periods: &[Period]) -> Vec<[Facet; 2]> {
    let (mesh, mut open, mut pairs) = (&space.mesh, BTreeMap::new(), Vec::new());
    for (cell, own) in mesh.cells.iter().enumerate() {
        for local in 0..own.vertices().len() {
            let ([from, to], facet) =
                (own.shape.facet_corners(local).map(|at| own.vertices()[at]), Facet { cell, local });
            pairs.extend(open.insert((from.min(to), from.max(to)), facet).map(|other| [other, facet]));
        }
    }
    pairs.extend(mesh.twins(periods).iter().map(|twins| twins.facets));
    pairs
}

impl Facets {
    pub fn new(space: &Space) -> Self {
        let (mesh, mut values, mut places) = (&space.mesh, CellValues::default(), BTreeMap::new());
        let count = if mesh.dimension() == 1 { 1 } else { space.degree() + 1 };
        let all = mesh.cells.iter().enumerate();
        let all = all.flat_map(|(cell, own)| (0..own.vertices().len()).map(move |local| Facet { cell, local }));
        for batch in CellBatch::over_facets(space, all, &gauss(count)) {
            values.place(space, &batch, 0.0);
            let at = |q: usize| {
                std::array::from_fn(|part| {
                    PLACE.get(part).map_or(values.mapping.weight[q], |&var| values.variables.column(var)[q])
                })
            };
            places.extend(batch.facets().zip(batch.spans()).map(|(facet, (_, span))| (facet, span.map(at).collect())));
        }
        let line = Element::of(Shape::Interval, space.degree());
        let order: Vec<usize> = [0].into_iter().chain(2..=space.degree()).chain([1]).collect();
        let row = |&(at, _): &(f64, f64)| {
            let values = line.values_at(&[[at, 0.0]]);
            order.iter().map(move |&node| values[node])
        };
        let functions = if count == 1 { vec![1.0] } else { gauss(count).iter().flat_map(row).collect() };
        Self { count, functions, places }
    }

    /// Whether a facet has any area, which one on an axis has not.
    pub fn has_area(&self, facet: Facet) -> bool {
        self.places[&facet].iter().any(|place| place[7] > 0.0)
    }

    pub fn runs(&self, space: &Space, pairs: &[[Facet; 2]]) -> Vec<Run> {
        let run = |pairs: &[[Facet; 2]]| {
            let (mut nodes, mut places): ([Vec<usize>; 2], [Vec<[f64; 8]>; 2]) = Default::default();
            for (pair, side) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
                let (Facet { cell, local }, first) = (pair[side], nodes[side].len());
                nodes[side]
                    .extend(space.element(cell).facet_nodes(local).iter().map(|&it| space.nodes(cell)[it] as usize));
                places[side].extend(&self.places[&pair[side]]);
                // The outer facet runs the other way, and its normal points back.
                if pair[side] != pair[0] {
                    nodes[1][first..].reverse();
                    places[1][first..].reverse();
                    places[1][first..].iter_mut().for_each(|place| [place[5], place[6]] = [-place[5], -place[6]]);
                }
            }
            let mut values = CellValues::default();
            values.variables.resize(places[0].len());
            for (part, inner) in PLACE.into_iter().enumerate() {
                for (var, places) in [inner, outside_place(part)].into_iter().zip(&places) {
                    values.variables.column_mut(var).iter_mut().zip(places).for_each(|(out, place)| *out = place[part]);
                }
            }
            Run { pairs: pairs.to_vec(), nodes, weights: places[0].iter().map(|place| place[7]).collect(), values }
        };
        pairs.chunks(POINTS / self.count).map(run).collect()
    }

    /// Sets an unknown on the inner side or on the outer, from its nodal values.
    pub fn sample(&self, run: &mut Run, unknown: usize, side: usize, values: &[f64]) {
        let column = run.values.variables.column_mut([Var::value(unknown), outside(unknown)][side]);
        for (out, nodes) in column.chunks_mut(self.count).zip(run.nodes[side].chunks(self.count)) {
            for (out, functions) in out.iter_mut().zip(self.functions.chunks(self.count)) {
                *out = nodes.iter().zip(functions).map(|(&node, function)| values[node] * function).sum();
            }
        }
    }

    /// Adds the integrals of an output against the functions of one side's nodes.
    pub fn test(&self, run: &Run, output: usize, side: usize, factor: f64, sums: &mut [f64]) {
        let points = run.values.outputs.row(output).chunks(self.count).zip(run.weights.chunks(self.count));
        for ((values, weights), nodes) in points.zip(run.nodes[side].chunks(self.count)) {
            for ((value, weight), functions) in values.iter().zip(weights).zip(self.functions.chunks(self.count)) {
                let load = factor * value * weight;
                nodes.iter().zip(functions).for_each(|(&node, function)| sums[node] += load * function);
            }
        }
    }
}
