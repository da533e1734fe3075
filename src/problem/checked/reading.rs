//! The order in which the sections of a document are read, as one equation of second order or else as a system.

use super::context::Context;
use super::eigen;
use super::layout::Layout;
use super::reader::{Node, Table};
use super::{Delta, Domain, Equation, Files, Interface, Problem, Structure, Unknown};
use super::{
    boundary, domain, files, inflow, initial, interfaces, keys, metric, names, output, periodic, point_sources, polar,
};
use super::{ranges, schemes, settings, system, time, values, variables};
use crate::error::{Error, ErrorCode, Result};
use crate::formula::{Named, Variables, plain_name};

fn given(root: &Table, equation: &Table, eigenvalue: Option<&str>) -> Vec<Named> {
    names::typed(root, equation).into_iter().chain(eigenvalue.map(names::eigenvalue)).collect()
}

/// The layout and the names of a document's system, if it has a text that can be one.
fn as_system<'a>(root: &Table<'a>, eigenvalue: Option<&str>) -> Result<Option<(Layout<'a>, Variables)>> {
    let (layout, table) = (Layout::read(root)?, root.table("equation", &keys::KEYS)?);
    let (Some(text), given) = (table.get("text"), given(root, &table, eigenvalue)) else { return Ok(None) };
    let layout = if variables::are_ordinary(root, &layout, text, &given) { layout.without_space() } else { layout };
    variables::of_system(root, &layout, text, &given)
        .map(|variables| Some((layout, variables.with_eigenvalue(eigenvalue))))
}

fn of_scalar(root: &Table, layout: &Layout, eigenvalue: Option<&str>) -> Result<Variables> {
    let table = root.table("equation", &keys::KEYS)?;
    variables::read(root, layout, table.get("text"), &given(root, &table, eigenvalue))
        .map(|it| it.with_eigenvalue(eigenvalue))
}

/// Whether the names alone show a system.
fn is_plainly_system(variables: &Variables) -> bool {
    variables.unknowns.len() > 1 || variables.are_ordinary()
}

pub fn variables(root: &Table) -> Result<Variables> {
    let name = eigen::declared(root).ok().flatten();
    let system = as_system(root, name.as_deref()).ok().flatten().map(|found| found.1).filter(is_plainly_system);
    system.map_or_else(|| of_scalar(root, &Layout::read(root)?, name.as_deref()), Ok)
}

/// With no table `eigen`, lambda is the eigenvalue only where nothing else can be read, and only if the problem is then an
/// eigenproblem. Otherwise it is a parameter that is missing.
pub fn read(root: &Table, has_lambda: bool, files: &Files) -> Result<Problem> {
    let name = eigen::declared(root)?;
    let error = match read_equations(root, name.as_deref(), files) {
        Ok(mut problem) => return eigen::check(&mut problem).map(|()| problem),
        Err(error) if name.is_some() || !has_lambda || root.get("time").is_some() => return Err(error),
        Err(error) => error,
    };
    let is_missing =
        |error: &Error| error.unknown_name.as_deref().is_some_and(|it| plain_name(it).contains(eigen::USUAL_NAME));
    match read_equations(root, Some(eigen::USUAL_NAME), files) {
        Ok(mut problem) => eigen::check(&mut problem).map(|()| problem).map_err(|_| error),
        Err(other) => Err(if is_missing(&error) && !is_missing(&other) { other } else { error }),
    }
}

/// A system is read only where one equation cannot be, so that no reading of that ever changes.
fn read_equations(root: &Table, eigenvalue: Option<&str>, files: &Files) -> Result<Problem> {
    let layout = Layout::read(root)?;
    let error = match read_with(root, &layout, &|| of_scalar(root, &layout, eigenvalue), files) {
        Ok(problem) => return Ok(problem),
        Err(error) => error,
    };
    let sections = ["equation.text", "boundary", "unknowns", "definitions"];
    let is_of_kind = error.code == ErrorCode::Unsupported
        && sections.iter().any(|it| error.field.as_ref().is_some_and(|field| field.starts_with(it)));
    let lines = root.table("equation", &keys::KEYS)?.get("text").and_then(|text| super::texts::equations(text).ok());
    match as_system(root, eigenvalue) {
        Ok(Some((layout, variables))) if !is_of_kind && !is_plainly_system(&variables) => {
            // A system's conditions and values may hold more derivatives of a wave than one equation's.
            read_with(root, &layout, &|| Ok(variables.clone()), files).ok().filter(Problem::is_wave).ok_or(error)
        }
        Ok(Some((layout, variables))) => {
            let is_short = lines.is_some_and(|lines| lines.len() == 1)
                && variables.vectors.is_empty()
                && variables.unknowns.len() > 1;
            read_with(root, &layout, &|| Ok(variables.clone()), files).map_err(|own| match error.unknown_name.clone() {
                // One equation more often lacks a parameter than a second equation.
                name @ Some(_) if is_short => Error { unknown_name: name, span: error.span, ..own },
                _ => own,
            })
        }
        Err(own) if is_of_kind => Err(own),
        _ => Err(error),
    }
}

