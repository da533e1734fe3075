//! What a mesh of an interval could step over: narrow peaks and singular points of the data, and thin layers.
//!
//! Sampling cannot find a peak of any width, but formulas show where one may be: at an end, at a break, or where the
//! argument of an exponential, a root or a quotient vanishes or turns.

use super::Survey;
use super::zeros::{Line, zeros};
use crate::formula::{Expr, Formula, Program, SOLUTION, Var};
use crate::method::ScalarForm;
use std::slice::from_ref;

/// Along the interval. Turning points are found too, so few are needed.
const SAMPLES: usize = 128;
/// The most parts of formulas that are looked at, and the most vertices that they may bring a mesh to.
const MOST_PARTS: usize = 200;
const MOST_VERTICES: usize = 4000;
/// What is this many times narrower than a cell gets vertices of its own.
const NARROW: f64 = 32.0;
/// A u that is nothing special.
const PLAIN: [(Var, f64); 2] = [(Var::U, 0.618034), (Var::Ux, 0.754878)];

/// A point, and a direction from it into the domain.
type Ray = (f64, f64);

fn line<'a>(survey: &Survey, fixed: &'a [(Var, f64)]) -> Line<'a> {
    Line { along: Var::X, range: survey.problem.domain.ranges[0], across: (Var::Y, &[0.0]), fixed }
}

/// The rays from the ends, from the breaks, and from the zeros of some expressions.
fn rays(survey: &Survey, expressions: &[Expr], fixed: &[(Var, f64)]) -> Vec<Ray> {
    let (line, margin) = (line(survey, fixed), 100.0 * survey.problem.domain.resolution(0));
    let varying = expressions.iter().filter(|expr| expr.depends_on(&[Var::X]));
    let found = varying.flat_map(|expr| zeros(expr, line, SAMPLES)).map(|place| place[0]);
    let ([from, to], points) = (line.range, found.chain(survey.required[0].iter().copied()));
    let inside = points.filter(|&x| x > from + margin && x < to - margin);
    [(from, 1.0), (to, -1.0)].into_iter().chain(inside.flat_map(|x| [(x, -1.0), (x, 1.0)])).collect()
}

/// An expression at the same distances along each ray.
fn along(survey: &Survey, expr: &Expr, rays: &[Ray], distances: &[f64], fixed: &[(Var, f64)]) -> Vec<f64> {
    if let Some(value) = expr.as_constant() {
        return vec![value; rays.len() * distances.len()];
    }
    let line = line(survey, fixed);
    let place = |(x, way): Ray, distance: f64| [(x + way * distance).clamp(line.range[0], line.range[1]), 0.0];
    let places: Vec<_> = rays.iter().flat_map(|&ray| distances.iter().map(move |&it| place(ray, it))).collect();
    line.evaluate(&Program::new(from_ref(expr)), places.into_iter())
}

/// The parts of some formulas that may be steep, each with the rays from where it would be.
fn peaks(survey: &Survey, formulas: &mut dyn Iterator<Item = &Formula>) -> Vec<(Expr, Vec<Ray>)> {
    let mut parts: Vec<[Expr; 2]> = Vec::new();
    for part in formulas.flat_map(|formula| formula.expr.peaks()) {
        if part[1].depends_on(&[Var::X]) && !part[0].depends_on(&SOLUTION) && parts.len() < MOST_PARTS {
            parts.extend((!parts.contains(&part)).then_some(part));
        }
    }
    let locate = |[peak, argument]: [Expr; 2]| (peak, rays(survey, &[argument.derivative(Var::X), argument], &[]));
    parts.into_iter().map(locate).collect()
}

/// For each ray, the factor by which an expression grows over the last decade towards its point.
fn growth(survey: &Survey, expr: &Expr, rays: &[Ray]) -> Vec<f64> {
    let epsilon = survey.problem.domain.resolution(0);
    along(survey, expr, rays, &[epsilon, 10.0 * epsilon], &PLAIN)
        .chunks(2)
        .map(|pair| (pair[0] / pair[1]).abs())
        .collect()
}

pub fn has_unbounded_data(survey: &Survey) -> bool {
    let soars = |expr: &Expr, rays: &[Ray]| growth(survey, expr, rays).into_iter().any(|factor| factor > 1.05);
    let singular =
        peaks(survey, &mut survey.problem.equation.coefficients()).into_iter().filter(|(peak, rays)| soars(peak, rays));
    let rays: Vec<_> = singular.flat_map(|(_, rays)| rays).collect();
    !rays.is_empty() && survey.problem.equation.coefficients().any(|formula| soars(&formula.expr, &rays))
}

/// A point towards which f grows too fast to be integrated against a test function, and no other coefficient grows to
/// balance it.
pub fn pole_of_source(survey: &Survey) -> Option<f64> {
    let (equation, domain) = (survey.problem.equation, &survey.problem.domain);
    let f = Some(&equation.f).filter(|f| !f.expr.depends_on(&SOLUTION))?;
    let rays: Vec<Ray> = peaks(survey, &mut [f].into_iter()).into_iter().flat_map(|(_, rays)| rays).collect();
    let is_pole = |&(ray @ (x, _), factor): &(Ray, f64)| {
        // Test functions vanish at an end that has a value, and so does the weight on an axis.
        let held = (0..2).any(|end| x == domain.ranges[0][end] && survey.has_value(end));
        let order = 1.0 + f64::from(held).max(if x == 0.0 { domain.symmetry.power() } else { 0.0 });
        let mut others = equation.coefficients().filter(|other| !std::ptr::eq(*other, f));
        libm::log10(factor) > order - 1e-3 && !others.any(|other| growth(survey, &other.expr, &[ray])[0] > 1.05)
    };
    rays.iter().copied().zip(growth(survey, &f.expr, &rays)).find(is_pole).map(|((x, _), _)| x)
}

