//! What a course shows of a scheme: its stencil, its amplification factor and phase error, and the eigenvalues of the
//! operator in its region of stability.

use super::amplification::Amplification;
use super::fourier::{self, Operators};
use super::spectrum::Linearised;
use crate::basis::{Point, distance};
use crate::error::Result;
use crate::field::{CellBatch, CellValues, node_count};
use crate::formula::{Program, Var};
use crate::linalg::complex::{Complex, exp, modulus};
use crate::method::{State, Stencil};
use crate::problem::Scheme;
use crate::solve::newton::Newton;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// The wave numbers at which a curve is sampled.
const SAMPLES: u32 = 96;
/// All the eigenvalues are found of no more unknowns than these.
const MOST_DENSE: usize = 256;

/// The weights of one unknown in one equation, at one level of time.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The place of the equation among the unknowns.
    pub equation: usize,
    /// The unknown's name.
    pub unknown: String,
    /// 1 for the new time, 0 for the present one, and -1 for the one before. Nothing, for the operator in space.
    pub time: Option<i8>,
    /// Those of the nine nodes, by rows from the lower left. On an interval only the middle row is used.
    pub weights: [f64; 9],
}

/// What one step does to the Fourier modes along one direction of the grid.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// The direction, in nodes along each axis.
    pub direction: [i8; 2],
    /// The wave numbers times the spacing, from 0 to π.
    pub angles: Vec<f64>,
    /// For each, the size of the largest factor.
    pub factors: Vec<f64>,
    /// That which the equation itself has over one step.
    pub exact: Vec<f64>,
    /// The angle by which a step turns the fastest mode.
    pub phases: Vec<f64>,
    /// That by which the equation turns it.
    pub exact_phases: Vec<f64>,
}

/// The eigenvalues of the operator in space, times the step.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spectrum {
    /// Their real and imaginary parts.
    pub values: Vec<Point>,
    /// Whether those are all, and not estimates of the outermost.
    pub whole: bool,
    /// The same for the Fourier modes of the stencil.
    pub modes: Vec<Point>,
    pub(crate) amplification: Amplification,
}

/// A scheme at one node.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Analysis {
    /// Whether the method has stencils.
    pub has_stencils: bool,
    /// The stencil, if the method has one and the node an equation. With levels of time, the new ones stand on the left
    /// side of the equation and the others on the right.
    pub stencil: Vec<Level>,
    /// If there is time too: one curve on an interval, and in the plane those along each axis and the diagonal.
    pub curves: Vec<Curve>,
    /// It is found only if it is asked for.
    pub spectrum: Option<Spectrum>,
    /// The step or, where the steps adapt, their mean.
    pub step: Option<f64>,
}

/// The stencils of the levels of time, if the scheme is a linear multistep method.
fn levels(own: &Operators, scheme: Scheme) -> Option<Vec<Stencil>> {
    let (step, stiffness, is_wave) = (own.step, own.with_step(own.step), own.inertia.size() > 0.0);
    // The factors of M, C and K at each level, from the newest.
    let factors: &[[f64; 3]] = match (scheme, scheme.theta()) {
        (Scheme::Leapfrog, _) if is_wave => &[[1.0, 0.5, 0.0], [2.0, 0.0, -1.0], [-1.0, 0.5, 0.0]],
        (Scheme::Newmark, _) | (_, Some(0.5)) if is_wave => &[[1.0, 0.5, 0.25], [2.0, 0.0, -0.5], [-1.0, 0.5, -0.25]],
        _ if is_wave => return None,
        (_, Some(theta)) => &[[0.0, 1.0, theta], [0.0, 1.0, theta - 1.0]],
        (Scheme::Leapfrog, _) => &[[0.0, 1.0, 0.0], [0.0, 0.0, -2.0], [0.0, 1.0, 0.0]],
        (Scheme::Bdf2, _) => &[[0.0, 1.5, 1.0], [0.0, 2.0, 0.0], [0.0, -0.5, 0.0]],
        _ => return None,
    };
    let level = |&[m, c, k]: &[f64; 3]| {
        Stencil::sum(&[(m, &own.inertia), (c * step, &own.capacity), (k * step * step, &stiffness)])
    };
    let (mut levels, count) = (factors.iter().map(level).collect::<Vec<_>>(), stiffness.unknowns());
    for row in 0..count {
        // Each equation is divided by what it stores.
        let sum = |stencil: &Stencil| stencil.0[row * count + row].iter().sum::<f64>();
        let stored = [sum(&own.inertia), step * sum(&own.capacity)].into_iter().find(|&it| it != 0.0)?;
        levels.iter_mut().flat_map(|it| it.0[row * count..][..count].as_flattened_mut()).for_each(|it| *it /= stored);
    }
    Some(levels)
}

