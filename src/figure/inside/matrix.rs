//! The pattern of the global matrix, with its band and its fill.

use crate::basis::Point;
use crate::figure::axes::{Key, Plot};
use crate::figure::drawing::{Dot, Drawing, LIFT, Pen, outline};
use crate::figure::scale::Span;
use crate::linalg::{SparsityPattern, Spot};

/// Pale on either paper.
const FILL: &str = "#5b8fe840";

/// The outlines of the places of one kind, in a picture with this corner and this width.
pub fn squares(picture: &[Spot], spot: Spot, [left, top]: Point, width: f64) -> Vec<Point> {
    let (bins, mut squares) = (picture.len().isqrt(), Vec::new());
    let pitch = width / bins as f64;
    // Entries are told apart while there is room for a gap between them.
    let gap = if pitch > 5.0 { 0.5 } else { 0.0 };
    for (row, spots) in picture.chunks(bins.max(1)).enumerate() {
        let mut column = 0;
        for run in spots.chunk_by(|one, next| gap == 0.0 && one == next) {
            let [x, y, long] = [column, row, run.len()].map(|count| count as f64 * pitch);
            let area = [left + x + gap, top + y + gap, long - 2.0 * gap, pitch - 2.0 * gap];
            squares.extend(outline(area).into_iter().filter(|_| run[0] == spot));
            column += run.len();
        }
    }
    squares
}

pub fn draw(drawing: &mut Drawing, system: &SparsityPattern) {
    let (size, palette) = (system.size.max(1) as f64, drawing.palette);
    let mut plot = Plot::fit(drawing, [Span(0.5, size + 0.5); 2], Some(1.0), 0.0);
    let ticks = plot.ticks().map(|mut ticks| {
        ticks.marks.retain(|mark| mark.0.fract() == 0.0);
        ticks.marks.iter_mut().filter(|_| size < 1e4).for_each(|mark| mark.1 = mark.0.to_string());
        ticks
    });
    // Rows count downward.
    plot.spans[1] = Span(size + 0.5, 0.5);

    let ([left, top, width, _], mut keys) = (plot.area, Vec::new());
    let kinds = [
        (Spot::Entry, text!("entries"), palette.first),
        (Spot::Fill, text!("fill"), FILL),
        (Spot::Chosen, text!("this cell"), palette.second),
    ];
    for (spot, name, ink) in kinds {
        drawing.fill(&squares(&system.picture, spot, [left, top], width), ink);
        keys.push((name, Key::Dot(Dot { ink, fill: ink, radius: 4.0 })));
    }
    let [below, above] = system.bandwidths.map(|width| width as f64 + 1.0);
    let edges = [
        [0.5, 0.5 + below],
        [size + 0.5 - below, size + 0.5],
        LIFT,
        [0.5 + above, 0.5],
        [size + 0.5, size + 0.5 - above],
    ];
    let band = Pen { dash: 4.0, ..Pen::solid(palette.axis, 1.0) };
    drawing.lines(&edges.map(|point| plot.place(point)), band);
    keys.push((text!("band"), Key::Line(band)));
    plot.frame(drawing, &ticks, [&text!("column").to_string(), &text!("row").to_string()], false);
    plot.legend(drawing, &keys);
}
