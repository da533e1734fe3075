//! The constants and the rigid motions that can be added to any solution of a system, and whether its data allow one.

use super::newton::Newton;
use crate::error::{Error, ErrorCode, Result, Warning, WarningCode};
use crate::field::{CellValues, Region, Snapshot, ranges};
use crate::formula::{Expr, Program, Var};
use crate::linalg::{axpy, dot};
use crate::mesh::Facet;
use crate::method::{Mode, State};
use crate::problem::{Condition, Kind, Problem, outward};
use crate::survey::Sampler;
use crate::text::rounded;

/// What is left of a condition by a mode that meets it, on a side that is curved to the survey's accuracy.
const ROUNDING: f64 = 1e-6;
/// The share of the loads that may be out of balance: at least, for each part of the estimate, and with no estimate.
const IMBALANCE: [f64; 3] = [1e-6, 10.0, 3e-2];
/// From this many nodes on, this share is no error of the mesh.
const PLAIN: (usize, f64) = (5000, 0.3);

/// The change of an expression as a mode is added to the unknowns.
fn change(expr: &Expr, mode: &Mode) -> Expr {
    let of = |var: Var| {
        Some(expr.derivative(var) * mode.iter().find(|it| Some(it.0) == var.unknown())?.1.derived(var.counts()))
    };
    expr.jets().into_iter().filter_map(of).fold(expr.graph().constant(0.0), |sum, term| sum + term)
}

fn leaves_equations(problem: &Problem, mode: &Mode) -> bool {
    let holds = |row: &crate::problem::Unknown| {
        let [source, flux @ ..] = row.balance.spatial().map(|term| change(&term, mode));
        let divergence = problem.domain.coordinates().divergence_terms(&flux, Expr::jet_derivative);
        divergence.iter().fold(source, |rest, term| rest - term).vanishes()
    };
    mode.iter().all(|it| !problem.unknowns[it.0].structure.stored) && problem.unknowns.iter().all(holds)
}

/// The constant of each scalar, and the rigid motions of each vector.
fn candidates(problem: &Problem) -> Vec<Vec<Mode>> {
    let (domain, vectors, one) = (&problem.domain, problem.vectors(), problem.graph.constant(1.0));
    let scalars = (0..problem.variables().unknowns.len()).filter(|it| !vectors.as_flattened().contains(it));
    let rigid = |&[u, v]: &[usize; 2]| {
        let turns = domain.periods.iter().any(|period| period.motion.turns());
        let [x, y] = [0, 1].map(|axis| {
            let (from, to) = (domain.ranges[axis][0], domain.ranges[axis][1]);
            (problem.graph.var(Var::POSITION[axis]) - f64::from(!turns) * from.midpoint(to))
                / (domain.ranges[0][1] - domain.ranges[0][0])
        });
        let motions = [
            (!turns, vec![(u, one.clone())]),
            (!turns, vec![(v, one.clone())]),
            (turns || domain.periods.is_empty(), vec![(u, -y), (v, x)]),
        ];
        motions.into_iter().filter(|it| it.0).map(|it| it.1).collect()
    };
    vectors.iter().map(rigid).chain(scalars.map(|it| vec![vec![(it, one.clone())]])).collect()
}

/// What a mode leaves of a condition, and the size of that if nothing in it cancelled.
fn defects(problem: &Problem, unknown: usize, condition: &Condition, mode: &Mode) -> Vec<[Expr; 2]> {
    let (var, flux) = (|var| problem.graph.var(var), &problem.unknowns[unknown].balance.flux.diffusive);
    let (one, is_pressure) = (problem.graph.constant(1.0), problem.unknowns[mode[0].0].structure.multiplier);
    if condition.kind == Kind::Dirichlet {
        return vec![[change(&var(Var::value(unknown)), mode), one]];
    }
    let natural = change(&(outward(flux) - &condition.data.expr), mode).pruned();
    let size = change(&flux[0], mode).abs() + change(&flux[1], mode).abs() + natural.abs();
    let Some(oblique) = &condition.oblique else { return vec![[natural, size]] };
    let ([a, b], [u, v]) = (&oblique.factors, [unknown, oblique.second].map(|it| var(Var::value(it))));
    // A pressure pushes along the normal, which a roller takes up.
    let pushed = f64::from(is_pressure && !size.is_zero()) * (a * var(Var::Ny) - b * var(Var::Nx));
    let held = [change(&(a * u + b * v), mode) + pushed, a.abs() + b.abs()];
    if is_pressure { vec![held] } else { vec![held, [natural, size]] }
}

