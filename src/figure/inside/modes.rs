//! The amplification factor and the speed of each Fourier mode, against its wave number.

use crate::basis::Point;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Drawing, Pen, outline};
use crate::figure::legend::under_legend;
use crate::figure::scale::Span;
use crate::figure::{Layout, Reading};
use crate::solve::stability::Curve;
use crate::text::Text;
use std::f64::consts::PI;

/// Pale on either paper.
const GROWING: &str = "#e0483c1c";

/// A line, with what the legend calls it.
type Trace = (Option<Text>, Pen, Vec<Point>);

fn traced(drawing: &Drawing, curves: &[Curve], place: usize, value: impl Fn(&Curve, usize) -> f64) -> Trace {
    let (curve, axes) = (&curves[place], &drawing.names.axes);
    let name = match curve.direction {
        _ if curves.len() == 1 => text!("scheme"),
        [1, 1] => text!("diagonal"),
        [_, across] => text!("along {axis}", axis = axes[across as usize]),
    };
    let pen = Pen { dash: [0.0, 6.0, 0.0][place], ..Pen::solid(drawing.palette.series[[0, 3, 2][place]], 2.25) };
    (Some(name), pen, curve.angles.iter().enumerate().map(|(k, &angle)| [angle, value(curve, k)]).collect())
}

/// With `limit`, what lies above 1 is tinted.
fn draw(drawing: &mut Drawing, name: &str, traces: Vec<Trace>, limit: bool) -> Layout {
    let values = Span::of(traces.iter().flat_map(|trace| &trace.2).map(|at| at[1]).chain([0.0, 1.1]));
    let spans = [Span(0.0, PI), Span(values.0.max(-1e100), values.1.min(1e100) + 0.04 * values.length().min(1e100))];
    let keys: Vec<_> = traces.iter().rev().filter_map(|trace| Some((trace.0.clone()?, Key::Line(trace.1)))).collect();
    let (top, mut readings) = under_legend(drawing, &keys, |drawing| {
        let (plot, mut readings) = (Plot::fit(drawing, spans, None, 0.0), Vec::new());
        let (mut ticks, [left, top, width, _], one) = (plot.ticks(), plot.area, plot.place([0.0, 1.0])[1]);
        let marks = (0..).map(|k| f64::from(k) * PI / 4.0).zip(["0", "π/4", "π/2", "3π/4", "π"].map(str::to_owned));
        ticks[0].marks = marks.collect();
        drawing.fill(&outline([left, top, width, if limit { one - top } else { 0.0 }]), GROWING);
        plot.frame(drawing, &ticks, [&text!("wave number × h").to_string(), name], true);
        drawing.clip = plot.surroundings();
        drawing.lines(&[[left, one], [left + width, one]], Pen { dash: 4.0, ..Pen::solid(drawing.palette.axis, 1.0) });
        for (label, pen, points) in &traces {
            drawing.lines(&points.iter().map(|&at| plot.place(at)).collect::<Vec<_>>(), *pen);
            let reading = |&at: &Point| Reading {
                at: plot.place(at),
                values: vec![("kh".to_owned(), at[0]), (name.to_owned(), at[1])],
            };
            readings.extend(points.iter().map(reading).filter(|_| label.is_some() && pen.width < 3.0));
        }
        drawing.clip = None;
        (plot, readings)
    });
    readings.iter_mut().for_each(|reading| reading.at[1] += top);
    Layout::Points(readings)
}

pub fn amplification(drawing: &mut Drawing, curves: &[Curve]) -> Layout {
    let exact = |place: usize| {
        let (name, band) = ((place == 0).then(|| text!("exact")), Pen::solid(drawing.palette.band, 6.0));
        (name, band, traced(drawing, curves, place, |curve, k| curve.exact[k]).2)
    };
    let own = (0..curves.len()).rev().map(|place| traced(drawing, curves, place, |curve, k| curve.factors[k]));
    let traces = (0..curves.len()).map(exact).chain(own).collect();
    draw(drawing, "|G|", traces, true)
}

/// The speed of each mode over its true speed.
pub fn phase(drawing: &mut Drawing, curves: &[Curve]) -> Layout {
    let exact = (Some(text!("exact")), Pen::solid(drawing.palette.band, 6.0), vec![[0.0, 1.0], [PI, 1.0]]);
    let moving = (0..curves.len()).rev().filter(|&place| curves[place].travels());
    let ratio = |curve: &Curve, k: usize| {
        Some(curve.phases[k] / curve.exact_phases[k]).filter(|it| it.abs() < 1e3).unwrap_or(f64::NAN)
    };
    let traces = [exact].into_iter().chain(moving.map(|place| traced(drawing, curves, place, ratio))).collect();
    draw(drawing, "cₕ/c", traces, false)
}
