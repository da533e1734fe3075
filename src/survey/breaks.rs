//! The coordinates at which a grid needs a vertex: interfaces, changes of condition, and the breaks of an `if`.

use super::zeros::{Line, jumps_across, switches, zeros};
use crate::error::{Warning, WarningCode};
use crate::formula::{Expr, Formula, Program, Var};
use crate::problem::Problem;

/// The samples along a line, and the lines across each axis, in 1D and in 2D.
const SAMPLES: [usize; 2] = [2048, 256];
const LINES: [usize; 2] = [1, 24];

/// The interfaces, the ends of the part that is drawn, and the lines through deltas.
pub fn listed(problem: &Problem) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        let mut lines: Vec<f64> =
            problem.interfaces.iter().filter(|line| line.axis == axis).map(|line| line.at).collect();
        let drawn =
            problem.domain.inner.iter().flat_map(|inner| inner.get(axis)).flatten().zip(problem.domain.cut[axis]);
        lines.extend(drawn.filter(|(_, cut)| *cut).map(|(&end, _)| end));
        super::deltas::add_lines(problem, axis, &mut lines);
        lines.sort_by(f64::total_cmp);
        lines
    })
}

pub fn required(problem: &Problem, warnings: &mut Vec<Warning>) -> [Vec<f64>; 2] {
    [0, 1].map(|axis| {
        let Some(&[from, to]) = problem.domain.ranges.get(axis) else { return Vec::new() };
        let mut found = if problem.domain.geometry.is_none() { along_sides(problem, axis) } else { Vec::new() };
        for formula in problem.formulas() {
            found.extend(of_coefficient(problem, formula, axis, warnings));
        }
        for line in problem.interfaces.iter().filter(|line| line.axis != axis) {
            let on_line = [(Var::POSITION[line.axis], problem.graph.constant(line.at))];
            let along = line.resistance.iter().map(|resistance| resistance.with(resistance.expr.substitute(&on_line)));
            found.extend(along.flat_map(|resistance| of_coefficient(problem, &resistance, axis, warnings)));
        }
        for delta in problem.deltas().filter(|delta| delta.support.coordinate(axis).is_none()) {
            found.extend(of_coefficient(problem, &delta.strength, axis, warnings));
        }
        for initial in problem
            .unknowns
            .iter()
            .flat_map(|it| it.initial.iter().chain(&it.velocity))
            .filter(|_| problem.follows_initial_data())
        {
            let at_start = initial.expr.substitute(&[(Var::T, problem.graph.constant(problem.start()))]);
            found.extend(of_coefficient(problem, &initial.with(at_start), axis, &mut Vec::new()));
        }
        let epsilon = problem.domain.resolution(axis);
        let mut required = std::mem::take(&mut listed(problem)[axis]);
        found.retain(|&at| {
            at > from + epsilon && at < to - epsilon && required.iter().all(|listed| (listed - at).abs() > epsilon)
        });
        required.extend(found.iter().map(|&at| if at.abs() < 1e-4 * epsilon { 0.0 } else { at }));
        required.sort_by(f64::total_cmp);
        required.dedup_by(|next, kept| *next - *kept <= epsilon);
        required
    })
}

/// Where a side that runs along an axis changes its condition or its formula.
fn along_sides(problem: &Problem, axis: usize) -> Vec<f64> {
    let (Some(ends), mut found) = (problem.domain.ranges.get(1 - axis), Vec::new()) else { return Vec::new() };
    for condition in problem.conditions() {
        let own = (0..2).filter(|end| condition.side.is_none_or(|side| side == 2 * (1 - axis) + end));
        let sides: Vec<f64> = own.map(|end| ends[end]).collect();
        let line = Line {
            along: Var::POSITION[axis],
            range: problem.domain.ranges[axis],
            across: (Var::POSITION[1 - axis], &sides),
            fixed: &[],
        };
        for switch in switches(condition.part.iter().chain([&condition.data])) {
            if !switch.depends_on_unknowns() && !switch.depends_on(&[Var::T]) {
                found.extend(zeros(&switch, line, SAMPLES[0]).iter().map(|place| place[0]));
            }
        }
    }
    found
}

