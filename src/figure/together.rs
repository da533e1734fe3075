//! All the unknowns of a system on one pair of axes.

use super::chart::{Chart, Trace, pen};
use super::curve::Curve;
use super::drawing::{Drawing, Pen};
use super::names::lettered;
use super::sample::{Sample, Snapshot};
use super::scale::{Span, power_of_ten};
use super::{Figure, Layout, Request};
use crate::basis::Point;
use std::borrow::Cow;

/// A curve that is this many times lower than the highest is magnified.
const DWARFED: f64 = 20.0;
/// About how many straight pieces stand for a curve through time.
const PIECES: f64 = 800.0;

/// Magnifies each trace that the largest would dwarf by a power of ten, which its key states. Gives the span of all.
pub fn balance(traces: &mut [Trace], spans: &[Span]) -> Span {
    let size = |span: &Span| span.1.max(-span.0);
    let largest = spans.iter().map(size).fold(0.0, f64::max);
    for (trace, ratio) in traces.iter_mut().zip(spans.iter().map(|span| largest / size(span))) {
        if (DWARFED..1e300).contains(&ratio) {
            let power = libm::log10(ratio).floor();
            let shown = if power < 4.0 { libm::exp10(power).round().to_string() } else { power_of_ten(power as i32) };
            (trace.factor, trace.key) = (libm::exp10(power), Some(format!("{} × {shown}", trace.name)));
        }
    }
    Span::of(traces.iter().zip(spans).flat_map(|(trace, span)| [span.0, span.1].map(|end| trace.factor * end)))
}

/// Cubics through some points, with the slopes of parabolas, limited where the values are monotone (Hyman 1983).
pub fn smoothed(points: &[Point]) -> Vec<Point> {
    let [first, _, .., last] = points else { return points.to_vec() };
    let width = |k: usize| points[k + 1][0] - points[k][0];
    let secant = |k: usize| (points[k + 1][1] - points[k][1]) / width(k);
    let slope = |k: usize| {
        let left = k.saturating_sub(1).min(points.len() - 3);
        let (before, after) = (secant(left), secant(left + 1));
        let bend = (after - before) / (width(left) + width(left + 1));
        let slope = before + bend * (2.0 * points[k][0] - points[left][0] - points[left + 1][0]);
        let most = if before * after < 0.0 || k != left + 1 { f64::MAX } else { 3.0 * before.abs().min(after.abs()) };
        slope.abs().min(most).copysign(slope)
    };
    let mut all = Vec::new();
    for (k, &[time, value]) in points[..points.len() - 1].iter().enumerate() {
        let (parts, chord) = ((PIECES * width(k) / (last[0] - first[0])) as usize, secant(k));
        let (start, end) = (slope(k) - chord, slope(k + 1) - chord);
        let rise = |s: f64| s * (chord + (1.0 - s) * ((1.0 - s) * start - s * end));
        let inner = (1..parts).map(|part| part as f64 / parts as f64);
        all.push([time, value]);
        all.extend(inner.map(|s| [time + s * width(k), value + rise(s) * width(k)]).filter(|it| it[1].is_finite()));
    }
    all.push(*last);
    all
}

impl Figure {
    /// The unknowns on a line at one time, each over the band of its exact solution.
    pub(super) fn draw_together(&self, drawing: &mut Drawing, request: &Request, time: f64, window: Span) -> Layout {
        let (time, fields) = self.fields_at(time);
        let (mut traces, mut spans, mut exacts) = (Vec::new(), Vec::new(), Vec::new());
        for (unknown, (name, field)) in self.formulas.variables.unknowns.iter().zip(fields.iter()).enumerate() {
            let exact = self.formulas.exact_of(unknown, &fields, time);
            let snapshot = Snapshot { field: Cow::Borrowed(field), time, exact: exact.as_ref() };
            let mut samples = Curve::new(&snapshot, window, false).samples;
            samples.retain(|sample| (window.0..=window.1).contains(&sample.position[0]));
            let points = |value: fn(&Sample) -> f64| samples.iter().map(|it| [it.position[0], value(it)]).collect();
            let own = Span::of(samples.iter().flat_map(|sample| [sample.u, sample.exact]));
            spans.push(request.cover_of(name).map_or(own, |cover| cover.stretched_to(own)));
            exacts.extend(exact.is_some().then(|| (unknown, points(|sample| sample.exact))));
            let (name, pen, points) = (lettered(name), pen(drawing, unknown), points(|sample| sample.u));
            traces.push(Trace { key: Some(name.clone()), name, time: None, pen, points, factor: 1.0 });
        }
        let scale = balance(&mut traces, &spans).for_values(false);
        let band = |(index, (unknown, points)): (usize, (usize, Vec<Point>))| Trace {
            key: (index == 0).then(|| text!("exact").to_string()),
            name: format!("{} ({})", traces[unknown].name, text!("exact")),
            pen: Pen::solid(drawing.palette.band, 6.0),
            points,
            ..traces[unknown]
        };
        let mut all: Vec<_> = exacts.into_iter().enumerate().map(band).collect();
        all.extend(traces);
        let roomy = request.view.range.unwrap_or(Span(scale.at(-0.04), scale.at(1.04)));
        let names = [lettered(&self.formulas.variables.axes[0]), String::new()];
        let chart = Chart { names, spans: [window, roomy], traces: all };
        Layout::Chart(chart.draw(drawing, true), chart, None)
    }
}
