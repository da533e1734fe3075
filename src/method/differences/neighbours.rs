//! Differences as formulas of the values at a node's neighbours, so that their derivatives are the stencil's weights.
//!
//! A formula of the jets of the unknowns is put at the node, at a neighbour or midway. After that it holds no jet, so
//! the jets' columns are free to hold the neighbours' values and the grid's geometry.

use crate::formula::{Counts, Expr, Var};
use crate::problem::Problem;

/// The variables that stand for an unknown at each of the nine offsets, by rows from the lower left.
const VALUES: [Counts; 9] =
    [[1, 1, 0], [0, 1, 0], [1, 0, 1], [1, 0, 0], [0, 0, 0], [2, 0, 0], [0, 1, 1], [0, 2, 0], [1, 1, 1]];
/// Those that stand for a length, along each axis and on each side.
const LENGTHS: [Counts; 4] = [[1, 0, 2], [2, 0, 2], [0, 1, 2], [0, 2, 2]];

/// What a variable of a difference stands for.
#[derive(Clone, Copy)]
pub enum Input {
    Value(usize, [i8; 2]),
    Rate(usize),
    Acceleration(usize),
    /// With its axis and its side.
    Length(Length, usize, usize),
}

#[derive(Clone, Copy)]
pub enum Length {
    /// The distance to a neighbour.
    Spacing,
    /// The coordinate of the point midway, and that of the neighbour.
    Middle,
    Neighbour,
}

impl Input {
    pub fn var(self) -> Var {
        match self {
            Self::Value(unknown, [i, j]) => Var::derived(unknown, VALUES[(3 * j + i + 4) as usize]),
            Self::Rate(unknown) => Var::rate(unknown),
            Self::Acceleration(unknown) => Var::acceleration(unknown),
            Self::Length(length, axis, side) => Var::derived(length as usize, LENGTHS[2 * axis + side]),
        }
    }

    pub fn of(var: Var) -> Self {
        let (unknown, counts) = (var.unknown().unwrap_or_default(), var.counts());
        match [&VALUES[..], &LENGTHS].map(|all| all.iter().position(|it| *it == counts)) {
            [Some(place), _] => Self::Value(unknown, [place % 3, place / 3].map(|it| it as i8 - 1)),
            [_, Some(place)] => {
                Self::Length([Length::Spacing, Length::Middle, Length::Neighbour][unknown], place / 2, place % 2)
            }
            _ if var == Var::rate(unknown) => Self::Rate(unknown),
            _ => Self::Acceleration(unknown),
        }
    }
}

/// -1 for the low side, and 1 for the high.
pub fn way(side: usize) -> f64 {
    [-1.0, 1.0][side]
}

/// The offset to one side along an axis, and so far across it.
fn offset(axis: usize, side: usize, across: i8) -> [i8; 2] {
    [0, 1].map(|own| if own == axis { way(side) as i8 } else { across })
}

/// A node with its neighbours.
#[derive(Clone)]
pub struct Neighbours<'a> {
    pub problem: &'a Problem,
    /// Along each axis, the side on which there is no neighbour.
    pub ends: [Option<usize>; 2],
    /// Along each axis, the coordinate of the interface that the node lies on.
    pub lines: [Option<f64>; 2],
    /// The derivative of each unknown along each axis, where a condition gives it.
    pub given: Vec<[Option<Expr>; 2]>,
}

