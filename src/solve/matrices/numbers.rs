//! One term in numbers: that of a cell, and where it lands in the whole.

use super::assembly::{Assembly, restricted};
use super::printed::{as_by_hand, latex};
use super::{MOST_PRINTED, MatrixTerm, SparseMatrix};
use crate::basis::Point;
use crate::error::Result;
use crate::method::at_node;
use crate::problem::Name;
use serde::{Deserialize, Serialize};

/// No more nodes than these are listed, besides those of the cell.
const MOST_NODES: usize = 170;

/// A matrix with its load.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Printed {
    /// The name of each row, and of each column.
    pub names: Vec<String>,
    /// By rows.
    pub entries: Vec<String>,
    /// An eigenproblem has none.
    pub load: Vec<String>,
    pub latex: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Numbers {
    /// Those that the problem has, and the one that this is.
    pub terms: Vec<MatrixTerm>,
    pub term: MatrixTerm,
    /// The rows of the whole matrix.
    pub size: usize,
    /// Nothing, where it is too large or the method has no cells.
    pub cell: Option<Printed>,
    pub whole: Option<Printed>,
    /// The rows of the whole that the cell adds to or, for differences, those of the node.
    pub chosen: Vec<u32>,
    /// Whether there is a load.
    pub loaded: bool,
    /// The number and the position of each node, and whether all its unknowns are free.
    pub nodes: Vec<(usize, Point, bool)>,
}

impl Assembly<'_> {
    /// The rows and the columns at some `places` of a matrix, which are those of some degrees of freedom.
    fn printed(
        &self,
        (symbol, index): (char, &str),
        matrix: &SparseMatrix,
        load: &[f64],
        places: &[usize],
        dofs: &[usize],
    ) -> Printed {
        let name = |&dof: &usize| at_node(&self.name_of(dof), self.nodes.0[dof].map_or(0, |node| node.0 - 1));
        let entries: Vec<f64> =
            places.iter().flat_map(|&row| places.iter().map(move |&it| matrix.at(row, it))).collect();
        let load: Vec<f64> =
            places.iter().map(|&row| load[row]).filter(|_| self.form.problem.eigen.is_none()).collect();
        let (entries, load) = (as_by_hand(&entries), as_by_hand(&load));
        let mut written = latex(&format!("{symbol}{index}"), &entries, places.len());
        written.extend((!load.is_empty()).then(|| latex(&format!("F{index}"), &load, 1)));
        Printed { names: dofs.iter().map(name).collect(), entries, load, latex: written }
    }

    /// Those of a cell: by unknown, and as its corners were typed or from left to right.
    fn of_cell(&self, cell: usize) -> Vec<usize> {
        let (map, problem, mut dofs) = (self.method.dofs(), self.form.problem, Vec::new());
        map.of_cell(cell, &mut dofs);
        dofs.retain(|&dof| self.nodes.0[dof].is_some());
        let number = |dof: usize| self.nodes.0[dof].map_or(0, |node| node.0);
        let typed = problem.domain.typed.as_ref().filter(|it| it.triangles.len() == map.spaces[0].mesh.cells.len());
        let corner =
            |dof: usize| typed.and_then(|it| it.triangles[cell].iter().position(|node| node + 1 == number(dof)));
        dofs.sort_by_key(|&dof| {
            (map.unknown_of(dof), if problem.dimension() == 1 { number(dof) } else { corner(dof).unwrap_or(3) })
        });
        dofs
    }

    /// For a cell, and the node at one of its corners.
    pub fn numbers(
        &self,
        name: Name,
        (cell, node): (usize, Point),
        term: MatrixTerm,
        imposed: bool,
    ) -> Result<Numbers> {
        let find = |all: &[(MatrixTerm, SparseMatrix)], term| all.iter().find(|it| it.0 == term).map(|it| it.1.clone());
        let (all, rows, mut own) = (self.terms(None)?, self.rows(imposed), self.of_cell(cell));
        let term = if all.iter().any(|it| it.0 == term) { term } else { MatrixTerm::Sum };
        let (zero, mut of_cell, mut whole) = (SparseMatrix::new(self.nodes.0.len(), Vec::new()), None, None);
        let both = |all: &[_]| [term, MatrixTerm::Sum].map(|term| find(all, term).unwrap_or(zero.clone()));
        if (1..=MOST_PRINTED).contains(&rows.dofs.len()) {
            let ([matrix, sum], places): (_, Vec<_>) = (both(&all), (0..rows.dofs.len()).collect());
            let load = self.load_of(&rows, &sum)?;
            whole = Some(self.printed((term.symbol(), ""), &restricted(&matrix, &rows), &load, &places, &rows.dofs));
        }
        let is_few = self.nodes.0.iter().flatten().all(|node| node.0 <= MOST_NODES);
        let (mut listed, free) =
            (if is_few { (0..self.nodes.0.len()).collect() } else { own.clone() }, self.method.dofs().free());
        listed.sort_by_key(|dof| (self.nodes.0[*dof].map(|node| node.0), free.binary_search(dof).is_ok()));
        let mut nodes: Vec<_> = listed
            .iter()
            .filter_map(|dof| self.nodes.0[*dof].map(|it| (it.0, it.1, free.binary_search(dof).is_ok())))
            .collect();
        nodes.dedup_by_key(|node| node.0);
        if name == Name::Differences {
            let gap = |dof: usize| self.nodes.0[dof].map_or(f64::INFINITY, |it| crate::basis::distance(it.1, node));
            let least = own.iter().map(|&dof| gap(dof)).fold(f64::INFINITY, f64::min);
            own.retain(|&dof| gap(dof) == least);
        } else if own.len() <= MOST_PRINTED {
            let [matrix, sum] = both(&self.terms(Some(cell))?);
            let load = self.load(&sum, Some(cell))?;
            of_cell = Some(self.printed((term.symbol(), &format!("^{{({})}}", cell + 1)), &matrix, &load, &own, &own));
        }
        let chosen = own.iter().flat_map(|&dof| rows.of(dof)).map(|row| row.0).collect();
        Ok(Numbers {
            terms: all.iter().map(|it| it.0).collect(),
            term,
            size: rows.dofs.len(),
            cell: of_cell,
            whole,
            chosen,
            loaded: self.form.problem.eigen.is_none(),
            nodes,
        })
    }
}
