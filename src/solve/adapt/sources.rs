//! Narrow data can fall between the quadrature points of a first mesh, and then no estimate would see them.

use crate::error::Result;
use crate::mesh::Tiling;
use crate::solve::task::Task;
use crate::survey::{Balance, Window};
use std::sync::Arc;

/// Enough halvings to close in on a billionth of a cell.
const MOST_ROUNDS: usize = 30;
/// A thin ridge could take any number of cells. No more than these are added for it.
const MOST_ADDED: usize = 3000;
/// A peak whose integral errs by this much is seen only by chance, and the points of the next mesh could miss it.
const GLIMPSED: f64 = 0.1;

/// Refines the cells in which the elements' own points miss a part of the data that is large enough to matter.
pub fn resolve(task: &Task, mut tiling: Tiling, degree: usize, target: f64) -> Result<Tiling> {
    let most = tiling.cells() + MOST_ADDED;
    for _ in (0..MOST_ROUNDS).filter(|_| !task.rough.is_empty()) {
        let mesh = Arc::new(tiling.mesh(2, task.form.problem.domain.symmetry)?);
        let (mut coverage, mut flags) = (task.rough.on(&mesh, degree), vec![0; tiling.cells()]);
        let mut coarse = |tolerance| coverage.judge(Window::STEADY, tolerance, &Balance::default()).coarse;
        coarse(target).into_iter().for_each(|(cell, hidden)| flags[cell] |= u8::from(hidden));
        coarse(GLIMPSED).into_iter().for_each(|(cell, _)| flags[cell] = 1);
        let finer = tiling.refined(&flags).0;
        if finer.cells() == tiling.cells() || finer.cells() > most {
            break;
        }
        tiling = finer;
    }
    Ok(tiling)
}
