//! A vector field over a map, as arrows and as streamlines.

use super::axes::Plot;
use super::drawing::{Align, Drawing, LIFT, Pen, width_of};
use super::formulas::{Drawable, projected};
use super::scale::written;
use super::streamlines;
use super::view::View;
use super::walker::Walker;
use crate::basis::{Point, distance};
use crate::field::Field;

/// White in a dark rim shows on every colour of the map.
const INK: &str = "#ffffff";
const RIM: &str = "#10141c99";
/// A vector below this share of the usual size has no direction but that of its errors.
const REST: f64 = 1e-7;

/// A vector field at one time.
pub struct Flow {
    pub vector: Drawable,
    pub time: f64,
    pub fields: Vec<Field>,
}

/// What is drawn of it, on the page.
pub struct Marks {
    /// The middle of each arrow, and the vector there.
    pub arrows: Vec<(Point, Point)>,
    pub lines: Vec<Vec<Point>>,
    /// The size that few vectors exceed, so that a singular corner does not shrink all the others.
    usual: f64,
    /// Between arrows, in pixels.
    spacing: f64,
}

fn size(vector: Point) -> f64 {
    libm::hypot(vector[0], vector[1])
}

/// The unit vector on the page, whose axes may have different scales.
fn heading(plot: &Plot, vector: Point) -> Point {
    let along = [0, 1].map(|axis| vector[axis] / size(vector) * plot.area[axis + 2] / plot.spans[axis].length());
    [along[0] / size(along), -along[1] / size(along)]
}

fn head([x, y]: Point, [dx, dy]: Point, length: f64) -> [Point; 5] {
    let barb = |side: f64| [x - length * (dx + side * dy), y - length * (dy - side * dx)];
    [[x, y], barb(0.38), barb(-0.38), [x, y], LIFT]
}

/// Adds an arrow to the shafts and the heads.
fn arrow([shafts, heads]: &mut [Vec<Point>; 2], middle: Point, along: Point, length: f64) {
    let (at, tip) = (|by: f64| [middle[0] + by * along[0], middle[1] + by * along[1]], (0.45 * length).min(7.0));
    shafts.extend([at(-length / 2.0), at(length / 2.0 - 0.8 * tip), LIFT]);
    heads.extend(head(at(length / 2.0), along, tip));
}

impl Flow {
    pub fn new(vector: Drawable, unknowns: &[Field], time: f64) -> Self {
        Self { fields: vector.components.iter().map(|part| projected(part, unknowns, time)).collect(), vector, time }
    }

    pub fn marks(&self, plot: &Plot, view: &View) -> Marks {
        let ([left, top, width, height], mut walker) = (plot.area, Walker::new(&self.fields));
        let mut vector = |at: Point| Some(walker.at(plot.point_at(at)?)?.1).filter(|&it| size(it).is_finite());
        let spacing = ((width * height).sqrt() / 16.0).clamp(16.0, 34.0).max(width.max(height) / 100.0);
        let [columns, rows] = [width, height].map(|length| (length / spacing).round().max(1.0));
        let places = (0..(columns * rows) as usize).map(|k| {
            let (column, row) = (k as f64 % columns, (k as f64 / columns).floor());
            [left + width * (column + 0.5) / columns, top + height * (row + 0.5) / rows]
        });
        let mut arrows: Vec<_> = places.filter_map(|at| Some((at, vector(at)?))).collect();
        let mut sizes: Vec<f64> = arrows.iter().map(|arrow| size(arrow.1)).collect();
        sizes.sort_by(f64::total_cmp);
        let [most, high] =
            [100, 95].map(|share| sizes.get(sizes.len().saturating_sub(1) * share / 100).map_or(0.0, |it| *it));
        let usual = most.min(1.5 * high).max(most / 10.0);
        let mut direction = |at: Point| vector(at).filter(|&it| size(it) > REST * usual).map(|it| heading(plot, it));
        let lines =
            if view.streamlines { streamlines::trace(&mut direction, plot.area, 0.85 * spacing) } else { Vec::new() };
        arrows.retain(|_| view.arrows);
        Marks { arrows, lines, usual, spacing }
    }

    pub fn draw(&self, drawing: &mut Drawing, plot: &Plot, view: &View) {
        let (Marks { arrows, lines, usual, spacing }, mut parts) = (self.marks(plot, view), [Vec::new(), Vec::new()]);
        for line in &lines {
            parts[0].extend(line.iter().chain([&LIFT]));
            let count = line.len().div_ceil(90);
            for k in (0..count).map(|k| (2 * k + 1) * (line.len() - 1) / (2 * count)) {
                let along = [0, 1].map(|axis| (line[k + 1][axis] - line[k][axis]) / distance(line[k], line[k + 1]));
                parts[1].extend(head(line[k + 1], along, 7.5));
            }
        }
        let longest = 0.9 * spacing;
        for &(at, vector) in arrows.iter().filter(|arrow| longest * size(arrow.1) > usual) {
            arrow(&mut parts, at, heading(plot, vector), longest * (size(vector) / usual).min(1.0));
        }
        drawing.clip = Some(plot.area);
        drawing.lines(&parts[0], Pen::solid(RIM, 2.4));
        drawing.lines(&parts[1], Pen::solid(RIM, 1.3));
        drawing.lines(&parts[0], Pen::solid(INK, 1.2));
        drawing.fill(&parts[1], INK);
        drawing.clip = None;
        self.key(drawing, plot, Some(usual).filter(|_| view.arrows), longest);
        let name = &self.vector.label;
        drawing.tell(
            view.arrows.then(|| text!("Arrows show {name}, up to a size of {most}.", name, most = written(usual, 3))),
        );
        drawing.tell(view.streamlines.then(|| text!("{count} streamlines follow {name}.", count = lines.len(), name)));
    }

    /// Names the vector above the plot, beside an arrow of a round size.
    fn key(&self, drawing: &mut Drawing, plot: &Plot, usual: Option<f64>, longest: f64) {
        let (name, mut parts) = (&self.vector.label, [Vec::new(), Vec::new()]);
        let (label, length) = match usual {
            Some(usual) if usual > 0.0 => {
                let unit = libm::exp10(libm::log10(usual).floor());
                let round = (usual / unit).floor().max(1.0) * unit;
                (format!("|{name}| = {}", written(round, 1)), longest * round / usual)
            }
            Some(_) => (format!("{name} = 0"), 0.0),
            None => (name.clone(), 20.0),
        };
        let width = length + 6.0 + width_of(&label);
        // Over a narrow plot it goes above the names of the axes.
        let y = plot.area[1] - if width + 20.0 > plot.area[2] { 38.0 } else { 13.0 };
        let left = plot.area[0] + (plot.area[2] - width) / 2.0;
        arrow(&mut parts, [left + length / 2.0, y], [1.0, 0.0], length);
        drawing.lines(&parts[0], Pen::solid(drawing.palette.text, 1.2));
        drawing.fill(&parts[1], drawing.palette.text);
        drawing.label(&label, [left + length + 6.0, y], Align::Left);
    }
}
