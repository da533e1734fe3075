//! The numbers that a person gives the nodes: those of a typed mesh, and otherwise row by row from the lower left.

use crate::basis::{Line, Point};
use crate::linalg::NONE;
use crate::mesh::{Facet, Typed};
use crate::method::DofMap;
use std::collections::BTreeMap;

/// Coordinates that differ by less than this share of the mesh's diameter are in one row.
const LEVEL: f64 = 1e-12;

/// The position of each degree of freedom that is in use.
fn positions(dofs: &DofMap) -> Vec<Option<Point>> {
    let mut all = vec![None; dofs.size()];
    for (unknown, own) in dofs.constraints.iter().enumerate() {
        let (mesh, start) = (&own.continuous.mesh, dofs.start(unknown));
        for cell in 0..mesh.cells.len() {
            let (map, element, nodes) = (mesh.map(cell), own.continuous.own_element(cell), own.dofs(cell));
            let mut put = |local: usize, at: Point| all[start + nodes[local] as usize] = Some(at);
            let is_own = |it: &(usize, &Point)| !dofs.is_dependent(unknown, cell, it.0);
            element.nodes.iter().enumerate().filter(is_own).for_each(|(local, &at)| put(local, map.at(at)));
            for facet in (0..3).filter(|_| own.subspace.is_some()).map(|local| Facet { cell, local }) {
                let along = own.facet_places(facet).into_iter().zip(&Line::of(own.facet_degree(facet)).nodes);
                along.for_each(|(local, &s)| put(local, map.at(element.shape.on_facet(facet.local, s))));
            }
            mesh.corners(cell).enumerate().for_each(|(local, at)| put(local, at));
        }
    }
    all
}

/// The rank of each of some coordinates among those that differ.
fn ranks(coordinates: &[f64], near: f64) -> Vec<u32> {
    let (mut order, mut ranks): (Vec<usize>, _) = ((0..coordinates.len()).collect(), vec![0; coordinates.len()]);
    order.sort_by(|&a, &b| coordinates[a].total_cmp(&coordinates[b]));
    for (alike, rank) in order.chunk_by(|&a, &b| coordinates[b] - coordinates[a] <= near).zip(0..) {
        alike.iter().for_each(|&place| ranks[place] = rank);
    }
    ranks
}

/// The number and the position of the node of each degree of freedom. The unknowns share those of a place.
pub struct Nodes(pub Vec<Option<(usize, Point)>>);

impl Nodes {
    pub fn new(dofs: &DofMap, typed: Option<&Typed>) -> Self {
        let (own, listed) = (positions(dofs), typed.map_or(&[][..], |it| &it.nodes));
        let all: Vec<Point> = listed.iter().chain(own.iter().flatten()).copied().collect();
        let near = LEVEL * dofs.spaces[0].mesh.diameter();
        let [x, y] = [0, 1].map(|axis| ranks(&all.iter().map(|at| at[axis]).collect::<Vec<_>>(), near));
        let mut numbers: BTreeMap<_, _> = (listed.len()..all.len()).map(|at| ([y[at], x[at]], 0)).collect();
        for at in typed.iter().flat_map(|it| it.triangles.as_flattened()) {
            numbers.insert([y[*at], x[*at]], at + 1);
        }
        numbers.values_mut().filter(|it| **it == 0).zip(listed.len() + 1..).for_each(|(own, next)| *own = next);
        let mut places = listed.len()..;
        Self(
            own.iter()
                .map(|point| point.and_then(|point| places.next().map(|at| (numbers[&[y[at], x[at]]], point))))
                .collect(),
        )
    }
}

/// The rows of a matrix: all the degrees of freedom or, once the conditions are imposed, the free ones.
pub struct Rows<'a> {
    /// Those, by unknown and by node.
    pub dofs: Vec<usize>,
    /// The row of each degree of freedom.
    places: Vec<u32>,
    map: &'a DofMap<'a>,
}

impl<'a> Rows<'a> {
    pub fn new(map: &'a DofMap<'a>, nodes: &Nodes, imposed: bool) -> Self {
        let mut dofs = if imposed { map.free() } else { (0..map.size()).collect() };
        dofs.retain(|&dof| nodes.0[dof].is_some());
        dofs.sort_by_key(|&dof| (map.unknown_of(dof), nodes.0[dof].map(|node| node.0)));
        let mut places = vec![NONE; map.size()];
        dofs.iter().zip(0..).for_each(|(&dof, row)| places[dof] = row);
        Self { dofs, places, map }
    }

    /// The rows that a degree of freedom goes into, with its weight in each.
    pub fn of(&self, dof: usize) -> impl Iterator<Item = (u32, f64)> + Clone {
        let own = Some((self.places[dof], 1.0)).filter(|it| it.0 != NONE);
        let masters = if own.is_some() { None } else { self.map.ties.masters(dof) };
        own.into_iter().chain(masters.into_iter().flatten().map(|&(master, weight)| (self.places[master], weight)))
    }
}
