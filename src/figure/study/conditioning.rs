//! The condition number, or the iterations of conjugate gradients, against what was refined.

use super::chart::{Axis, Chart, Spread, Station, Trace};
use super::errors::{abscissa, round_slope};
use crate::figure::axes::Key;
use crate::figure::drawing::{Drawing, Pen};
use crate::study::{Against, Row, Show, Shown, Study, Vary};
use crate::text::Text;

type Measure = (Text, fn(&Row) -> Option<f64>);

pub fn chart(drawing: &Drawing, study: &Study, shown: &Shown) -> Chart {
    let (name, measures): (_, Vec<Measure>) = match shown.show {
        Show::Condition => ("κ".to_owned(), vec![(text!("condition number"), |row| row.condition)]),
        _ => (
            text!("iterations").to_string(),
            vec![
                (text!("cg iterations"), |row| Some(row.cg? as f64)),
                (text!("with the preconditioner"), |row| Some(row.preconditioned_cg? as f64)),
            ],
        ),
    };
    let ((across, read), several) = (abscissa(study.vary, shown.against), study.series.len() > 1);
    let (mut traces, mut keys) = (Vec::new(), Vec::new());
    for (index, series) in study.series.iter().enumerate() {
        for (place, (words, of)) in measures.iter().enumerate() {
            let station = |row: &Row| {
                Some(Station {
                    at: [read(row)?, of(row)?],
                    joined: true,
                    doubtful: false,
                    unstable: false,
                    caption: None,
                })
            };
            let stations: Vec<Station> = series.rows.iter().filter_map(station).collect();
            let ink = drawing.palette.series[if several { index } else { place } % drawing.palette.series.len()];
            let pen = Pen { ink, width: 1.75, dash: if several { 7.0 * place as f64 } else { 0.0 } };
            let label = if several { format!("{}, {words}", series.label) } else { words.to_string() };
            keys.extend((!stations.is_empty()).then(|| (text!("{name}", name = label), Key::Line(pen))));
            let sloped = shown.against == Against::Size && study.vary == Some(Vary::Mesh);
            traces.push(Trace { pen, slope: round_slope(&stations, 1.0).filter(|_| sloped), stations });
        }
    }
    keys.extend(super::unfinished(study));
    Chart { axes: [across, Axis { name, spread: Spread::Log }], traces, keys, marker: None }
}
