//! The matrices and the load of finite elements and finite differences, as they are assembled by hand.

mod assembly;
mod conditioning;
mod market;
mod numbering;
mod numbers;
mod printed;
mod sparse;
mod term;

pub(super) use assembly::Assembly;
pub(crate) use conditioning::Conditioning;
pub(crate) use numbers::Numbers;
pub(crate) use printed::as_by_hand;
pub use sparse::SparseMatrix;
pub use term::MatrixTerm;

use super::{adapt, log::Log, newton::Newton, recipe::prepared, transient};
use crate::basis::Point;
use crate::error::{Error, Result, Warning};
use crate::problem::{Document, Files};
use assembly::restricted;

/// A matrix of more rows would be a wall of numbers.
const MOST_PRINTED: usize = 64;

/// A name, a letter, the entries and the number of columns.
type Printed = (&'static str, char, Vec<String>, usize);
type Rows = Vec<Vec<String>>;

/// What a row of the matrices stands for, and the column of the same number.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DegreeOfFreedom {
    /// The place of its unknown in [`Matrices::unknowns`].
    pub unknown: usize,
    /// The number of its node, from 1.
    pub node: usize,
    /// Where that lies.
    pub position: Point,
}

/// The discrete equations of a problem, at its end time. A nonlinear one is linearised at its solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrices {
    /// Whether the conditions have been imposed, so that the rows are only the free degrees of freedom.
    pub imposed: bool,
    /// The names of the unknowns.
    pub unknowns: Vec<String>,
    /// By unknown, and then by node. A typed mesh keeps its numbers, and others run row by row from the lower left.
    pub rows: Vec<DegreeOfFreedom>,
    /// Each term that is not 0, and the sum.
    pub terms: Vec<(MatrixTerm, SparseMatrix)>,
    /// An eigenproblem has none.
    pub load: Option<Vec<f64>>,
    /// Malla's solution, or its principal mode.
    pub solution: Vec<f64>,
    /// The values at the start, if there is time and the mesh is the same throughout.
    pub initial: Option<Vec<f64>>,
    /// Those that the solve gave.
    pub warnings: Vec<Warning>,
}

impl Assembly<'_> {
    /// What the unknown of a degree of freedom is called. Kirchhoff's variable is w.
    fn name_of(&self, dof: usize) -> String {
        let unknown = self.method.dofs().unknown_of(dof);
        if self.form.rows[unknown].output.is_identity() { self.form.problem.name_of(unknown) } else { "w".to_owned() }
    }
}

/// Solves a problem by `fem` or `differences`, and gives its matrices, with the conditions `imposed` or before that.
///
/// ```
/// use malla::{Document, Files, MatrixTerm};
///
/// let text = "
///     domain.x = [0, 1]
///     equation.text = \"-u'' = 1\"
///     boundary.all = 'u = 0'
///     method = { name = 'differences', cells = 4 }
/// ";
/// let matrices = malla::matrices(&Document::parse(text)?, &Files::new(), true)?;
/// let sum = matrices.term(MatrixTerm::Sum).expect("there is always a sum");
/// assert_eq!([0, 1, 2].map(|column| sum.at(1, column)), [-16.0, 32.0, -16.0]);
/// # Ok::<(), malla::Error>(())
/// ```
pub fn matrices(document: &Document, files: &Files, imposed: bool) -> Result<Matrices> {
    prepared(&super::finite_problem(document, files)?, None, |task, plan, mut log| {
        let (problem, run) = (task.form.problem, adapt::solve(task, plan, None, &mut log)?);
        let method = task.methods.build(&run.plan, run.mesh().clone())?;
        let assembly = Assembly::new(task.form, &*method, &run)?;
        let (rows, terms, dofs) = (assembly.rows(imposed), assembly.terms(None)?, assembly.method.dofs());
        let sum = terms.iter().filter(|it| it.0 == MatrixTerm::Sum && problem.eigen.is_none()).map(|it| &it.1).next();
        let picked = |values: Vec<f64>| rows.dofs.iter().map(|&dof| values[dof]).collect();
        let initial = problem.time.filter(|_| !run.remeshed).map(|time| {
            let mut log = Log::new(None, Vec::new());
            let all = transient::start(task, &run.plan, &time, &mut Newton::new(task.form, &*method, &mut log))?;
            dofs.values_of(&all, time.start).map(picked)
        });
        let row = |&dof: &usize| {
            assembly.nodes.0[dof].map(|(node, position)| DegreeOfFreedom {
                unknown: dofs.unknown_of(dof),
                node,
                position,
            })
        };
        run.summary.warnings.iter().for_each(|warning| log.warn(warning.clone()));
        Ok(Matrices {
            imposed,
            unknowns: (0..problem.unknowns.len()).map(|unknown| assembly.name_of(dofs.start(unknown))).collect(),
            rows: rows.dofs.iter().filter_map(row).collect(),
            load: sum.map(|sum| assembly.load_of(&rows, sum)).transpose()?,
            terms: terms.iter().map(|(term, matrix)| (*term, restricted(matrix, &rows))).collect(),
            solution: picked(assembly.solution()?),
            initial: initial.transpose()?,
            warnings: log.warnings,
        })
    })
}

impl Matrices {
    /// One term, unless it is 0.
    pub fn term(&self, term: MatrixTerm) -> Option<&SparseMatrix> {
        self.terms.iter().find(|own| own.0 == term).map(|own| &own.1)
    }

    /// Each term, the load and the solution.
    fn printed(&self) -> Result<Vec<Printed>> {
        let size = self.rows.len();
        if size > MOST_PRINTED {
            let message = text!(
                "These matrices have {size} rows, and no more than 64 are written out. Use fewer cells, or save them in Matrix Market form.",
                size
            );
            return Err(Error::limit("method.cells", message));
        }
        let dense =
            |matrix: &SparseMatrix| (0..size * size).map(|at| matrix.at(at / size, at % size)).collect::<Vec<_>>();
        let matrices =
            self.terms.iter().map(|(term, matrix)| (term.word(), term.symbol(), as_by_hand(&dense(matrix)), size));
        let load = self.load.iter().map(|load| ("load", 'F', as_by_hand(load), 1));
        Ok(matrices.chain(load).chain([("solution", 'U', as_by_hand(&self.solution), 1)]).collect())
    }

    /// Each term, the load and the solution by name, as rows of text. Entries are fractions where they are such.
    pub fn to_tables(&self) -> Result<Vec<(&'static str, Rows)>> {
        let rows = |entries: Vec<String>, columns: usize| entries.chunks(columns.max(1)).map(<[_]>::to_vec).collect();
        Ok(self.printed()?.into_iter().map(|(name, _, entries, columns)| (name, rows(entries, columns))).collect())
    }

    /// The same as LaTeX that needs no package.
    pub fn to_latex(&self) -> Result<String> {
        let all = self.printed()?.into_iter();
        Ok(all
            .map(|(name, letter, entries, columns)| {
                format!("% {name}\n{}", printed::latex(&letter.to_string(), &entries, columns))
            })
            .collect())
    }
}
