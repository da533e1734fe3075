//! A condition that is stated as an equation, turned into a value or a flux. It means what it says, whatever the
//! scale of the equation.

use super::context::{Context, SOLVED};
use super::domain::Domain;
use super::equation::Equation;
use super::reader::Node;
use super::unknown::{Condition, Kind, outward};
use crate::error::{Error, Result, Warning, WarningCode};
use crate::formula::{Expr, Formula, Place, Stated, Var};
use crate::text::rounded;

const GRADIENT: [Var; 2] = [Var::Ux, Var::Uy];
const HIGHER: [Var; 4] = [Var::Rate, Var::Uxx, Var::Uxy, Var::Uyy];
/// What books say of a side that lets nothing through, and of one that needs no condition.
const INSULATED: &str = "insulated adiabatic symmetry symmetric aislado aislada adiabático adiabática simetría";
const IMPERMEABLE: &str = "impermeable reflecting reflectante";
const NONE: &str = "no zero sin nulo cero";
const FLUX: &str = "flux flujo";
const BOUNDED: &str = "bounded finite acotado acotada finito finita";

pub fn is_affine(expr: &Expr, vars: &[Var]) -> bool {
    vars.iter().all(|&var| !expr.derivative(var).depends_on(vars))
        && expr.switches().iter().all(|it| !it.depends_on(vars))
}

/// The u at which an expression without its gradient is 0.
pub fn solved_for_unknown(gap: &Expr, node: &Node, context: &Context) -> Result<Expr> {
    let u = &context.scope.variables().unknowns[0];
    if !gap.depends_on(&[Var::U]) {
        return Err(node.error(text!("This says nothing of {u}. Write an equation for it, such as {u} = 0.", u)));
    }
    if !is_affine(gap, &[Var::U]) {
        return Err(
            node.error(text!("This may hold for more than one value of {u}. Solve it, and write {u} = the value.", u))
        );
    }
    Ok(-gap.without(&[Var::U]) / gap.derivative(Var::U))
}

/// The same without a gradient whose factors cancel, which would make the matrix unsymmetric.
fn without_idle_gradient(data: &Expr) -> Option<Expr> {
    let is_idle = GRADIENT.iter().all(|&var| data.derivative(var).vanishes());
    let rest = data.without(&GRADIENT);
    (is_idle && (data - &rest).vanishes()).then_some(rest)
}

/// The flux (a grad u).n that makes `gap` 0, and the cosine between its derivative and the normal.
fn flux(gap: &Expr, own: &Expr, [nx, ny]: &[Expr; 2], node: &Node) -> Result<(Expr, Expr)> {
    let (graph, [along, across]) = (gap.graph(), GRADIENT.map(|var| gap.derivative(var)));
    let normal = &along * nx + &across * ny;
    let incidence = &normal / (along.powf(2.0) + across.powf(2.0)).sqrt();
    if normal.vanishes() {
        return Err(tangential(&node.path));
    }
    // It is often the equation's own flux times a constant, and then need not be linear in the gradient.
    let scale = ((own.derivative(Var::Ux) * nx + own.derivative(Var::Uy) * ny) / &normal).uniform_value();
    if let Some(data) = scale.and_then(|scale| without_idle_gradient(&(own - scale * gap))) {
        return Ok((data, graph.constant(1.0)));
    }
    if !is_affine(gap, &GRADIENT) {
        return Err(
            node.error(text!("This is not linear in the derivative. Solve it for that, as in du/dn = sqrt(u)."))
        );
    }
    let tangential = nx * graph.var(Var::Uy) - ny * graph.var(Var::Ux);
    let slope = -(gap.without(&GRADIENT) + (across * nx - along * ny) * &tangential) / normal;
    let data = own.substitute(&[(Var::Ux, nx * &slope - ny * &tangential), (Var::Uy, ny * &slope + nx * &tangential)]);
    Ok((without_idle_gradient(&data).unwrap_or(data), incidence))
}

/// The error for a derivative that runs along its side.
pub fn tangential(field: &str) -> Error {
    let message = text!(
        "This derivative runs along the side, or along a part of it, and so does not say what flows through. Use the \
         one across the side, du/dn, or give the value."
    );
    Error::input(field, message)
}

