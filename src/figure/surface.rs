//! A lit surface in a box with ticks.

use super::axes::{bar_room, colour_bar, heading, widest};
use super::camera::Camera;
use super::colour::pixel;
use super::drawing::{Align, Drawing, LIFT, Pen, width_of};
use super::raster::{Raster, Spot};
use super::scale::{Span, Ticks};
use super::sheet::Sheet;
use super::{Layout, Request};
use crate::basis::{Point, distance};
use std::rc::Rc;

/// The box, as the camera sees it.
struct Frame<'a> {
    camera: &'a Camera,
    /// For each axis, the end at which its pane stands, away from the eye.
    far: Spot,
    ticks: [Ticks; 3],
}

/// A point with one coordinate changed.
fn with(mut point: Spot, axis: usize, value: f64) -> Spot {
    point[axis] = value;
    point
}

impl<'a> Frame<'a> {
    fn new(camera: &'a Camera) -> Self {
        let far = camera.axes[2].map(|toward_eye| if toward_eye < 0.0 { 1.0 } else { 0.0 });
        let ticks = [0, 1, 2].map(|axis| {
            let [from, to] = [0.0, 1.0].map(|end| camera.of_box(with(far, axis, end)));
            let room = widest(&camera.spans[axis].ticks(6.0)) + 22.0;
            camera.spans[axis].ticks(((to[0] - from[0]).abs() / room).max((to[1] - from[1]).abs() / 22.0).min(7.0))
        });
        Self { camera, far, ticks }
    }

    fn place(&self, point: Spot) -> Point {
        let [x, y, _] = self.camera.of_box(point);
        [x, y]
    }

    fn panes(&self, drawing: &mut Drawing) {
        let mut rules = Vec::new();
        for normal in 0..3 {
            let (one, other) = ((normal + 1) % 3, (normal + 2) % 3);
            let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
            let corners = corners.map(|[s, t]| self.place(with(with(self.far, one, s), other, t)));
            drawing.fill(&corners, drawing.palette.pane);
            rules.extend(corners.into_iter().chain([LIFT]));
            for (ticked, along) in [(one, other), (other, one)] {
                for (value, _) in &self.ticks[ticked].marks {
                    let base = with(self.far, ticked, self.camera.spans[ticked].fraction(*value));
                    rules.extend([self.place(with(base, along, 0.0)), self.place(with(base, along, 1.0)), LIFT]);
                }
            }
        }
        drawing.lines(&rules, Pen::solid(drawing.palette.grid, 1.0));
    }

    /// Ticks and labels along the edge through `base`. An edge that is seen end on has none.
    fn axis(&self, drawing: &mut Drawing, axis: usize, base: Spot, name: &str) {
        let [from, to] = [0.0, 1.0].map(|end| self.place(with(base, axis, end)));
        let (length, ticks) = (distance(from, to), &self.ticks[axis]);
        if length < 30.0 {
            return;
        }
        let (middle, centre) = (self.place(with(base, axis, 0.5)), self.place([0.5; 3]));
        let across = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
        let side = (across[0] * (middle[0] - centre[0]) + across[1] * (middle[1] - centre[1])).signum();
        let mut outward = across.map(|component| side * component);
        // On the floor, ticks carry on the lines of the grid, which keeps apart the two labels at the near corner.
        if axis < 2 {
            let opposite = self.place(with(with(base, axis, 0.5), 1 - axis, self.far[1 - axis]));
            let along = [0, 1].map(|k| (middle[k] - opposite[k]) / distance(middle, opposite));
            outward = if along[0] * outward[0] + along[1] * outward[1] > 0.5 { along } else { outward };
        }
        // The centre of a label of this width that keeps a gap from a point of the edge.
        let beside = |[x, y]: Point, gap: f64, width: f64| {
            let reach = gap + 0.5 * width / (outward[0].powi(2) + (outward[1] * width.max(12.0) / 12.0).powi(2)).sqrt();
            [x + outward[0] * reach, y + outward[1] * reach]
        };
        let mut strokes = vec![from, to, LIFT];
        for (value, label) in &ticks.marks {
            let at = self.place(with(base, axis, self.camera.spans[axis].fraction(*value)));
            strokes.extend([at, beside(at, 5.0, 0.0), LIFT]);
            let [x, y] = beside(at, 10.0, width_of(label).max(12.0));
            // The foot of the upright axis shares its corner with a label of the floor.
            drawing.label(label, [x, if axis == 2 { y.min(from[1] - 6.0) } else { y }], Align::Center);
        }
        drawing.lines(&strokes, Pen::solid(drawing.palette.axis, 1.0));
        if axis == 2 {
            return heading(drawing, name, &ticks.factor, [to[0] - 18.0, to[1] - 24.0]);
        }
        let [x, y] = beside(middle, 26.0 + widest(ticks).max(16.0), 8.0 + 2.0 * drawing.overhang(name));
        drawing.name(name, [x, y], Align::Center);
        drawing.label(&ticks.factor, [x + 10.0 + drawing.overhang(name), y], Align::Left);
    }

