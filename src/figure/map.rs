//! Values as colours over the plane, or over x and t.

use super::axes::{Plot, bar_room, colour_bar};
use super::drawing::{Drawing, Pen};
use super::raster::Raster;
use super::sample::Snapshot;
use super::scale::Span;
use super::sheet::{Plan, Sheet};
use super::{Request, outline};

/// What a map is drawn with, besides its sheet.
pub struct Style {
    /// The span of the colours.
    pub scale: Span,
    /// Whether there is room for a colour bar.
    pub bar: bool,
    /// Whether what is drawn cannot be negative.
    pub is_size: bool,
    /// Whether the sheet lies where the mesh does, so that the mesh's outline is its own.
    pub at_rest: bool,
}

pub fn draw(
    drawing: &mut Drawing,
    request: &Request,
    sheet: &Sheet,
    plan: &Plan,
    now: &Snapshot,
    style: Style,
) -> Plot {
    let Style { scale, bar, is_size, at_rest } = style;
    let room = if bar { bar_room(scale) } else { 0.0 };
    let plot = match plan.time {
        Some(_) => Plot::of_plane(drawing, plan.window, room),
        None => Plot::fit(drawing, plan.window, None, room),
    };
    Raster::new(drawing, plot.area).sheet(sheet, &request.view, scale, plan.error, &|vertex| {
        let [x, y] = plot.place([vertex.point[0], vertex.point[1]]);
        ([x, y, 0.0], 1.0)
    });
    if plan.time.is_none() {
        let ends = [plan.window[0].0, plan.window[0].1].map(|x| plot.place([x, now.time]));
        drawing.lines(&ends, Pen::solid(drawing.palette.second, 2.0));
    } else if at_rest && now.field.mesh().grid.is_none() {
        outline::draw(drawing, &plot, now.field.mesh(), 1.0);
    }
    let up = plan.time.is_none().then(|| drawing.names.time.clone());
    plot.over_domain(drawing, &plot.ticks(), up.as_deref(), false);
    let [left, top, width, height] = plot.area;
    if bar {
        colour_bar(drawing, [left + width + 18.0, top], height, scale, plan.error);
        // A point on an end of the bar shows that values go beyond it.
        let (own, x) = (Span::of(sheet.values()), (left + width + 18.0).round());
        let [low, high] = if drawing.diverging { ["#053061", "#67001f"] } else { ["#440154", "#fde725"] };
        let ends = [
            (scale.fraction(own.1) > 1.05, top, -7.0, high),
            (scale.fraction(own.0) < -0.15 && !is_size, top + height, 7.0, low),
        ];
        for (_, y, reach, ink) in ends.into_iter().filter(|end| end.0 && request.view.range.is_none() && !plan.error) {
            let point = [[x - 0.5, y], [x + 6.0, y + reach], [x + 12.5, y]];
            drawing.fill(&point, ink);
            drawing.lines(&point, Pen::solid(drawing.palette.axis, 1.0));
        }
    }
    plot
}
