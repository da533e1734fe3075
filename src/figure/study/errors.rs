//! Errors against what was refined, or against their cost.

use super::chart::{Axis, Chart, Spread, Station, Trace};
use crate::figure::axes::Key;
use crate::figure::drawing::{Dot, Drawing, Pen};
use crate::figure::names::lettered;
use crate::study::{Against, Measured, Norm, Row, Series, Shown, Study, Vary};
use crate::text::rounded;

/// An order gets the triangle of a whole number if it is as near to it as this.
const NEAR: f64 = 0.3;
const SETTLED: f64 = 0.05;

pub fn abscissa(vary: Option<Vary>, against: Against) -> (Axis, fn(&Row) -> Option<f64>) {
    let (name, spread, read): (_, _, fn(&Row) -> Option<f64>) = match (against, vary) {
        (Against::Unknowns, _) => (text!("unknowns").to_string(), Spread::Log, |row| Some(row.unknowns? as f64)),
        (Against::Time, _) => (text!("seconds").to_string(), Spread::Log, |row| row.seconds),
        (_, Some(Vary::Degree)) => (text!("degree").to_string(), Spread::Whole, |row| Some(row.degree? as f64)),
        (_, Some(Vary::Step)) => (text!("step").to_string(), Spread::Log, |row| row.step),
        _ => ("h".to_owned(), Spread::Log, |row| row.h),
    };
    (Axis { name, spread }, read)
}

/// The round slope that the last sound stretch is near. It is a half or a third only if the stretch before agrees.
pub fn round_slope(stations: &[Station], unit: f64) -> Option<(f64, String)> {
    let sound = stations.windows(2).rev().filter(|pair| !pair[0].doubtful && !pair[1].doubtful);
    let mut slopes = sound.map(|pair| {
        let [run, rise] = [0, 1].map(|axis| libm::log(pair[1].at[axis] / pair[0].at[axis]));
        rise / run
    });
    let slope = slopes.next()?;
    let settled = slopes.next().is_some_and(|before| (before - slope).abs() < SETTLED);
    let is_near = |parts: f64, by: f64| ((slope * parts).round() / parts - slope).abs() < by;
    let fine = [1.0, 2.0, 3.0].into_iter().find(|&parts| settled && is_near(parts, SETTLED));
    let parts = fine.or(is_near(1.0 / unit, NEAR * unit).then_some(1.0 / unit))?;
    let count = (slope * parts).round();
    let label = if parts == 3.0 { format!("{count}/3") } else { rounded(count / parts, 3) };
    (count != 0.0).then(|| (count / parts, label.replace('-', "−")))
}

/// An error that is plotted: in a norm, with the name of its unknown if there are several, or of a value or an eigenvalue.
#[derive(Clone, Copy)]
enum Plotted<'a> {
    Norm(Option<&'a str>, Norm),
    Value(&'a str),
    Eigenvalue(&'a str),
}

impl Plotted<'_> {
    fn of(self, row: &Row) -> Option<&Measured> {
        match self {
            Self::Norm(unknown, norm) => row.error(unknown, norm),
            Self::Value(name) | Self::Eigenvalue(name) => row.value_errors.get(name),
        }
    }

    fn name(self) -> String {
        match self {
            Self::Norm(None, norm) => norm.name(),
            Self::Norm(Some(unknown), norm) => format!("{}, {}", lettered(unknown), norm.name()),
            Self::Value(name) => name.to_owned(),
            Self::Eigenvalue(name) => lettered(name),
        }
    }
}

/// The last order that comes from two sound rows.
fn last_order(series: &Series, norm: Plotted) -> Option<f64> {
    let measured: Vec<_> = series.rows.iter().filter_map(|row| norm.of(row)).collect();
    measured.windows(2).rfind(|pair| pair.iter().all(|it| it.spoilt.is_none())).and_then(|pair| pair[1].order)
}

pub fn chart(drawing: &Drawing, study: &Study, shown: &Shown) -> Chart {
    let (palette, (across, read)) = (drawing.palette, abscissa(study.vary, shown.against));
    let (several, mut traces, mut keys, mut doubts) = (study.series.len() > 1, Vec::new(), Vec::new(), Vec::new());
    // In 2D, one order in h is half a one in the unknowns.
    let unit = if shown.against == Against::Unknowns { 0.5 } else { 1.0 };
    // Errors that fall faster than any power have no order.
    let powers = study.vary != Some(Vary::Degree);
    let values = shown
        .values
        .iter()
        .map(|name| if study.eigenvalues.contains(name) { Plotted::Eigenvalue(name) } else { Plotted::Value(name) });
    let plotted: Vec<Plotted> = study
        .by_unknown(&shown.norms)
        .into_iter()
        .map(|(name, norm)| Plotted::Norm(name, norm))
        .chain(values)
        .collect();
    for (index, series) in study.series.iter().enumerate() {
        for (place, &norm) in plotted.iter().enumerate() {
            let station = |row: &Row| {
                let measured = norm.of(row)?;
                doubts.extend(measured.spoilt.filter(|why| !doubts.contains(why)));
                Some(Station {
                    at: [read(row)?, measured.error],
                    joined: true,
                    doubtful: measured.spoilt.is_some(),
                    unstable: false,
                    caption: None,
                })
            };
            let stations: Vec<Station> = series.rows.iter().filter_map(station).collect();
            if stations.is_empty() {
                continue;
            }
            let ink = palette.series[if several { index } else { place } % palette.series.len()];
            let pen = Pen { ink, width: 1.75, dash: if several { [0.0, 7.0, 2.0, 12.0][place % 4] } else { 0.0 } };
            let name = match (several, plotted.len()) {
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
            traces.push(Trace { pen, slope: round_slope(&stations, unit).filter(|_| sloped), stations });
        }
    }
    let hollow = Dot { ink: palette.text, fill: palette.paper, radius: 3.0 };
    keys.extend(doubts.into_iter().map(|why| (why.name(), Key::Dot(hollow))));
    match plotted[..] {
        [Plotted::Norm(_, norm)] if several => keys.push((text!("{norm} error", norm = norm.name()), Key::Remark)),
        [value] if several => keys.push((text!("error of {name}", name = value.name()), Key::Remark)),
        _ => {}
    }
    keys.extend(study.reference.as_ref().map(|_| (text!("against a finer solution"), Key::Remark)));
    keys.extend(super::unfinished(study));
    Chart { axes: [across, Axis { name: text!("error").to_string(), spread: Spread::Log }], traces, keys, marker: None }
}