/// The operators of the equations themselves at a vertex, as the derivatives of each one's source and flux in the value
/// and the gradient of each unknown.
fn exact_operators(newton: &Newton, (u, time): (&[f64], f64), point: Point, step: f64) -> Result<[Stencil; 3]> {
    let (form, spaces, count) = (newton.form, newton.spaces(), newton.spaces().len());
    let entries = |at: usize| {
        let (row, power) = (at / count, form.problem.domain.symmetry.power());
        let mut terms = form.terms(row, true);
        for scaled in form.rows[row].computed.scaled.iter().filter(|_| form.is_nodal) {
            terms[0] = &terms[0] + form.weighted_in(row, &scaled.remainder(power));
        }
        terms[0] = &terms[0] - power * &terms[1] / form.problem.graph.var(Var::X);
        terms.map(|term| form.slopes(&term, at % count)).concat()
    };
    let program = Program::new(&(0..count * count).flat_map(entries).collect::<Vec<_>>());
    let place = spaces[0].mesh.locate(point).expect("a vertex lies in its mesh");
    let rule = |_| crate::basis::Rule::at([place.reference]);
    let batches = CellBatch::over_cells(&spaces[0], [place.cell], rule).remove(0).in_spaces(spaces);
    let of = |state: &State| {
        let mut values = CellValues::default();
        state.sample_all(form, spaces, &batches, &mut values);
        let outputs = values.run(&program);
        Ok(Stencil((0..count * count).map(|block| std::array::from_fn(|at| outputs.row(9 * block + at)[0])).collect()))
    };
    let [capacity, inertia] = crate::solve::operators::storage((u, time), 1.0 / step, &of, Stencil::sum)?;
    let inertia = Stencil::sum(&[(f64::from(form.problem.has_inertia()), &inertia)]);
    Ok([of(&crate::solve::operators::at_rest(u, time))?, capacity, inertia])
}

/// The exponents, times the step, that those give a wave vector.
fn exact_exponents(operators: &[Stencil; 3], [along, across]: [f64; 2], step: f64) -> Vec<Complex> {
    let jet = [Complex::from(1.0), Complex::new(0.0, along), Complex::new(0.0, across)];
    let symbol = |part: usize| {
        let entry = |block: &[f64; 9]| (0..9).map(|at| jet[at / 3].conj() * jet[at % 3] * block[at]).sum::<Complex>();
        operators[part].0.iter().map(|block| entry(block) * step.powi(2 - part as i32)).collect()
    };
    fourier::exponents([0, 1, 2].map(symbol))
}

fn curve(
    own: &Operators,
    exact: &[Stencil; 3],
    amplification: Amplification,
    direction: [i8; 2],
    spacing: Point,
) -> Curve {
    let angles: Vec<f64> = (0..=SAMPLES).map(|k| PI * (f64::from(k) / f64::from(SAMPLES)).max(1e-4)).collect();
    let (factors, phases, exact_phases, stiffness) = (Vec::new(), Vec::new(), Vec::new(), own.with_step(own.step));
    let mut curve = Curve { direction, angles: angles.clone(), exact: Vec::new(), factors, phases, exact_phases };
    let mut followed = None::<[Complex; 2]>;
    for angles in angles.into_iter().map(|angle| direction.map(|way| f64::from(way) * angle)) {
        let exponents = exact_exponents(exact, [0, 1].map(|axis| angles[axis] / spacing[axis]), own.step);
        let rates = own.rates(&stiffness, angles, true).into_iter().map(|rate| rate * own.step);
        let factors: Vec<Complex> = rates.flat_map(|z| amplification.factors(z)).collect();
        // Rounding must not choose between two waves that go opposite ways at one speed.
        let speed = exponents.iter().map(|z| z.im.abs()).fold(0.0, f64::max);
        let fastest = exponents.iter().copied().filter(|z| z.im.abs() >= (1.0 - 1e-6) * speed);
        let fastest = fastest.max_by(|a, b| (a.im > 0.0).cmp(&(b.im > 0.0)).then(a.re.total_cmp(&b.re)));
        let fastest = fastest.unwrap_or_default();
        // The mode is followed from the longest wave, by a straight line through its last two factors.
        let expected =
            followed.map_or(
                exp(fastest),
                |[before, last]| if before == last { last * exp(fastest) } else { 2.0 * last - before },
            );
        let nearest =
            factors.iter().copied().min_by(|a, b| (a - expected).norm_sqr().total_cmp(&(b - expected).norm_sqr()));
        let factor = nearest.unwrap_or_default();
        followed = Some([followed.map_or(factor, |it| it[1]), factor]);
        // A phase is counted the way that the true wave turns, and a change of sign as half a turn.
        let sense = if fastest.im < 0.0 { -1.0 } else { 1.0 };
        let phase = libm::atan2(sense * factor.im, factor.re);
        curve.phases.push(if phase < -PI / 2.0 { phase + 2.0 * PI } else { phase });
        curve.exact_phases.push(fastest.im.abs());
        curve.factors.push(factors.into_iter().map(modulus).fold(0.0, f64::max));
        curve.exact.push(exponents.iter().map(|z| libm::exp(z.re)).fold(0.0, f64::max));
    }
    curve
}

