//! Cuts outlines and interfaces into pieces that meet only at their ends.

use super::{Drawing, contact::contacts};
use crate::basis::{Point, distance};
use crate::error::{Error, Result};
use crate::mesh::Curve;
use crate::mesh::boxes::Boxes;
use crate::mesh::partition::{Part, changes};
use crate::mesh::plane::{rounding, shown};
use crate::mesh::tiling::PLAIN;

const MOST_CUTS: usize = 1_000_000;

/// A curve that the mesh must follow.
#[derive(Clone)]
pub struct Piece {
    /// The nodes at its ends.
    pub nodes: [usize; 2],
    pub curve: Curve,
    /// [`PLAIN`], unless it bounds the domain.
    pub label: u32,
}

/// The pieces in and round the domain.
pub struct Arrangement {
    pub nodes: Vec<Point>,
    pub pieces: Vec<Piece>,
    /// Whether each outline has a piece among them.
    pub reaches: Vec<bool>,
}

/// A whole curve, of an outline or of a line, with the fractions at which it is to be cut and the points there.
struct Stroke {
    curve: Curve,
    label: u32,
    /// Its outline, and its place in that.
    owner: Option<(usize, usize)>,
    cuts: Vec<(f64, usize)>,
}

/// A coordinate that is a short decimal but for rounding, as that decimal.
fn tidy(at: f64, extent: f64) -> f64 {
    let scale = libm::exp10(6.0 - libm::log10(extent).floor());
    Some((at * scale).round() / scale + 0.0).filter(|short| (short - at).abs() <= rounding([at, extent])).unwrap_or(at)
}

impl Arrangement {
    pub fn new(drawing: &Drawing, lines: &[Vec<f64>; 2], part: Part) -> Result<Self> {
        let (epsilon, [low, high]) = (drawing.epsilon, drawing.bounds);
        let (mut strokes, mut points, extent) = (Vec::new(), Vec::new(), distance(low, high));
        let mut add = |curve: Curve, label: u32, owner| {
            points.extend(curve.ends);
            strokes.push(Stroke { curve, label, owner, cuts: vec![(0.0, points.len() - 2), (1.0, points.len() - 1)] });
        };
        for (index, outline) in drawing.outlines.iter().enumerate() {
            for (place, (curve, label)) in outline.curves.iter().enumerate() {
                add(curve.clone(), if index < drawing.walls { *label } else { PLAIN }, Some((index, place)));
            }
        }
        for (axis, &at) in (0..2).flat_map(|axis| lines[axis].iter().map(move |at| (axis, at))) {
            let ends = [low[1 - axis] - extent, high[1 - axis] + extent];
            add(Curve::straight(ends.map(|end| if axis == 0 { [at, end] } else { [end, at] })), PLAIN, None);
        }
        cut_at_contacts(drawing, &mut strokes, &mut points)?;
        for Stroke { curve, label, cuts, .. } in strokes.iter_mut().filter(|stroke| stroke.label != PLAIN) {
            let samples = 2 + (512.0 * curve.chord() / extent) as usize;
            for &side in &drawing.labels[*label as usize].sides {
                for t in changes(samples, &|t| part(side, curve.at(t))) {
                    cuts.push((t, points.len()));
                    points.push(curve.at(t).map(|at| tidy(at, extent)));
                }
            }
        }
        let first = merged(&points, 2.0 * epsilon);
        for Stroke { curve: Curve { ends, .. }, cuts, .. } in strokes.iter().filter(|it| it.curve.is_straight()) {
            for axis in (0..2).filter(|&axis| ends[0][axis] == ends[1][axis]) {
                cuts.iter().for_each(|cut| points[first[cut.1]][axis] = ends[0][axis]);
            }
        }

        let mut whole = Self { nodes: Vec::new(), pieces: Vec::new(), reaches: vec![false; drawing.outlines.len()] };
        let (mut numbers, mut leaving) = (vec![None; points.len()], vec![Vec::<usize>::new(); points.len()]);
        for Stroke { curve, label, owner, mut cuts } in strokes {
            cuts.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            cuts.dedup_by_key(|cut| first[cut.1]);
            for pair in cuts.windows(2) {
                let (ends, mut curve) = ([first[pair[0].1], first[pair[1].1]], curve.part([pair[0].0, pair[1].0]));
                curve.ends = ends.map(|end| points[end]);
                let (middle, siblings) = (curve.at(0.5), &mut leaving[ends[0].min(ends[1])]);
                let repeats = siblings.iter().any(|&it| whole.pieces[it].curve.passes(middle, 2.0 * epsilon).is_some());
                if !repeats && label == PLAIN && !drawing.contains(middle) {
                    continue;
                }
                owner.into_iter().for_each(|(outline, _)| whole.reaches[outline] = true);
                if !repeats {
                    let nodes = ends.map(|end| *numbers[end].get_or_insert_with(|| whole.add_node(points[end])));
                    siblings.push(whole.pieces.len());
                    whole.pieces.push(Piece { nodes, curve, label });
                }
            }
        }
        Ok(whole)
    }

