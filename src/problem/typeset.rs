//! The equation and its conditions as MathML, as they were understood.

mod flux;
mod initial;
mod system;

use super::Document;
use super::checked::{Condition, Diffusion, Equation, Files, Interface, Kind, Problem, SOLVED, Scalar};
use super::coefficients::{coefficients, flux_keys};
use super::source::{Source, source};
use crate::error::Result;
use crate::formula::{Formula, Measured, Named, Scope, Variables, prime, typeset_name};
use crate::text::rounded;
use serde::Serialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// A problem in mathematical notation. Each piece is one `mrow`, in which all text is escaped.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Typeset {
    /// The equation, without the terms that are 0. Those of a system stand one above another.
    pub equation: String,
    /// The conditions that are imposed, those that hold by default included.
    pub conditions: Vec<Statement>,
    /// The keys `a` to `f` that could stand for `equation.text`, without those that have their defaults. There are
    /// none if there is no text, for a wave, or if they would be too long.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coefficients: Option<Value>,
    /// The f that `auto` stands for, if the equation has that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Source>,
    /// The parameters that the problem makes no use of.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unused: Vec<String>,
    /// The names of the coordinates and of the unknown, as they were found.
    pub variables: Variables,
    /// What flows in through a side, for each unit of its area. `flux(side)` is its integral.
    pub flux: String,
    /// The paths of the values that are made of such a flux.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub with_flux: Vec<String>,
    /// The symmetry that was recognised in the equation's text, which `coefficients` need.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub symmetry: Option<&'static str>,
    /// Each of `output.values` and `output.fields`, `time.until`, and each condition in text, by the path of its key.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub formulas: BTreeMap<String, String>,
    /// What a form can offer, if the problem is a system.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub offers: Option<system::Offers>,
    /// `wave`, `transport` or `eigen`, if the problem is one of those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<&'static str>,
}

/// One condition.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Where or when it holds, as plain text: names of sides, `x = 0.5` or `t = 0`.
    pub label: String,
    /// The sides that `label` lists.
    pub sides: Vec<String>,
    /// What holds there.
    pub mathml: String,
}

const NABLA: &str = "<mi mathvariant=\"normal\">∇</mi>";
const THIN: &str = "<mspace width=\"0.17em\"/>";

/// Typesets a problem, which must be free of mistakes but need not have a solution.
pub fn typeset(document: &Document, files: &Files) -> Result<Typeset> {
    let whole = Problem::read(document, files)?;
    if let Some(system) = &whole.system {
        return Ok(system::typeset(document, &whole, system));
    }
    let (problem, unused) = (whole.scalar_for("equation")?, unused(&whole));
    let (written, coefficients, source) = (as_written(problem), coefficients(problem), source(problem));
    let keys = coefficients.clone().or_else(|| whole.kind().and_then(|_| flux_keys(problem)));
    let spelt = written.as_ref().map(|_| spell_flux(problem, keys.as_ref()));
    let problem = Scalar { equation: spelt.as_ref().unwrap_or(problem.equation), ..problem };
    let mut conditions = sides(problem);
    conditions.extend(problem.interfaces.iter().flat_map(|interface| jumps(problem, interface)));
    conditions.extend(initial::statement(&whole));
    let (output, variables) = (&whole.output, whole.variables().clone());
    let formulas = asked(&whole)
        .chain(problem.conditions().map(|condition| &condition.data).filter(|data| data.is_statement()))
        .map(|it| (it.field.clone(), it.mathml()))
        .collect();
    let (equation, flux) = (written.unwrap_or_else(|| equation(problem)), inflow(problem));
    let has_flux = |value: &&Formula| output.questions.measures_of(&value.expr).any(|it| it.kind == Measured::Flux);
    let with_flux =
        output.questions.values.iter().map(|it| &it.1).filter(has_flux).map(|it| it.field.clone()).collect();
    let symmetry =
        whole.domain.unweighted.then(|| ["none", "cylinder", "sphere"][whole.domain.symmetry.power() as usize]);
    Ok(Typeset {
        equation,
        conditions,
        coefficients,
        source,
        unused,
        variables,
        flux,
        with_flux,
        symmetry,
        formulas,
        offers: None,
        kind: whole.kind(),
    })
}

fn unused(problem: &Problem) -> Vec<String> {
    let idle = problem.scope.unused();
    problem.parameters.iter().map(|it| it.name.clone()).filter(|name| idle.contains(&&**name)).collect()
}

/// The values, the event and the fields.
fn asked(Problem { output, .. }: &Problem) -> impl Iterator<Item = &Formula> {
    let values = output.questions.values.iter().map(|value| &value.1).chain(&output.questions.until);
    values.chain(output.fields.iter().map(|field| &field.formula))
}

/// Sides with the same condition share a line.
fn add_line(lines: &mut Vec<Statement>, side: &str, mathml: String) {
    match lines.iter_mut().find(|line| line.mathml == mathml) {
        Some(line) => {
            line.label += &format!(", {side}");
            line.sides.push(side.to_owned());
        }
        None => lines.push(Statement { label: side.to_owned(), sides: vec![side.to_owned()], mathml }),
    }
}