    /// The two near edges of the floor, and the upright edge furthest to the left.
    fn axes(&self, drawing: &mut Drawing, names: [&str; 3]) {
        let near = with(self.far.map(|end| 1.0 - end), 2, 0.0);
        let [one, other] = [0, 1].map(|axis| with(near, axis, self.far[axis]));
        let left = if self.place(one)[0] < self.place(other)[0] { one } else { other };
        for (axis, base) in [near, near, left].into_iter().enumerate() {
            self.axis(drawing, axis, base, names[axis]);
        }
    }
}

/// `name` is that of the height, which has a colour bar if it is the field shown. `now` is the curve at the time shown, if the
/// sheet lies over x and t.
pub fn draw(
    drawing: &mut Drawing,
    request: &Request,
    sheet: Rc<Sheet>,
    whole: [Span; 2],
    name: &str,
    now: Option<&Sheet>,
) -> Layout {
    let scale = request.scale(Span::of(sheet.values()), false);
    let [width, height] = drawing.size;
    // On a narrow page the upright axis has to serve for the colours too.
    let bar = if width < 560.0 || name != drawing.names.shown { 0.0 } else { bar_room(scale) + 20.0 };
    let margin = if width < 560.0 { 12.0 } else { 36.0 };
    let left = margin + 8.0 + widest(&scale.ticks(7.0));
    let room = [left, 16.0, width - left - bar - margin - 16.0, height - 32.0 - margin];
    let aspect = if now.is_some() { 1.0 } else { (whole[0].length() / whole[1].length()).clamp(0.25, 4.0) };
    let camera = Camera::new(&request.view, [whole[0], whole[1], scale], aspect, room);
    let frame = Frame::new(&camera);
    frame.panes(drawing);
    let [first, second] = drawing.names.axes.clone();
    let second = if now.is_some() { drawing.names.time.clone() } else { second };
    frame.axes(drawing, [&first, &second, name]);

    let spots: Vec<Spot> = sheet.vertices.iter().map(|vertex| camera.project(vertex.point)).collect();
    let [xs, ys] = [0, 1].map(|axis| {
        let Span(low, high) = Span::of(spots.iter().map(|spot| spot[axis]));
        let page = Span(0.0, drawing.size[axis] - if axis == 0 { bar } else { 0.0 });
        page.narrowed(Some(Span((low - 2.0).floor(), (high + 2.0).ceil())))
    });
    let mut raster = Raster::new(drawing, [xs.0, ys.0, xs.length(), ys.length()]);
    raster.sheet(&sheet, &request.view, scale, false, &|vertex| (camera.project(vertex.point), camera.light(vertex)));
    if let Some(now) = now {
        for edge in &now.edges {
            let [from, to] = edge.map(|vertex| camera.project(now.vertices[vertex as usize].point));
            raster.line(from, to, 2.25);
        }
        raster.ink(pixel(255, 128, 40), 1.0);
    }
    if bar > 0.0 {
        let length = (0.5 * height).min(320.0);
        colour_bar(drawing, [width - bar + 12.0, (height - length) / 2.0], length, scale, false);
    }
    Layout::Surface(camera, sheet)
}