/// Whether a is 0 at some point, or for some u within the prescribed values, or where u is level.
pub fn diffusion_vanishes(survey: &Survey) -> bool {
    let [[a, _], _] = survey.problem.equation.tensor();
    if a.depends_on(&[Var::X]) {
        let rays = rays(survey, &[a.derivative(Var::X)], &PLAIN);
        if growth(survey, &a, &rays).into_iter().any(|factor| factor.is_nan() || factor < 0.95) {
            return true;
        }
    }
    if !a.depends_on(&SOLUTION) {
        return false;
    }
    let given = survey.given_values();
    let given = if given.is_empty() { given.with(&[0.0]) } else { given };
    [given.least, given.most, 0f64.clamp(given.least, given.most)].into_iter().any(|u| {
        let span = |u: f64, slope: f64| {
            survey.span(&survey.interior, &(survey.orientation * &a), &[(Var::U, u), (Var::Ux, slope)])
        };
        let here = span(u, 0.0);
        here.is_empty() || here.least <= 1e-6 * span(u + 1e-2 * u.abs().max(1.0), 1.0).least.abs()
    })
}

/// For each ray, the distance within which a peak makes a good part of its change.
fn peak_widths(survey: &Survey, peak: &Expr, rays: &[Ray], distances: &[f64]) -> Vec<Option<f64>> {
    let width = |values: &[f64]| {
        let change = |value: &f64| (value - values[0]).abs();
        let most = values.iter().map(change).fold(0.0, f64::max);
        let place = values.iter().position(|value| change(value) > most / 4.0 + 1e-9 * values[0].abs());
        place.map(|place| distances[place])
    };
    along(survey, peak, rays, distances, &[]).chunks(distances.len()).map(width).collect()
}

/// The rays along which the equation, linearised at a constant, lets u decay, and the distance that this takes.
fn layers(survey: &Survey, form: ScalarForm, u: f64, distances: &[f64]) -> (Vec<Ray>, Vec<Option<f64>>) {
    let ([source, flux], fixed) = ([0, 1].map(|row| form.linearise(&form.spatial[row])), [(Var::U, u)]);
    let terms = [flux[1].clone(), &source[1] - &flux[0], &source[0] - flux[0].derivative(Var::X)];
    let rays = rays(survey, &terms[1..2], &fixed);
    let [a, b, c] = terms.map(|term| along(survey, &(form.orientation * term), &rays, distances, &fixed));
    let width = |(index, &(_, way)): (usize, &Ray)| {
        let rate = |q: usize| ((b[q] * b[q] + 4.0 * a[q] * c[q]).max(0.0).sqrt() - way * b[q]) / (2.0 * a[q]);
        (index * distances.len()..).zip(distances).find(|&(q, distance)| rate(q) * distance > 2.0).map(|it| *it.1)
    };
    let widths = rays.iter().enumerate().map(width).collect();
    (rays, widths)
}

/// Adds vertices that close in on each narrow peak and layer, by factors of 4.
pub fn close_in(survey: &Survey, form: ScalarForm, vertices: &mut Vec<f64>) {
    let widest = vertices.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    let least = finest(survey);
    let distances: Vec<f64> = std::iter::successors(Some(least), |it| (*it < widest).then_some(2.0 * it)).collect();
    let measure = |(peak, rays): (Expr, Vec<Ray>)| {
        let widths = peak_widths(survey, &peak, &rays, &distances);
        (rays, widths)
    };
    let mut formulas =
        survey.problem.equation.coefficients().chain(survey.problem.u.guess.iter().filter(|_| !form.linear));
    let mut found: Vec<_> = peaks(survey, &mut formulas).into_iter().map(measure).collect();
    let given = (!form.linear).then(|| survey.given_values()).filter(|given| !given.is_empty());
    let levels = given.map_or(vec![0.0], |given| vec![given.least, given.most]);
    found.extend(levels.into_iter().map(|u| layers(survey, form, u, &distances)));

    let mut add = |x: f64, room: f64| {
        let next = vertices.partition_point(|&vertex| vertex < x);
        let free = (1..vertices.len()).contains(&next) && (x - vertices[next - 1]).min(vertices[next] - x) > room;
        if free && vertices.len() < MOST_VERTICES {
            vertices.insert(next, x);
        }
    };
    for ((x, way), width) in found.into_iter().flat_map(|(rays, widths)| rays.into_iter().zip(widths)) {
        let Some(width) = width.filter(|width| width * NARROW < widest) else { continue };
        add(x, least.max(width / 4.0));
        for &distance in distances.iter().filter(|&&distance| distance >= width && distance < widest).step_by(2) {
            add(x + way * distance, distance / 2.0);
        }
    }
}

/// The width below which a cell is not divided, except to check its solution.
pub fn finest(survey: &Survey) -> f64 {
    let domain = &survey.problem.domain;
    domain.resolution(0) + 16384.0 * f64::EPSILON * domain.ranges[0][0].abs().max(domain.ranges[0][1].abs())
}
