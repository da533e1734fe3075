//! Whether the mesh is fine enough to see the data, and to hold the waves that they make.

use crate::basis::{Rule, distance};
use crate::error::{Warning, WarningCode};
use crate::field::{CellBatch, CellValues, Space};
use crate::formula::{Program, Var};
use crate::solve::{run::Run, task::ScalarTask};
use crate::survey::Gap;
use crate::text::rounded;
use std::f64::consts::{PI, TAU};

/// The part of a formula that may go unseen, and the part by which a coarse mesh may misjudge one that it sees.
const MOST_HIDDEN: f64 = 1e-3;
const MOST_MISTAKEN: f64 = 0.3;

/// A spike in the data can fall between the points that a method looks at, on one mesh after another.
pub fn unseen_data(run: &Run) -> Option<Warning> {
    let Gap { field, share, hidden } = &run.gap;
    let message = text!(
        "This has a peak or a pulse that is too narrow for the mesh, which misses about {share}% of its integral. Use \
         more cells or grade them towards it, or leave the method and the time step to Malla.",
        share = rounded(100.0 * share, 2)
    );
    (*hidden > MOST_HIDDEN || *share > MOST_MISTAKEN).then(|| Warning::new(WarningCode::Unresolved, message).at(field))
}

/// A negative c makes waves, and a mesh needs more than π nodes for each.
pub fn unresolved_waves(task: &ScalarTask, space: &Space) -> Option<Warning> {
    let (form, mut cell_values, mut fewest) = (task.form, CellValues::default(), f64::INFINITY);
    let wavenumber = Program::new(&[(-form.spatial[0].derivative(Var::U) / &form.diffusion[0][0]).sqrt()]);
    for batch in CellBatch::cover(space, |shape| Rule::at([shape.centre()])) {
        cell_values.place(space, &batch, 0.0);
        for (&cell, wavenumber) in batch.cells.iter().zip(cell_values.run(&wavenumber).row(0)) {
            let corners: Vec<_> = space.mesh.corners(cell).collect();
            let width = distance(corners[0], corners[1]).min(distance(corners[0], corners[corners.len() - 1]));
            fewest = fewest.min(TAU * space.degree() as f64 / (wavenumber.abs() * width));
        }
    }
    let message = text!(
        "This negative c makes waves, and the mesh has only {fewest} nodes for each. Use more cells or a higher degree.",
        fewest = rounded(fewest, 2)
    );
    (fewest < PI).then(|| Warning::new(WarningCode::Unresolved, message).at("equation.c"))
}
