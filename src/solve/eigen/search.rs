//! Where to put the shift, and how long to iterate for all the eigenvalues round it.

use super::pencil::{Pair, Pencil, no_convergence};
use super::spectrum::gap;
use crate::error::Result;
use crate::linalg::Arnoldi;

/// The steps of a look at the end of the spectrum, and the share of the way to it that the shift then keeps.
const GLANCE: (usize, f64) = (16, 1.0 / 16.0);
const MOST_GLANCES: usize = 40;
/// The shift is best this share of the eigenvalues' spread outside them.
const MARGIN: f64 = 0.05;
/// The relative error that is put up with in an eigenvalue that was not asked for.
const ROUGH: f64 = 1e-4;
/// The steps beyond four for each eigenvalue, and the numbers in all the vectors, at which the iteration gives up.
const MOST_STEPS: usize = 300;
const MOST_NUMBERS: usize = 120_000_000;

/// A shift beyond the end of the spectrum from which it runs in the `direction` 1 or -1. It comes in from beyond all that
/// the mesh can hold, so that no deep state is passed.
pub fn beyond_end(pencil: &mut Pencil, direction: f64) -> Result<f64> {
    let mut shift = -direction * pencil.scale()?;
    for _ in 0..MOST_GLANCES {
        pencil.factor(shift, direction * 1e-6 * shift.abs())?;
        let mut arnoldi = pencil.begin(1)?;
        let all = pencil.nearest(&mut arnoldi, GLANCE.0, GLANCE.0)?;
        let (Some(first), Some(last), from) = (all.first(), all.last(), pencil.shift) else { break };
        let is_behind = |it: &&Pair| direction * (it.value[0] - from) < 0.0 && it.ritz.residual < 0.3 * it.ritz.size();
        if let Some(behind) = all.iter().rfind(is_behind) {
            shift = from + 2.0 * (behind.value[0] - from);
            continue;
        }
        let (way, distance) = (first.value[0] - from, gap(first.value, [from, 0.0]));
        let is_alone = arnoldi.is_exhausted() && distance < 3.0 * gap(last.value, [0.0; 2]);
        let stands_out = last.ritz.size() < first.ritz.size() / 2.0 && first.doubt < 1e-3 * distance;
        if is_alone || stands_out || way.abs() < 1e-2 * distance {
            return Ok(from);
        }
        shift = first.value[0] - GLANCE.1 * way;
    }
    Ok(shift)
}

/// The `count` eigenvalues nearest to the shift, and some more, from so many `starts`. The first `sought` have a relative
/// error of `tolerance`, unless the iteration gives up.
pub fn converged(
    pencil: &mut Pencil,
    starts: usize,
    [sought, count]: [usize; 2],
    tolerance: f64,
) -> Result<(Arnoldi, Vec<Pair>)> {
    let most = (4 * count + MOST_STEPS).min(MOST_NUMBERS / pencil.newton.zeros().len().max(1)).max(2 * count);
    let (mut arnoldi, mut steps) = (pencil.begin(starts)?, 2 * count + 4 * starts);
    loop {
        let all = pencil.nearest(&mut arnoldi, steps.min(most), count)?;
        let (top, reach) = (
            all.first().map_or(0.0, |it| it.ritz.size()),
            all.last().map_or(0.0, |it| gap(it.value, [pencil.shift, 0.0])),
        );
        let is_known = |(place, it): (usize, &Pair)| {
            let allowed =
                if place < sought { tolerance * gap(it.value, [0.0; 2]).max(1e-4 * reach) } else { ROUGH * reach };
            it.doubt <= allowed || it.ritz.residual <= 4.0 * f64::EPSILON * top
        };
        let is_close = all.iter().take(sought).all(|it| it.doubt < ROUGH * reach);
        // The further ones may lie in a dense part of the spectrum, and are given up first.
        let needed = if steps > 6 * count + 60 { sought } else { count };
        if arnoldi.is_exhausted() || all.iter().enumerate().take(needed).all(is_known) || steps >= most && is_close {
            return Ok((arnoldi, all));
        } else if steps >= most {
            return Err(no_convergence());
        }
        steps += steps / 4 + starts;
    }
}

/// The shift that suits some eigenvalues at the end of the spectrum.
pub fn suited(all: &[Pair], direction: f64) -> Option<f64> {
    let end = all.iter().map(|it| direction * it.value[0]).reduce(f64::min)? * direction;
    let spread = all.iter().map(|it| gap(it.value, [end, 0.0])).fold(0.0, f64::max);
    Some(end - direction * MARGIN * if spread > 1e-6 * end.abs() { spread } else { end.abs() }).filter(|&it| it != end)
}