/// Lines across the other axis: unevenly spread ones, and those through the turning points of a small inclusion.
pub fn lines_across(problem: &Problem, switch: &Expr, axis: usize) -> Vec<f64> {
    let Some(&range @ [from, to]) = problem.domain.ranges.get(1 - axis) else { return vec![0.0] };
    let count = if switch.depends_on(&[Var::POSITION[1 - axis]]) { LINES[1] } else { LINES[0] };
    let mut lines: Vec<f64> = (0..count).map(|i| from + (to - from) * (i as f64 + 0.381966) / count as f64).collect();
    let [low, high] = problem.domain.ranges[axis];
    let middle = Line {
        along: Var::POSITION[1 - axis],
        range,
        across: (Var::POSITION[axis], &[low + 0.618034 * (high - low)]),
        fixed: &[],
    };
    lines.extend(
        zeros(&switch.derivative(Var::POSITION[1 - axis]), middle, SAMPLES[1])
            .iter()
            .take(LINES[1])
            .map(|place| place[0]),
    );
    lines
}

/// The breaks of a coefficient that stand still and are straight. A jump anywhere else gets a warning.
fn of_coefficient(problem: &Problem, formula: &Formula, axis: usize, warnings: &mut Vec<Warning>) -> Vec<f64> {
    let (mut found, dimension, epsilon) = (Vec::new(), problem.dimension(), problem.domain.resolution(axis));
    let samples = SAMPLES[dimension - 1];
    for switch in
        formula.expr.switches().iter().filter(|it| it.depends_on(&[Var::POSITION[axis]]) && !it.depends_on_unknowns())
    {
        let (lines, moves) = (lines_across(problem, switch, axis), switch.depends_on(&[Var::T]));
        let time = problem.time.as_ref().map_or(0.0, |time| time.start + 0.381966 * (time.end - time.start));
        let fixed = [(Var::T, time), (Var::U, 1.0), (Var::Ux, 1.0)];
        let line = Line {
            along: Var::POSITION[axis],
            range: problem.domain.ranges[axis],
            across: (Var::POSITION[1 - axis], &lines),
            fixed: &fixed,
        };
        let places = zeros(switch, line, samples);
        // A straight break is still there a little way along.
        let shift = problem.domain.ranges.get(1 - axis).map_or(0.0, |[from, to]| 1e-3 * (to - from));
        let program = Program::new(std::slice::from_ref(switch));
        let [before, after] = [-epsilon, epsilon]
            .map(|reach| line.evaluate(&program, places.iter().map(|&[at, across]| [at + reach, across + shift])));
        let countable = places.len() <= lines.len() * samples / 3;
        let mut lost = Vec::new();
        for (i, &place) in places.iter().enumerate() {
            let straight = dimension == 1 || before[i].partial_cmp(&0.0) != after[i].partial_cmp(&0.0);
            let inside = place[0] > line.range[0] + epsilon && place[0] < line.range[1] - epsilon;
            if straight && countable && !moves { found.push(place[0]) } else { lost.extend(inside.then_some(place)) }
        }
        let warned =
            warnings.iter().any(|it| it.code == WarningCode::Unresolved && it.field.as_ref() == Some(&formula.field));
        if let Some([at, across]) = jumps_across(formula, line, &lost, epsilon).filter(|_| !warned) {
            let message = text!(
                "This jumps inside cells, as at {place}: a grid follows only jumps that stand still on lines of constant x or y, \
                 and not too many. Expect errors of the order of the cell size, and compare with a finer mesh.",
                place = formula.variables().describe(if axis == 0 { [at, across] } else { [across, at] })
            );
            Warning::new(WarningCode::Unresolved, message).at(&formula.field).add_to(warnings);
        }
    }
    found
}
