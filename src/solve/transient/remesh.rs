//! Decides when the mesh of a march should change, and to what.

use super::{indicators::Indicators, marking::Marking};
use crate::error::Result;
use crate::linalg::dot;
use crate::mesh::{Forest, Mesh};
use crate::solve::newton::Newton;
use crate::solve::plan::Remeshing;
use crate::survey::{Balance, RoughData, Verdict, Window};
use std::sync::Arc;

/// A new mesh aims at this part of the tolerance, so that it lasts for some steps.
const AIM: f64 = 0.4;
/// Coarsening is tried after this many steps, and done if it leaves no more than this part of the cells.
const PATIENCE: usize = 4;
const WORTHWHILE: f64 = 0.7;
/// With an error of this size, a march is not yet converging.
const GROSS: f64 = 0.1;
/// The most meshes that are tried for one step, or in search of data.
const MOST_TRIES: usize = 40;

pub struct Remesher<'a> {
    rough: &'a RoughData<'a>,
    pub forest: Forest,
    pub tolerance: f64,
    degree: usize,
    most_cells: f64,
    /// An error that is put up with for now, since no mesh that is allowed did better.
    tolerated: f64,
    /// The largest such error that was over [`GROSS`].
    pub unresolved: f64,
    /// The steps on this mesh, and the meshes for this step.
    steps: usize,
    tries: usize,
}

/// A step for which a mesh is wanted.
#[derive(Clone, Copy)]
pub struct Occasion<'a> {
    pub window: Window<'a>,
    pub balance: &'a Balance,
    pub mesh: &'a Mesh,
}

/// A mesh, and where it lies in the forest.
pub struct NextMesh {
    pub forest: Forest,
    pub mesh: Arc<Mesh>,
}

impl<'a> Remesher<'a> {
    pub fn new(rough: &'a RoughData<'a>, remeshing: &Remeshing, degree: usize) -> Self {
        let (forest, tolerance) = (remeshing.roots.clone(), remeshing.tolerance);
        let per_cell = if forest.dimension() == 1 { degree as f64 } else { degree.pow(2) as f64 / 2.0 };
        let most_cells = (remeshing.most_nodes as f64 / per_cell).max(1.2 * forest.cells() as f64);
        Self { rough, forest, tolerance, degree, most_cells, tolerated: 0.0, unresolved: 0.0, steps: 0, tries: 0 }
    }

    pub fn note_step(&mut self) {
        (self.steps, self.tries, self.tolerated) = (self.steps + 1, 0, 0.9 * self.tolerated);
    }

    /// The bisections that the data ask for. They get no more than half of the cells.
    fn for_data(&self, forest: &Forest, verdict: &Verdict) -> Option<Vec<i8>> {
        let affordable =
            (verdict.coarse.len() as f64) < self.most_cells / 16.0 && (forest.cells() as f64) < self.most_cells;
        (affordable && !verdict.coarse.is_empty()).then(|| {
            let mut changes = vec![0; forest.cells()];
            verdict.coarse.iter().for_each(|&(cell, _)| changes[cell] = forest.dimension() as i8);
            changes
        })
    }

    /// Makes some changes, and then those that the data need. Nothing, if that leaves the mesh as it is.
    fn changed(&mut self, changes: &[i8], occasion: Occasion) -> Result<Option<NextMesh>> {
        let (mut forest, mut tries) = (self.forest.adapted(changes), 0);
        let mesh = loop {
            let mesh = Arc::new(forest.mesh(self.degree, occasion.mesh.symmetry)?);
            let verdict = self.rough.on(&mesh, self.degree).judge(occasion.window, self.tolerance, occasion.balance);
            let finer = self.for_data(&forest, &verdict).map(|changes| forest.adapted(&changes));
            match finer.filter(|finer| finer.cells() > forest.cells() && tries < MOST_TRIES) {
                Some(finer) => (forest, tries) = (finer, tries + 1),
                None => break mesh,
            }
        };
        (self.steps, self.tries) = (0, self.tries + 1);
        Ok((!forest.has_cells_of(&self.forest)).then_some(NextMesh { forest, mesh }))
    }

    /// A mesh that sees the data of a step, if this one does not.
    pub fn see_data(&mut self, verdict: &Verdict, occasion: Occasion) -> Result<Option<NextMesh>> {
        let steps = self.steps;
        let Some(changes) = self.for_data(&self.forest, verdict).filter(|_| self.tries < MOST_TRIES) else {
            return Ok(None);
        };
        let next = self.changed(&changes, occasion);
        self.steps = steps;
        next
    }

    /// Another mesh, if the error on this one is too large or a far smaller one would do. `now` gives the indicators at
    /// the end of a step, and `before` those at its start, which must not be lost either.
    pub fn review(
        &mut self,
        newton: &Newton,
        indicators: &Indicators,
        mut now: Vec<f64>,
        before: &dyn Fn() -> Vec<f64>,
        occasion: Occasion,
    ) -> Result<Option<NextMesh>> {
        let error = dot(&now, &now).sqrt();
        let too_coarse = error > self.tolerance.max(self.tolerated);
        // The indicator of linear cells is always 0.
        if (!too_coarse && self.steps < PATIENCE) || newton.method.space().degree() == 1 || !error.is_finite() {
            return Ok(None);
        }
        now.iter_mut().zip(before()).for_each(|(now, before)| *now = now.max(before));
        let order = (self.degree + occasion.mesh.dimension().div_ceil(2)) as f64;
        let marking = Marking { mesh: occasion.mesh, sizes: &indicators.sizes, indicators: &now, order };
        let (mut changes, count) = marking.towards(AIM * self.tolerance, self.most_cells);
        if !too_coarse {
            self.steps = 0;
            if count > WORTHWHILE * self.forest.cells() as f64 {
                return Ok(None);
            }
            changes.iter_mut().for_each(|change| *change = 0.min(*change));
        }
        let crowded = count > self.most_cells / 2.0 && self.tries >= 2;
        let next = if crowded || self.tries >= MOST_TRIES { None } else { self.changed(&changes, occasion)? };
        if too_coarse && next.is_none() {
            self.tolerated = 2.0 * error;
            self.unresolved = self.unresolved.max(if error > GROSS { error } else { 0.0 });
        }
        let saves = |next: &NextMesh| (next.forest.cells() as f64) < 0.9 * self.forest.cells() as f64;
        Ok(next.filter(|next| too_coarse || saves(next)))
    }
}