impl Neighbours<'_> {
    pub fn input(&self, input: Input) -> Expr {
        self.problem.graph.var(input.var())
    }

    pub fn constant(&self, value: f64) -> Expr {
        self.problem.graph.constant(value)
    }

    pub fn axes(&self) -> std::ops::Range<usize> {
        0..self.problem.dimension()
    }

    pub fn has(&self, axis: usize, side: usize) -> bool {
        self.ends[axis] != Some(side)
    }

    /// An unknown at the neighbour on one side.
    pub fn value(&self, unknown: usize, axis: usize, side: usize) -> Expr {
        self.input(Input::Value(unknown, offset(axis, side, 0)))
    }

    pub fn spacing(&self, axis: usize, side: usize) -> Expr {
        if self.has(axis, side) { self.input(Input::Length(Length::Spacing, axis, side)) } else { self.constant(0.0) }
    }

    /// The distance between the two points midway to the neighbours, or from the one to the side.
    pub fn width(&self, axis: usize) -> Expr {
        (self.spacing(axis, 0) + self.spacing(axis, 1)) / 2.0
    }

    /// The backward or the forward difference of an unknown, so far across the axis.
    pub fn one_sided(&self, unknown: usize, axis: usize, side: usize, across: i8) -> Expr {
        let own = [0, 1].map(|own| if own == axis { 0 } else { across });
        let [there, here] = [offset(axis, side, across), own].map(|at| self.input(Input::Value(unknown, at)));
        way(side) * (there - here) / self.spacing(axis, side)
    }

    /// The slope of the parabola through three nodes or, on a side, the one difference that there is.
    fn central(&self, unknown: usize, axis: usize, across: i8) -> Expr {
        let part = |side: usize| self.spacing(axis, 1 - side) * self.one_sided(unknown, axis, side, across);
        match self.ends[axis] {
            _ if axis >= self.problem.dimension() => self.constant(0.0),
            Some(end) => self.one_sided(unknown, axis, 1 - end, across),
            None => (part(0) + part(1)) / (2.0 * self.width(axis)),
        }
    }

    /// The derivative of an unknown at the node.
    pub fn slope(&self, unknown: usize, axis: usize) -> Expr {
        self.given[unknown][axis].clone().unwrap_or_else(|| self.central(unknown, axis, 0))
    }

    /// The replacement of each derivative of each unknown.
    pub fn slopes(&self, of: impl Fn(usize, usize) -> Expr) -> Vec<(Var, Expr)> {
        let all = (0..self.given.len()).flat_map(|unknown| [(unknown, 0), (unknown, 1)]);
        all.map(|(unknown, axis)| (Var::partial(unknown, axis), of(unknown, axis))).collect()
    }

    /// On an interface across an axis, the mean of the limits of a formula from the two sides, which keeps the order.
    fn mean(&self, axis: usize, of: impl Fn(usize) -> Expr) -> Expr {
        let Some(at) = self.lines[axis] else { return of(0) };
        let [from, to] = self.problem.domain.ranges[axis];
        let limit = |side: usize| {
            let beside = self.constant(at + way(side) * (1e-12 * (to - from) + 1e-15 * at.abs()));
            self.spacing(axis, side) * of(side).substitute(&[(Var::POSITION[axis], beside)])
        };
        (limit(0) + limit(1)) / (2.0 * self.width(axis))
    }

    pub fn at_node(&self, expr: &Expr) -> Expr {
        let quadrant = |sides: [usize; 2]| {
            expr.substitute(&self.slopes(|unknown, axis| match self.lines[axis] {
                Some(_) => self.one_sided(unknown, axis, sides[axis], 0),
                None => self.slope(unknown, axis),
            }))
        };
        self.mean(0, |first| self.mean(1, |second| quadrant([first, second])))
    }

    /// The replacement of each unknown by its value a fraction of the way to a neighbour.
    pub fn towards(&self, axis: usize, side: usize, fraction: &Expr) -> Vec<(Var, Expr)> {
        let between = |unknown: usize| {
            let own = self.input(Input::Value(unknown, [0; 2]));
            (Var::value(unknown), (1.0 - fraction) * own + fraction * self.value(unknown, axis, side))
        };
        (0..self.given.len()).map(between).collect()
    }

    /// A formula midway to a neighbour. Both nodes find the same value there, so that what flows is conserved.
    pub fn at_middle(&self, expr: &Expr, axis: usize, side: usize) -> Expr {
        let mut all = self.slopes(|unknown, own| match own == axis {
            true => self.one_sided(unknown, axis, side, 0),
            false => (self.central(unknown, own, 0) + self.central(unknown, own, way(side) as i8)) / 2.0,
        });
        all.extend(self.towards(axis, side, &self.constant(0.5)));
        all.push((Var::POSITION[axis], self.input(Input::Length(Length::Middle, axis, side))));
        self.mean(1 - axis, |_| expr.substitute(&all))
    }

    /// A formula without derivatives, at a neighbour.
    pub fn at_neighbour(&self, expr: &Expr, axis: usize, side: usize) -> Expr {
        let mut all: Vec<_> = (0..self.given.len()).map(|it| (Var::value(it), self.value(it, axis, side))).collect();
        all.push((Var::POSITION[axis], self.input(Input::Length(Length::Neighbour, axis, side))));
        self.mean(1 - axis, |_| expr.substitute(&all))
    }

    /// A flux at the two ends of the node's [`width`](Self::width).
    pub fn faces(&self, flux: &Expr, axis: usize) -> [Expr; 2] {
        [0, 1].map(|side| if self.has(axis, side) { self.at_middle(flux, axis, side) } else { self.at_node(flux) })
    }

    /// The derivative of what has these values there.
    pub fn difference(&self, [low, high]: &[Expr; 2], axis: usize) -> Expr {
        (high - low) / self.width(axis)
    }

    /// Whether the node lies on the axis of a symmetry.
    pub fn is_on_axis(&self) -> bool {
        self.problem.domain.has_axis() && self.ends[0] == Some(0)
    }

    /// What a symmetry adds to a divergence, from the radial flux at the node and from its derivative. On the axis it
    /// is the limit, by l'Hôpital's rule.
    pub fn radial(&self, flux: &Expr, slope: &Expr) -> Expr {
        let ratio = if self.is_on_axis() { slope.clone() } else { flux / self.problem.graph.var(Var::X) };
        self.problem.domain.symmetry.power() * ratio
    }
}
