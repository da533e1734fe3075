//! How a nonlinear iteration converged, on a logarithmic axis.

use super::axes::{Key, Plot};
use super::drawing::{Dot, Drawing, LIFT, Pen};
use super::scale::{Span, Ticks, power_of_ten};
use serde::Deserialize;

/// One nonlinear iteration.
#[derive(Clone, Debug, Deserialize)]
pub struct Iteration {
    /// Iterations at one time belong to one solve.
    time: Option<f64>,
    update: Option<f64>,
    residual: Option<f64>,
}

impl From<&crate::solve::Iteration> for Iteration {
    fn from(made: &crate::solve::Iteration) -> Self {
        Self { time: made.time, update: Some(made.update), residual: Some(made.residual) }
    }
}

pub fn draw(drawing: &mut Drawing, history: &[Iteration]) {
    let sizes = |one: &Iteration| [one.update, one.residual].map(|size| libm::log10(size.unwrap_or(f64::NAN)));
    let Span(least, most) = Span::of(history.iter().flat_map(sizes));
    let spans = [Span(0.5, history.len().max(2) as f64 + 0.5), Span(least.floor() - 0.5, most.ceil() + 0.5)];
    let plot = Plot::fit(drawing, spans, None, 0.0);
    let whole = |ticks: Ticks, label: &dyn Fn(i32) -> String| Ticks {
        marks: ticks
            .marks
            .iter()
            .filter(|mark| mark.0.fract() == 0.0)
            .map(|mark| (mark.0, label(mark.0 as i32)))
            .collect(),
        factor: String::new(),
    };
    let [across, up] = plot.ticks();
    let ticks = [whole(across, &|count| count.to_string()), whole(up, &power_of_ten)];
    plot.frame(drawing, &ticks, [&text!("iteration").to_string(), ""], true);
    let series = [(text!("update"), drawing.palette.first), (text!("residual"), drawing.palette.second)];
    let mut keys = Vec::new();
    for (which, (name, ink)) in series.into_iter().enumerate() {
        let mut line = Vec::new();
        for (index, one) in history.iter().enumerate() {
            let size = sizes(one)[which];
            line.extend((index > 0 && history[index - 1].time != one.time).then_some(LIFT));
            line.push(if size.is_finite() { plot.place([index as f64 + 1.0, size]) } else { LIFT });
        }
        drawing.lines(&line, Pen::solid(ink, 1.75));
        drawing.dots(&line, Dot { ink, fill: ink, radius: (plot.area[2] / line.len() as f64 / 5.0).min(3.0) });
        keys.push((name, Key::Line(Pen::solid(ink, 1.75))));
    }
    if history.is_empty() {
        keys = vec![(text!("Only the first iterations are recorded. Go back in time."), Key::Remark)];
    }
    plot.legend(drawing, &keys);
}
