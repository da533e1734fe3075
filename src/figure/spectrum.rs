//! Eigenvalues: written to the digits that can be trusted, and drawn on a line or in the complex plane.

use super::axes::Plot;
use super::drawing::{Align, Area, Dot, Drawing, LIFT, Pen};
use super::names::lettered;
use super::scale::{Span, power_of_ten, written};
use crate::basis::Point;
use serde::Deserialize;

/// As many as the answers have.
pub const MOST_DIGITS: usize = 8;
/// Those of a value with no estimate.
const USUAL_DIGITS: usize = 4;
/// The height of a row that has room for a label.
const ROW: f64 = 15.0;

/// What a report says of the eigenvalues.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct Spectrum {
    /// The user's name for them.
    pub name: String,
    /// Their real parts.
    pub eigenvalues: Vec<f64>,
    /// The other parts, unless all are 0.
    pub imaginary: Vec<f64>,
    /// The relative error of the worst.
    pub estimate: Option<f64>,
    /// The place of the principal mode.
    pub mode: usize,
}

/// A number down to the last place of which its error is at most half a unit, or with its error if that leaves one digit.
fn trusted(value: f64, error: Option<f64>, most: usize) -> String {
    let Some(error) = error.filter(|_| value != 0.0) else { return written(value, most.min(USUAL_DIGITS)) };
    let power = libm::log10(value.abs()).floor() as i32;
    let digits = (f64::from(power) + 1.0 - libm::log10(2.0 * error).ceil()).min(most as f64) as i32;
    let text = match power {
        _ if digits < 2 => {
            // An error of 0.96 is written as 1.
            let down_to_error = (power + 1 - libm::log10(error / 0.95).floor() as i32).max(1);
            format!("{} ± {}", written(value, down_to_error as usize), written(error, 1))
        }
        -3..6 if power < digits => format!("{value:.0$}", (digits - 1 - power) as usize),
        _ => format!("{:.2$}×{}", value / libm::exp10(power.into()), power_of_ten(power), digits as usize - 1),
    };
    text.replace('-', "−")
}

impl Spectrum {
    /// One eigenvalue. A real part that is only rounding beside the other eigenvalues is 0.
    pub(super) fn value(&self, place: usize) -> Point {
        let (real, imaginary) = (self.eigenvalues[place], self.imaginary.get(place).copied().unwrap_or(0.0));
        let sizes = || self.eigenvalues.iter().chain(&self.imaginary).map(|it| it.abs());
        let small = 1e-7 * sizes().fold(0.0, f64::max);
        let next = sizes().filter(|&size| size > small).fold(f64::INFINITY, f64::min);
        [if real.abs() < small.min(1e-4 * next) { 0.0 } else { real }, imaginary]
    }

    /// As in λ₂.
    pub(super) fn symbol(&self, place: usize) -> String {
        lettered(&format!("{}_{}", self.name, place + 1))
    }

    /// An eigenvalue, to at most so many digits.
    pub(super) fn written(&self, place: usize, most: usize) -> String {
        let [real, imaginary] = self.value(place);
        let error = self.estimate.map(|estimate| estimate * libm::hypot(real, imaginary));
        if imaginary == 0.0 {
            return trusted(real, error, most);
        }
        let [first, second] = [real, imaginary.abs()].map(|part| {
            let text = trusted(part, error, most);
            if text.contains('±') { format!("({text})") } else { text }
        });
        format!("{first} {} {second}i", if imaginary < 0.0 { '−' } else { '+' })
    }

    /// The symbol and the value of each, as the page lists them.
    pub fn listed(&self) -> Vec<[String; 2]> {
        (0..self.eigenvalues.len()).map(|place| [self.symbol(place), self.written(place, MOST_DIGITS)]).collect()
    }

    /// Real eigenvalues have a row each, and complex ones lie in their plane. Gives the area that picks each.
    pub(super) fn draw(&self, drawing: &mut Drawing, chosen: usize) -> Vec<(usize, Area)> {
        let (count, is_real, palette) = (self.eigenvalues.len(), self.imaginary.is_empty(), drawing.palette);
        let point = |place: usize| if is_real { [self.value(place)[0], place as f64 + 1.0] } else { self.value(place) };
        let roomy = |axis: usize| {
            let span = Span::of((0..count).map(|place| point(place)[axis])).for_values(axis == 1);
            Span(span.at(-0.06), span.at(1.06))
        };
        let spans = [roomy(0), if is_real { Span(0.4, count as f64 + 0.6) } else { roomy(1) }];
        let (plot, name) = (Plot::fit(drawing, spans, None, 0.0), lettered(&self.name));
        let mut ticks = plot.ticks();
        let names = if is_real {
            let marks = spans[1].ticks(plot.area[3] / 20.0).marks.into_iter().filter(|mark| mark.0.fract() == 0.0);
            ticks[1].marks = marks.map(|mark| (mark.0, mark.0.to_string())).collect();
            [name, text!("mode").to_string()]
        } else {
            [format!("Re {name}"), format!("Im {name}")]
        };
        plot.frame(drawing, &ticks, [&names[0], &names[1]], !is_real);

        let ([left, _, width, height], places) = (plot.area, (0..count).map(|place| plot.place(point(place))));
        let (places, row): (Vec<Point>, f64) = (places.collect(), height / spans[1].length());
        let is_low = |x: f64| x < left + width / 2.0;
        if is_real {
            // Each leaves its label's side free.
            let stem = |&[x, y]: &Point| [[if is_low(x) { left } else { left + width }, y], [x, y], LIFT];
            let stems: Vec<Point> = places.iter().flat_map(stem).collect();
            drawing.lines(&stems, Pen::solid(palette.grid, 1.0));
        }
        let radius = if is_real { (row / 2.5).clamp(1.5, 4.5) } else { 4.0 };
        drawing.dots(&places, Dot { ink: palette.first, fill: palette.first, radius });
        drawing.dots(&places[chosen..=chosen], Dot { ink: palette.paper, fill: palette.second, radius: 6.5 });
        for (place, &[x, y]) in places.iter().enumerate().filter(|_| is_real && row >= ROW) {
            let (gap, align) = if is_low(x) { (11.0, Align::Left) } else { (-11.0, Align::Right) };
            drawing.label(&self.written(place, MOST_DIGITS), [x + gap, y], align);
        }
        let target = |[x, y]: Point| {
            if is_real { [left, y - row / 2.0, width, row] } else { [x - 16.0, y - 16.0, 32.0, 32.0] }
        };
        places.into_iter().map(target).enumerate().collect()
    }
}
