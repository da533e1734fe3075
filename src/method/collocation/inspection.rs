//! The functions of a vertex under each of the four methods, and the equations at a cell's Gauss points.

use super::Collocation;
use super::hermite::Coefficients;
use super::linear::Linear;
use super::local::Local;
use crate::basis::Shape;
use crate::error::Result;
use crate::mesh::Location;
use crate::method::State;
use crate::method::inspection::{CellMatrix, Inspection, Role, at_node, gauss_names, nearest_node};
use crate::problem::Name;

/// The nodal values of a function that is 0 in the cells that have no coefficients.
fn values(linear: &Linear, coefficients: &dyn Fn(usize) -> Option<Coefficients>) -> Vec<f64> {
    let of_cell = |cell: usize| linear.basis.nodal(linear.axis.width(cell), coefficients(cell).unwrap_or_default());
    (0..linear.cells()).flat_map(of_cell).collect()
}

/// Which end of a cell a vertex is.
fn end_of(cell: usize, vertex: usize) -> Option<usize> {
    vertex.checked_sub(cell).filter(|&end| end < 2)
}

/// The function that is 1 at a vertex, 0 at the others, and meets the homogeneous equation at the Gauss points.
fn optimal(linear: &Linear, vertex: usize) -> Option<Vec<f64>> {
    let cells = vertex.saturating_sub(1)..linear.cells().min(vertex + 1);
    let locals: Vec<Local> = cells.clone().map(|cell| Local::new(linear, cell..cell + 1)).collect::<Option<_>>()?;
    let coefficients = |cell: usize| {
        let (end, local) = (end_of(cell, vertex)?, &locals[cell - cells.start]);
        local.in_cell(linear, cell, &local.homogeneous[end], None)
    };
    Some(values(linear, &coefficients))
}

/// The three solutions on the patch round a vertex, of which u there is the sum.
fn patch(linear: &Linear, vertex: usize, u: &[f64]) -> Option<[(String, Vec<f64>); 3]> {
    let cells = (0 < vertex && vertex < linear.cells()).then(|| vertex - 1..vertex + 1)?;
    let (local, right_side) = (Local::new(linear, cells)?, linear.apply(u));
    let (load, [left, right]) = (linear.load(&right_side), &local.homogeneous);
    let spread = |solution: &[f64], load| values(linear, &|cell| local.in_cell(linear, cell, solution, load));
    Some([
        (text!("1 at the left").to_string(), spread(left, None)),
        (text!("1 at the right").to_string(), spread(right, None)),
        (text!("particular").to_string(), spread(&local.particular(linear, load), Some(load))),
    ])
}

impl Collocation<'_> {
    pub(super) fn inspection_at(&self, state: &State, place: Location) -> Result<Inspection> {
        let (linear, nodes) = (self.linear(state)?, Shape::Interval.corners().to_vec());
        let node = nearest_node(&self.space.mesh, place, &nodes);
        let (vertex, basis, count) = (place.cell + node, linear.basis, linear.basis.count());
        let mut functions = Vec::new();
        for (order, name) in ["u", "u′"].into_iter().enumerate() {
            let unit = |end: usize| std::array::from_fn(|index| f64::from(index == basis.end(end) + order));
            functions.push((Role::Basis, name.to_owned(), values(&linear, &|cell| end_of(cell, vertex).map(unit))));
        }
        match self.name {
            Name::Overlapping | Name::Schwarz => {
                let solutions = patch(&linear, vertex, state.u).into_iter().flatten();
                functions.extend(solutions.map(|(name, values)| (Role::Local, name, values)));
            }
            Name::TrefftzHerrera => {
                for (role, linear) in [(Role::Base, &linear), (Role::Weight, &self.adjoint(&linear, state)?)] {
                    functions.extend(optimal(linear, vertex).map(|values| (role, "u".to_owned(), values)));
                }
            }
            _ => {}
        }

        let row =
            |point: usize| basis.row(point, linear.axis.width(place.cell), linear.operator[place.cell * count + point]);
        let entries = (0..count).flat_map(|point| row(point).into_iter().take(count + 2)).collect();
        let at_end = |end: usize| [at_node("u", end), at_node("u′", end)];
        let columns = at_end(0).into_iter().chain((0..count - 2).map(|n| at_node("b", n))).chain(at_end(1)).collect();
        let matrix = CellMatrix { rows: gauss_names(count), columns, entries };
        Ok(Inspection { nodes, node, prescribed: false, functions, matrix })
    }
}
