//! A problem's formulas as Python functions, which keep its parameters by name.

use super::list;
use crate::error::{Error, Result};
use crate::formula::{Expr, Formula, SOLUTION, Symbolic, Var};
use crate::mesh::{Facet, Symmetry};
use crate::method::{Sides, is_power_law, is_undefined_below_zero};
use crate::problem::{Diffusion, Equation, Kind, Scalar, with_solution};
use crate::solve::Solution;

const ARGUMENTS: [(Var, &str); 9] = [
    (Var::X, "x"),
    (Var::Y, "y"),
    (Var::T, "t"),
    (Var::U, "u"),
    (Var::Ux, "u_x"),
    (Var::Uy, "u_y"),
    (Var::Region, "region"),
    (Var::Nx, "nx"),
    (Var::Ny, "ny"),
];

/// `pattern` has a # for each expression.
fn function(symbolic: &Symbolic, name: &str, pattern: &str, exprs: &[Expr]) -> String {
    let used = ARGUMENTS.iter().filter(|(var, _)| exprs.iter().any(|expr| expr.depends_on(&[*var])));
    let arguments: String = used.map(|(_, name)| format!("{name}, ")).collect();
    let listing = symbolic.python(exprs);
    let result = listing.results.iter().fold(pattern.to_owned(), |text, result| text.replacen('#', result, 1));
    let lines: String = listing.lines.iter().map(|line| format!("    {line}\n")).collect();
    format!("def {name}({arguments}**_):\n{lines}    return {result}\n")
}

/// The equation by name, with the rules by which Malla keeps it defined where u undershoots 0.
fn guarded(problem: Scalar, symbolic: &Symbolic, sign: f64) -> Option<Equation> {
    let (own, mut equation) = (problem.equation, problem.equation.symbolic(symbolic)?);
    if let Some(exact) = problem.u.exact.as_ref().filter(|_| own.derived) {
        equation.manufacture(&symbolic.expr(exact), &problem.domain);
    }
    let [u, zero] = [equation.c.expr.graph().var(Var::U), equation.c.expr.graph().constant(0.0)];
    if let (Diffusion::Scalar(a), Diffusion::Scalar(own)) = (&mut equation.a, &own.a)
        && own.expr.depends_on(&SOLUTION)
    {
        let defined =
            if is_power_law(&problem, &own.expr) { a.expr.substitute(&[(Var::U, u.abs())]) } else { a.expr.clone() };
        a.expr = sign * defined.abs();
    }
    for (term, own) in [(&mut equation.c, &own.c), (&mut equation.f, &own.f)] {
        if is_undefined_below_zero(&problem, &own.expr) {
            term.expr = term.expr.substitute(&[(Var::U, u.max(&zero))]);
        }
    }
    Some(equation)
}

/// The functions, and the facets on which each condition holds.
pub fn write(problem: Scalar, solution: &Solution) -> Result<(String, String)> {
    let (symbolic, figures, mesh) = (&Symbolic::new(&problem.scope), &solution.report.figures, solution.field.mesh());
    let message = text!("The script needs the equation by its coefficients. Give a to f in place of text.");
    let equation =
        guarded(problem, symbolic, figures.energy.signum()).ok_or(Error::unsupported("equation.text", message))?;
    let (graph, plain) =
        (equation.c.expr.graph(), |name: &str, expr: &Expr| function(symbolic, name, "#", std::slice::from_ref(expr)));
    let typed = |formula: &Formula| symbolic.expr(formula);
    let start = problem.u.initial.as_ref().or(problem.u.guess.as_ref());
    let weight = match problem.domain.symmetry {
        Symmetry::Plane => "def weight(**_):\n    return 1\n",
        Symmetry::Cylinder => "def weight(x, **_):\n    return 2 * pi * x\n",
        Symmetry::Sphere => "def weight(x, **_):\n    return 4 * pi * x**2\n",
    };
    let mut functions = vec![
        symbolic.assignments().iter().map(|line| format!("{line}\n")).collect(),
        function(symbolic, "a", "[[#, #], [#, #]]", equation.tensor().as_flattened()),
        function(symbolic, "b", "[#, #]", &equation.velocity()),
        plain("c", &equation.c.expr),
        plain("d", &if problem.time.is_some() { equation.d.expr.clone() } else { graph.constant(0.0) }),
        plain("f", &equation.f.expr),
        weight.to_owned(),
        plain("start", &start.map_or_else(|| graph.constant(figures.min.midpoint(figures.max)), typed)),
    ];

    let mut sides = [Vec::new(), Vec::new()];
    for (index, (condition, facets)) in Sides::new(problem.u, solution.field.space()).iter().enumerate() {
        let derived = problem.u.exact.as_ref().filter(|_| condition.derived);
        let data = derived.map_or_else(
            || typed(&condition.data),
            |exact| with_solution(&condition.kind.quantity(&equation), &typed(exact)),
        );
        let inflow = condition.kind.inflow(&equation.flux(), &data);
        if inflow.as_ref().is_some_and(Expr::is_zero) {
            continue;
        }
        let name = format!("{}{}", if condition.kind == Kind::Dirichlet { "value" } else { "inflow" }, index + 1);
        functions.push(plain(&name, inflow.as_ref().unwrap_or(&data)));
        let ends = |&Facet { cell, local }: &Facet| {
            let corners = mesh.cells[cell].shape.facet_corners(local).map(|corner| mesh.cells[cell].vertices()[corner]);
            format!("{:?}", &corners[..mesh.dimension()])
        };
        sides[usize::from(inflow.is_some())]
            .push(format!("    {name}: {},\n", list(facets.iter().map(ends)).replace('\n', "\n    ")));
    }
    let [values, inflows] = sides.map(|entries| entries.concat());
    let about = "# Where each condition holds, by the vertices of its facets.";
    Ok((functions.join("\n\n"), format!("{about}\nVALUES = {{\n{values}}}\nINFLOWS = {{\n{inflows}}}")))
}