fn as_written(problem: Scalar) -> Option<String> {
    let sides = problem.equation.written.as_ref()?.formula.mathml();
    let left = sides.strip_suffix("<mn>0</mn></mrow>").filter(|_| problem.equation.derived);
    Some(left.map_or(sides.clone(), |left| format!("{left}{}</mrow>", data(&problem.equation.f, true, "f"))))
}

/// Gives a and b, which were found from a text, formulas of their own to be typeset. Failing that, they go by letter.
fn spell_flux(problem: Scalar, coefficients: Option<&Value>) -> Equation {
    let letter = |name: &str| {
        let named = Named { name: name.to_owned(), field: String::new(), text: "2".to_owned(), constant: true };
        Scope::new(1, vec![named]).and_then(|scope| scope.read("", name, &[])).expect("a letter is a name")
    };
    let spelt = |path: String, absent: &str| {
        let text = coefficients.map(|all| all.pointer(&path).map_or(Some(absent), Value::as_str));
        text.flatten()
            .and_then(|text| problem.scope.read("", text, &SOLVED).ok())
            .unwrap_or_else(|| letter(&path[1..2]))
    };
    let a = match problem.equation.a {
        Diffusion::Scalar(_) => Diffusion::Scalar(spelt("/a".to_owned(), "1")),
        _ => Diffusion::Tensor(Box::new([0, 1].map(|i| [0, 1].map(|j| spelt(format!("/a/{i}/{j}"), "0"))))),
    };
    let b = if problem.dimension() == 1 { vec!["/b".to_owned()] } else { vec!["/b/0".to_owned(), "/b/1".to_owned()] };
    Equation { a, b: b.into_iter().map(|path| spelt(path, "0")).collect(), ..problem.equation.clone() }
}

fn u(problem: Scalar) -> String {
    typeset_name(&problem.variables().unknowns[0])
}

fn equals(left: &str, right: &str) -> String {
    format!("<mrow>{left}<mo>=</mo>{right}</mrow>")
}

/// One above another.
fn stacked(mut lines: Vec<String>) -> String {
    if lines.len() == 1 {
        return lines.remove(0);
    }
    let rows: String = lines.iter().map(|line| format!("<mtr><mtd>{line}</mtd></mtr>")).collect();
    format!("<mrow><mtable displaystyle=\"true\">{rows}</mtable></mrow>")
}

fn distinct(all: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    all.for_each(|one| kept.extend((!kept.contains(&one)).then_some(one)));
    kept
}

fn bracket(inner: &str) -> String {
    format!("<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>")
}

fn matrix<'a>(rows: impl Iterator<Item = &'a [Formula]>) -> String {
    let cells = |row: &[Formula]| row.iter().map(|entry| format!("<mtd>{}</mtd>", entry.mathml())).collect::<String>();
    bracket(&format!("<mtable>{}</mtable>", rows.map(|row| format!("<mtr>{}</mtr>", cells(row))).collect::<String>()))
        + THIN
}

/// A coefficient in front of something, which is nothing if it is a plain 1.
fn factor(formula: &Formula) -> String {
    if formula.is_number(1.0) { String::new() } else { formula.mathml_factor() + THIN }
}

fn diffusivity(problem: Scalar) -> String {
    match &problem.equation.a {
        Diffusion::Scalar(a) => factor(a),
        Diffusion::Tensor(rows) => matrix(rows.iter().map(|row| row.as_slice())),
    }
}

/// b u, unless b is a plain 0.
fn carried(problem: Scalar) -> Option<String> {
    match problem.equation.b.as_slice() {
        all if all.iter().all(|b| b.is_number(0.0)) => None,
        [b] => Some(factor(b) + &u(problem)),
        pair => Some(matrix(pair.chunks(1)) + &u(problem)),
    }
}

fn gradient(problem: Scalar) -> String {
    if problem.dimension() == 1 { u(problem) + &prime(1) } else { NABLA.to_owned() + &u(problem) }
}

fn divergence(problem: Scalar, inner: &str) -> String {
    let radius = typeset_name(&problem.variables().axes[0]);
    let power = &[String::new(), radius.clone(), format!("<msup>{radius}<mn>2</mn></msup>")]
        [problem.domain.symmetry.power() as usize];
    let (outside, inside) = if power.is_empty() {
        (String::new(), bracket(inner))
    } else {
        (format!("<mfrac><mn>1</mn>{power}</mfrac>"), bracket(&format!("{power}{THIN}{inner}")))
    };
    if problem.dimension() == 1 {
        format!("{outside}{inside}{}", prime(1))
    } else {
        format!("{outside}{NABLA}<mo>⋅</mo>{inside}")
    }
}

