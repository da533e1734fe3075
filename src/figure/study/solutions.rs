//! The solutions of a comparison at one level: in 1D on top of each other, and in 2D side by side on one scale.

use super::overlap::interleaved;
use crate::field::{Exact, Field};
use crate::figure::axes::{Key, Plot};
use crate::figure::curve::Curve;
use crate::figure::drawing::{Align, Drawing, Pen};
use crate::figure::legend::under_legend;
use crate::figure::scale::Span;
use crate::figure::sheet::{Plan, Sheet};
use crate::figure::{Request, Snapshot, surface};
use crate::study::Study;
use crate::text::Text;
use std::{borrow::Cow, rc::Rc};

struct Shown<'a> {
    label: Text,
    ink: &'static str,
    field: &'a Field,
}

fn whole(field: &Field) -> [Span; 2] {
    let [low, high] = field.mesh().bounds();
    [0, 1].map(|axis| Span(low[axis], high[axis]))
}

fn overlaid(
    drawing: &mut Drawing,
    request: &Request,
    all: Vec<Shown>,
    names: [&str; 2],
    (exact, time): (Option<&Exact>, f64),
) {
    let window = whole(all[0].field)[0].narrowed(request.view.x);
    let curve = |it: &Shown| Curve::new(&Snapshot { field: Cow::Borrowed(it.field), time, exact }, window, false);
    let curves: Vec<Curve> = all.iter().map(curve).collect();
    let values = curves.iter().flat_map(|curve| &curve.samples).flat_map(|sample| [sample.u, sample.exact]);
    let scale = request.view.range.unwrap_or(Span::of(values).for_values(false));
    let pen = |index: usize| Pen::solid(all[index].ink, 2.25);
    let band = Pen::solid(drawing.palette.grid, 9.0);
    let mut keys: Vec<_> = (0..all.len()).map(|index| (all[index].label.clone(), Key::Line(pen(index)))).collect();
    keys.extend(exact.map(|_| (text!("exact"), Key::Line(band))));
    under_legend(drawing, &keys, |drawing| {
        let plot = Plot::fit(drawing, [window, Span(scale.at(-0.04), scale.at(1.04))], None, 0.0);
        plot.frame(drawing, &plot.ticks(), names, true);
        drawing.clip = Some(plot.area);
        drawing.lines(&curves[0].trace(&plot, &|sample| sample.exact).0, band);
        let line = |(index, curve): (usize, &Curve)| (curve.trace(&plot, &|sample| sample.u).0, pen(index));
        interleaved(drawing, plot.area, &curves.iter().enumerate().map(line).collect::<Vec<_>>());
        drawing.clip = None;
        (plot, ())
    });
}

fn side_by_side(drawing: &mut Drawing, request: &Request, all: &[Shown]) {
    let plan =
        Plan { window: whole(all[0].field), time: Some(0.0), error: false, quick: request.quick || all.len() > 2 };
    let sheets: Vec<_> = all.iter().map(|it| Rc::new(Sheet::over_plane(&Snapshot::of(it.field), &plan))).collect();
    let cover = Some(Span::of(sheets.iter().flat_map(|sheet| sheet.values())));
    let request = Request { view: request.view.clone(), cover, ..Request::default() };
    let [width, height] = drawing.size;
    let size = |columns: usize| [width / columns as f64, height / all.len().div_ceil(columns) as f64].map(f64::floor);
    let room = |columns: &usize| size(*columns)[0].min(1.3 * size(*columns)[1]) as usize;
    let columns = (1..=all.len()).rev().max_by_key(room).unwrap_or(1);
    let [wide, high] = size(columns);
    for (index, (shown, sheet)) in all.iter().zip(sheets).enumerate() {
        let [left, top] = [wide * (index % columns) as f64, high * (index / columns) as f64];
        // Any name but u has no colour bar, for which there is no room.
        let area = [left, top + 18.0, wide, (high - 18.0).max(1.0)];
        drawing.panel(area, |drawing| surface::draw(drawing, &request, sheet, plan.window, "", None));
        drawing.label(&shown.label.to_string(), [left + wide / 2.0, top + 14.0], Align::Center);
    }
}

/// A method that has no row at this level, counted from 1, is shown at its last.
pub fn draw(drawing: &mut Drawing, request: &Request, study: &Study, level: usize, exact: (Option<&Exact>, f64)) {
    let mut all = Vec::new();
    for (series, &ink) in study.series.iter().zip(drawing.palette.series.iter().cycle()) {
        let row = series.rows.get(level - 1).or(series.rows.last());
        all.extend(row.and_then(|row| {
            let label = text!("{name}, {count} unknowns", name = &series.label, count = row.unknowns?);
            Some(Shown { label, ink, field: row.field.as_ref()? })
        }));
    }
    match all.first().map(|first| first.field.mesh().dimension()) {
        Some(1) => overlaid(drawing, request, all, [&study.variables.axes[0], &study.variables.unknowns[0]], exact),
        Some(_) => side_by_side(drawing, request, &all),
        None => {}
    }
}
