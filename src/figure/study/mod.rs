//! A study: its errors on logarithmic axes, its output against a parameter, or its solutions.

mod chart;
mod conditioning;
mod errors;
mod overlap;
mod solutions;
mod sweep;

use super::axes::Key;
use super::drawing::Drawing;
use super::{Layout, Request};
use crate::field::Exact;
use crate::study::{Kind, Show, Study};
use crate::text::Text;

/// The legend's remark on a study that has yet to finish, which a picture of it must carry too.
fn unfinished(study: &Study) -> Option<(Text, Key)> {
    study.partial.then(|| (text!("partial: the study had not finished"), Key::Remark))
}

/// `exact` comes with the time at which the solutions stand.
pub(super) fn draw(
    drawing: &mut Drawing,
    request: &Request,
    study: &Study,
    exact: (Option<&Exact>, f64),
) -> Option<Layout> {
    let shown = request.shown.as_ref().unwrap_or(&study.shown);
    match study.kind {
        Kind::Sweep => sweep::chart(drawing, study, request.marker).draw(drawing),
        _ if shown.show.is_of_matrix() => conditioning::chart(drawing, study, shown).draw(drawing),
        Kind::Compare if shown.show == Show::Solutions => {
            solutions::draw(drawing, request, study, shown.level, exact);
            None
        }
        _ => errors::chart(drawing, study, shown).draw(drawing),
    }
}