fn equation(problem: Scalar) -> String {
    let (equation, a, u) = (problem.equation, diffusivity(problem), u(problem));
    let mut left: String =
        problem.time.iter().map(|_| format!("{}<msub>{u}<mi>t</mi></msub>", factor(&equation.d))).collect();
    left += "<mo>−</mo>";
    left += &match (a.is_empty() && problem.domain.symmetry.power() == 0.0, problem.dimension()) {
        (true, 1) => format!("{u}{}", prime(2)),
        (true, _) => format!("<msup>{NABLA}<mn>2</mn></msup>{u}"),
        _ => divergence(problem, &(a + &gradient(problem))),
    };
    left.extend(carried(problem).map(|carried| format!("<mo>+</mo>{}", divergence(problem, &carried))));
    left.extend((!equation.c.is_number(0.0)).then(|| format!("<mo>+</mo>{}{u}", factor(&equation.c))));
    equals(&left, &data(&equation.f, equation.derived, "f"))
}

/// Derived data are too long for their line, and go by a letter.
fn data(formula: &Formula, derived: bool, letter: &str) -> String {
    if derived { format!("<msub><mi>{letter}</mi><mtext>auto</mtext></msub>") } else { formula.mathml() }
}

/// What a condition or a jump prescribes. `normal` is the sign of n in 1D.
fn quantity(problem: Scalar, kind: Kind, normal: f64) -> String {
    let flux = diffusivity(problem) + &gradient(problem);
    let flux = match (kind, carried(problem)) {
        (Kind::Dirichlet, _) => return u(problem),
        (Kind::Slope, _) => return gradient(problem),
        (Kind::TotalFlux, Some(carried)) => bracket(&format!("{flux}<mo>−</mo>{carried}")),
        _ => flux,
    };
    match problem.dimension() {
        1 if normal < 0.0 => format!("<mo>−</mo>{flux}"),
        1 => flux,
        _ => format!("{flux}<mo>⋅</mo><mi>n</mi>"),
    }
}

/// What `flux(side)` integrates.
fn inflow(problem: Scalar) -> String {
    let along_normal = if problem.dimension() == 1 { format!("{THIN}<mi>n</mi>") } else { String::new() };
    format!("<mrow>{}{along_normal}</mrow>", quantity(problem, Kind::TotalFlux, 1.0))
}

fn sides(problem: Scalar) -> Vec<Statement> {
    let mut lines: Vec<Statement> = Vec::new();
    for (side, name) in problem.domain.sides().into_iter().enumerate() {
        let own: Vec<&Condition> = problem.conditions().filter(|it| it.concerns(&problem.domain, side)).collect();
        for (place, condition) in own.iter().enumerate().take(1 + own.iter().take_while(|it| it.part.is_some()).count())
        {
            let left = quantity(problem, condition.kind, 2.0 * side as f64 - 1.0);
            let scope = match &condition.part {
                Some(part) => format!("<mspace width=\"0.8em\"/><mo>(</mo>{}<mo>)</mo>", part.mathml()),
                None if place > 0 => format!("<mspace width=\"0.8em\"/><mtext>{}</mtext>", text!("elsewhere")),
                None => String::new(),
            };
            let is_axis = side == 0 && problem.domain.has_axis();
            let is_far = problem.domain.is_cut(side);
            let mathml = match condition.data.expr.is_zero() && condition.kind == Kind::Neumann {
                _ if condition.periodic => {
                    format!("<mrow>{}<mspace width=\"0.4em\"/><mtext>{}</mtext></mrow>", u(problem), text!("periodic"))
                }
                _ if condition.data.is_statement() => format!("<mrow>{}{scope}</mrow>", condition.data.mathml()),
                true if is_far || is_axis && problem.variables().axes[0] == "r" => {
                    format!(
                        "<mrow>{}<mspace width=\"0.4em\"/><mtext>{}</mtext>{scope}</mrow>",
                        u(problem),
                        text!("bounded")
                    )
                }
                _ => equals(
                    &if is_far && condition.data.field.ends_with("value") { u(problem) } else { left },
                    &(data(&condition.data, condition.derived, "g") + &scope),
                ),
            };
            add_line(&mut lines, name, mathml);
        }
    }
    lines
}

fn jumps(problem: Scalar, interface: &Interface) -> Vec<Statement> {
    let label = format!("{} = {}", problem.variables().axes[interface.axis], rounded(interface.at, 6));
    let line = |(jump, usual): (&Option<super::Jump>, Kind)| {
        let left = format!(
            "<mrow><mo>[</mo>{}<mo>]</mo></mrow>",
            quantity(problem, jump.as_ref().map_or(usual, |jump| jump.kind), 1.0)
        );
        let right = jump.as_ref().map_or("<mn>0</mn>".to_owned(), |jump| data(&jump.data, jump.derived, "j"));
        let contact = interface.resistance.as_ref().filter(|_| usual == Kind::Dirichlet);
        let right = contact.map_or(right.clone(), |resistance| {
            let before = if jump.is_some() { right + "<mo>+</mo>" } else { String::new() };
            before + &factor(resistance) + &quantity(problem, Kind::Neumann, 1.0)
        });
        Statement { label: label.clone(), sides: Vec::new(), mathml: equals(&left, &right) }
    };
    [(&interface.value, Kind::Dirichlet), (&interface.flux, Kind::TotalFlux)].map(line).into()
}