    pub fn add_node(&mut self, point: Point) -> usize {
        self.nodes.push(point);
        self.nodes.len() - 1
    }
}

/// For each point, the first of those that count as one with it.
fn merged(points: &[Point], epsilon: f64) -> Vec<usize> {
    let (boxes, mut first) = (Boxes::new(points.iter().map(|&point| [point; 2])), vec![usize::MAX; points.len()]);
    for (own, point) in points.iter().enumerate() {
        if first[own] == usize::MAX {
            let near = boxes.meeting([-epsilon, epsilon].map(|step| point.map(|at| at + step)));
            near.into_iter().for_each(|other| first[other] = first[other].min(own));
        }
    }
    first
}

fn cut_at_contacts(drawing: &Drawing, strokes: &mut [Stroke], points: &mut Vec<Point>) -> Result<()> {
    let boxes = Boxes::new(strokes.iter().map(|stroke| stroke.curve.reach(drawing.epsilon)));
    for late in 0..strokes.len() {
        for early in boxes.meeting(strokes[late].curve.reach(0.0)).into_iter().take_while(|&early| early < late) {
            for [on_early, on_late] in contacts(&strokes[early].curve, &strokes[late].curve, drawing.epsilon) {
                let point = strokes[early].curve.at(on_early);
                if may_meet(drawing, &strokes[early], &strokes[late], point)? {
                    strokes[early].cuts.push((on_early, points.len()));
                    strokes[late].cuts.push((on_late, points.len()));
                    points.push(point);
                }
            }
        }
        if points.len() > MOST_CUTS {
            let message = text!("The regions and interfaces cross too many times to be meshed. Use fewer.");
            return Err(Error::limit("domain", message));
        }
    }
    Ok(())
}

/// Whether a contact is a cut. The joint of two curves in a row is none, and walls may not meet otherwise.
fn may_meet(drawing: &Drawing, early: &Stroke, late: &Stroke, point: Point) -> Result<bool> {
    let (Some((first, before)), Some((second, after))) = (early.owner, late.owner) else { return Ok(true) };
    let (outline, at_end) = (&drawing.outlines[second], |end: usize| distance(late.curve.ends[end], point));
    let joints = [after == before + 1, after + 1 == before + outline.curves.len()];
    let message = match first {
        _ if first == second && (0..2).any(|end| joints[end] && at_end(end) <= 2.0 * drawing.epsilon) => {
            return Ok(false);
        }
        _ if first == second => text!(
            "This outline crosses or touches itself at {place}. List its points in order round the shape, and give \
             any slit a small opening.",
            place = shown(point)
        ),
        _ if second >= drawing.walls => return Ok(true),
        0 => text!(
            "This hole crosses or touches the outer outline at {place}. Move it inside, or draw the notch as part of \
             the outline.",
            place = shown(point)
        ),
        hole => text!(
            "This hole crosses or touches hole {hole} at {place}. Move them apart, or draw them as one.",
            hole,
            place = shown(point)
        ),
    };
    Err(outline.error(message))
}