/// Whether a place such as that of `T(0) = 100` can be on a side.
fn is_on(place: &Place, side: usize, domain: &Domain, context: &Context) -> bool {
    let own = domain.line_of(side).filter(|_| place.polar == context.scope.variables().polar);
    let is_near = |given: f64, at: f64| given == at || (given - at).abs() <= 1e-9 * given.abs().min(at.abs());
    let fits = |(axis, given): (usize, &Option<Expr>)| match (given.as_ref().map(Expr::as_constant), own) {
        (None, _) => true,
        (Some(given), Some((own, at))) => axis == own && given.is_some_and(|given| is_near(given, at)),
        // A side of a shape has no coordinate to compare with.
        (Some(given), None) => given.is_some(),
    };
    place.time.is_none() && place.coordinates.iter().enumerate().all(fits)
}

/// The side of a condition: that of its key or, under `all`, the one that its places name.
pub fn side_of(
    places: &[Place],
    key: Option<usize>,
    node: &Node,
    domain: &Domain,
    context: &Context,
) -> Result<Option<usize>> {
    let mut named = places.iter().filter(|place| place.coordinates != [None, None] || place.time.is_some()).peekable();
    let Some(&first) = named.peek() else { return Ok(key) };
    let lines = (0..domain.named.len()).filter(|&side| domain.line_of(side).is_some() || domain.named.len() == 1);
    let side = key.or(lines.into_iter().find(|&side| is_on(first, side, domain, context)));
    let Some(stray) = named.find(|place| side.is_none_or(|side| !is_on(place, side, domain, context))) else {
        return Ok(side);
    };
    let message = match side.and_then(|side| domain.line_of(side)) {
        Some((axis, at)) => text!(
            "This is not the place of this side, which lies at {axis} = {at}. Leave the bracket out, move the condition \
             to its own side, or write * for a product.",
            axis = context.scope.variables().coordinates()[axis],
            at = rounded(at, 9)
        ),
        None => text!("No side of the domain lies at this place. Correct it, leave it out, or write * for a product."),
    };
    Err(Error { span: Some(stray.span.clone()).filter(|span| !span.is_empty()), ..node.error(message) })
}

fn has_word(text: &str, words: &str) -> bool {
    text.to_lowercase()
        .split(|letter: char| !letter.is_alphabetic())
        .any(|own| words.split(' ').any(|word| word == own))
}

/// As "T is finite" and "|u| < ∞" do.
pub fn says_bounded(text: &str) -> bool {
    let bound = text.rsplit_once('<').filter(|(size, _)| size.contains('|') && !size.contains('='));
    has_word(text, BOUNDED) || bound.is_some_and(|(_, bound)| ["∞", "inf", r"\infty"].contains(&bound.trim()))
}

/// As "insulated" does, and "symmetry" where all the unknowns are `plain` scalars.
pub fn says_insulated(text: &str, plain: bool) -> bool {
    !text.contains('=') && has_word(text, INSULATED) && (plain || !has_word(text, "symmetry symmetric simetría"))
}

/// The equations of a text, and its formula. Those of a wave may tie its gradient to its rates.
pub fn equations_in(node: &Node, is_wave: bool, context: &Context) -> Result<(Formula, Vec<Stated>)> {
    let allowed = [&SOLVED[..], &Var::NORMAL, &HIGHER].concat();
    let (formula, stated) = context.scope.conditions(&node.path, &node.text()?, &allowed)?;
    let is_taken = |gap: &Expr| !gap.depends_on(&HIGHER) || is_wave && gap.order() == 1 && gap.depends_on(&GRADIENT);
    if !stated.iter().all(|it| is_taken(&it.gap)) {
        let message = text!(
            "A condition can hold the unknown and its gradient, but no second derivative and no rate. Remove that."
        );
        return Err(Error::unsupported(&node.path, message));
    }
    stated.iter().try_for_each(|it| context.check_steady(node, &it.gap)).map(|()| (formula, stated))
}

