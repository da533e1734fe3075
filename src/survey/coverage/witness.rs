//! Searches a box for a value that samples have missed, by branch and bound (Moore 1966).
//!
//! Bounds only say where to look. What is reported is a value that the formula really takes, so a loose bound costs
//! time and raises no false alarm.

use crate::field::Span;
use crate::formula::Interval;

/// The boxes that one search may look at: enough to close in on a billionth of each of three sides.
const MOST_BOXES: usize = 150;

/// Three sides, each a part of [0, 1].
pub type Block = [Interval; 3];

/// A value well outside the range of the samples.
#[derive(Clone, Copy)]
pub struct Witness {
    pub at: [f64; 3],
    pub value: f64,
    /// How far outside, times the volume of the box that it was found in.
    pub mass: f64,
}

/// A function on the unit cube, and what is known of it.
pub struct Search<'a> {
    pub bound: &'a dyn Fn(Block) -> Interval,
    /// The sides along which it varies.
    pub varies: [bool; 3],
    pub seen: Span,
    /// A box that cannot hold more mass than this is not looked into.
    pub least: f64,
}

impl Search<'_> {
    /// Smooth data may pass the range of their samples by a small part of it.
    fn excess(&self, values: Interval) -> f64 {
        let margin = (self.seen.most - self.seen.least) / 2.0 + 1e-9 * self.seen.size();
        (values.high - self.seen.most).max(self.seen.least - values.low) - margin
    }

    /// The centre of a box, if it has a good part of the excess that the bounds leave `room` for.
    fn at_centre(&self, block: Block, room: f64) -> Option<Witness> {
        let at = block.map(Interval::middle);
        let value = (self.bound)(at.map(Interval::point));
        let excess = if value.width() == 0.0 { self.excess(value) } else { 0.0 };
        let found = excess * volume(block) > self.least && (excess > 0.1 * room || room.is_infinite());
        found.then_some(Witness { at, value: value.low, mass: excess * volume(block) })
    }

    /// Goes depth first, into the half whose bounds leave more room.
    pub fn run(&self) -> Option<Witness> {
        let (mut waiting, mut parts) = (Vec::new(), vec![[Interval::new(0.0, 1.0); 3]]);
        for _ in 0..MOST_BOXES {
            let mut open: Vec<_> = parts.iter().map(|&part| (self.excess((self.bound)(part)), part)).collect();
            open.retain(|&(room, part)| room * volume(part) > self.least);
            if let Some(witness) = open.iter().find_map(|&(room, part)| self.at_centre(part, room)) {
                return Some(witness);
            }
            open.sort_by(|a, b| a.0.total_cmp(&b.0));
            waiting.extend(open.into_iter().map(|(_, part)| part));
            let block: Block = waiting.pop()?;
            let sides = (0..3).filter(|&side| self.varies[side]);
            let widest = sides.max_by(|&a, &b| block[a].width().total_cmp(&block[b].width()))?;
            parts = vec![block; 2];
            parts.iter_mut().zip(block[widest].halves()).for_each(|(part, half)| part[widest] = half);
        }
        None
    }
}

fn volume(block: Block) -> f64 {
    block.iter().map(|side| side.width()).product()
}
