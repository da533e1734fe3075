//! A system's matrix by blocks, each named by its equation and its unknown.

use super::matrix::squares;
use crate::figure::drawing::{Align, Drawing, LIFT, Pen, outline, width_of};
use crate::figure::names::lettered;
use crate::linalg::{Blocks, Spot};

/// The height of a line of text.
const LINE: f64 = 14.0;

/// Where each block starts and ends, as shares of the whole.
fn spans(blocks: &[(String, usize)]) -> Vec<[f64; 2]> {
    let (whole, mut end) = (blocks.iter().map(|block| block.1).sum::<usize>().max(1) as f64, 0.0);
    let span = |block: &(String, usize)| {
        let start = end;
        end += block.1 as f64 / whole;
        [start, end]
    };
    blocks.iter().map(span).collect()
}

pub fn draw(drawing: &mut Drawing, blocks: &Blocks) {
    let (palette, [width, height]) = (drawing.palette, drawing.size);
    let label = |name: &str| name.split(", ").map(lettered).collect::<Vec<_>>().join(", ");
    let margin = 20.0 + blocks.rows.iter().map(|row| width_of(&label(&row.0))).fold(0.0, f64::max);
    let side = (width - margin - 16.0).min(height - 56.0).max(24.0).round();
    let [left, top] =
        [margin + (width - margin - 16.0 - side) / 2.0, 36.0 + (height - 56.0 - side) / 2.0].map(f64::round);
    drawing.fill(&squares(&blocks.picture, Spot::Entry, [left, top], side), palette.first);

    let (down, across) = (spans(&blocks.rows), spans(&blocks.columns));
    let mut rules = outline([left, top, side, side]).to_vec();
    for ((name, _), [from, to]) in blocks.rows.iter().zip(&down).filter(|it| it.0.1 > 0) {
        rules.extend([[left, top + side * to], [left + side, top + side * to], LIFT]);
        drawing.label(&label(name), [left - 8.0, top + side * from.midpoint(*to)], Align::Right);
    }
    for ((name, _), [from, to]) in blocks.columns.iter().zip(&across).filter(|it| it.0.1 > 0) {
        rules.extend([[left + side * to, top], [left + side * to, top + side], LIFT]);
        drawing.label(&label(name), [left + side * from.midpoint(*to), top - LINE], Align::Center);
    }
    drawing.lines(&rules, Pen::solid(palette.axis, 1.0));
    let all = down.iter().flat_map(|row| across.iter().map(move |column| [column, row]));
    for (block, _) in all.zip(&blocks.entries).filter(|it| *it.1 == 0) {
        let [x, y] = block.map(|[from, to]| side * from.midpoint(*to));
        if block.iter().all(|[from, to]| side * (to - from) > LINE) {
            drawing.label("0", [left + x, top + y], Align::Center);
        }
    }
}
