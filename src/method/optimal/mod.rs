//! Optimal functions on a grid of rectangles, after the Trefftz-Herrera method.
//!
//! ```text
//! u = p + Σ U_j v_j        in each cell:  L p = f,  L v_j = 0,  L* w_i = 0        Σ B(v_j, w_i) U_j = ∫ f w_i - B(p, w_i)
//! ```
//!
//! The unknowns U describe u on the grid lines, where p is 0. The three local problems are solved with polynomials,
//! by Galerkin's method or by collocation. `hermite-1` and `linear` have order 2 in L2, and the others degree + 1.

mod family;
mod inspection;
mod local;
mod operators;
mod skeleton;
mod streamline;
mod system;
mod trace;
mod weak;

use super::inspection::Inspection;
use super::{FactoredJacobian, Form, Method, ScalarForm, Sides, State};
use crate::basis::Point;
use crate::error::{Error, ErrorCode, Result};
use crate::field::Space;
use crate::linalg::{NONE, dot};
use crate::mesh::{Location, Mesh};
use crate::problem::{Local, Variant};
use family::Family;
use local::{Equations, remainder};
use nalgebra::DMatrix;
use operators::Operators;
use skeleton::Skeleton;
use std::sync::Arc;
use system::System;

/// One member of the family of methods.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub variant: Variant,
    /// Of u along the grid lines.
    pub degree: usize,
    pub local: Local,
    pub streamline: bool,
}

/// Optimal functions on one grid. A residual holds the weak form tested with the skeleton function of each unknown,
/// then with the interior functions of each cell, and then the local equations of each cell if they are other ones.
pub struct Optimal<'a> {
    form: ScalarForm<'a>,
    space: Arc<Space>,
    family: Family,
    skeleton: Skeleton,
    operators: Operators,
    /// Those that give the base functions and weights, if they have only one bubble. Their coefficients are frozen,
    /// so that they change little with u and Newton's method need not know how.
    bubble: Option<Operators>,
}

impl<'a> Optimal<'a> {
    /// `splits` holds the lines of each axis across which u may have a kink.
    pub fn new(form: ScalarForm<'a>, mesh: Arc<Mesh>, recipe: Recipe, splits: &[Vec<f64>; 2]) -> Result<Self> {
        let family = Family::new(recipe.variant, recipe.degree);
        let space = Arc::new(Space::broken(mesh, family.degree));
        let sides = Sides::new(form.problem.u, &space);
        let skeleton = Skeleton::new(form, &space, &family, &sides, splits)?;
        let of = |form: ScalarForm| Operators::new(form, &space, &family, &sides, recipe);
        let frozen = family.one_bubble.then(|| Form { frozen: true, ..form.whole.clone() });
        let (operators, bubble) = (of(form), frozen.as_ref().and_then(Form::as_scalar).map(of));
        Ok(Self { form, space, family, skeleton, operators, bubble })
    }

    /// The local equations that are left to one bubble, if any are. They never have the term in u_t: a short step
    /// is a strong reaction, under which one bubble would lose a fixed part of u each time.
    fn bubble_equations(&self, state: &State) -> Result<Vec<Equations>> {
        let spatial = State { shift: 0.0, past: &[], past_rate: None, target: None, ..*state };
        let bubble = self.bubble.as_ref().filter(|_| state.weight != 0.0 || state.artificial != 0.0);
        bubble.map_or(Ok(Vec::new()), |bubble| bubble.local(&self.family, &spatial, None))
    }

    /// The weak form of each cell, and the equations of its optimal functions.
    fn local_problems(&self, state: &State) -> Result<(Vec<DMatrix<f64>>, Vec<Equations>)> {
        let matrices = self.operators.weak.matrices(&self.family.tensor_basis, state)?;
        let mut equations = self.operators.local(&self.family, state, Some(&matrices))?;
        for (cell, spatial) in self.bubble_equations(state)?.iter().enumerate() {
            equations[cell].relax(spatial, &self.family).ok_or_else(|| self.singular(cell))?;
        }
        Ok((matrices, equations))
    }

    fn place(&self, cell: usize) -> String {
        self.form.problem.variables().describe(self.space.mesh.centre(cell))
    }

    fn singular(&self, cell: usize) -> Error {
        let message = text!(
            "The local problem of the cell round {place} is singular, so the cell has no optimal functions. A negative c \
             may resonate with its size, or a may be all but 0 in it. Use more cells, or the method fem.",
            place = self.place(cell)
        );
        Error::new(ErrorCode::NoSolution, message).at("method.cells")
    }
}

impl Method for Optimal<'_> {
    fn spaces(&self) -> &[Arc<Space>] {
        std::slice::from_ref(&self.space)
    }

    fn points(&self) -> Vec<Point> {
        self.operators.collocation.as_ref().map_or(&self.operators.weak.rule, |(rule, _)| rule).points.clone()
    }

    fn projects(&self) -> bool {
        self.form.has_mass()
    }

    fn impose(&self, u: &mut [f64], time: f64) -> Result<()> {
        let lift = self.skeleton.lift(&self.space, &self.family, time)?;
        self.family.tensor_basis.join(u, &self.skeleton.dofs, &lift);
        Ok(())
    }

    fn residual(&self, state: &State) -> Result<Vec<f64>> {
        let (family, dofs) = (&self.family, &self.skeleton.dofs);
        let (mut residual, weak) = (vec![0.0; dofs.size], self.operators.weak.residuals(state)?);
        for (cell, parts) in weak.as_slice().chunks(weak.nrows()).enumerate() {
            for (slot, part) in dofs.of_cell(cell).zip(parts).filter(|(slot, _)| dofs.unknowns[*slot] != NONE) {
                residual[dofs.unknowns[slot] as usize] += dofs.scales[slot] * part;
            }
            residual.extend(&parts[family.skeleton..]);
        }
        let start = residual.len();
        match &self.operators.collocation {
            Some((_, points)) => {
                points.residuals(state, &mut |at| residual.extend(&at.values(0)[..family.interior]))?
            }
            None if family.one_bubble => residual.extend_from_within(dofs.size..),
            None => {}
        }
        for (cell, equations) in self.bubble_equations(state)?.iter().enumerate() {
            let excused = remainder(&equations.forward, family).ok_or_else(|| self.singular(cell))?.transpose();
            let nodes = self.space.nodes(cell).len();
            let coefficients = family.tensor_basis.coefficients(&state.u[cell * nodes..][..nodes]);
            let local = &mut residual[start + cell * family.interior..];
            for (entry, row) in local.iter_mut().zip(excused.as_slice().chunks(family.skeleton)) {
                *entry -= dot(row, &coefficients.as_slice()[..family.skeleton]);
            }
        }
        Ok(residual)
    }

    fn inspect(&self, state: &State, place: Location) -> Result<Inspection> {
        self.inspection_at(state, place)
    }

    fn linearise(&self, state: &State) -> Result<Box<dyn FactoredJacobian + '_>> {
        Ok(Box::new(System::new(self, state)?))
    }
}
