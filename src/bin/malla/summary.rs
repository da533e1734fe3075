//! A result as a person reads it.

use crate::output::harmless;
use malla::text::{Text, rounded};
use malla::{Document, Functionals, Report, Solution, Summary, Variables, Warning, text};
use serde_json::Value;

type Row = Vec<String>;

/// Rows with their cells lined up.
pub fn columns(rows: &[Row]) -> String {
    // The last cell of a row may be as long as it likes.
    let width =
        |column: usize| rows.iter().filter(|row| row.len() > column + 1).map(|row| row[column].chars().count()).max();
    let line = |row: &Row| {
        let cells = row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column).unwrap_or(0)));
        harmless(cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn row(name: Text, value: impl ToString) -> Row {
    vec![name.to_string(), value.to_string()]
}

/// A value of a document, without quotes or brackets.
fn bare(value: &Value, separator: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(|item| bare(item, separator)).collect::<Vec<_>>().join(separator),
        _ => value.to_string(),
    }
}

fn work(report: &Report) -> Vec<Row> {
    let used = serde_json::json!(report.method);
    let settings = used.as_object().into_iter().flatten().filter(|(key, _)| {
        !matches!(key.as_str(), "name" | "elements") && (*key != "degree" || used["name"] != "differences")
    });
    let settings =
        settings.map(|(key, value)| format!("{key} {}", bare(value, if key == "cells" { " x " } else { " " })));
    let method = [bare(&used["name"], "")].into_iter().chain(settings).collect::<Vec<_>>().join(", ");
    let mut rows = vec![
        row(text!("Method"), method),
        row(text!("Cells"), report.method.elements),
        row(text!("Unknowns"), report.unknowns),
    ];
    rows.extend((report.steps > 0).then(|| row(text!("Time steps"), report.steps)));
    if let Some(stability) = report.stability {
        let numbers = [(text!("Courant number"), stability.courant), (text!("Diffusion number"), stability.diffusion)];
        let all = numbers
            .into_iter()
            .filter(|it| it.1 > 0.0)
            .chain(stability.step.map(|it| (text!("Longest stable step"), it)));
        rows.extend(all.map(|(name, number)| row(name, rounded(number, 6))));
    }
    rows.extend(report.linear_iterations.map(|count| row(text!("Iterations of cg"), count)));
    rows.extend((report.iterations > 0).then(|| row(text!("Iterations"), report.iterations)));
    let shown = |[from, to]: &[f64; 2]| format!("[{}, {}]", rounded(*from, 6), rounded(*to, 6));
    rows.extend(
        report
            .drawn
            .iter()
            .map(|drawn| row(text!("Part that is described"), drawn.iter().map(shown).collect::<Vec<_>>().join(" x "))),
    );
    let estimated = match report.mode {
        Some(_) => text!("Estimated relative error of the eigenvalues"),
        None => text!("Estimated relative L2 error"),
    };
    rows.extend(report.estimate.map(|estimate| row(estimated, format!("{estimate:.1e}"))));
    rows
}

/// A number to the last decimal place whose unit its error does not exceed, with up to 10 digits. One that is within its
/// error of 0 is 0.
fn trusted(value: f64, error: f64) -> String {
    let digits = (value.abs().log10().floor() - error.log10().ceil() + 1.0).clamp(1.0, 10.0);
    if value.abs() <= error { "0".to_owned() } else { rounded(value, digits as usize) }
}

/// Each eigenvalue, with its estimated error if there is one.
fn eigenvalues(solution: &Solution) -> Vec<Row> {
    let (report, Some(name)) = (&solution.report, &solution.variables.eigenvalue) else { return Vec::new() };
    let line = |(place, (&real, error)): (usize, (&f64, f64))| {
        let imaginary = report.imaginary.get(place).filter(|it| it.abs() > error);
        let imaginary =
            imaginary.map(|&it| format!(" {} {}i", if it < 0.0 { '-' } else { '+' }, trusted(it.abs(), error)));
        let value = trusted(real, error) + &imaginary.unwrap_or_default();
        let estimate = report.estimate.map(|_| format!("± {error:.1e}"));
        [format!("{name}_{}", place + 1), value].into_iter().chain(estimate).collect()
    };
    let lines = report.eigenvalues.iter().zip(solution.eigenvalue_errors()).enumerate().map(line);
    [Vec::new()].into_iter().chain(lines).collect()
}

