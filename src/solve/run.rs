//! The outcome of one solve on one mesh.

use super::{functionals::Moment, plan::Plan};
use crate::basis::Point;
use crate::field::Field;
use crate::mesh::Mesh;
use crate::method::Summary;
use crate::survey::Gap;
use std::sync::Arc;

pub struct Run {
    pub plan: Plan,
    /// One for each unknown.
    pub fields: Vec<Field>,
    pub time: f64,
    /// The quadrature or collocation points.
    pub points: Vec<Point>,
    /// Of the last linear solve, with every warning of this run.
    pub summary: Summary,
    /// The condition number of that solve.
    pub condition: f64,
    /// How many times a resonance nearby magnifies a relative error in the operator, or 0.
    pub magnification: f64,
    pub steps: usize,
    /// The start of a march, and the end of each step.
    pub times: Vec<f64>,
    /// The functionals at `output.times`.
    pub moments: Vec<Moment>,
    /// What the method has missed of the data.
    pub gap: Gap,
    /// The sum over the steps that were tried of the nodes that they had.
    pub work: f64,
    /// Whether a march has left its first mesh.
    pub remeshed: bool,
    /// The least size of any unknown at the end of a march, over the greatest that it had.
    pub remnant: f64,
    /// The estimated relative L2 error of the worst unknown.
    pub estimate: Option<f64>,
}

impl Run {
    /// A steady solution of which nothing more is known.
    pub fn new(plan: Plan, fields: Vec<Field>, points: Vec<Point>) -> Self {
        let (summary, moments) = Default::default();
        Self {
            plan,
            fields,
            time: 0.0,
            points,
            summary,
            condition: 1.0,
            magnification: 0.0,
            steps: 0,
            times: Vec::new(),
            moments,
            gap: Gap::default(),
            work: 0.0,
            remeshed: false,
            remnant: 1.0,
            estimate: None,
        }
    }

    /// The first unknown.
    pub fn field(&self) -> &Field {
        &self.fields[0]
    }

    pub fn mesh(&self) -> &Arc<Mesh> {
        &self.field().space.mesh
    }

    /// The degree in each cell.
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        (0..self.mesh().cells.len()).map(|cell| self.mesh().degree_in(cell, self.plan.degree))
    }

    /// The nodes of all the unknowns. Where the cells' degrees differ, about as many as their elements have.
    pub fn nodes(&self) -> usize {
        let squares: usize = self.degrees().map(|degree| degree * degree).sum();
        let share = squares as f64 / (self.mesh().cells.len() * self.plan.degree.pow(2)) as f64;
        (share * self.fields.iter().map(|field| field.space.size()).sum::<usize>() as f64) as usize
    }
}
