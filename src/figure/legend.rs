//! A legend of several rows.

use super::axes::{Key, Plot};
use super::drawing::{Drawing, width_of};
use crate::text::Text;

/// The height of one.
pub const LEGEND_ROW: f64 = 17.0;

/// A key's text in lines that are no wider than `room`.
fn wrapped(text: &Text, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.to_string().split_inclusive(' ') {
        match lines.last_mut().filter(|line| width_of(line) + width_of(word) <= room) {
            Some(line) => *line += word,
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

/// Rows that are no wider than `room`.
pub fn rows(keys: &[(Text, Key)], room: f64) -> Vec<Vec<(Text, Key)>> {
    let (mut rows, mut used) = (Vec::<Vec<_>>::new(), f64::INFINITY);
    for (text, key) in keys {
        let lines = wrapped(text, room);
        for (index, line) in lines.iter().enumerate() {
            // A key of several lines has its rows to itself.
            let own = if lines.len() > 1 { f64::INFINITY } else { 38.0 + width_of(line) };
            let entry = (text!("{name}", name = line), if index == 0 { *key } else { Key::Remark });
            used += own;
            match rows.last_mut().filter(|_| used <= room) {
                Some(row) => row.push(entry),
                None => {
                    rows.push(vec![entry]);
                    used = own;
                }
            }
        }
    }
    rows
}

/// Draws a legend at the top of the page, and then has `draw` fill the rest with a plot.
pub fn under_legend<T>(
    drawing: &mut Drawing,
    keys: &[(Text, Key)],
    draw: impl FnOnce(&mut Drawing) -> (Plot, T),
) -> (f64, T) {
    let [width, height] = drawing.size;
    let rows = rows(keys, (width - 110.0).clamp(120.0, 760.0));
    let top = LEGEND_ROW * rows.len().saturating_sub(1) as f64;
    let (mut plot, drawn) = drawing.panel([0.0, top, width, (height - top).max(1.0)], draw);
    plot.area[0] += 10.0;
    for row in &rows {
        plot.legend(drawing, row);
        plot.area[1] += LEGEND_ROW;
    }
    (top, drawn)
}
