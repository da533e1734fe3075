//! Continuous polynomials with a degree for each triangle, as a part of the space of the highest degree.
//!
//! An edge has the lower degree of its two cells (the minimum rule of Demkowicz 2006). Each vertex, edge and inside has
//! the nodes of its own degree, and its degrees of freedom (dofs) take the first of the numbers that the space gives it.

use super::Space;
use crate::basis::{Element, Line, Shape};
use crate::linalg::{axpy, dot, identity};
use std::{collections::BTreeMap, ops::Range, sync::Arc};

pub struct Subspace {
    space: Arc<Space>,
    degrees: Vec<usize>,
    /// The degree of each edge, at the number of its first node.
    edges: Vec<u8>,
    /// For each degree, the matrices from nodal values of the highest degree to its own, and back.
    changes: Vec<[Vec<f64>; 2]>,
}

/// The places, among those of an element, of the nodes inside an edge.
fn edge_nodes(degree: usize, edge: usize) -> Range<usize> {
    3 + edge * (degree - 1)..3 + (edge + 1) * (degree - 1)
}

/// The product of a matrix, given by rows, with a vector.
fn apply(matrix: &[f64], values: &[f64]) -> Vec<f64> {
    matrix.chunks(values.len()).map(|row| dot(row, values)).collect()
}

impl Subspace {
    /// From a continuous space of degree 2 or more, and the degree of each of its cells.
    pub fn new(space: Arc<Space>, degrees: Vec<usize>) -> Self {
        let highest = Element::of(Shape::Triangle, space.degree());
        let change = |degree: usize| {
            let own = Element::of(Shape::Triangle, degree);
            [highest.values_at(&own.nodes), own.values_at(&highest.nodes)]
        };
        let changes = (1..=space.degree()).map(change).collect();
        let mut subspace = Self { edges: vec![u8::MAX; space.size()], changes, space, degrees };
        for (cell, edge) in (0..subspace.degrees.len()).flat_map(|cell| (0..3).map(move |edge| (cell, edge))) {
            let (first, _) = subspace.edge(cell, edge);
            subspace.edges[first] = subspace.edges[first].min(subspace.degrees[cell] as u8);
        }
        if !subspace.space.cuts.is_empty() {
            subspace.match_across_cuts();
        }
        for twins in &subspace.space.mesh.twins {
            let [own, other] = twins.facets.map(|facet| subspace.edge(facet.cell, facet.local).0);
            let lower = subspace.edges[own].min(subspace.edges[other]);
            (subspace.edges[own], subspace.edges[other]) = (lower, lower);
        }
        subspace
    }

    /// Gives the two sides of an edge on a cut the same degree, so that each node has a twin.
    fn match_across_cuts(&mut self) {
        let mut seen = BTreeMap::new();
        for (cell, edge) in (0..self.degrees.len()).flat_map(|cell| (0..3).map(move |edge| (cell, edge))) {
            let [from, to] = Shape::Triangle.facet_corners(edge).map(|at| self.space.mesh.cells[cell].vertices()[at]);
            let (own, _) = self.edge(cell, edge);
            if let Some(other) = seen.insert([from.min(to), from.max(to)], own) {
                let lower = self.edges[own].min(self.edges[other]);
                (self.edges[own], self.edges[other]) = (lower, lower);
            }
        }
    }

    /// That of a mesh whose cells do not all have the same degree.
    pub fn of(space: &Arc<Space>) -> Option<Self> {
        let degrees = || (0..space.mesh.cells.len()).map(|cell| space.own_element(cell).degree);
        degrees().any(|degree| degree < space.degree()).then(|| Self::new(space.clone(), degrees().collect()))
    }

    /// The first number of an edge's nodes, and whether the cell runs through them backwards.
    fn edge(&self, cell: usize, edge: usize) -> (usize, bool) {
        let nodes = &self.space.nodes(cell)[edge_nodes(self.space.degree(), edge)];
        let [start, end] = [nodes[0], nodes[nodes.len() - 1]];
        (start.min(end) as usize, start > end)
    }

    pub fn edge_degree(&self, cell: usize, edge: usize) -> usize {
        self.edges[self.edge(cell, edge).0].into()
    }

    /// The places, among a cell's [`dofs`](Self::dofs), of those that an edge uses, from its start to its end.
    pub fn edge_places(&self, cell: usize, edge: usize) -> Vec<usize> {
        let (degree, lower) = (self.degrees[cell], self.edge_degree(cell, edge));
        let mut places = Element::of(Shape::Triangle, degree).facet_nodes(edge);
        places.drain(if self.edge(cell, edge).1 { 1..1 + degree - lower } else { lower..degree });
        places
    }