/// What differs between the two readings.
struct Equations {
    unknowns: Vec<Unknown>,
    coefficients: Option<Equation>,
    system: Option<system::System>,
    interfaces: Vec<Interface>,
    sources: Vec<Delta>,
}

fn scalar(root: &Table, table: &Table, domain: &mut Domain, context: &Context) -> Result<Equations> {
    let (mut equation, [exact, guess]) = keys::read(table, domain, context)?;
    periodic::read(root, domain, context)?;
    let mut sources = point_sources::of_equation(&mut equation, domain, context)?;
    let conditions = boundary::read(root, domain, &equation, context)?;
    let mut interfaces = interfaces::read(root, domain, &equation, context)?;
    point_sources::add_jumps(&mut sources, &mut interfaces, domain, context)?;
    let (balance, formulas, structure) =
        (equation.balance(), equation.coefficients().cloned().collect(), Structure::SCALAR);
    let unknown = Unknown {
        balance,
        structure,
        formulas,
        conditions,
        degree_below: 0,
        initial: None,
        velocity: None,
        guess,
        exact,
    };
    Ok(Equations { unknowns: vec![unknown], coefficients: Some(equation), system: None, interfaces, sources })
}

fn coupled(root: &Table, table: &Table, domain: &mut Domain, context: &Context) -> Result<Equations> {
    let span = root.table("time", &time::KEYS)?;
    let start = context.transient.then(|| time::start(&span, context)).transpose()?;
    let (system, unknowns, sources) = system::read(root, table, start.map(|start| (&span, start)), domain, context)?;
    let interfaces = interfaces::plain(root, domain, context)?;
    Ok(Equations { unknowns, coefficients: None, system: Some(system), interfaces, sources })
}

fn read_with(
    root: &Table,
    layout: &Layout,
    variables: &dyn Fn() -> Result<Variables>,
    files: &Files,
) -> Result<Problem> {
    let (table, asked) = (root.table("equation", &keys::KEYS)?, root.table("output", &output::KEYS)?);
    let (scope, parameters) = names::read(root, layout, variables, &table, &asked)?;
    let files = files::Shelf::read(root, files)?;
    let mut context = Context::new(scope, layout.axes.len(), root.get("time").is_some(), files);

    let mut domain = domain::read(layout, &context)?;
    context.scope.place(domain.frame(layout.frame()))?;
    let read = if context.scope.variables().system { coupled } else { scalar };
    let Equations { mut unknowns, coefficients, system, interfaces, sources } =
        read(root, &table, &mut domain, &context)?;
    let method = settings::read(root, system.as_ref().and_then(|it| it.degree), &domain, &context)?;
    let (span, mut initial_deltas) = (root.table("time", &time::KEYS)?, Vec::new());
    let time = context.transient.then(|| time::read(&span, method.tolerance, &context)).transpose()?;
    if let Some((equation, time)) = coefficients.as_ref().zip(time) {
        let Unknown { initial, velocity, .. } = &mut unknowns[0];
        (*initial, *velocity) = match equation.is_wave() {
            true => initial::of_wave(&span, time.start, &context).map(|[u, rate]| (Some(u), Some(rate)))?,
            false => (Some(initial::read(&span, time.start, &context)?), None),
        };
        let highest = velocity.as_mut().or(initial.as_mut()).expect("they have just been read");
        initial_deltas = point_sources::of_initial(highest, equation, &domain, &context)?;
    }
    let questions = values::read(asked.get("values"), span.get("until"), &domain, time.as_ref(), &context)?;
    let sampled = unknowns.iter().any(|it| it.exact.is_some()) && domain.geometry.is_none();
    let rates = unknowns.iter().any(|it| it.velocity.is_some());
    let mut output = output::read(&asked, time.as_ref(), [sampled, rates], questions, &context)?;
    system.iter().try_for_each(|system| system.rewrite(&mut output, &domain, rates))?;
    let unused = |node: &Node| {
        context.ignore(node, text!("Nothing uses this file. Name it in domain.mesh or method.grid, or remove it."))
    };
    context.files.unopened().for_each(unused);
    let eigen = eigen::read(root, &context.scope)?;
    let (graph, warnings, scope) = (context.scope.graph().clone(), context.warnings(), context.scope);
    let mut problem = Problem {
        graph,
        scope,
        parameters,
        domain,
        unknowns,
        coefficients,
        system,
        interfaces,
        sources,
        initial_deltas,
        time,
        eigen,
        method,
        output,
        warnings,
    };
    schemes::settle(&mut problem)?;
    inflow::confine(&mut problem);
    ranges::check(&problem)?;
    point_sources::check_sides(&problem)?;
    problem.warnings.extend(polar::doubts(&problem));
    problem.warnings.extend(metric::doubt(&problem));
    Ok(problem)
}
