//! A field along a straight line, which may leave the domain and come back.

use super::axes::Plot;
use super::drawing::{Align, Area, Dot, Drawing, Pen};
use super::formulas::Formulas;
use super::names::lettered;
use super::scale::Span;
use super::view::View;
use super::walker::Walker;
use crate::basis::{Point, between, distance};
use crate::field::Field;

/// The equal parts into which a line is cut.
const PARTS: usize = 400;
/// The most edges of cells that are looked for within one of those.
const MOST_EDGES: usize = 6;

/// A place on a line.
#[derive(Clone, Copy)]
pub struct Station {
    /// From 0 to 1.
    pub fraction: f64,
    /// Not a number outside the domain.
    pub value: f64,
    /// Whether it is one of the even ones, or else beside a gap or a jump.
    pub is_needed: bool,
}

#[derive(Clone, Copy)]
pub struct Line(pub [Point; 2]);

impl Line {
    /// That of the view, or one across the middle of the domain.
    pub fn of(view: &View, formulas: &Formulas, whole: [Span; 2]) -> Self {
        let given = view.line.map(|ends| ends.map(|end| formulas.variables.position(end)));
        let across = [whole[0].0, whole[0].1].map(|x| [x, whole[1].at(0.5)]);
        Self(given.filter(|&[from, to]| Span(0.0, distance(from, to)).is_resolved()).unwrap_or(across))
    }

    pub fn at(self, fraction: f64) -> Point {
        between(self.0[0], self.0[1], fraction)
    }

    pub fn length(self) -> f64 {
        distance(self.0[0], self.0[1])
    }

    /// What is plotted across, from one end to the other: the coordinate that alone changes, or else the distance.
    pub fn abscissa(self, formulas: &Formulas) -> (String, Span) {
        let ([from, to], variables) = (self.0, &formulas.variables);
        let radii = Span(formulas.coordinates(from)[0], formulas.coordinates(to)[0]);
        let radial = variables.polar.then_some(("r", radii));
        let axes = variables.axes.iter().enumerate().map(|(axis, name)| (name.as_str(), Span(from[axis], to[axis])));
        let runs_along = |span: Span| {
            span.length().abs() > (1.0 - 1e-12) * self.length() && Span::of([span.0, span.1]).is_resolved()
        };
        let found = radial.into_iter().chain(axes).find(|it| runs_along(it.1));
        found.map_or((text!("distance").to_string(), Span(0.0, self.length())), |(name, span)| (lettered(name), span))
    }

    /// The field at even steps and, by bisection, on both sides of each edge of a cell between them.
    pub fn stations(self, field: &Field) -> Vec<Station> {
        let mut walker = Walker::new(std::slice::from_ref(field));
        let mut read = |fraction: f64| {
            let found = walker.at(self.at(fraction));
            let value = found.map_or(f64::NAN, |it| it.1[0]);
            (found.map(|it| it.0), Station { fraction, value, is_needed: false })
        };
        let (mut all, mut last) = (Vec::new(), read(0.0));
        let range = Span::of(field.values());
        // In a constant field the range is all rounding.
        let least_jump = (1e-3 * range.length()).max(1e-8 * range.0.abs());
        for part in 0..=PARTS {
            let next = read(part as f64 / PARTS as f64);
            for _ in 0..MOST_EDGES {
                if last.0 == next.0 {
                    break;
                }
                let (mut before, mut after) = (last, next);
                for _ in 0..16 {
                    let middle = read(before.1.fraction.midpoint(after.1.fraction));
                    *(if middle.0 == last.0 { &mut before } else { &mut after }) = middle;
                }
                let is_smooth = (before.1.value - after.1.value).abs() <= least_jump;
                all.extend([before.1, after.1].map(|station| Station { is_needed: !is_smooth, ..station }));
                last = after;
            }
            all.push(Station { is_needed: true, ..next.1 });
            last = next;
        }
        all
    }

    /// Draws it on a map, from A to B.
    pub fn mark(self, drawing: &mut Drawing, plot: &Plot) {
        let (ends, palette) = (self.0.map(|end| plot.place(end)), drawing.palette);
        drawing.clip = plot.surroundings();
        drawing.lines(&ends, Pen::solid(palette.paper, 4.5));
        drawing.lines(&ends, Pen::solid(palette.second, 2.0));
        drawing.clip = None;
        let [left, top, width, height] = plot.area;
        for ([x, y], letter) in ends.into_iter().zip(["A", "B"]) {
            if (left - 1.0..=left + width + 1.0).contains(&x) && (top - 1.0..=top + height + 1.0).contains(&y) {
                drawing.dots(&[[x, y]], Dot { ink: palette.second, fill: palette.paper, radius: 8.0 });
                drawing.label(letter, [x, y + 0.5], Align::Center);
            }
        }
    }
}

/// The areas of the map, which is at the page's corner, and of the plot. `aspect` is that of the domain.
pub fn split([width, height]: Point, aspect: f64) -> [Area; 2] {
    if width > 1.1 * height && (aspect < 1.8 || height < 480.0) {
        let left = (0.47 * width).round();
        return [[0.0, 0.0, left, height], [left, 0.0, width - left, height]];
    }
    let top = (0.5 * height).min(100.0 + width / aspect).round();
    [[0.0, 0.0, width, top], [0.0, top, width, height - top]]
}
