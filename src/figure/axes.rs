//! The frame of a flat plot: its axes, its legend and its colour bar.

use super::colour::{SHADES, gradient};
use super::drawing::{Align, Area, Dot, Drawing, LIFT, Pen, outline, width_of};
use super::scale::{Span, Ticks};
use crate::basis::Point;
use crate::text::Text;

/// The width that a colour bar takes, with its labels.
pub fn bar_room(scale: Span) -> f64 {
    38.0 + widest(&scale.ticks(8.0)).max(22.0)
}

pub fn widest(ticks: &Ticks) -> f64 {
    ticks.marks.iter().map(|(_, label)| width_of(label)).fold(0.0, f64::max)
}

/// The middle of a pixel, where a thin line is sharp.
fn crisp(coordinate: f64) -> f64 {
    (coordinate + 1e-6).floor() + 0.5
}

/// The name of what is plotted.
pub fn quantity(drawing: &Drawing, error: bool) -> String {
    if error { text!("error").to_string() } else { drawing.names.shown.clone() }
}

/// Names an upright axis at its top, with the factor that its labels leave out.
pub fn heading(drawing: &mut Drawing, name: &str, factor: &str, [x, y]: Point) {
    // A long name keeps on the page, and above the legend.
    let overhang = drawing.overhang(name);
    let middle = if overhang > 0.0 { x.min(drawing.size[0] - overhang - 8.0).max(overhang + 8.0) } else { x };
    drawing.name(name, [middle, y - if factor.is_empty() && overhang < 18.0 { 0.0 } else { 15.0 }], Align::Center);
    drawing.label(factor, [x, y + 1.0], Align::Center);
}

/// A rectangle of the page, and the numbers that it shows.
pub struct Plot {
    pub area: Area,
    pub spans: [Span; 2],
    /// Whether its height stands for the solution.
    pub shows_values: bool,
}

/// An entry of a legend.
#[derive(Clone, Copy)]
pub enum Key {
    Line(Pen),
    Dot(Dot),
    Remark,
}

impl Plot {
    /// As large a plot as fits, with `right` left free. `aspect` is the width over the height, if it is fixed.
    pub fn fit(drawing: &Drawing, spans: [Span; 2], aspect: Option<f64>, right: f64) -> Self {
        let margin = if drawing.size[0] < 520.0 { 6.0 } else { 24.0 };
        let (left, top) = (margin + 12.0 + widest(&spans[1].ticks(8.0)).max(22.0), 46.0);
        let room = [drawing.size[0] - left - right.max(12.0) - margin, drawing.size[1] - top - 46.0 - margin / 3.0];
        let [wide, high] = room.map(|length| length.max(24.0));
        let [width, height] = match aspect {
            Some(aspect) => [wide.min(high * aspect), high.min(wide / aspect)],
            None => [wide.min(2.4 * high), high.min(0.8 * wide)],
        };
        let area = [left + (wide - width) / 2.0, top + (high - height) / 2.0, width, height].map(f64::round);
        Self { area, spans, shows_values: false }
    }

    /// A plot of part of the plane, true to shape unless that would leave a sliver.
    pub fn of_plane(drawing: &Drawing, spans: [Span; 2], right: f64) -> Self {
        Self::fit(drawing, spans, Some((spans[0].length() / spans[1].length()).clamp(1.0 / 6.0, 6.0)), right)
    }

    pub fn place(&self, [x, y]: Point) -> Point {
        let [left, top, width, height] = self.area;
        [left + width * self.spans[0].fraction(x), top + height * (1.0 - self.spans[1].fraction(y))]
    }

    /// The numbers at a point of the page, if it is in the plot.
    pub fn point_at(&self, [x, y]: Point) -> Option<Point> {
        let [left, top, width, height] = self.area;
        let fractions = [(x - left) / width, 1.0 - (y - top) / height];
        let inside = fractions.iter().all(|fraction| (0.0..=1.0).contains(fraction));
        inside.then(|| [0, 1].map(|axis| self.spans[axis].at(fractions[axis])))
    }

    /// The area and a little more, so that a line or a dot on its edge is whole.
    pub fn surroundings(&self) -> Option<Area> {
        let [left, top, width, height] = self.area;
        Some([left - 4.0, top - 4.0, width + 8.0, height + 8.0])
    }

    /// Round ticks, as many as there is room for.
    pub fn ticks(&self) -> [Ticks; 2] {
        let room = (widest(&self.spans[0].ticks(8.0)) + 28.0).max(52.0);
        [self.spans[0].ticks(self.area[2] / room), self.spans[1].ticks(self.area[3] / 44.0)]
    }

