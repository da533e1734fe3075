//! The eigenvalues of the equations in space, once they are solved for the rates and linearised.

use crate::error::Result;
use crate::field::node_count;
use crate::linalg::complex::{Complex, modulus, square_root};
use crate::linalg::{Arnoldi, Noise, max_norm, small_eigenvalues};
use crate::solve::newton::Newton;
use crate::solve::{rates, step::combined};
use std::cell::RefCell;

/// The steps of Arnoldi's iteration. They find the largest eigenvalue of a diffusion to about 0.1%.
const STEPS: usize = 80;
/// The relative change of an iterate that gives a derivative, if the equations are not linear.
const NUDGE: f64 = 1e-7;

/// An eigenvalue of the operator, and about its error.
pub type Estimate = (Complex, f64);

pub struct Linearised<'n, 'a, 'b> {
    newton: RefCell<&'n mut Newton<'a, 'b>>,
    all: &'n [f64],
    rate: Vec<f64>,
    time: f64,
    step: f64,
    /// The number of nodal values.
    size: usize,
    /// Whether it takes a wave's shape to its acceleration, so that its eigenvalues are the squares of the rates.
    pub is_squared: bool,
}

impl<'n, 'a, 'b> Linearised<'n, 'a, 'b> {
    /// Without `damping` a wave's is left out.
    pub fn new(
        newton: &'n mut Newton<'a, 'b>,
        (all, time): (&'n [f64], f64),
        step: f64,
        damping: bool,
    ) -> Result<Self> {
        let (problem, size) = (newton.form.problem, node_count(newton.spaces()));
        let is_squared = problem.has_inertia() && !(damping && problem.is_damped());
        let settled = rates::settle(newton, all.to_vec(), time, newton.stop())?;
        Ok(Self {
            rate: rates::of(newton, &settled, time, step)?,
            newton: newton.into(),
            all,
            time,
            step,
            size,
            is_squared,
        })
    }

    /// A damped wave has its velocity, times the step, after its shape.
    fn length(&self) -> usize {
        if self.all.len() > self.size && !self.is_squared { 2 * self.size } else { self.size }
    }

    fn apply(&self, vector: &[f64]) -> Result<Vec<f64>> {
        let (newton, size) = (&mut **self.newton.borrow_mut(), self.size);
        let height =
            Some(max_norm(&self.all[..size]) + self.step * max_norm(&self.rate[..size])).filter(|it| it.is_normal());
        let nudge = if newton.form.linear { 1.0 } else { NUDGE } * height.unwrap_or(1.0) / max_norm(vector).max(1e-300);
        let unit = |at: usize| if at < size { nudge } else { nudge / self.step };
        let mut moved = self.all.to_vec();
        vector.iter().enumerate().for_each(|(at, entry)| moved[at] += unit(at) * entry);
        if newton.form.problem.unknowns.iter().any(|it| !it.structure.stored) {
            moved = rates::settle(newton, moved, self.time, newton.stop())?;
        }
        let change = combined(&[(1.0, &rates::of(newton, &moved, self.time, self.step)?), (-1.0, &self.rate)]);
        let first = if self.is_squared { size } else { 0 };
        Ok((0..vector.len()).map(|at| change[first + at] / unit(at)).collect())
    }

    /// So many of the largest, and whether they are all that there are.
    pub fn largest(&self, count: usize) -> Result<(Vec<Estimate>, bool)> {
        let (mut arnoldi, mut start) = (Arnoldi::default(), Noise::default().values(self.length()));
        // The images meet the conditions.
        for _ in 0..self.length() / self.size {
            start = self.apply(&start)?;
        }
        (max_norm(&start) > 0.0).then(|| arnoldi.add(combined(&[(1.0 / max_norm(&start), &start)])));
        arnoldi.extend(STEPS, &|vector| self.apply(vector))?;
        let found = arnoldi.ritz(count).unwrap_or_default();
        let is_whole = arnoldi.is_exhausted() && found.len() == arnoldi.steps();
        Ok((found.into_iter().map(|it| (Complex::new(it.value[0], it.value[1]), it.residual)).collect(), is_whole))
    }

    /// All of them, if the method says which nodal values are free, and those are no more than `most`.
    pub fn all(&self, most: usize) -> Result<Option<Vec<Complex>>> {
        let (method, problem) = (self.newton.borrow().method, self.newton.borrow().form.problem);
        let Some(dofs) = method.as_assembling().map(|it| it.dofs()).filter(|it| it.are_nodal()) else {
            return Ok(None);
        };
        let mut free = dofs.free();
        free.retain(|&dof| problem.unknowns[dofs.unknown_of(dof)].structure.stored);
        let moving = free.iter().filter(|&&dof| problem.unknowns[dofs.unknown_of(dof)].velocity.is_some());
        let velocities = moving.map(|dof| self.size + dof).filter(|&place| place < self.length());
        let (places, mut matrix): (Vec<usize>, _) = (free.iter().copied().chain(velocities).collect(), Vec::new());
        if places.len() > most {
            return Ok(None);
        }
        for &place in &places {
            let mut vector = vec![0.0; self.length()];
            vector[place - place % self.size..][..self.size].copy_from_slice(&dofs.function_of(place % self.size));
            let image = self.apply(&vector)?;
            let least = if self.newton.borrow().form.linear { 1e-13 } else { 10.0 * NUDGE } * max_norm(&image);
            matrix.extend(places.iter().map(|&at| if image[at].abs() < least { 0.0 } else { image[at] }));
        }
        Ok(small_eigenvalues::of_matrix(&matrix))
    }

    /// The rates that an eigenvalue stands for.
    pub fn rates(&self, value: Complex) -> Vec<Complex> {
        let roots = if self.is_squared { vec![square_root(value), -square_root(value)] } else { vec![value] };
        let tidy = |it: Complex| if it.re.abs() < 10.0 * NUDGE * modulus(it) { Complex::new(0.0, it.im) } else { it };
        roots.into_iter().map(tidy).collect()
    }
}
