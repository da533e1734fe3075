//! Keeps lines that coincide from hiding each other: along a stretch that they share, they take turns on top.

use crate::basis::{Point, distance};
use crate::figure::drawing::{Area, Drawing, LIFT, Pen};

/// The width of the vertical strip in which one line has its turn.
const STRIP: f64 = 9.0;
/// Lines this near, in pixels, can't be told apart.
const NEAR: f64 = 1.5;

/// The part of a line between two verticals, as segments from left to right.
fn between(line: &[Point], left: f64, right: f64) -> Vec<[Point; 2]> {
    let cut = |pair: &[Point]| {
        let [from, to] = if pair[0][0] < pair[1][0] { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
        let at = |x: f64| [x, from[1] + (to[1] - from[1]) * (x - from[0]) / (to[0] - from[0])];
        // A lifted pen fails every comparison.
        (from[0] < right && to[0] > left && from[0] < to[0]).then(|| [at(from[0].max(left)), at(to[0].min(right))])
    };
    line.windows(2).filter_map(cut).collect()
}

fn coincide(one: &[[Point; 2]], other: &[[Point; 2]]) -> bool {
    let chord = |part: &[[Point; 2]]| Some([part.first()?[0], part.last()?[1]]);
    chord(one).zip(chord(other)).is_some_and(|(one, other)| {
        // Steep lines are nearer than their heights say.
        let near = NEAR * (distance(one[0], one[1]) / STRIP).max(1.0);
        (0..2).all(|end| distance(one[end], other[end]) < near)
    })
}

/// Draws lines that run from side to side of a plot's area.
pub fn interleaved(drawing: &mut Drawing, [left, _, width, _]: Area, lines: &[(Vec<Point>, Pen)]) {
    let mut turns = vec![Vec::new(); lines.len()];
    for strip in 0..(width / STRIP).ceil() as usize {
        let from = left + STRIP * strip as f64;
        let parts: Vec<_> = lines.iter().map(|(line, _)| between(line, from, from + STRIP)).collect();
        for (index, part) in parts.iter().enumerate() {
            let sharing: Vec<usize> = (0..parts.len()).filter(|&other| coincide(part, &parts[other])).collect();
            if sharing.len() > 1 && sharing[strip % sharing.len()] == index {
                turns[index].extend(part.iter().flat_map(|&[from, to]| [from, to, LIFT]));
            }
        }
    }
    for (line, pen) in lines {
        drawing.lines(line, *pen);
    }
    for (turn, (_, pen)) in turns.iter().zip(lines).filter(|(turn, _)| !turn.is_empty()) {
        drawing.lines(turn, *pen);
    }
}

/// How much wider a dot must be to show as a ring round the dots of later lines that lie on it.
pub fn ring(at: Point, later: &[Vec<Point>]) -> f64 {
    1.75 * later.iter().filter(|dots| dots.iter().any(|&other| distance(at, other) < 2.0 * NEAR)).count() as f64
}