    /// Draws the frame, the ticks and their labels, and with `grid` a line across at each tick.
    pub fn frame(&self, drawing: &mut Drawing, [across, up]: &[Ticks; 2], names: [&str; 2], grid: bool) {
        let [left, top, width, height] = self.area;
        let (bottom, right) = (top + height, left + width);
        let (mut rules, mut strokes) =
            (Vec::new(), outline([left - 0.5, top - 0.5, width + 1.0, height + 1.0]).to_vec());
        for (value, label) in &across.marks {
            let x = self.place([*value, 0.0])[0];
            let x = if x < left + 0.5 { left - 0.5 } else { crisp(x) };
            rules.extend([[x, top], [x, bottom], LIFT]);
            strokes.extend([[x, bottom], [x, bottom + 5.0], LIFT]);
            drawing.label(label, [x, bottom + 16.0], Align::Center);
        }
        for (value, label) in &up.marks {
            let y = self.place([0.0, *value])[1];
            let y = if y < top + 0.5 { top - 0.5 } else { crisp(y) };
            rules.extend([[left, y], [right, y], LIFT]);
            strokes.extend([[left - 5.0, y], [left, y], LIFT]);
            drawing.label(label, [left - 9.0, y], Align::Right);
        }
        if grid {
            drawing.lines(&rules, Pen::solid(drawing.palette.grid, 1.0));
        }
        drawing.lines(&strokes, Pen::solid(drawing.palette.axis, 1.0));
        drawing.name(names[0], [left + width / 2.0, bottom + 35.0], Align::Center);
        let beyond = left + width / 2.0 + 10.0 + drawing.overhang(names[0]);
        drawing.label(&across.factor, [beyond, bottom + 35.0], Align::Left);
        heading(drawing, names[1], &up.factor, [left - 16.0, top - 20.0]);
    }

    /// The same where the first axis is the domain's, and so is the second unless `up` names it. An edge beyond which
    /// the domain goes on is dashed.
    pub fn over_domain(&self, drawing: &mut Drawing, ticks: &[Ticks; 2], up: Option<&str>, grid: bool) {
        let ([across, second], [left, top, width, height]) = (drawing.names.axes.clone(), self.area);
        self.frame(drawing, ticks, [&across, up.unwrap_or(&second)], grid);
        let [a, b, c, d, ..] = outline([left - 0.5, top - 0.5, width + 1.0, height + 1.0]);
        for (side, edge) in [[a, d], [b, c], [d, c], [a, b]].iter().enumerate().take(if up.is_some() { 2 } else { 4 }) {
            let (span, end) = (self.spans[side / 2], side % 2);
            if drawing.names.cuts[side / 2][end].is_some_and(|cut| (span.fraction(cut) - end as f64).abs() < 1e-6) {
                drawing.lines(edge, Pen { dash: 5.0, ..Pen::solid(drawing.palette.paper, 2.0) });
            }
        }
    }

    /// A row of keys above the plot, where it hides nothing.
    pub fn legend(&self, drawing: &mut Drawing, keys: &[(Text, Key)]) {
        let (mut x, y) = (self.area[0] + 14.0, self.area[1] - 13.0);
        for (text, key) in keys {
            match *key {
                Key::Line(pen) => drawing.lines(&[[x, y], [x + 20.0, y]], pen),
                Key::Dot(dot) => drawing.dots(&[[x + 3.0, y]], Dot { radius: dot.radius.max(2.0), ..dot }),
                Key::Remark => {}
            }
            x += if matches!(key, Key::Line(_)) { 26.0 } else { 11.0 };
            let label = text.to_string();
            drawing.label(&label, [x, y], Align::Left);
            x += width_of(&label) + 12.0;
        }
    }
}

/// A colour bar whose top left corner is given.
pub fn colour_bar(drawing: &mut Drawing, [left, top]: Point, height: f64, scale: Span, error: bool) {
    let [left, top, width, height] = [left, top, 12.0, height].map(f64::round);
    let columns = (width * drawing.density).ceil() as usize;
    let colours = gradient(error || drawing.diverging);
    let rows = drawing.image([left, top, width, height], columns, SHADES).chunks_mut(columns);
    rows.zip(colours.iter().rev()).for_each(|(row, &colour)| row.fill(colour));
    let ticks = scale.ticks(height / 36.0);
    let mut strokes = outline([left - 0.5, top - 0.5, width + 1.0, height + 1.0]).to_vec();
    for (value, label) in &ticks.marks {
        let y = crisp(top - 0.5 + (height + 1.0) * (1.0 - scale.fraction(*value)));
        strokes.extend([[left + width, y], [left + width + 4.0, y], LIFT]);
        drawing.label(label, [left + width + 8.0, y], Align::Left);
    }
    drawing.lines(&strokes, Pen::solid(drawing.palette.axis, 1.0));
    heading(drawing, &quantity(drawing, error), &ticks.factor, [left + width / 2.0, top - 18.0]);
}
