//! An output against a parameter, with its extrema, and the folds and the stability of its branch.

use super::chart::{Axis, Chart, Spread, Station, Stretch, Trace};
use crate::figure::axes::Key;
use crate::figure::drawing::{Dot, Drawing, Pen};
use crate::figure::names::lettered;
use crate::study::{Extremum, Output, Row, Study};
use crate::text::{Text, rounded};

fn caption(row: &Row) -> Option<Text> {
    let at = row.parameter?;
    match row.extremum {
        Some(Extremum::Maximum) => Some(text!("maximum at {value}", value = rounded(at, 4))),
        Some(Extremum::Minimum) => Some(text!("minimum at {value}", value = rounded(at, 4))),
        None => row.fold.then(|| text!("fold at {value}", value = rounded(at, 6))),
    }
}

/// `marker` is the value that the parameter has in the problem.
pub fn chart(drawing: &Drawing, study: &Study, marker: Option<f64>) -> Chart {
    let (palette, name) = (drawing.palette, study.parameter.clone().unwrap_or_default());
    let rows: Vec<&Row> = study.rows().collect();
    let station = |(index, row): (usize, &&Row)| {
        let before = index.checked_sub(1).map(|index| rows[index]);
        Some(Station {
            at: [row.parameter?, row.value?],
            joined: before.is_some_and(|before| before.fold || before.branch == row.branch),
            doubtful: row.warnings.iter().any(|warning| warning.code != "ambiguous" && warning.code != "ignored"),
            unstable: row.stable == Some(false),
            caption: caption(row).map(|caption| caption.to_string()),
        })
    };
    let stations: Vec<Station> = rows.iter().enumerate().filter_map(station).collect();
    let pen = Pen::solid(palette.first, 2.0);
    let is_eigenvalue = study.value.as_ref().is_some_and(|name| study.eigenvalues.contains(name));
    let output = if is_eigenvalue { lettered(&study.output_name()) } else { study.output_name() };
    let mut keys =
        vec![(text!("{name}", name = &output), if study.has_stability() { Key::Remark } else { Key::Line(pen) })];
    for (stable, name, stretch) in
        [(true, text!("stable"), Stretch::Plain), (false, text!("unstable"), Stretch::Unstable)]
    {
        keys.extend(rows.iter().any(|row| row.stable == Some(stable)).then(|| (name, Key::Line(stretch.pen(pen)))));
    }
    if stations.iter().any(|station| station.doubtful) {
        keys.push((text!("with a warning"), Key::Dot(Dot { ink: palette.first, fill: palette.paper, radius: 3.0 })));
    }
    let dashed = Key::Line(Pen { dash: 4.0, ..Pen::solid(palette.second, 1.5) });
    keys.extend(marker.map(|value| (text!("{name}", name = format!("{name} = {}", rounded(value, 4))), dashed)));
    keys.extend(super::unfinished(study));
    let spread = |log: bool| if log { Spread::Log } else { Spread::Linear };
    let up = Axis { name: output, spread: spread(study.output == Some(Output::Error)) };
    let traces = vec![Trace { pen, stations, slope: None }];
    Chart { axes: [Axis { name, spread: spread(study.logarithmic) }, up], traces, keys, marker }
}
