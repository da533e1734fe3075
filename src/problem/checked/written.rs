//! `equation.text`: the equation as it is written, in place of its coefficients.

use super::context::{Context, Reach};
use super::domain::Domain;
use super::equation::{COEFFICIENTS, Equation, Written};
use super::reader::{Node, Table};
use super::{metric, point_sources};
use crate::error::{Error, Result};
use crate::formula::{Coefficients, Expr, Sought, Var};
use crate::mesh::Symmetry;

/// The signs of a coefficient across the domain's box and over some sizes of u, as counts of minus and plus.
fn signs(expr: &Expr, domain: &Domain) -> [usize; 2] {
    const FRACTIONS: [f64; 5] = [0.11, 0.29, 0.52, 0.71, 0.93];
    let mut counts = [0; 2];
    let samples = if expr.as_constant().is_some() { 1 } else { 75 };
    for k in 0..samples {
        let at = |axis: usize, k: usize| {
            domain.ranges.get(axis).map_or(0.0, |[from, to]| from + FRACTIONS[k % 5] * (to - from))
        };
        let u = [1e-3, 1.0, 1e3][k / 25];
        let value = expr.at(&[(Var::X, at(0, k)), (Var::Y, at(1, k / 5)), (Var::T, 0.7), (Var::U, u), (Var::Ux, 1.0)]);
        counts[usize::from(value > 0.0)] += usize::from(value.abs() > 0.0);
    }
    counts
}

/// Whether the terms belong on the other side. In time m or d tells, since a negative a is a mistake to be reported.
fn is_reversed(found: &Coefficients, domain: &Domain) -> bool {
    let trace = &found.a[0][0] + &found.a[1][1];
    let [m, d, a, outer] = [&found.m, &found.d, &trace, &found.outer].map(|expr| signs(expr, domain));
    let [minus, plus] = [m, d, a].into_iter().find(|[minus, plus]| (*minus == 0) != (*plus == 0)).unwrap_or(outer);
    minus > plus
}

/// The error for a coefficient that is given beside the text.
pub fn beside_text(key: &str, node: &Node) -> Error {
    node.error(text!(
        "equation.text takes the place of the coefficients. Remove {key}, or move it to definitions if the text uses \
         that name.",
        key
    ))
}

/// `plain` is the equation without the text, with the defaults of all coefficients.
pub fn read(node: &Node, table: &Table, plain: Equation, domain: &mut Domain, context: &Context) -> Result<Equation> {
    if let Some((key, other)) = COEFFICIENTS.into_iter().find_map(|key| Some((key, table.get(key)?))) {
        return Err(beside_text(key, other));
    }
    let text = node.text()?;
    let left = text.rsplit_once('=').filter(|(_, right)| right.trim().eq_ignore_ascii_case("auto"));
    let left = left.filter(|_| context.scope.get("auto").is_none()).map(|(left, _)| format!("{left}=0"));
    let read =
        |sought| context.scope.equation(&node.path, left.as_ref().unwrap_or(&text), &Reach::Source.vars(), sought);
    let mut sought = Sought { coordinates: domain.coordinates(), metric: 0.0 };
    let (formula, mut found) = read(sought)?;
    let others = found.a.as_flattened().iter().chain(&found.b).chain([&found.d, &found.m, &found.outer]);
    point_sources::check_terms(&node.path, others, [&found.c, &found.f], left.is_some())?;
    let is_radial = context.scope.variables().axes[0] == "r" && domain.ranges[0][0] >= 0.0 && !domain.cut[0][0];
    let (known, open) = (domain.symmetry.power(), is_radial && domain.symmetry == Symmetry::Plane);
    let metric = (is_radial || formula.has_polar_derivative()).then(|| metric::recognise(&found, domain, known, open));
    if let Some([power, metric]) = metric.flatten().filter(|&found| found != [known, 0.0]) {
        domain.symmetry = [Symmetry::Plane, Symmetry::Cylinder, Symmetry::Sphere][power as usize];
        (domain.unweighted, sought) = (open, Sought { coordinates: domain.coordinates(), metric });
        found = read(sought)?.1;
    }

    let (timeless, u) = (found.d.is_zero() && found.m.is_zero(), &context.scope.variables().unknowns[0]);
    if !context.transient && !timeless {
        let message = text!("This has {u}_t, but the problem is steady. Add a time section with end and initial.", u);
        return Err(node.error(message));
    }
    let written = Written { formula, auto: None, sought, negated: is_reversed(&found, domain) };
    let mut equation = written.equation(found, &plain);
    equation.coefficients().try_for_each(|coefficient| context.check_steady(node, &coefficient.expr))?;
    if !context.transient {
        equation.d = plain.d;
    } else if timeless {
        context.ignore(
            node,
            text!("This has no {u}_t, so each time is solved by itself, and the initial data have no effect.", u),
        );
    }
    if left.is_some() {
        let exact = &context.exact(node)?.expr;
        equation.written = Some(Written { auto: Some(equation.right_side(exact, domain)), ..written });
        equation.manufacture(exact, domain);
    }
    Ok(equation)
}
