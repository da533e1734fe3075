//! Kirchhoff's change of variable, as a rewrite of the equation. With a = k u^m and w = u |u|^m / (m + 1), the
//! diffusive flux is k grad w, and every other u becomes u(w). Methods then solve for w as for any unknown.

use crate::error::{Error, Result};
use crate::field::OutputMap;
use crate::formula::{Expr, Graph, Var};
use crate::problem::{Balance, Diffusion, Equation, Flux, Scalar};

/// The m of a = k u^m, where k may depend on position and time.
pub fn power_law(problem: Scalar) -> Result<OutputMap> {
    let exponents = match &problem.equation.a {
        Diffusion::Scalar(a) => [(0.31, 0.37), (0.73, 1.9), (0.52, 41.0), (0.89, 0.011)].map(|(fraction, u)| {
            let place =
                |axis: usize| problem.domain.ranges.get(axis).map_or(0.0, |[from, to]| from + fraction * (to - from));
            let at =
                |u: f64| a.expr.at(&[(Var::X, place(0)), (Var::Y, place(1)), (Var::T, problem.start()), (Var::U, u)]);
            libm::log2(at(2.0 * u) / at(u))
        }),
        Diffusion::Tensor(_) => [f64::NAN; 4],
    };
    let m = (exponents[0] * 1e12).round() / 1e12;
    if m > 0.0 && exponents.iter().all(|exponent| (exponent - m).abs() < 1e-10) {
        return Ok(OutputMap { power: m });
    }
    let message =
        text!("The treatment kirchhoff needs a to be a power of u, such as u or 2u^3. Use mapped or regular.");
    Err(Error::unsupported("method.treatment", message))
}

/// Refuses what the change of variable cannot take.
pub fn check(problem: Scalar) -> Result<()> {
    if problem.equation.is_wave() {
        let message = text!("The kirchhoff treatment cannot take a wave. Use the treatment regular or mapped.");
        return Err(Error::unsupported("method.treatment", message));
    }
    if let Some(formula) = problem.data().find(|it| it.expr.depends_on(&[Var::Ux, Var::Uy])) {
        let message =
            text!("The kirchhoff treatment cannot take a formula in the gradient of u. Use the treatment mapped.");
        return Err(Error::unsupported(&formula.field, message));
    }
    if let Some(delta) = problem.initial_deltas.first() {
        let message = text!("The kirchhoff treatment cannot start from a delta. Use the treatment regular or mapped.");
        return Err(Error::unsupported(&delta.strength.field, message));
    }
    if let Some(jump) = problem.interfaces.iter().find_map(|line| line.value.as_ref()) {
        let message = text!("The kirchhoff treatment cannot take a jump in u. Use the treatment mapped.");
        return Err(Error::unsupported(&jump.data.field, message));
    }
    if let Some(resistance) = problem.interfaces.iter().find_map(|line| line.resistance.as_ref()) {
        let message = text!("The kirchhoff treatment cannot take a resistance. Use the treatment regular or mapped.");
        return Err(Error::unsupported(&resistance.field, message));
    }
    Ok(())
}

/// u as a formula of w. Very near 0 it is a straight line, so that its derivative is finite.
pub fn output(graph: &Graph, OutputMap { power }: OutputMap) -> Expr {
    let (w, order) = (graph.var(Var::U), power + 1.0);
    // The second bound keeps the power of the least u above underflow.
    let least = libm::pow(OutputMap::LEAST_U, order).max(1e-300);
    let size = order * w.abs();
    let beyond = (&size - least).max(&graph.constant(0.0));
    beyond.select(&(w.sign() * size.powf(1.0 / order)), &(libm::pow(least, -power / order) * &w))
}

/// The equation with k in place of a.
pub fn linear_diffusion(equation: &Equation) -> Equation {
    let Diffusion::Scalar(a) = &equation.a else { unreachable!("a power law is no tensor") };
    let k = a.with(a.expr.substitute(&[(Var::U, a.expr.graph().constant(1.0))]));
    Equation { a: Diffusion::Scalar(k), ..equation.clone() }
}

/// The balance of w, from that of u and the flux k grad w. Its rate is still that of u, so that u is conserved.
pub fn rewrite(balance: &Balance, diffusive: [Expr; 2], u: &Expr) -> Balance {
    let of_w = |expr: &Expr| expr.substitute(&[(Var::U, u.clone())]);
    Balance {
        capacity: balance.capacity.iter().map(of_w).collect(),
        inertia: balance.inertia.clone(),
        source: of_w(&balance.source),
        flux: Flux { diffusive, convective: balance.flux.convective.each_ref().map(of_w) },
        scaled: Vec::new(),
    }
}
