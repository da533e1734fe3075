//! Eigenvalues and modes on one mesh, by shift and invert, and the stability of a steady solution.

mod direction;
mod pencil;
mod search;
mod spectrum;

pub use spectrum::Spectrum;

use super::newton::Newton;
use super::task::Task;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::linalg::Arnoldi;
use crate::problem::Eigen;
use pencil::{Pair, Pencil};
use spectrum::gap;

/// The relative error that the iteration leaves: on a mesh that is to be refined, and at least.
const TOLERANCE: [f64; 2] = [1e-10, 1e-13];
/// How often the iteration may begin again, with another shift or from more vectors.
const MOST_TRIES: usize = 8;
/// The most nodes whose eigenvalues are counted, which takes a larger factorisation than finding them.
const MOST_COUNTED: usize = 200_000;

/// What is sought of a pencil.
struct Quest {
    count: usize,
    /// The way that the spectrum runs from the end that is wanted, or else the number to look round.
    direction: Option<f64>,
    near: f64,
    tolerance: f64,
}

impl Quest {
    /// How far an eigenvalue is from those that are wanted most.
    fn remoteness(&self, pair: &Pair) -> f64 {
        self.direction.map_or(gap(pair.value, [self.near, 0.0]), |direction| direction * pair.value[0])
    }
}

/// How many eigenvalues lie in the gap-to-gap range of those that are wanted, by the inertia of A - σ B at its ends, and
/// how many of the `sorted` ones do. Nothing, if the problem is not symmetric.
fn counted(pencil: &Pencil, quest: &Quest, sorted: &[Pair], direction: f64) -> Result<Option<[usize; 2]>> {
    let (newton, zeros) = (&pencil.newton, pencil.newton.zeros());
    let distances: Vec<f64> = sorted.iter().map(|it| quest.remoteness(it)).collect();
    let is_apart = |&place: &usize| {
        distances[place] - distances[place - 1] > 1e-6 * (distances[place] - distances[0]) + 3.0 * sorted[place].doubt
    };
    let cut = (quest.count..sorted.len())
        .find(is_apart)
        .filter(|_| zeros.len() <= MOST_COUNTED && newton.form.modes.is_empty());
    let Some(found) = cut.filter(|_| sorted.iter().all(|it| it.value[1] == 0.0)) else { return Ok(None) };
    // A Ritz value that has not converged lies too far out, so the end keeps near the last that has.
    let edge = distances[found - 1] + 0.1 * (distances[found] - distances[found - 1]);
    let side = usize::from(newton.form.orientation < 0.0);
    let below =
        |shift: f64| Ok::<_, Error>(newton.method.inertia(&pencil.state(&zeros, shift))?.map(|counts| counts[side]));
    let problem = newton.form.problem;
    let is_definite = (0..problem.unknowns.len()).all(|own| problem.diffuses(own));
    let [from, to] = match quest.direction {
        Some(_) if is_definite => [Some(0), below(direction * edge)?],
        Some(_) => [below(pencil.shift)?, below(direction * edge)?],
        None => [below(quest.near - edge)?, below(quest.near + edge)?],
    };
    Ok(from.zip(to).map(|(from, to)| [from.abs_diff(to), found]))
}

/// The eigenvalues that are wanted, in their order, then some more. They come with whether the inertia shows others.
fn find(pencil: &mut Pencil, quest: &Quest, runs: Option<f64>) -> Result<(Arnoldi, Vec<Pair>, bool)> {
    let is_simple = pencil.newton.spaces().len() == 1 && pencil.newton.spaces()[0].mesh.dimension() == 1;
    let (known, mut starts) =
        pencil.newton.log.shift.map_or((None, if is_simple { 2 } else { 3 }), |it| (Some(it.0), it.1));
    let mut shift = match (known, quest.direction) {
        (Some(shift), _) => shift,
        (None, Some(direction)) => search::beyond_end(pencil, direction)?,
        (None, None) => quest.near,
    };
    let (little, mut extra) = (1e-6 * shift.abs().max(1e-9 * pencil.scale()?), 2);
    for tries in 1.. {
        pencil.factor(shift, quest.direction.unwrap_or(1.0) * little)?;
        let sought = quest.count + if extra > 2 { extra } else { usize::from(quest.direction.is_none()) };
        let (arnoldi, mut all) = search::converged(pencil, starts, [sought, quest.count + extra], quest.tolerance)?;
        let distance = |pair: Option<&Pair>| pair.map_or(0.0, |it| gap(it.value, [pencil.shift, 0.0]));
        let (nearest, furthest, copies) =
            (distance(all.first()), distance(all.last()), all.iter().map(|it| it.ritz.copies).max());
        all.sort_by(|a, b| quest.remoteness(a).total_cmp(&quest.remoteness(b)).then(b.value[1].total_cmp(&a.value[1])));
        let best = quest.direction.and_then(|direction| search::suited(&all, direction)).unwrap_or(pencil.shift);
        let is_passed =
            quest.direction.zip(all.first()).is_some_and(|(way, it)| way * (it.value[0] - pencil.shift) < 0.0);
        let counts = runs.filter(|_| !is_passed).map(|way| counted(pencil, quest, &all, way)).transpose()?.flatten();
        let is_short = counts.is_some_and(|[counted, found]| counted > found);
        match quest.direction {
            _ if tries == MOST_TRIES => {}
            Some(_) if is_passed => shift = best,
            // So near an eigenvalue, its rounding would hide the others.
            _ if nearest < 1e-5 * furthest => {
                shift = if quest.direction.is_some() { best } else { shift - 1e-2 * furthest }
            }
            // The lowest real parts need not be the nearest.
            Some(_) if extra == 2 && all.iter().any(|it| it.value[1] != 0.0) => extra = quest.count + 4,
            Some(direction) if is_short && tries == 1 && known.is_some() => {
                shift = search::beyond_end(pencil, direction)?
            }
            _ if is_short && tries < 4 || counts.is_none() && copies >= Some(starts) => starts += 2 + starts / 2,
            _ => shift = f64::NAN,
        }
        if shift.is_nan() || tries == MOST_TRIES {
            pencil.newton.log.shift = Some((best, starts));
            return Ok((arnoldi, all, is_short));
        }
    }
    unreachable!("the last try returns")
}