/// The combinations of some modes that meet every condition, by elimination at one point of the sides after another.
fn surviving(sampler: &Sampler, modes: Vec<Mode>) -> Vec<Mode> {
    let (problem, mut cell_values) = (sampler.problem, CellValues::default());
    let mut basis: Vec<Vec<f64>> =
        (0..modes.len()).map(|own| (0..modes.len()).map(|it| f64::from(it == own)).collect()).collect();
    let is_pressure = modes.first().is_some_and(|mode| problem.unknowns[mode[0].0].structure.multiplier);
    let all =
        || sampler.boundaries.iter().enumerate().flat_map(|(unknown, sides)| sides.iter().map(move |it| (unknown, it)));
    for (unknown, (condition, facets)) in all().filter(|it| !it.1.0.periodic && !modes.is_empty()) {
        let is_second = |it: &Condition| is_pressure && it.oblique.as_ref().is_some_and(|it| it.second == unknown);
        let on_rollers: Vec<Facet> = all().filter(|it| is_second(it.1.0)).flat_map(|it| it.1.1).copied().collect();
        let facets: Vec<Facet> = facets.iter().copied().filter(|facet| !on_rollers.contains(facet)).collect();
        let found: Vec<_> = modes.iter().map(|mode| defects(problem, unknown, condition, mode)).collect();
        for part in 0..found[0].len() {
            let size = found.iter().fold(problem.graph.constant(0.0), |sum, own| sum + &own[part][1]);
            let program =
                Program::new(&found.iter().map(|own| (&own[part][0] / &size).one_sided()).collect::<Vec<_>>());
            for batch in sampler.along(&facets) {
                cell_values.place(&sampler.space, &batch, problem.time.map_or(0.0, |time| time.end));
                (0..problem.unknowns.len()).flat_map(Var::jet).for_each(|var| cell_values.variables.fill(var, 0.618));
                let values = cell_values.run(&program);
                for row in
                    (0..batch.size()).map(|q| (0..modes.len()).map(|mode| values.row(mode)[q]).collect::<Vec<_>>())
                {
                    let left = |own: &Vec<f64>| Some(dot(own, &row)).filter(|it| it.is_finite()).unwrap_or(0.0);
                    let worst =
                        (0..basis.len()).max_by(|&a, &b| left(&basis[a]).abs().total_cmp(&left(&basis[b]).abs()));
                    let Some(pivot) = worst.filter(|&it| left(&basis[it]).abs() > ROUNDING).map(|it| basis.remove(it))
                    else {
                        continue;
                    };
                    basis.iter_mut().for_each(|own| {
                        let factor = -left(own) / left(&pivot);
                        axpy(own, factor, &pivot)
                    });
                }
            }
        }
    }
    let combined = |factors: &Vec<f64>| {
        let mut sum: Mode = Vec::new();
        for (factor, (unknown, part)) in
            factors.iter().zip(&modes).flat_map(|(factor, mode)| mode.iter().map(move |it| (*factor, it)))
        {
            match sum.iter_mut().find(|it| it.0 == *unknown) {
                Some(own) => own.1 = &own.1 + factor * part,
                None => sum.push((*unknown, factor * part)),
            }
        }
        sum
    };
    basis.iter().map(combined).collect()
}

/// Those of a system whose sides have a weak form.
pub fn find(sampler: &Sampler) -> Vec<Mode> {
    let problem = sampler.problem;
    if problem.system.as_ref().is_none_or(|system| system.obstacle.is_some() || system.transport.is_some()) {
        return Vec::new();
    }
    let free =
        |own: Vec<Mode>| surviving(sampler, own.into_iter().filter(|mode| leaves_equations(problem, mode)).collect());
    candidates(problem).into_iter().flat_map(free).collect()
}

/// What the data leave out of balance in one mode.
#[derive(Clone, Copy)]
pub struct Imbalance {
    unknown: usize,
    net: f64,
    /// The sum of the sizes of its parts.
    gross: f64,
}

/// That of each mode, from what the solution `u` leaves of the equations.
pub fn imbalances(newton: &Newton, u: &[f64], time: f64) -> Result<Vec<Imbalance>> {
    let (form, spaces, mut sides) = (newton.form, newton.spaces(), newton.zeros());
    if form.modes.is_empty() {
        return Ok(Vec::new());
    }
    newton.method.impose(&mut sides, time)?;
    let of = |mode: &Mode| {
        let parts = |u: &[f64]| {
            let past = [(1.0, u)];
            let residual = newton.method.residual(&State { shift: 1.0, past: &past, ..State::steady(u, time) })?;
            let mut parts = Vec::new();
            for (unknown, formula) in mode {
                let [origin, along, across] =
                    [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].map(|[x, y]| formula.at(&[(Var::X, x), (Var::Y, y)]));
                let loads = newton.method.at_vertices(*unknown, &residual).into_iter().zip(&spaces[0].mesh.vertices);
                parts
                    .extend(loads.map(|(load, [x, y])| load * (origin + (along - origin) * x + (across - origin) * y)));
            }
            Ok::<_, Error>(parts)
        };
        // The loads are what is left without the unknowns that answer them, and with each one's values on the sides.
        let row = form.problem.unknowns[mode[0].0].balance.spatial();
        let answers = |unknown: usize| {
            row.iter().flat_map(Expr::jets).any(|var| var.unknown() == Some(unknown) && var.order() > 0)
        };
        let (moving, mut bare): (Vec<_>, _) =
            (ranges(spaces).enumerate().filter(|it| answers(it.0)).collect(), u.to_vec());
        moving.iter().for_each(|(_, range)| bare[range.clone()].fill(0.0));
        let mut gross = 0.0;
        for (_, range) in &moving {
            let mut trial = bare.clone();
            trial[range.clone()].copy_from_slice(&sides[range.clone()]);
            gross += parts(&trial).unwrap_or_default().iter().map(|part| part.abs()).sum::<f64>() / moving.len() as f64;
        }
        Ok(Imbalance { unknown: mode[0].0, net: -parts(u)?.iter().sum::<f64>(), gross })
    };
    form.modes.iter().map(of).collect()
}

