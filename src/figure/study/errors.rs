//! Errors against what was refined, or against their cost.

use super::chart::{Axis, Chart, Spread, Station, Trace};
use crate::figure::axes::Key;
use crate::figure::drawing::{Dot, Drawing, Pen};
use crate::study::{Against, Norm, Row, Series, Shown, Study, Vary};
use crate::text::rounded;

/// A slope is taken for a whole number of halves or thirds if it is as near as this.
const NEAR: f64 = 0.1;

fn abscissa(vary: Option<Vary>, against: Against) -> (Axis, fn(&Row) -> Option<f64>) {
    let (name, spread, read): (_, _, fn(&Row) -> Option<f64>) = match (against, vary) {
        (Against::Unknowns, _) => (text!("unknowns").to_string(), Spread::Log, |row| Some(row.unknowns? as f64)),
        (Against::Time, _) => (text!("seconds").to_string(), Spread::Log, |row| row.seconds),
        (_, Some(Vary::Degree)) => (text!("degree").to_string(), Spread::Whole, |row| Some(row.degree? as f64)),
        (_, Some(Vary::Step)) => (text!("step").to_string(), Spread::Log, |row| row.step),
        _ => ("h".to_owned(), Spread::Log, |row| row.h),
    };
    (Axis { name, spread }, read)
}

/// The round slope that the last sound stretch has, if it has one.
fn round_slope(stations: &[Station]) -> Option<(f64, String)> {
    let pair = stations.windows(2).rfind(|pair| !pair[0].doubtful && !pair[1].doubtful)?;
    let [run, rise] = [0, 1].map(|axis| libm::log(pair[1].at[axis] / pair[0].at[axis]));
    let slope = rise / run;
    let parts =
        [2.0, 3.0].into_iter().find(|parts| ((slope * parts).round() / parts - slope).abs() < 2.0 * NEAR / parts)?;
    let count = (slope * parts).round();
    let label = if count % parts == 0.0 || parts == 2.0 { rounded(count / parts, 3) } else { format!("{count}/3") };
    (count != 0.0).then(|| (count / parts, label.replace('-', "−")))
}

/// The last order that comes from two sound rows.
fn last_order(series: &Series, norm: Norm) -> Option<f64> {
    let measured: Vec<_> = series.rows.iter().filter_map(|row| row.errors.get(&norm)).collect();
    measured.windows(2).rfind(|pair| pair.iter().all(|it| it.spoilt.is_none())).and_then(|pair| pair[1].order)
}

pub fn chart(drawing: &Drawing, study: &Study, shown: &Shown) -> Chart {
    let (palette, (across, read)) = (drawing.palette, abscissa(study.vary, shown.against));
    let (several, mut traces, mut keys, mut doubts) = (study.series.len() > 1, Vec::new(), Vec::new(), Vec::new());
    // Errors that fall faster than any power have no order.
    let powers = study.vary != Some(Vary::Degree);
    for (index, series) in study.series.iter().enumerate() {
        for (place, &norm) in shown.norms.iter().enumerate() {
            let station = |row: &Row| {
                let measured = row.errors.get(&norm)?;
                doubts.extend(measured.spoilt.filter(|why| !doubts.contains(why)));
                Some(Station {
                    at: [read(row)?, measured.error],
                    joined: true,
                    doubtful: measured.spoilt.is_some(),
                    caption: None,
                })
            };
            let stations: Vec<Station> = series.rows.iter().filter_map(station).collect();
            if stations.is_empty() {
                continue;
            }
            let ink = palette.series[if several { index } else { place } % palette.series.len()];
            let pen = Pen { ink, width: 1.75, dash: if several { [0.0, 7.0, 2.0, 12.0][place % 4] } else { 0.0 } };
            let name = match (several, shown.norms.len()) {
                (false, _) => norm.name(),
                (true, 1) => series.label.clone(),
                _ => format!("{}, {}", series.label, norm.name()),
            };
            keys.push(match last_order(series, norm).filter(|_| powers) {
                Some(order) => (text!("{name}: order {order}", name, order = format!("{order:.2}")), Key::Line(pen)),
                None => (text!("{name}", name), Key::Line(pen)),
            });
            let sloped = powers
                && shown.against != Against::Time
                && (shown.against == Against::Size || study.vary == Some(Vary::Mesh));
            traces.push(Trace { pen, slope: round_slope(&stations).filter(|_| sloped), stations });
        }
    }
    let hollow = Dot { ink: palette.text, fill: palette.paper, radius: 3.0 };
    keys.extend(doubts.into_iter().map(|why| (why.name(), Key::Dot(hollow))));
    if let ([norm], true) = (&shown.norms[..], several) {
        keys.push((text!("{norm} error", norm = norm.name()), Key::Remark));
    }
    keys.extend(study.reference.as_ref().map(|_| (text!("against a finer solution"), Key::Remark)));
    Chart { axes: [across, Axis { name: text!("error").to_string(), spread: Spread::Log }], traces, keys, marker: None }
}
