//! Carries a solution to another mesh of its forest, and keeps what it stores in each cell that the two have in common.

use super::amounts::{Amounts, Groups};
use crate::field::{Field, highest_degree, ranges};
use crate::mesh::Forest;
use crate::solve::newton::Newton;

/// The iterate on the mesh of `newton`, which is `forests[1]`, from the fields on `forests[0]`.
pub fn conserving(newton: &Newton, fields: &[Field], forests: [&Forest; 2], time: f64) -> Vec<f64> {
    let (form, spaces, degree) = (newton.form, newton.spaces(), highest_degree(newton.spaces()));
    let mut u = form.transfer(spaces, fields).expect("the meshes have one dimension");
    let [before, after] = forests[0].common_cells(forests[1]);
    for (unknown, range) in ranges(spaces).enumerate() {
        let (old, space, amounts) = (&fields[unknown], &spaces[unknown], Amounts::new(form, unknown, time));
        let mut levels = vec![0.0; before.len() + after.len()];
        for (cell, &group) in before.iter().enumerate() {
            levels[group] = old.output.apply(old.coefficients[old.space.nodes(cell)[0] as usize]);
        }
        let batches = Amounts::batches(&old.space, degree);
        let wanted = amounts.of(&old.space, &batches, &old.coefficients, &Groups { of_cell: &before, levels: &levels });
        let groups = Groups { of_cell: &after, levels: &levels };
        amounts.restore(space, &Amounts::batches(space, degree), &mut u[range], &groups, &wanted);
    }
    u
}