impl Curve {
    /// Whether the equation moves its modes at all.
    pub fn travels(&self) -> bool {
        self.exact_phases.iter().any(|&phase| phase > 1e-9)
    }
}

impl Spectrum {
    fn new(
        newton: &mut Newton,
        state: (&[f64], f64),
        step: f64,
        stencil: Option<&Operators>,
        scheme: Scheme,
    ) -> Result<Self> {
        let (amplification, dimension) =
            (Amplification::new(newton.form.problem, scheme), newton.form.problem.dimension());
        let operator = Linearised::new(newton, state, step, !amplification.is_verlet)?;
        let (values, whole) = match operator.all(MOST_DENSE)? {
            Some(all) => (all, true),
            None => operator
                .largest(usize::MAX)
                .map(|(found, whole)| (found.into_iter().map(|it| it.0).collect(), whole))?,
        };
        let values: Vec<Complex> =
            values.into_iter().flat_map(|value| operator.rates(value)).map(|it| it * step).collect();
        let of_stencil = |own: &Operators| {
            let stiffness = own.with_step(step);
            let rates = fourier::angles(dimension)
                .into_iter()
                .flat_map(|it| own.rates(&stiffness, it, !amplification.is_verlet));
            rates.flat_map(|rate| [[rate.re * step, rate.im * step], [rate.re * step, -rate.im * step]]).collect()
        };
        Ok(Self {
            values: values.into_iter().map(|z| [z.re, z.im]).collect(),
            modes: stencil.map(of_stencil).unwrap_or_default(),
            whole,
            amplification,
        })
    }

    /// Whether a point of the plane of z lies in the scheme's region of stability, where no factor is larger than 1.
    pub fn holds(&self, [re, im]: Point) -> bool {
        // A double root of 1 moves by the root of the rounding.
        self.amplification.growth(Complex::new(re, im)) <= 1.0 + 1e-7
    }
}

impl Analysis {
    /// At the vertex that lies at a point, in a state that has a wave's rates too.
    pub(in crate::solve) fn new(
        newton: &mut Newton,
        state: (&[f64], f64),
        step: Option<f64>,
        point: Point,
        spectrum: bool,
    ) -> Result<Self> {
        let (problem, method, mesh) = (newton.form.problem, newton.method, &newton.method.space().mesh);
        let plain = (&state.0[..node_count(method.spaces())], state.1);
        let nearest = |all: &mut dyn Iterator<Item = usize>| {
            all.min_by(|&a, &b| distance(mesh.vertices[a], point).total_cmp(&distance(mesh.vertices[b], point)))
        };
        let at = |vertex: Option<usize>, frozen: bool| {
            let found = vertex.map(|it| Operators::at((problem, method), plain, step.unwrap_or(1.0), &[it], frozen));
            found.transpose().map(|all| all.flatten().map(|mut all| all.remove(0)))
        };
        let (mut analysis, scheme) = (Self { step, ..Self::default() }, problem.time.map(|time| time.scheme));
        if let Some(own) = at(nearest(&mut (0..mesh.vertices.len())), false)? {
            analysis.has_stencils = true;
            let (levels, count) = (scheme.and_then(|scheme| levels(&own, scheme)), own.stiffness.unknowns());
            let times = [1, 0, -1].map(|time| levels.is_some().then_some(time));
            for (stencil, time) in levels.unwrap_or(vec![own.stiffness]).into_iter().zip(times) {
                let least = 1e-13 * stencil.size().max(f64::from(time.is_some()));
                analysis.stencil.extend(stencil.0.iter().enumerate().map(|(block, weights)| Level {
                    equation: block / count,
                    unknown: problem.name_of(block % count),
                    time,
                    weights: weights.map(|it| if it.abs() < least { 0.0 } else { it }),
                }));
            }
            analysis.stencil.retain(|level| level.weights != [0.0; 9]);
        }
        let Some((scheme, step)) = scheme.zip(step) else { return Ok(analysis) };
        let inner = nearest(&mut fourier::inner_vertices(problem, mesh).into_iter());
        let frozen = at(inner, true)?;
        if let Some(((own, vertex), grid)) = frozen.as_ref().zip(inner).zip(mesh.grid.as_ref()) {
            let (exact, index) =
                (exact_operators(newton, plain, mesh.vertices[vertex], step)?, grid.indices(mesh.vertices[vertex]));
            let spacing = [0, 1].map(|axis| {
                grid.axes.get(axis).map_or(1.0, |it| {
                    it.width(index[axis].max(1) - 1).midpoint(it.width(index[axis].min(it.cells() - 1)))
                })
            });
            let directions = [[1, 0], [0, 1], [1, 1]].into_iter().take(2 * mesh.dimension() - 1);
            analysis.curves =
                directions.map(|way| curve(own, &exact, Amplification::new(problem, scheme), way, spacing)).collect();
        }
        analysis.spectrum =
            spectrum.then(|| Spectrum::new(newton, state, step, frozen.as_ref(), scheme)).transpose()?;
        Ok(analysis)
    }
}