/// Each value, with its estimated error if it has one.
fn values(figures: &Functionals) -> impl Iterator<Item = Row> {
    figures.values.iter().map(|(name, &value)| {
        let estimate = figures.estimates.get(name).map(|estimate| format!("± {estimate:.1e}"));
        [name.to_owned(), rounded(value, 10)].into_iter().chain(estimate).collect()
    })
}

/// The rows of one unknown. Only a scalar problem has an energy.
fn unknown(document: &Document, u: &str, figures: &Summary, energy: Option<f64>) -> Vec<Row> {
    let place = |index: usize| bare(&document.value()["output"]["points"][index], ", ");
    let points =
        figures.points.iter().enumerate().map(|(index, &at)| vec![format!("{u}({})", place(index)), rounded(at, 10)]);
    let sizes = [
        (text!("Least {u}", u), figures.min),
        (text!("Greatest {u}", u), figures.max),
        (text!("Integral of {u}", u), figures.integral),
    ];
    let errors = figures.errors.into_iter().flat_map(|errors| {
        [
            (text!("L2 error"), errors.l2),
            (text!("Relative L2 error"), errors.relative),
            (text!("H1 error"), errors.h1),
            (text!("Largest error"), errors.max),
            (text!("Nodal error"), errors.nodal),
        ]
    });
    let sizes = sizes.into_iter().chain(energy.map(|energy| (text!("Energy"), energy)));
    points
        .chain(sizes.map(|(name, size)| row(name, rounded(size, 10))))
        .chain(errors.map(|(name, error)| row(name, format!("{error:.2e}"))))
        .collect()
}

/// The values and the first unknown at one time. Ordinary equations have their unknowns among the values.
fn figures(document: &Document, variables: &Variables, figures: &Functionals) -> Vec<Row> {
    let energy = (!variables.system).then_some(figures.energy);
    let first = unknown(document, &variables.unknowns[0], &figures.summary(), energy);
    values(figures).chain(first.into_iter().filter(|_| !variables.are_ordinary())).collect()
}

pub fn warning(warning: &Warning) -> String {
    let field = warning.field.as_ref().map_or(String::new(), |field| format!("{field}: "));
    format!("{} {field}{}", text!("Warning:"), warning.message)
}

pub fn of(document: &Document, solution: &Solution) -> String {
    let report = &solution.report;
    let mut rows: Vec<Row> =
        document.value()["title"].as_str().map(|title| vec![title.to_owned()]).into_iter().collect();
    rows.extend(work(report));
    rows.extend(eigenvalues(solution));
    let earlier =
        report.times.iter().filter(|moment| moment.time != solution.time).map(|moment| (moment.time, &moment.figures));
    for (time, then) in earlier.chain([(solution.time, &report.figures)]) {
        rows.push(Vec::new());
        rows.extend((report.steps > 0).then(|| vec![format!("t = {}", rounded(time, 10))]));
        rows.extend(report.mode.map(|place| vec![text!("Mode {number}", number = place + 1).to_string()]));
        rows.extend(figures(document, &solution.variables, then));
    }
    for name in solution.variables.unknowns[1..].iter().filter(|_| !solution.variables.are_ordinary()) {
        rows.push(Vec::new());
        rows.extend(report.fields.get(name).into_iter().flat_map(|own| unknown(document, name, own, None)));
    }
    rows.extend(report.warnings.iter().flat_map(|own| [Vec::new(), vec![warning(own)]]));
    columns(&rows)
}
