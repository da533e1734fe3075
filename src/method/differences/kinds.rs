//! Sorts the nodes into kinds that share their formulas: the inner ones, and those of each side and corner by their
//! conditions.

use super::compiled::{Axis, Compiled};
use super::equation::{self, Conditions, Terms};
use super::lattice::{Lattice, Node};
use super::neighbours::{Input, Neighbours};
use super::sources;
use crate::formula::{Expr, Formula};
use crate::linalg::NONE;
use crate::mesh::Mesh;
use crate::method::{Form, Piece, Sides};
use std::cell::OnceCell;
use std::collections::BTreeMap;

/// An equation that holds at a node, with the place of its condition across each axis.
type Held = (usize, [Option<usize>; 2]);

/// The derivative of an equation in an unknown at a neighbour.
#[derive(Clone, Copy)]
pub struct Entry {
    pub row: usize,
    pub unknown: usize,
    pub offset: [i8; 2],
}

pub struct Kind<'a> {
    pub nodes: Vec<Node>,
    /// The unknowns whose equations hold there.
    pub rows: Vec<usize>,
    pub is_on_side: bool,
    pub residual: Compiled,
    /// Minus the load of the deltas of the initial data.
    pub initial: Compiled,
    form: &'a Form<'a>,
    terms: Vec<Terms>,
    suspects: Vec<&'a Formula>,
    /// Those of the whole, of the diffusion, of the convection and of the reaction.
    weights: [OnceCell<(Vec<Entry>, Compiled)>; 4],
}

impl<'a> Kind<'a> {
    /// `rows` has the row of each nodal value that has an equation.
    pub fn all(form: &'a Form<'a>, lattice: &Lattice, mesh: &Mesh, sides: &[Sides<'a>], rows: &[u32]) -> Vec<Self> {
        // The place among its unknown's conditions of the one at each node of a side, by the axis across that.
        let mut places = BTreeMap::new();
        for (row, own) in sides.iter().enumerate().filter(|it| form.problem.unknowns[it.0].structure.order == 2) {
            for (place, (_, facets)) in own.iter().enumerate() {
                for ends in facets.iter().map(|&facet| mesh.facet_ends(facet)) {
                    for end in ends {
                        places
                            .entry((lattice.node_at(end), row, usize::from(ends[0][0] != ends[1][0])))
                            .or_insert(place);
                    }
                }
            }
        }
        let mut kinds = BTreeMap::<_, Vec<Node>>::new();
        for (vertex, &point) in mesh.vertices.iter().enumerate() {
            let (node, size) = (lattice.node_at(point), mesh.vertices.len());
            let ends = [0, 1].map(|axis| lattice.end(node, axis));
            let held = (0..sides.len()).filter(|row| rows[row * size + vertex] != NONE);
            let of =
                |row: usize| (row, [0, 1].map(|axis| ends[axis].and_then(|_| places.get(&(node, row, axis)).copied())));
            let lines = [0, 1].map(|axis| {
                let is_near = |at: f64| (at - point[axis]).abs() < 1e-6 * lattice.spacing(node, axis, 0);
                let mut all = form.problem.interfaces.iter();
                all.position(|line| line.axis == axis && ends[axis].is_none() && is_near(line.at))
            });
            kinds.entry(([ends, lines], held.map(of).collect::<Vec<_>>())).or_default().push(node);
        }
        let kind = |((ends, held), nodes): ((_, Vec<Held>), _)| {
            let mut conditions: Conditions = vec![[None; 2]; sides.len()];
            for &(row, places) in &held {
                conditions[row] = places.map(|place| Some(sides[row].iter().nth(place?)?.0));
            }
            Self::new(form, ends, held.into_iter().map(|it| it.0).collect(), &conditions, nodes)
        };
        kinds.into_iter().filter(|kind| !kind.0.1.is_empty()).map(kind).collect()
    }

    fn new(
        form: &'a Form<'a>,
        [ends, lines]: [[Option<usize>; 2]; 2],
        rows: Vec<usize>,
        conditions: &Conditions<'a>,
        nodes: Vec<Node>,
    ) -> Self {
        let problem = form.problem;
        // Where waves may come and go through a side with no value, the ghost point has the values of the node itself
        // (LeVeque 2002). The node is then like an inner one.
        let is_open = |side: usize| {
            let is_axis = side == 0 && problem.domain.has_axis();
            let transport =
                problem.transport().filter(|_| problem.time.is_some() && rows.len() == form.rows.len() && !is_axis);
            transport.is_some_and(|it| it.is_coupled || it.steepens() || problem.is_level(side))
        };
        let is_on_side = ends != [None; 2];
        let ends = [0, 1].map(|axis| ends[axis].filter(|&end| !is_open(2 * axis + end)));
        let lines = lines.map(|place| Some(problem.interfaces[place?].at));
        let node = Neighbours { problem, ends, lines, given: vec![[None, None]; form.rows.len()] };
        let terms = equation::of_state(form, &node, &rows, conditions);
        let data = conditions.iter().flatten().flatten().map(|it| &it.data);
        let suspects: Vec<&Formula> = data.chain(problem.formulas()).collect();
        let initial = |&row: &usize| {
            let capacity = node.at_node(problem.unknowns[row].balance.leading(row));
            -sources::spread(&node, row, problem.initial_deltas.iter()) * capacity
        };
        let axis = node.is_on_axis().then(|| Axis::new(problem.domain.symmetry.power()));
        Self {
            residual: Compiled::new(
                &terms.iter().map(|it| it.whole.clone()).collect::<Vec<_>>(),
                &suspects,
                axis.clone(),
            ),
            initial: Compiled::new(&rows.iter().map(initial).collect::<Vec<_>>(), &suspects, axis),
            is_on_side,
            weights: Default::default(),
            nodes,
            rows,
            form,
            terms,
            suspects,
        }
    }

    /// The weights of a piece of the equations that are not 0 by their formulas.
    pub fn weights(&self, piece: Piece) -> Option<&(Vec<Entry>, Compiled)> {
        let place =
            [Piece::Whole, Piece::Stiffness, Piece::Convection, Piece::Reaction].iter().position(|it| *it == piece)?;
        let weight = |terms: &Terms, unknown: usize, offset: [i8; 2]| {
            let (is_own, zero) = (offset == [0; 2], self.form.problem.graph.constant(0.0));
            let slope = |expr: &Expr| match is_own {
                true => self.form.slopes(expr, unknown)[0].clone(),
                false => expr.derivative(Input::Value(unknown, offset).var()),
            };
            let reaction = if is_own { terms.reaction[unknown].clone() } else { zero };
            match piece {
                Piece::Stiffness => slope(&terms.diffusion),
                Piece::Convection => slope(&terms.whole) - slope(&terms.diffusion) - reaction,
                Piece::Reaction => reaction,
                _ => slope(&terms.whole),
            }
        };
        Some(self.weights[place].get_or_init(|| {
            let (mut entries, mut weights) = (Vec::new(), Vec::new());
            for (&row, terms) in self.rows.iter().zip(&self.terms) {
                for (unknown, at) in (0..self.form.rows.len()).flat_map(|it| (0..9).map(move |at| (it, at))) {
                    let offset = [at % 3 - 1, at / 3 - 1];
                    if let Some(own) = Some(weight(terms, unknown, offset)).filter(|it| !it.is_zero()) {
                        entries.push(Entry { row, unknown, offset });
                        weights.push(own);
                    }
                }
            }
            (entries, Compiled::new(&weights, &self.suspects, self.residual.axis.clone()))
        }))
    }
}
