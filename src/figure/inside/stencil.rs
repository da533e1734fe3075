//! A node's stencil: as a diagram with its weights, and as an equation.

use crate::basis::Point;
use crate::figure::drawing::{Align, Area, Dot, Drawing, LIFT, Pen};
use crate::figure::{names::lettered, scale::written};
use crate::solve::{inside::Inside, matrices::as_by_hand, stability::Level};

/// No more diagrams than these fit on a page.
const MOST_PANELS: usize = 12;

/// The weights as text. Those of a step are decimals, which change evenly under a slider.
fn weights(level: &Level) -> Vec<String> {
    match level.time {
        Some(_) => level.weights.iter().map(|&weight| written(weight, 4)).collect(),
        None => as_by_hand(&level.weights).into_iter().map(|weight| weight.replace('-', "−")).collect(),
    }
}

fn index(name: char, offset: i8) -> String {
    format!("{name}{}", ["−1", "", "+1"][(offset + 1) as usize])
}

/// The sum of the terms of some levels, as in `0.4 u(j−1, n) + 0.2 u(j, n)`.
fn sum<'a>(levels: impl Iterator<Item = &'a Level>, line: bool) -> String {
    let mut text = String::new();
    for level in levels {
        for (at, weight) in (0..).zip(weights(level)).filter(|it| it.1 != "0") {
            let space =
                if line { vec![index('j', at % 3 - 1)] } else { vec![index('i', at % 3 - 1), index('j', at / 3 - 1)] };
            let indices =
                space.into_iter().chain(level.time.map(|time| index('n', time))).collect::<Vec<_>>().join(", ");
            let (is_negative, size) = weight.strip_prefix('−').map_or((false, &weight[..]), |size| (true, size));
            let sign = [[" + ", " − "], ["", "−"]][usize::from(text.is_empty())][usize::from(is_negative)];
            text += &format!(
                "{sign}{}{}({indices})",
                if size == "1" { String::new() } else { format!("{size} ") },
                lettered(&level.unknown)
            );
        }
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// Each of the node's equations, without its source.
pub(crate) fn equations(inside: &Inside) -> Vec<String> {
    let (all, line) = (&inside.analysis.stencil, inside.solution.mesh().dimension() == 1);
    let of = |equation: usize| {
        let own = all.iter().filter(move |level| level.equation == equation);
        let is_new = |level: &&Level| level.time == Some(1);
        Some(match own.clone().next()?.time {
            Some(_) => {
                format!("{} = {}", sum(own.clone().filter(is_new), line), sum(own.filter(|it| !is_new(it)), line))
            }
            None => sum(own, line),
        })
    };
    (0..=all.iter().map(|level| level.equation).max().unwrap_or(0)).filter_map(of).collect()
}

/// One diagram: its title, the names of its three columns, and its rows from the top, each with its name and weights.
struct Diagram {
    title: String,
    across: char,
    rows: Vec<(String, Vec<String>, bool)>,
}

impl Diagram {
    fn draw(&self, drawing: &mut Drawing, [left, top, width, height]: Area) {
        let (palette, count) = (drawing.palette, self.rows.len() as f64);
        let pitch = [((width - 44.0) / 3.0).min(130.0), ((height - 56.0) / count).min(100.0)];
        let middle = [left + width / 2.0 + 14.0, top + height / 2.0 + 6.0];
        let place = |column: usize, row: f64| -> Point {
            [middle[0] + (column as f64 - 1.0) * pitch[0], middle[1] + (row - (count - 1.0) / 2.0) * pitch[1]]
        };
        let mut rules = Vec::new();
        for column in 0..3 {
            let [x, y] = place(column, count - 0.65);
            rules.extend([place(column, -0.35), [x, y], LIFT]);
            drawing.label(&index(self.across, column as i8 - 1), [x, y + 11.0], Align::Center);
        }
        for (row, (name, ..)) in (0..).map(f64::from).zip(&self.rows) {
            let [[from, y], [to, _]] = [place(0, row), place(2, row)];
            rules.extend([[from - 0.3 * pitch[0], y], [to + 0.3 * pitch[0], y], LIFT]);
            drawing.label(name, [from - 0.3 * pitch[0] - 6.0, y], Align::Right);
        }
        drawing.lines(&rules, Pen::solid(palette.grid, 1.5));
        drawing.label(&self.title, [middle[0], place(1, -0.35)[1] - 16.0], Align::Center);
        for (row, (_, weights, is_new)) in (0..).map(f64::from).zip(&self.rows) {
            for (column, weight) in weights.iter().enumerate().filter(|it| it.1 != "0") {
                let ([x, y], ink) = (place(column, row), if *is_new { palette.second } else { palette.first });
                drawing.dots(&[[x, y]], Dot { ink, fill: ink, radius: (pitch[1] / 9.0).clamp(3.0, 7.0) });
                drawing.label(weight, [x, y - (pitch[1] / 4.0).clamp(11.0, 19.0)], Align::Center);
            }
        }
    }
}

/// On a line the levels of time are the rows of one diagram. In the plane each has its own.
fn diagrams(inside: &Inside) -> Vec<Diagram> {
    let (all, line) = (&inside.analysis.stencil, inside.solution.mesh().dimension() == 1);
    let is_system = all.iter().any(|level| (level.equation, &level.unknown) != (all[0].equation, &all[0].unknown));
    let mut levels: Vec<&Level> = all.iter().collect();
    levels.sort_by_key(|level| (level.equation, &level.unknown));
    let diagram = |levels: &[&Level]| {
        let (first, time) = (levels[0], |level: &Level| level.time.map(|time| index('n', time)));
        let whose = text!("eq. {number}, {name}", number = first.equation + 1, name = lettered(&first.unknown));
        let title = [is_system.then(|| whose.to_string()), time(first).filter(|_| !line)];
        let row = |level: &Level, name: String, row: usize| {
            (name, weights(level)[3 * row..][..3].to_vec(), level.time == Some(1))
        };
        let rows = match line {
            true => levels.iter().map(|level| row(level, time(level).unwrap_or_default(), 1)).collect(),
            false => (0..3).rev().map(|at| row(first, index('j', at as i8 - 1), at)).collect(),
        };
        Diagram {
            title: title.into_iter().flatten().collect::<Vec<_>>().join(", "),
            across: if line { 'j' } else { 'i' },
            rows,
        }
    };
    levels
        .chunk_by(|a, b| line && (a.equation, &a.unknown) == (b.equation, &b.unknown))
        .map(diagram)
        .take(MOST_PANELS)
        .collect()
}

pub fn draw(drawing: &mut Drawing, inside: &Inside) {
    let (all, [width, height]) = (diagrams(inside), drawing.size);
    if all.is_empty() {
        return drawing.label(
            &text!("This node has no equation.").to_string(),
            [width / 2.0, height / 2.0],
            Align::Center,
        );
    }
    let room = |columns: usize| (width / columns as f64).min(1.2 * height / all.len().div_ceil(columns) as f64);
    let columns = (1..=all.len()).max_by(|&a, &b| room(a).total_cmp(&room(b))).unwrap_or(1);
    let [wide, high] = [width / columns as f64, height / all.len().div_ceil(columns) as f64];
    for (place, diagram) in all.iter().enumerate() {
        diagram.draw(drawing, [(place % columns) as f64 * wide, (place / columns) as f64 * high, wide, high]);
    }
    drawing.about.extend(equations(inside));
}
