//! Whether an expression varies gently from one block of the domain and the span of time to the next.

use crate::formula::{Expr, Interval, Program, Var};
use std::slice::from_ref;

/// Along each variable. What no such part of the domain holds half the range of is seen by any mesh.
const BLOCKS: usize = 16;
pub const INDEPENDENT: [Var; 3] = [Var::X, Var::Y, Var::T];

/// A range for each of those variables.
pub type Ranges = [Interval; 3];

/// The parts of a box that is cut into `count` along each variable that the expression has.
fn blocks(expr: &Expr, ranges: Ranges, count: usize) -> Vec<Ranges> {
    let counts = [0, 1, 2].map(|side| if expr.depends_on(&INDEPENDENT[side..=side]) { count } else { 1 });
    let block = |index: usize| {
        let places = [index % counts[0], index / counts[0] % counts[1], index / (counts[0] * counts[1])];
        [0, 1, 2].map(|side| {
            let at = |place: usize| ranges[side].low + ranges[side].width() * place as f64 / counts[side] as f64;
            Interval::new(at(places[side]), at(places[side] + 1))
        })
    };
    (0..counts.iter().product()).map(block).collect()
}

fn bound(program: &Program, block: Ranges) -> Interval {
    let [x, y, t] = [0, 1, 2].map(|side| (INDEPENDENT[side], block[side]));
    let [nx, ny] = Var::NORMAL.map(|var| (var, Interval::point(0.7)));
    program.bound(&[x, y, t, nx, ny, (Var::Region, Interval::new(0.0, f64::from(u32::MAX)))])
}

/// Whether it breaks in a block, or covers half of its range there. A block is first halved for as long as its side
/// stays above `least`, as a share of the box's.
pub fn is_rough(expr: &Expr, ranges: Ranges, least: f64) -> bool {
    if !expr.depends_on(&INDEPENDENT) {
        return false;
    }
    let program = Program::new(from_ref(expr));
    let bounded = |side: f64, block: Ranges| (side, block, bound(&program, block));
    let mut waiting: Vec<_> =
        blocks(expr, ranges, BLOCKS).into_iter().map(|block| bounded(1.0 / BLOCKS as f64, block)).collect();
    let [low, high] =
        waiting.iter().fold([f64::MAX, f64::MIN], |[low, high], (.., it)| [it.low.min(low), it.high.max(high)]);
    while let Some((side, block, values)) = waiting.pop() {
        if values.breaks || values.width() > (high - low) / 2.0 {
            if side / 2.0 < least {
                return true;
            }
            waiting.extend(blocks(expr, block, 2).into_iter().map(|half| bounded(side / 2.0, half)));
        }
    }
    false
}