/// Whether a normal component is not known to be 0 on a side, or on all.
fn may_cross(component: &Expr, side: Option<usize>, domain: &Domain) -> bool {
    let graph = component.graph();
    let normal =
        side.and_then(|side| domain.normal_of(side, graph)).into_iter().flat_map(|it| Var::NORMAL.into_iter().zip(it));
    let line = side.and_then(|side| domain.line_of(side)).filter(|line| domain.sector.is_none() && line.1.is_finite());
    let known: Vec<_> = normal.chain(line.map(|(axis, at)| (Var::POSITION[axis], graph.constant(at)))).collect();
    !component.substitute(&known).vanishes()
}

/// No total flux, which only an equation in conservation form has.
fn impermeable(
    node: &Node,
    side: Option<usize>,
    domain: &Domain,
    equation: &Equation,
    context: &Context,
) -> Result<Condition> {
    let velocity = GRADIENT.map(|var| (&equation.f.expr - &equation.c.expr).derivative(var));
    if may_cross(&outward(&velocity), side, domain) {
        return Err(node.error(text!(
            "The equation's convection is not under a divergence, so its total flux is not known. Write this condition \
             out, as in D d{u}/dx - v {u} = 0.",
            u = &context.scope.variables().unknowns[0]
        )));
    }
    Ok(Condition::on(side, Kind::TotalFlux, context.default(&node.path, "0")))
}

/// Those of a text on a side. Under `all` it may have one for each side that it names.
pub fn conditions(
    node: &Node,
    key: Option<usize>,
    domain: &Domain,
    equation: &Equation,
    context: &Context,
) -> Result<Vec<Condition>> {
    let text = node.text()?;
    let is_alone = text.matches('=').count() < 3 && !text.contains(';') && (key.is_some() || !text.contains('='));
    let says = |words: &str| !text.contains('=') && has_word(&text, words);
    if says(IMPERMEABLE) || says(NONE) && says(FLUX) {
        return impermeable(node, key, domain, equation, context).map(|condition| vec![condition]);
    }
    if says(INSULATED) && may_cross(&outward(&equation.flux().convective), key, domain) {
        let message = text!(
            "This was read as d{u}/dn = 0, so the velocity may still carry {u} through the side. Write that if it is \
             meant, or “no flux” to let nothing through.",
            u = &context.scope.variables().unknowns[0]
        );
        context.warn(Warning::new(WarningCode::Ambiguous, message).at(&node.path));
    }
    if is_alone && says_bounded(&text) || says(INSULATED) {
        return Ok(vec![Condition::on(key, Kind::Neumann, context.default(&node.path, "0"))]);
    }
    let ((formula, stated), mut conditions) =
        (equations_in(node, equation.is_wave(), context)?, Vec::<Condition>::new());
    for Stated { gap, places, .. } in &stated {
        let side = side_of(places, key, node, domain, context)?;
        if conditions.iter().any(|other| other.side == side || other.side.is_none() || side.is_none()) {
            let message = text!(
                "An equation of second order takes one condition on each side. Move the others to their own sides."
            );
            return Err(Error::unsupported(&node.path, message));
        }
        conditions.push(condition((&formula, gap), side, node, (domain, equation), context)?);
    }
    Ok(conditions)
}

fn condition(
    (formula, gap): (&Formula, &Expr),
    side: Option<usize>,
    node: &Node,
    (domain, equation): (&Domain, &Equation),
    context: &Context,
) -> Result<Condition> {
    let graph = gap.graph();
    let normal = side.and_then(|side| domain.normal_of(side, graph)).unwrap_or_else(|| {
        [graph.var(Var::Nx), if context.dimension == 1 { graph.constant(0.0) } else { graph.var(Var::Ny) }]
    });
    let on_side = |expr: &Expr| expr.substitute(&[(Var::Nx, normal[0].clone()), (Var::Ny, normal[1].clone())]);
    let (kind, (data, incidence)) = if gap.depends_on(&GRADIENT) {
        (Kind::Neumann, flux(&on_side(gap), &on_side(&outward(&equation.flux().diffusive)), &normal, node)?)
    } else {
        (Kind::Dirichlet, (solved_for_unknown(&on_side(gap), node, context)?, graph.constant(1.0)))
    };
    let incidence = Some(incidence).filter(|it| context.dimension == 2 && it.as_constant().is_none());
    Ok(Condition { incidence, ..Condition::on(side, kind, formula.with(data)) })
}
