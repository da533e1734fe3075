//! From the sum of an equation's terms to m u_tt + d u_t - div(a grad u) + div(b u) + c u = f.
//!
//! A factor in front of a second derivative is moved inside, by w div(F) = div(w F) - grad(w).F, so the equation is
//! never divided through. Terms of first order that are no divergences end up in f, unless they cancel those that the
//! move leaves, as they do where a divergence was typed in expanded form.

use super::calculus::{Coordinates, GRADIENT, PLACE};
use super::refusal::{Fault, Outcome};
use super::value::{Value, Vector, dot};
use crate::formula::graph::Expr;
use crate::formula::read::Beyond;
use crate::formula::var::Var;

/// The coefficients of an equation.
pub struct Coefficients {
    /// By rows.
    pub a: [Vector; 2],
    /// Its second component is 0 in one dimension.
    pub b: Vector,
    /// The factor of u.
    pub c: Expr,
    /// The factor of u_t.
    pub d: Expr,
    /// The factor of u_tt.
    pub m: Expr,
    /// All the rest. In a wave it holds any damping that is not linear in u_t.
    pub f: Expr,
    /// The factor that was written in front of the first second derivative, with the sign that a has.
    pub outer: Expr,
    /// Each factor that varies and has been moved inside a divergence, with what stood under that.
    pub scaled: Vec<(Expr, Vector)>,
}

/// A sum without those of its terms in the gradient, up to a degree, whose factors add up to 0. Left in, they would be
/// evaluated, and may have no value where the flux has one. Those of `curvilinear` coordinates cancel only by identities.
fn without_cancelled(sum: &Expr, degree: usize, curvilinear: bool) -> Expr {
    let (mut rest, mut kept, mut changed) = (sum.clone(), sum.graph().constant(0.0), false);
    for var in GRADIENT.into_iter().filter(|&var| degree > 0 && sum.depends_on(&[var])) {
        let [factor, others] = rest.factor_out(var);
        let left = without_cancelled(&factor, degree - 1, curvilinear);
        let cancels = left.collected(true).is_zero() || curvilinear && left.vanishes();
        let left = if cancels { sum.graph().constant(0.0) } else { left };
        changed |= left != factor || (factor.is_zero() && others != rest);
        (kept, rest) = (kept + left * sum.graph().var(var), others);
    }
    if changed { kept + rest } else { sum.clone() }
}

impl Coefficients {
    /// Those of `terms` = 0. It is `radial` if the first coordinate is r.
    pub(in crate::formula) fn of(
        terms: Value,
        coordinates: Coordinates,
        curvilinear: bool,
        radial: bool,
    ) -> Outcome<Self> {
        let Value::Scalar(terms) = terms else { return Err(Fault::Rank) };
        let (mut plain, mut outer, mut scaled) = (terms.plain, None, Vec::new());
        let (zero, radius) = (plain.graph().constant(0.0), plain.graph().var(Var::X));
        let (mut a, mut b) = ([(); 2].map(|()| [zero.clone(), zero.clone()]), [zero.clone(), zero]);
        for (factor, flux) in terms.divergences {
            let second_order = flux.iter().any(|part| part.depends_on(&GRADIENT));
            if factor.depends_on(&[Var::Rate]) {
                return Err(Fault::Beyond(Beyond::NonlinearRate));
            }
            if factor.depends_on(&PLACE) && !second_order {
                plain = plain + factor * coordinates.divergence(&flux)?;
                continue;
            }
            outer = outer.or((second_order && !factor.is_zero()).then(|| -&factor));
            scaled.extend(factor.depends_on(&PLACE).then(|| (factor.clone(), flux.clone())));
            plain = plain - dot(&coordinates.gradient(&factor)?, &flux);
            let rest = [0, 1].map(|i| {
                let [own, rest] = flux[i].factor_out(GRADIENT[i]);
                let [other, rest] = rest.factor_out(GRADIENT[1 - i]);
                let [carried, rest] = rest.factor_out(Var::U);
                // In (r u)'', a sphere's operator, the term in u carries nothing.
                let is_metric = radial && i == 0 && !carried.is_zero() && (&own - &radius * &carried).vanishes();
                a[i][i] = &a[i][i] - &factor * own;
                a[i][1 - i] = &a[i][1 - i] - &factor * other;
                if is_metric {
                    return &factor * (rest + carried * factor.graph().var(Var::U));
                }
                b[i] = &b[i] + &factor * carried;
                &factor * rest
            });
            plain = plain + coordinates.divergence(&rest)?;
        }
        if plain.switches().iter().any(|switch| switch.jets().contains(&Var::Acceleration)) {
            return Err(Fault::Beyond(Beyond::NonlinearRate));
        }
        let (m, plain) = (plain.derivative(Var::Acceleration), plain.without(&[Var::Acceleration]));
        let [mut d, mut rest] = plain.factor_out(Var::Rate);
        let is_nonlinear = d.depends_on(&[Var::Rate]) || rest.depends_on(&[Var::Rate]);
        if m.depends_on(&[Var::Rate]) || is_nonlinear && m.is_zero() {
            return Err(Fault::Beyond(Beyond::NonlinearRate));
        } else if is_nonlinear {
            (d, rest) = (plain.graph().constant(0.0), plain);
        }
        let [c, rest] = without_cancelled(&rest, 2, curvilinear).factor_out(Var::U);
        let c = if radial && c.vanishes() { c.graph().constant(0.0) } else { c };
        if curvilinear {
            a = a.map(|row| row.map(|entry| entry.reduced()));
            if (&a[0][0] - &a[1][1]).vanishes() {
                a[1][1] = a[0][0].clone();
            }
        }
        Ok(Self { a, b, c, d, m, f: -rest, scaled, outer: outer.ok_or(Fault::Beyond(Beyond::FirstOrder))? })
    }

    /// Those of the equation with every term moved across.
    pub fn negated(self) -> Self {
        let Self { a, b, c, d, m, f, outer, scaled } = self;
        let scaled = scaled.into_iter().map(|(factor, flux)| (-factor, flux)).collect();
        Self {
            a: a.map(|row| row.map(|it| -it)),
            b: b.map(|it| -it),
            c: -c,
            d: -d,
            m: -m,
            f: -f,
            outer: -outer,
            scaled,
        }
    }

    /// a, unless it is a tensor.
    pub fn scalar(&self, dimension: usize) -> Option<&Expr> {
        let [[xx, xy], [yx, yy]] = &self.a;
        (dimension == 1 || (xy.is_zero() && yx.is_zero() && xx == yy)).then_some(xx)
    }
}
