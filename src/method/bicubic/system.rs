//! Solves the linear equations of collocation: all at once, or by the alternating method of Schwarz (1870).

use super::Bicubic;
use super::subdomain::{Row, Subdomain};
use crate::error::{ErrorCode, Result, Warning, WarningCode};
use crate::linalg::{SparsityPattern, axpy, max_norm};
use crate::method::{FactoredJacobian, Summary};
use std::cell::{OnceCell, RefCell};
use std::ops::Range;

const MOST_SWEEPS: usize = 500;
/// So many of the first sweeps are kept to be shown, and the last.
const SHOWN_SWEEPS: usize = 24;
/// The sweeps end at a relative change below the first, or below the second once it has stopped falling.
const AGREED: [f64; 2] = [1e-13, 1e-10];

pub struct System<'a> {
    method: &'a Bicubic<'a>,
    rows: Vec<Row>,
    /// Those that are swept.
    parts: Vec<Subdomain>,
    /// The whole grid, once it is solved as one.
    whole: OnceCell<Subdomain>,
    sweeps: RefCell<Vec<(usize, Vec<f64>)>>,
}

/// Two runs of cells that share about a fraction of an axis, or one run if it is too short for that.
fn halves(count: usize, overlap: f64) -> Vec<Range<usize>> {
    let shared = ((overlap * count as f64).round() as usize).min(count.saturating_sub(2)).max(1);
    let end = (count + shared).div_ceil(2);
    [0..end, end - shared..count].into_iter().take(if end < count { 2 } else { 1 }).collect()
}

impl<'a> System<'a> {
    pub fn new(method: &'a Bicubic<'a>, rows: Vec<Row>) -> Result<Self> {
        let mut system = Self { method, rows, parts: Vec::new(), whole: OnceCell::new(), sweeps: RefCell::default() };
        if let Some(overlap) = method.overlap {
            let [columns, rows] = method.lattice.counts.map(|count| halves(count, overlap));
            let blocks = rows.iter().flat_map(|y| columns.iter().map(|x| [x.clone(), y.clone()]));
            match blocks.map(|cells| Subdomain::new(method, &system.rows, &cells)).collect() {
                Ok(parts) => system.parts = parts,
                // A subdomain can resonate where the domain does not.
                Err(error) if error.code == ErrorCode::NoSolution => {}
                Err(error) => return Err(error),
            }
        }
        if system.parts.is_empty() {
            system.whole()?;
        }
        Ok(system)
    }

    fn whole(&self) -> Result<&Subdomain> {
        if let Some(whole) = self.whole.get() {
            return Ok(whole);
        }
        let whole = Subdomain::new(self.method, &self.rows, &self.method.lattice.counts.map(|count| 0..count))?;
        Ok(self.whole.get_or_init(|| whole))
    }

    /// The correction, unless the sweeps diverge or take too long.
    fn sweep(&self, u: &[f64], residual: &[f64]) -> Result<Option<Vec<f64>>> {
        let (mut update, mut before) = (vec![0.0; residual.len()], vec![0.0; u.len()]);
        let (mut shown, mut changes) = (self.sweeps.borrow_mut(), Vec::new());
        shown.clear();
        for number in 1..=MOST_SWEEPS {
            self.parts.iter().try_for_each(|part| part.relax(self.method, &self.rows, residual, &mut update))?;
            let now = self.method.values(&update);
            axpy(&mut before, -1.0, &now);
            let (change, size) = (max_norm(&before), max_norm(&now));
            let stalled = changes.last().is_some_and(|&last| change >= last);
            let agreed = change <= AGREED[usize::from(stalled)] * size;
            if agreed || number <= SHOWN_SWEEPS {
                shown.push((number, u.iter().zip(&now).map(|(u, change)| u + change).collect()));
            }
            changes.push(change);
            if agreed || change > 1e6 * changes[0] {
                return Ok(agreed.then_some(now));
            }
            before = now;
        }
        Ok(None)
    }

    fn in_use(&self) -> &[Subdomain] {
        self.whole.get().map_or(&self.parts, std::slice::from_ref)
    }
}

impl FactoredJacobian for System<'_> {
    fn correction(&self, u: &[f64], residual: &[f64]) -> Result<Vec<f64>> {
        if self.whole.get().is_none()
            && let Some(correction) = self.sweep(u, residual)?
        {
            return Ok(correction);
        }
        let mut update = vec![0.0; residual.len()];
        self.whole()?.relax(self.method, &self.rows, residual, &mut update)?;
        Ok(self.method.values(&update))
    }

    fn condition(&self) -> f64 {
        max_norm(&self.in_use().iter().map(|part| part.factors.condition()).collect::<Vec<_>>())
    }

    fn sweeps(&self) -> Vec<(usize, Vec<f64>)> {
        self.sweeps.borrow().clone()
    }

    fn sparsity(&self, cell: usize) -> Result<SparsityPattern> {
        let columns = &self.method.dofs.unknowns[self.method.dofs.of_cell(cell)];
        Ok(self.whole()?.factors.sparsity(&self.method.equations_of(cell), columns))
    }

    fn summary(&self) -> Summary {
        let message = text!(
            "The sweeps did not settle, so the equations of all subdomains were solved at once, as the method collocation \
             does. Sweeps need a side that holds u, enough method.overlap, and a c that is not too negative."
        );
        let failed = self.method.overlap.and(self.whole.get());
        let warnings = failed.map(|_| Warning::new(WarningCode::Fallback, message)).into_iter().collect();
        Summary { warnings, ..Summary::of(self.rows.len(), &self.in_use()[0].factors) }
    }
}
