//! A field at the nodes of its cells. Neighbours share a node unless an unknown or a derived field jumps there.

use super::Subject;
use crate::basis::{Element, Point, Rule};
use crate::field::{CellBatch, CellValues, Space, Span};
use crate::figure::Columns;
use crate::linalg::max_norm;

/// Values that differ by less than this share of the largest are one value, seen from two cells.
const ROUNDING: f64 = 1e-11;
/// A derived field differs a little from cell to cell. It jumps where it does so by this share of its range.
const JUMP: f64 = 0.05;
/// The same for the other unknowns of a system, which are as continuous as their iteration has made them.
const UNKNOWN_JUMP: f64 = 1e-8;

pub struct Node {
    pub position: Point,
    pub u: f64,
    /// Not a number where there is no exact solution.
    pub exact: f64,
    /// The other unknowns, then the derived fields: the mean over the cells that share it, and how many those are.
    derived: Vec<f64>,
    count: f64,
}

pub struct Nodes {
    pub all: Vec<Node>,
    /// For each cell, the indices of its nodes, in the order of its element's.
    pub cells: Vec<Vec<usize>>,
}

impl Subject<'_> {
    /// The nodes of a degree. `place` gives the reference position of an element's node.
    pub(super) fn nodes(&self, degree: usize, place: fn(&Element, usize) -> Point) -> Nodes {
        let (own, shared) = (self.field.space(), Space::continuous(self.field.space.mesh.clone(), degree));
        let rule = |shape| {
            let element = Element::of(shape, degree);
            Rule::at((0..element.nodes.len()).map(|node| place(element, node)))
        };
        let (mut cell_values, mut seen) = (CellValues::default(), Vec::new());
        seen.resize_with(own.mesh.cells.len(), Vec::new);
        for batch in CellBatch::cover(own, rule) {
            cell_values.place(own, &batch, self.time.unwrap_or(0.0));
            cell_values.sample(self.field, &batch);
            let exact = self.exact.map(|exact| cell_values.run(&exact.one_sided).row(0).to_vec());
            for (cell, span) in batch.spans() {
                let exact = |q: usize| exact.as_ref().map_or(f64::NAN, |exact| exact[q]);
                let node = |q| Node {
                    position: cell_values.mapping.point(q),
                    u: cell_values.samples.u[q],
                    exact: exact(q),
                    derived: Vec::new(),
                    count: 1.0,
                };
                seen[cell] = span.map(node).collect();
            }
        }

        let mut jumps = Vec::new();
        let others = self.others.iter().map(|field| (field, UNKNOWN_JUMP));
        for (field, jump) in others.chain(self.derived.iter().map(|(_, field)| (field, JUMP))) {
            for batch in CellBatch::cover(field.space(), rule) {
                cell_values.place(field.space(), &batch, 0.0);
                cell_values.sample(field, &batch);
                for (cell, span) in batch.spans() {
                    seen[cell]
                        .iter_mut()
                        .zip(&cell_values.samples.u[span])
                        .for_each(|(node, &it)| node.derived.push(it));
                }
            }
            let Span { least, most } = Span::EMPTY.with(&field.coefficients);
            jumps.push(jump * (most - least) + ROUNDING * most.abs());
        }

        // The polynomials are compared, since an output map's root magnifies their rounding.
        let (output, slack) = (self.field.output, ROUNDING * max_norm(&self.field.coefficients));
        let mut nodes = Nodes { all: Vec::new(), cells: Vec::new() };
        let mut sides: Vec<Vec<usize>> = vec![Vec::new(); shared.size()];
        for (cell, seen) in seen.into_iter().enumerate() {
            let index = |(node, &number): (Node, &u32)| {
                let sides = &mut sides[number as usize];
                let agrees = |&side: &usize| {
                    let other: &Node = &nodes.all[side];
                    let mut derived = other.derived.iter().zip(&node.derived).zip(&jumps);
                    (output.invert(other.u) - output.invert(node.u)).abs() <= slack
                        && !derived.any(|((one, other), &jump)| (one - other).abs() > jump)
                };
                let Some(side) = sides.iter().copied().find(agrees) else {
                    sides.push(nodes.all.len());
                    nodes.all.push(node);
                    return nodes.all.len() - 1;
                };
                let Node { derived, count, .. } = &mut nodes.all[side];
                *count += 1.0;
                derived.iter_mut().zip(node.derived).for_each(|(mean, own)| *mean += (own - *mean) / *count);
                side
            };
            let indices = seen.into_iter().zip(shared.nodes(cell)).map(index).collect();
            nodes.cells.push(indices);
        }
        nodes
    }

    /// The values at some nodes, by name.
    pub(super) fn columns(&self, nodes: &[Node]) -> Columns {
        let column = |name: &str, value: &dyn Fn(&Node) -> f64| (name.to_owned(), nodes.iter().map(value).collect());
        let (names, count) = (&self.variables.unknowns, self.others.len());
        let mut columns: Columns = vec![column(&names[0], &|node| node.u)];
        columns.extend(names[1..].iter().zip(0..count).map(|(name, k)| column(name, &|node| node.derived[k])));
        let points: Vec<_> = nodes.iter().map(|node| node.position).collect();
        let others = self.exact_others.iter().map(|it| Some(it.as_ref()?.at(&points, self.time.unwrap_or(0.0))));
        let exacts = [self.exact.map(|_| nodes.iter().map(|node| node.exact).collect())].into_iter().chain(others);
        let (mut known, mut errors) = (Columns::new(), Columns::new());
        for ((name, values), exact) in columns.iter().zip(exacts).filter_map(|(own, exact)| Some((own, exact?))) {
            let ending = if count == 0 { String::new() } else { format!("_{name}") };
            errors.push((format!("error{ending}"), values.iter().zip(&exact).map(|(u, exact)| u - exact).collect()));
            known.push((format!("exact{ending}"), exact));
        }
        columns.extend(known.into_iter().chain(errors));
        columns.extend(self.derived.iter().zip(count..).map(|((name, _), k)| column(name, &|node| node.derived[k])));
        columns
    }
}

/// Adds an underscore to each name that an earlier column has, as a field called error may.
pub fn tell_apart(columns: &mut Columns) {
    for place in 0..columns.len() {
        while columns[..place].iter().any(|earlier| earlier.0 == columns[place].0) {
            columns[place].0.push('_');
        }
    }
}
