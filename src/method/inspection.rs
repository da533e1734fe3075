//! What a method shows of itself at one place of its mesh.

use crate::basis::{Point, distance};
use crate::field::Space;
use crate::linalg::Groups;
use crate::mesh::{Location, Mesh};
use crate::problem::Problem;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The part that a function plays in a method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// A piecewise polynomial that carries one unknown, whatever the equation.
    Basis,
    /// An optimal base function, which solves the homogeneous equation in each cell.
    Base,
    /// An optimal weight, which solves the adjoint equation in each cell.
    Weight,
    /// A solution on the two cells of an overlapping patch.
    Local,
}

/// The matrix of one cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CellMatrix {
    /// A name for each equation: the unknown whose function tests it, or G and the number of its Gauss point.
    pub rows: Vec<String>,
    /// A name for each unknown, with the number of its node in the cell.
    pub columns: Vec<String>,
    /// By rows.
    pub entries: Vec<f64>,
}

pub struct Inspection {
    /// The cell's nodes, on the reference cell, in the order of their numbers.
    pub nodes: Vec<Point>,
    /// The one that was picked.
    pub node: usize,
    /// Whether u is prescribed there, so that the node has no unknown for its value.
    pub prescribed: bool,
    /// That node's functions, each with its name and its values as an iterate of the method.
    pub functions: Vec<(Role, String, Vec<f64>)>,
    pub matrix: CellMatrix,
}

/// Which of some points of the reference cell lies nearest to a place.
pub fn nearest_node(mesh: &Mesh, place: Location, nodes: &[Point]) -> usize {
    let map = mesh.map(place.cell);
    let gaps = nodes.iter().map(|&node| distance(map.at(node), map.at(place.reference))).enumerate();
    gaps.min_by(|one, other| one.1.total_cmp(&other.1)).map_or(0, |nearest| nearest.0)
}

/// The name of an unknown at a node, as in "u₃".
pub fn at_node(name: &str, node: usize) -> String {
    let lowered = |digit: u8| char::from_u32(0x2080 + u32::from(digit - b'0'));
    name.chars().chain((node + 1).to_string().bytes().filter_map(lowered)).collect()
}

/// The names of the equations at so many Gauss points.
pub fn gauss_names(count: usize) -> Vec<String> {
    (0..count).map(|point| at_node("G", point)).collect()
}

/// The unknowns of one degree share their functions. This gives the first of each degree, with the names of all.
pub fn by_degree(problem: &Problem, spaces: &[Arc<Space>]) -> Vec<(usize, String)> {
    let alike = |own: usize| (0..spaces.len()).filter(move |&it| spaces[it].degree() == spaces[own].degree());
    let names = |own: usize| alike(own).map(|it| problem.name_of(it)).collect::<Vec<_>>().join(", ");
    (0..spaces.len()).filter(|&own| alike(own).next() == Some(own)).map(|own| (own, names(own))).collect()
}

/// The columns of a matrix, from the unknown of each.
pub fn by_unknown(problem: &Problem, of: Vec<usize>) -> Groups {
    Groups { names: (0..problem.unknowns.len()).map(|unknown| problem.name_of(unknown)).collect(), of }
}

/// Its rows, each named by the number of the typed equation that it comes from, and by its unknown.
pub fn by_equation(problem: &Problem, of: Vec<usize>) -> Groups {
    let typed: Vec<String> = problem.system.iter().flat_map(|it| &it.typed).map(|it| it.formula.mathml()).collect();
    let name = |unknown: usize| {
        let own = problem.unknowns[unknown].formulas.first().map(|formula| formula.mathml());
        let number = typed.iter().position(|it| Some(it) == own.as_ref()).unwrap_or(0) + 1;
        text!("eq. {number}, {name}", number, name = problem.name_of(unknown)).to_string()
    };
    Groups { names: (0..problem.unknowns.len()).map(name).collect(), of }
}
