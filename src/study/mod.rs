//! Studies of a problem: how its error falls as something is refined, how methods compare on it, and how its solution
//! depends on a parameter. The document's `study` table says which; without one, the mesh is refined.
//!
//! ```
//! use malla::study::Norm;
//!
//! let text = r#"
//!     domain.x = [0, 1]
//!     equation = { exact = "sin(pi x)", f = "auto" }
//!     boundary.all.value = 0
//!     method = { name = "fem", degree = 2 }
//!     study.cells = [8, 16, 32]
//! "#;
//! let study = malla::study(&malla::Document::parse(text)?, &malla::Files::new())?;
//! let order = study.series[0].rows[2].errors[&Norm::L2].order.unwrap();
//! assert!((order - 3.0).abs() < 0.01);
//! println!("{}", study.table());
//! # Ok::<(), malla::Error>(())
//! ```

mod columns;
mod conditioning;
mod convergence;
mod draft;
mod eigenvalues;
mod entries;
mod ladder;
mod latex;
mod orders;
mod record;
mod reference;
mod settings;
mod sweep;
mod table;
mod values;
mod words;

pub use record::{Measured, Reference, Remark, Row, Series, Study};
pub use settings::Shown;
pub use table::Table;
pub use words::{Against, Extremum, Kind, Norm, Output, Show, Spoilt, Vary};

use crate::error::Result;
use crate::problem::{Document, Files, Problem};
use draft::Draft;
use settings::Settings;

/// Runs the study that a document describes. `files` holds those that it names and does not carry.
///
/// A mistake in the document, or a study past the limits, is an error. A solve that fails is only a row that says so.
pub fn study(document: &Document, files: &Files) -> Result<Study> {
    study_with(document, files, &mut |_| {})
}

/// The same, and shows `observer` the study as it stands after each row. Earlier rows may have changed: a better
/// reference solution corrects their errors, and a branch may grow at its front.
pub fn study_with(document: &Document, files: &Files, observer: &mut dyn FnMut(&Study)) -> Result<Study> {
    let problem = Problem::read(document, files)?;
    let (settings, draft) = (Settings::read(document, &problem)?, Draft::new(document, files));
    // Meshes are sized for the finite problem that stands for an infinite one.
    let is_cut = settings.kind != Kind::Sweep && problem.domain.is_infinite();
    let problem = if is_cut { draft.problem()? } else { problem };
    let study = match settings.kind {
        Kind::Sweep => sweep::run(&draft, &problem, &settings, observer),
        _ => convergence::run(&draft, &problem, &settings, observer),
    }?;
    Ok(Study { planned: study.rows().count(), partial: false, ..study })
}