    /// A dof for each node of a cell's own element. An edge of a lower degree leaves some of them unused.
    pub fn dofs(&self, cell: usize) -> Vec<u32> {
        let (degree, nodes) = (self.degrees[cell], self.space.nodes(cell));
        let mut dofs = nodes[..3].to_vec();
        for (first, backwards) in (0..3).map(|edge| self.edge(cell, edge)) {
            dofs.extend((0..degree - 1).map(|k| (first + if backwards { degree - 2 - k } else { k }) as u32));
        }
        dofs.extend(&nodes[3 * self.space.degree()..][..(degree + 1) * (degree + 2) / 2 - 3 * degree]);
        dofs
    }

    /// The numbers of the nodes of edges that no dof takes.
    pub fn unused(&self) -> impl Iterator<Item = usize> {
        let edges = self.edges.iter().enumerate().filter(|(_, degree)| **degree != u8::MAX);
        edges.flat_map(|(first, &degree)| first + usize::from(degree) - 1..first + self.space.degree() - 1)
    }

    /// Whether a node of a cell's own element lies inside an edge of a lower degree, so that it has no dof of its own.
    pub fn is_dependent(&self, cell: usize, node: usize) -> bool {
        let degree = self.degrees[cell];
        (0..3).any(|edge| edge_nodes(degree, edge).contains(&node) && self.edge_degree(cell, edge) < degree)
    }

    /// The matrix, by rows, from the values of a cell's dofs to those at its nodes. Nothing, if they are the same.
    pub fn constraint(&self, cell: usize) -> Option<Vec<f64>> {
        let (degree, mut matrix) = (self.degrees[cell], None);
        let count = Element::of(Shape::Triangle, degree).nodes.len();
        for edge in (0..3).filter(|&edge| self.edge_degree(cell, edge) < degree) {
            let (matrix, lower) = (matrix.get_or_insert_with(|| identity(count)), self.edge_degree(cell, edge));
            let columns = self.edge_places(cell, edge);
            for (row, &s) in edge_nodes(degree, edge).zip(&Line::of(degree).nodes[1..]) {
                matrix[row * count + row] = 0.0;
                for (column, [weight, ..]) in columns.iter().zip(Line::of(lower).at(s)) {
                    matrix[row * count + column] = weight;
                }
            }
        }
        matrix
    }

    /// Adds the loads of the shape functions of a cell's own element to those of the dofs.
    pub fn scatter(&self, cell: usize, parts: &[f64], loads: &mut [f64]) {
        let gathered = self.constraint(cell).map(|matrix| {
            let mut sums = vec![0.0; parts.len()];
            matrix.chunks(parts.len()).zip(parts).for_each(|(row, &part)| axpy(&mut sums, part, row));
            sums
        });
        let parts = gathered.as_deref().unwrap_or(parts);
        self.dofs(cell).iter().zip(parts).for_each(|(&dof, part)| loads[dof as usize] += part);
    }

    /// From the values of the dofs to those at the nodes of the space.
    pub fn expand(&self, values: &[f64]) -> Vec<f64> {
        let mut nodal = vec![0.0; values.len()];
        for (cell, degree) in self.degrees.iter().enumerate() {
            let own: Vec<f64> = self.dofs(cell).iter().map(|&dof| values[dof as usize]).collect();
            let own = self.constraint(cell).map(|matrix| apply(&matrix, &own)).unwrap_or(own);
            for (&node, value) in self.space.nodes(cell).iter().zip(apply(&self.changes[degree - 1][1], &own)) {
                nodal[node as usize] = value;
            }
        }
        nodal
    }

    /// The values of the dofs of the interpolant of a function of the space.
    pub fn restrict(&self, nodal: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; nodal.len()];
        for (cell, degree) in self.degrees.iter().enumerate() {
            let all: Vec<f64> = self.space.nodes(cell).iter().map(|&node| nodal[node as usize]).collect();
            let own = self.dofs(cell).into_iter().zip(apply(&self.changes[degree - 1][0], &all)).enumerate();
            for (_, (dof, value)) in own.filter(|(node, _)| !self.is_dependent(cell, *node)) {
                values[dof as usize] = value;
            }
        }
        values
    }
}