pub fn solve(task: &Task, eigen: &Eigen, newton: &mut Newton, warnings: &mut Vec<Warning>) -> Result<Spectrum> {
    let (problem, runs, mut pencil) = (task.form.problem, direction::of(task), Pencil::new(newton, None));
    let is_fixed = problem.method.given.iter().any(|&key| key != "tolerance");
    let tolerance = problem
        .method
        .tolerance
        .map_or(TOLERANCE[usize::from(is_fixed)], |it| (it / 100.0).clamp(TOLERANCE[1], TOLERANCE[0]));
    let quest = Quest {
        count: eigen.count,
        direction: runs.filter(|_| eigen.near.is_none()),
        near: eigen.near.unwrap_or(0.0),
        tolerance,
    };
    let (arnoldi, mut all, is_short) = find(&mut pencil, &quest, runs)?;
    let others: Vec<_> = all.split_off(all.len().min(eigen.count)).into_iter().map(|it| it.value).collect();
    let Some(first) = all.first().map(|it| it.value) else {
        let message = text!("This mesh has no eigenvalue, since none of its nodes is free. Use more cells.");
        return Err(Error::new(ErrorCode::NoSolution, message).at("method.cells"));
    };
    if all.len() < eigen.count {
        let message = text!(
            "Only {found} eigenvalues were found, which is all that this mesh has. Use more cells, or ask for fewer.",
            found = all.len()
        );
        warnings.push(Warning::new(WarningCode::Ignored, message).at("eigen.count"));
    } else if is_short && problem.system.as_ref().is_none_or(|it| !it.is_split(0)) {
        let message = text!(
            "The matrix has more eigenvalues in this range than the iteration has found, so some are missing. Ask for more, or set eigen.near."
        );
        warnings.push(Warning::new(WarningCode::Tolerance, message).at("eigen.count"));
    }
    all.sort_by(|a, b| a.value[0].total_cmp(&b.value[0]).then(b.value[1].total_cmp(&a.value[1])));
    let sizes = all.iter().map(|it| &it.value).chain(others.first()).map(|&it| gap(it, [0.0; 2]));
    let largest = sizes.fold(f64::MIN_POSITIVE, f64::max);
    let mut spectrum = Spectrum {
        principal: all.iter().position(|it| it.value == first).unwrap_or(0),
        noise: all.iter().map(|it| it.doubt / gap(it.value, [0.0; 2]).max(1e-2 * largest)).fold(0.0, f64::max),
        modes: all.iter().map(|it| pencil.newton.fields(pencil.nodal(&arnoldi.vector(&it.ritz)))).collect(),
        values: all.into_iter().map(|it| it.value).collect(),
        others,
        is_window: quest.direction.is_none(),
    };
    spectrum.normalise(problem);
    Ok(spectrum)
}

/// The rate at which the slowest small change of a steady solution `u` dies away. It is negative if one grows.
pub fn least_decay(newton: &mut Newton, u: &[f64]) -> Result<Option<f64>> {
    let (mut pencil, quest) =
        (Pencil::new(newton, Some(u)), Quest { count: 1, direction: Some(1.0), near: 0.0, tolerance: 1e-6 });
    Ok(find(&mut pencil, &quest, None)?.1.first().map(|it| it.value[0]))
}
