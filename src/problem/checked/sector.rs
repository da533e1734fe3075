//! A domain in r and theta: a sector, a ring or a disk.

use super::context::Context;
use super::layout::Layout;
use super::reader::Node;
use super::side::range;
use crate::error::Result;
use std::f64::consts::TAU;

/// A typed 6.2832 is a whole turn.
const ROUNDED: f64 = 1e-4;

#[derive(Clone, Copy)]
pub struct Sector {
    pub radii: [f64; 2],
    pub angles: [f64; 2],
}

impl Sector {
    pub fn read(layout: &Layout, context: &Context) -> Result<Self> {
        let [radius, angle]: [&Node; 2] = [0, 1].map(|axis| layout.table.get(layout.keys[axis]).expect("it is a key"));
        let (radii, [from, to]) = (range(radius, context)?, range(angle, context)?);
        if radii[0] < 0.0 {
            return Err(radius.error(text!("A radius cannot be negative. Start it at 0 or above.")));
        }
        if to - from > TAU * (1.0 + ROUNDED) {
            return Err(angle.error(text!(
                "theta can run through one turn at most. It is in radians: write pi/2 for 90 degrees, or 90 pi/180."
            )));
        }
        Ok(Self { radii, angles: [from, if to - from > TAU * (1.0 - ROUNDED) { from + TAU } else { to }] })
    }

    pub fn is_whole_turn(&self) -> bool {
        self.angles[0] + TAU == self.angles[1]
    }
}
