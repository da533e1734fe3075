//! Reads fields of one mesh at points that follow each other closely, as those of a line do.

use crate::basis::{Point, Polynomial};
use crate::field::Field;
use crate::mesh::{CellMap, Location};

/// It keeps the map and the polynomials of the cell that it was last in.
pub struct Walker<'a> {
    fields: &'a [Field],
    here: Option<(usize, CellMap, Vec<Polynomial>)>,
}

impl<'a> Walker<'a> {
    /// Of one field or two.
    pub fn new(fields: &'a [Field]) -> Self {
        Self { fields, here: None }
    }

    /// The cell of a point and the fields' values there, unless it is outside. On an edge it stays in its last cell.
    pub fn at(&mut self, point: Point) -> Option<(usize, Point)> {
        let mesh = self.fields[0].mesh();
        let near = self.here.as_ref().and_then(|(cell, map, _)| mesh.locate_in(*cell, map, point));
        let reference = match near {
            Some((reference, _)) => reference,
            None => {
                let Location { cell, reference } = mesh.locate(point)?;
                let polynomial = |Field { space, coefficients, .. }: &Field| {
                    space.element(cell).polynomial(space.nodes(cell).iter().map(|&node| coefficients[node as usize]))
                };
                self.here = Some((cell, mesh.map(cell), self.fields.iter().map(polynomial).collect()));
                reference
            }
        };
        let ((cell, _, polynomials), mut values) = (self.here.as_ref()?, [0.0; 2]);
        for ((value, polynomial), field) in values.iter_mut().zip(polynomials).zip(self.fields) {
            *value = field.output.apply(polynomial.at(reference)[0]);
        }
        Some((*cell, values))
    }
}