/// Refuses data that are so far out of balance, on a mesh of so many nodes, that no refinement is worth its cost.
pub fn refuse_early(problem: &Problem, imbalances: &[Imbalance], nodes: usize) -> Result<()> {
    let is_plain = nodes > PLAIN.0 && imbalances.iter().any(|it| it.net.abs() > PLAIN.1 * it.gross);
    if is_plain { review(problem, imbalances, None).map(drop) } else { Ok(()) }
}

/// Refuses data that are out of balance by more than the error of the solution, and warns of what nothing fixes.
pub fn review(problem: &Problem, imbalances: &[Imbalance], estimate: Option<f64>) -> Result<Vec<Warning>> {
    let allowed = estimate.map_or(IMBALANCE[2], |it| (IMBALANCE[1] * it).clamp(IMBALANCE[0], IMBALANCE[2]));
    let mut warnings = Vec::new();
    for &Imbalance { unknown, net, gross } in imbalances {
        let (u, is_body) = (problem.variables().whole(unknown), problem.vectors().as_flattened().contains(&unknown));
        let (is_pressure, percent) =
            (problem.unknowns[unknown].structure.multiplier, rounded((100.0 * net.abs() / gross).min(100.0), 2));
        if net.abs() > allowed * gross && gross > 0.0 {
            let message = match (is_pressure, is_body) {
                (true, _) => text!(
                    "The velocity is given across every side, and what flows in differs from what flows out by {excess}. \
                     Balance the two, or leave a side open.",
                    excess = rounded(net.abs(), 4)
                ),
                (_, true) => text!(
                    "The sides leave the body free to move, so its forces and their moments must add up to 0, but \
                     {percent}% of them is out of balance. Balance them, or hold {u} on a side.",
                    percent,
                    u
                ),
                _ => text!(
                    "No side prescribes {u}, so what its sources and fluxes bring in must add up to 0, but it comes to \
                     {excess}. Balance them, or give a side a value.",
                    u,
                    excess = rounded(net, 4)
                ),
            };
            return Err(Error::new(ErrorCode::NoSolution, message).at("boundary"));
        }
        let message = match is_body {
            true => text!(
                "The sides leave the body free to move, so a rigid motion could be added to {u}. The mean of that was set to 0.",
                u
            ),
            false => {
                text!("Nothing fixes the level of {u}, so any constant could be added to it. Its mean was set to 0.", u)
            }
        };
        (!is_pressure).then(|| Warning::new(WarningCode::Floating, message).add_to(&mut warnings));
    }
    Ok(warnings)
}

/// The exact solution of each unknown that has one, without its part in the modes, as the computed one is.
pub fn exact_solutions(problem: &Problem, modes: &[Mode], snapshot: &Snapshot) -> Vec<Option<Expr>> {
    let mut exact: Vec<Option<Expr>> =
        problem.unknowns.iter().map(|it| Some(it.exact.as_ref()?.expr.clone())).collect();
    let whole = Region::Cells((0..snapshot.field.mesh().cells.len()).collect());
    let remove = |from: &mut Vec<Option<Expr>>, mode: &[Option<Expr>]| {
        let product = |other: &[Option<Expr>]| {
            let terms = other.iter().zip(mode).filter_map(|(a, b)| Some(a.as_ref()? * b.as_ref()?));
            snapshot.integral(&terms.fold(problem.graph.constant(0.0), |sum, term| sum + term), &whole, true).value
        };
        let factor = product(from) / product(mode);
        from.iter_mut()
            .zip(mode)
            .filter_map(|(own, part)| own.as_mut().zip(part.as_ref()))
            .for_each(|(own, part)| *own = &*own - factor * part);
    };
    let mut done: Vec<Vec<Option<Expr>>> = Vec::new();
    for mode in modes.iter().filter(|mode| problem.unknowns[mode[0].0].exact.is_some()) {
        let (mut own, vectors) = (vec![None; exact.len()], problem.vectors());
        vectors
            .iter()
            .filter(|pair| pair.contains(&mode[0].0))
            .flatten()
            .for_each(|&it| own[it] = Some(problem.graph.constant(0.0)));
        mode.iter().for_each(|(unknown, part)| own[*unknown] = Some(part.clone()));
        done.iter().for_each(|earlier| remove(&mut own, earlier));
        remove(&mut exact, &own);
        done.push(own);
    }
    exact
}
