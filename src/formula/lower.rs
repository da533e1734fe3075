//! From a syntax tree to an expression.

use super::graph::{Expr, Graph};
use super::operation::{Binary, Unary};
use super::read::{Action, Form, Part, Relation, Symbol, Syntax};

/// The expression of a whole formula. `meaning` gives that of each name.
pub(super) fn lower(syntax: &Syntax, graph: &Graph, meaning: &dyn Fn(Symbol) -> Expr) -> Expr {
    let mut done: Vec<Expr> = Vec::with_capacity(syntax.parts.len());
    while done.len() < syntax.parts.len() {
        done.push(lower_next(&syntax.parts, &done, graph, meaning));
    }
    done.pop().expect("a formula has a part")
}

/// The expression of the first part that is not done yet.
pub(super) fn lower_next(parts: &[Form], done: &[Expr], graph: &Graph, meaning: &dyn Fn(Symbol) -> Expr) -> Expr {
    let gather = |op, parts: &[Part]| parts[1..].iter().fold(done[parts[0]].clone(), |a, &b| a.binary(op, &done[b]));
    match &parts[done.len()] {
        Form::Number(value) => graph.constant(*value),
        Form::Name(symbol, _) => meaning(*symbol),
        Form::Sum(terms) => terms.iter().fold(graph.constant(0.0), |sum, &(subtracted, term)| {
            sum.binary(if subtracted { Binary::Sub } else { Binary::Add }, &done[term])
        }),
        Form::Product(factors) => product(graph, factors, done),
        Form::Power(base, exponent) => done[*base].pow(&done[*exponent]),
        Form::Comparison(first, links) => chain(*first, links, done),
        Form::Not(part) => done[*part].not(),
        Form::All(parts) => gather(Binary::And, parts),
        Form::Any(parts) => gather(Binary::Or, parts),
        Form::Call(function, arguments, _) => {
            let first = &done[arguments[0]];
            match function.action {
                Action::Apply(Unary::Log) => logarithm(parts, arguments[0], done),
                Action::Apply(op) => first.unary(op),
                Action::Reciprocal(op) => 1.0 / first.unary(op),
                Action::Ceil => -(-first).unary(Unary::Floor),
                Action::Atan2 => gather(Binary::Atan2, arguments),
                Action::Pow => gather(Binary::Pow, arguments),
                Action::Min => gather(Binary::Min, arguments),
                Action::Max => gather(Binary::Max, arguments),
                Action::If => first.select(&done[arguments[1]], &done[arguments[2]]),
                Action::Heaviside => 0.5 * (first.sign() + 1.0),
                Action::Mod => first - &done[arguments[1]] * (first / &done[arguments[1]]).unary(Unary::Floor),
                Action::Cylinder(kind, Some(order)) => first.bessel(kind, &graph.constant(order.into())),
                Action::Cylinder(kind, None) => done[arguments[1]].bessel(kind, first),
                _ => unreachable!("the special functions are lowered as values"),
            }
        }
        _ => unreachable!("the others are lowered as values"),
    }
}

fn product(graph: &Graph, factors: &[(bool, Part)], done: &[Expr]) -> Expr {
    factors.iter().fold(graph.constant(1.0), |product, &(divides, factor)| {
        product.binary(if divides { Binary::Div } else { Binary::Mul }, &done[factor])
    })
}

/// a < b < c holds where a < b and b < c.
fn chain(first: Part, links: &[(Relation, Part)], done: &[Expr]) -> Expr {
    let mut a = &done[first];
    let comparisons = links.iter().map(|&(relation, next)| {
        let b = &done[next];
        let a = std::mem::replace(&mut a, b);
        match relation {
            Relation::Less => a.binary(Binary::Less, b),
            Relation::AtMost => a.binary(Binary::AtMost, b),
            Relation::Greater => b.binary(Binary::Less, a),
            Relation::AtLeast => b.binary(Binary::AtMost, a),
            Relation::Equal => a.binary(Binary::Equal, b),
            Relation::Unequal => a.binary(Binary::Equal, b).not(),
        }
    });
    comparisons.reduce(|all, next| all.and(&next)).expect("a comparison has a relation")
}

/// Takes factors of cosh out of a logarithm, as in log(cosh(k x)/cosh(k)). The graph could not: it would have folded
/// cosh(k) to infinity already.
fn logarithm(parts: &[Form], argument: Part, done: &[Expr]) -> Expr {
    let graph = done[argument].graph();
    let whole = [(false, argument)];
    let factors = if let Form::Product(factors) = &parts[argument] { &factors[..] } else { &whole };
    let (mut sum, mut rest) = (graph.constant(0.0), Vec::new());
    for &(divides, factor) in factors {
        match &parts[factor] {
            Form::Call(function, inner, _) if function.action == Action::Apply(Unary::Cosh) => {
                sum =
                    sum.binary(if divides { Binary::Sub } else { Binary::Add }, &done[inner[0]].unary(Unary::LogCosh));
            }
            _ => rest.push((divides, factor)),
        }
    }
    sum + product(graph, &rest, done).unary(Unary::Log)
}
