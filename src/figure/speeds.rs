//! The characteristic speeds of a wave or of transport on an interval.

use crate::field::Field;
use crate::formula::{Batch, Expr, Program, Values, Var};
use crate::problem::Problem;

/// A matrix whose eigenvalues are the speeds or, for a wave, their squares.
pub struct Speeds {
    /// Row by row.
    matrix: Program,
    size: usize,
    is_wave: bool,
    is_coupled: bool,
    /// Whether they depend on the solution.
    pub steepens: bool,
}

/// The eigenvalues of a matrix that has only real ones, in falling order. Faddeev and LeVerrier's recurrence gives its
/// polynomial, and Newton's method from the right finds each root in turn.
fn eigenvalues(matrix: &[Vec<f64>]) -> Vec<f64> {
    let all = 0..matrix.len();
    let (mut power, mut polynomial) = (matrix.to_vec(), vec![1.0]);
    for order in all.clone() {
        let coefficient = -all.clone().map(|own| power[own][own]).sum::<f64>() / (order + 1) as f64;
        polynomial.push(coefficient);
        all.clone().for_each(|own| power[own][own] += coefficient);
        let entry = |row: &[f64], column: usize| row.iter().zip(&power).map(|(it, other)| it * other[column]).sum();
        power = matrix.iter().map(|row| all.clone().map(|column| entry(row, column)).collect()).collect();
    }
    let bound = (polynomial[1].powi(2) - 2.0 * polynomial.get(2).unwrap_or(&0.0)).abs().sqrt();
    let largest = |_| {
        let mut root = 1.01 * bound;
        for _ in 0..40 {
            let (value, slope) =
                polynomial.iter().fold((0.0, 0.0), |(sum, slope), it| (sum * root + it, slope * root + sum));
            if !(value > 0.0 && slope > 0.0 && value > 1e-9 * bound * slope) {
                break;
            }
            root -= value / slope;
        }
        polynomial.pop();
        (1..polynomial.len()).for_each(|place| polynomial[place] += root * polynomial[place - 1]);
        root
    };
    all.map(largest).collect()
}

impl Speeds {
    /// A beam has none, since its waves disperse without bound.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (count, all) = (problem.unknowns.len(), problem.unknowns.iter().enumerate());
        (problem.dimension() == 1 && problem.time.is_some() && !problem.variables().are_ordinary()).then_some(())?;
        let stiffness = all.map(|(own, unknown)| {
            let (flux, inertia) = (&unknown.balance.flux.diffusive[0], &unknown.balance.inertia);
            let is_alone = inertia.iter().enumerate().all(|(other, it)| it.is_zero() != (other == own));
            is_alone.then(|| (0..count).map(|other| flux.derivative(Var::partial(other, 0)) / &inertia[own]).collect())
        });
        let matrix: Vec<Vec<Expr>> = problem.transport().map(|it| it.speeds.clone()).or_else(|| stiffness.collect())?;
        let couples = |(own, row): (usize, &Vec<Expr>)| row.iter().enumerate().any(|it| it.0 != own && !it.1.is_zero());
        Some(Self {
            matrix: Program::new(&matrix.concat()),
            size: count,
            is_wave: problem.transport().is_none(),
            is_coupled: matrix.iter().enumerate().any(couples),
            steepens: matrix.iter().flatten().any(Expr::depends_on_unknowns),
        })
    }

    /// At each of some places, that of each family. The fields are read only if it steepens.
    pub fn along(&self, places: &[f64], time: f64, fields: &[Field]) -> Vec<Vec<f64>> {
        let (mut batch, mut entries) = (Batch::default(), Values::default());
        batch.resize(places.len());
        batch.column_mut(Var::X).copy_from_slice(places);
        batch.fill(Var::T, time);
        batch.fill(Var::Nx, 1.0);
        for (own, field) in fields.iter().enumerate().filter(|_| self.steepens) {
            for (place, &x) in places.iter().enumerate() {
                let [value, slope, _] = field.at([x, 0.0]).unwrap_or([f64::NAN; 3]);
                batch.column_mut(Var::value(own))[place] = value;
                batch.column_mut(Var::partial(own, 0))[place] = slope;
            }
        }
        self.matrix.run(&batch, &mut entries);
        let speeds = |place: usize| {
            let (all, entry) = (0..self.size, |row: usize, column: usize| entries.row(row * self.size + column)[place]);
            let row = |row: usize| all.clone().map(|column| entry(row, column)).collect();
            let own = match self.is_coupled {
                true => eigenvalues(&all.clone().map(row).collect::<Vec<_>>()),
                false => all.map(|own| entry(own, own)).collect(),
            };
            if self.is_wave {
                own.iter().flat_map(|square: &f64| [square.sqrt(), -square.sqrt()]).collect()
            } else {
                own
            }
        };
        (0..places.len()).map(speeds).collect()
    }
}
