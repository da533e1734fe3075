//! What an expression cannot hold as a function of the point, and holds as a variable that stands for it.

use super::refusal::{Fault, MOST_PLACEHOLDERS, Outcome};
use crate::formula::graph::Expr;
use crate::formula::operation::Unary;
use crate::formula::read::Measured;
use crate::formula::var::Var;
use std::ops::Range;

/// A number that is taken from the solution.
#[derive(Clone)]
pub struct Measure {
    /// How it is taken.
    pub kind: Measured,
    /// What it is taken of: for a flux, the unknown. It may hold earlier measures.
    pub formula: Expr,
    /// The position in the mesh, if it is taken at a point.
    pub point: Option<[Expr; 2]>,
    /// The line that it is integrated along, if it is.
    pub line: Option<Line>,
    /// The time, if one was given with the point.
    pub time: Option<Expr>,
    /// The name of its side, and where that was typed.
    pub side: Option<(String, Range<usize>)>,
    /// The key that first asked for it.
    pub field: String,
    /// Where it was typed there.
    pub span: Range<usize>,
}

/// A stretch along one coordinate.
#[derive(Clone)]
pub struct Line {
    /// Which coordinate.
    pub axis: usize,
    /// Whether the coordinates are r and theta.
    pub polar: bool,
    /// The other one in the plane: its value, or in a double integral its two bounds.
    pub across: Vec<Expr>,
    /// They are infinite where it goes as far as the domain does.
    pub ends: [Expr; 2],
}

impl Line {
    /// x and y in terms of `S`, its own coordinate, at a value of the other.
    pub fn curve(&self, across: f64) -> [Expr; 2] {
        let graph = self.ends[0].graph();
        let mut own = [graph.var(Var::S), graph.constant(across)];
        own.rotate_left(self.axis);
        if self.polar { cartesian(&own[0], &own[1]) } else { own }
    }
}

pub(super) fn cartesian(radius: &Expr, angle: &Expr) -> [Expr; 2] {
    [Unary::Cos, Unary::Sin].map(|op| radius * angle.unary(op))
}

impl Measure {
    /// All the expressions in it.
    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        [&self.formula].into_iter().chain(self.coordinates()).chain(&self.time)
    }

    /// Those of its point or its line.
    pub fn coordinates(&self) -> impl Iterator<Item = &Expr> {
        self.point.iter().flatten().chain(self.line.iter().flat_map(|line| line.ends.iter().chain(&line.across)))
    }

    fn is(&self, other: &Self) -> bool {
        let sides = [self, other].map(|it| it.side.as_ref().map(|side| &side.0));
        let lines = [self, other].map(|it| it.line.as_ref().map(|line| (line.axis, line.polar)));
        self.kind == other.kind && lines[0] == lines[1] && sides[0] == sides[1] && self.parts().eq(other.parts())
    }
}

/// The arguments of `T(0, y, t)`. A coordinate that is left to vary has none.
#[derive(Clone)]
pub struct Place {
    /// Along each axis.
    pub coordinates: [Option<Expr>; 2],
    /// Whether they are r and theta.
    pub polar: bool,
    /// The time.
    pub time: Option<Expr>,
    /// Where it was typed.
    pub span: Range<usize>,
    pub(in crate::formula) part: usize,
}

impl Place {
    /// Its position in the mesh, if it is a point.
    pub(super) fn position(&self, dimension: usize) -> Option<[Expr; 2]> {
        match (self.coordinates.clone(), dimension) {
            ([Some(x), None], 1) => Some([x.clone(), x.graph().constant(0.0)]),
            ([Some(r), Some(angle)], 2) if self.polar => Some(cartesian(&r, &angle)),
            ([Some(x), Some(y)], 2) => Some([x, y]),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(in crate::formula) struct Placeholders {
    /// Each comes after those that it holds.
    pub measures: Vec<Measure>,
    /// The argument of each delta.
    pub deltas: Vec<Expr>,
    /// Those of the text that is being read which are no points, or belong to conditions.
    pub places: Vec<Place>,
    /// Its ranges, each of which is not 0 where it holds.
    pub ranges: Vec<Expr>,
}

/// The place of an item in a list, to which it is added if it is new.
fn enter<T>(list: &mut Vec<T>, item: T, is_same: fn(&T, &T) -> bool) -> Outcome<u16> {
    let place = list.iter().position(|other| is_same(other, &item)).unwrap_or(list.len());
    list.extend((place == list.len()).then_some(item));
    if place < MOST_PLACEHOLDERS { Ok(place as u16) } else { Err(Fault::Placeholders) }
}

impl Placeholders {
    pub(in crate::formula) fn measure(&mut self, measure: Measure) -> Outcome<Expr> {
        let graph = measure.formula.graph().clone();
        Ok(graph.var(Var::Measure(enter(&mut self.measures, measure, Measure::is)?)))
    }

    pub(super) fn delta(&mut self, argument: Expr) -> Outcome<Expr> {
        let graph = argument.graph().clone();
        Ok(graph.var(Var::Delta(enter(&mut self.deltas, argument, Expr::eq)?)))
    }

    /// An expression with a number for an index, inside its measures and deltas too.
    pub(super) fn substituted(&mut self, expr: &Expr, index: &(Var, Expr)) -> Outcome<Expr> {
        let mut values = vec![index.clone()];
        for var in expr.placeholders() {
            let new = match var {
                Var::Delta(place) => {
                    let argument = self.substituted(&self.deltas[usize::from(place)].clone(), index)?;
                    self.delta(argument)?
                }
                Var::Measure(place) => {
                    let mut measure = self.measures[usize::from(place)].clone();
                    let parts = [&mut measure.formula].into_iter().chain(measure.point.iter_mut().flatten());
                    let line = measure.line.iter_mut().flat_map(|line| line.ends.iter_mut().chain(&mut line.across));
                    for part in parts.chain(line).chain(&mut measure.time) {
                        *part = self.substituted(part, index)?;
                    }
                    self.measure(measure)?
                }
                _ => continue,
            };
            values.push((var, new));
        }
        Ok(expr.substitute(&values))
    }
}
