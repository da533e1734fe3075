//! What a sweep says of the stability of its branch.

use crate::study::record::{Row, Study};
use crate::text::{Text, rounded};

/// What stability means, then each place away from a fold at which it changes.
pub fn notes(study: &Study) -> Vec<Text> {
    if !study.has_stability() {
        return Vec::new();
    }
    let meaning = match study.variables.system {
        true => text!(
            "Stability is that of the equations as they are written, when each gains the time derivative of the unknown \
             that diffuses in it, with a factor of 1."
        ),
        false => text!(
            "Stability is that of the equation when it gains the time derivative of {u}, as a heat equation has.",
            u = &study.variables.unknowns[0]
        ),
    };
    let known: Vec<&Row> = study.rows().filter(|row| row.stable.is_some() || row.fold).collect();
    let change = |pair: &[&Row]| {
        let [one, other] = [pair[0].parameter?, pair[1].parameter?];
        (pair[0].stable? != pair[1].stable? && pair[0].branch == pair[1].branch).then_some(())?;
        Some(text!(
            "The stability changes between {name} = {from} and {to}, with no fold. Other solutions, steady or periodic, \
             may branch off there.",
            name = study.parameter.as_ref()?,
            from = rounded(one.min(other), 6),
            to = rounded(one.max(other), 6)
        ))
    };
    [meaning].into_iter().chain(known.windows(2).filter_map(change)).collect()
}
