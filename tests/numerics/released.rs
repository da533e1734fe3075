//! A program that was written against the released Rust interface. It must go on compiling, so only add to it.

use malla::error::{Error, ErrorCode, Result, Warning, WarningCode};
use malla::study::{Kind, Measured, Norm, Row, Table};
use malla::{
    CellMatrix, Diagonal, Document, Errors, Event, Exact, Field, Figures, Files, Function, Inside, Iteration, Language,
    Local, Moment, Name, Nonlinear, Options, Parameter, Picture, Portrait, Report, Role, Scale, Series, Solution,
    Source, Spot, Statement, Study, Treatment, Typeset, Used, Variant, gallery,
};
use std::path::Path;

const HEAT: &str = "
    parameters.k = { value = 1, min = 0.1, max = 2 }
    domain.x = [0, 1]
    equation = { a = 'k (1 + u^2)', f = 'auto', exact = 'exp(-t) sin(pi x)' }
    boundary.all.value = 0
    time = { end = 0.1, step = 0.01, initial = 'exact' }
    method = { name = 'fem', degree = 3, cells = 8 }
    output = { points = [[0.5]], times = [0.05] }
";

#[test]
fn documents() -> Result<()> {
    let mut document: Document = Document::parse(HEAT)?;
    document.set("parameters.k.value", "2")?;
    let copies = [
        Document::from_link(&document.to_link())?,
        Document::from_bytes(document.to_toml().as_bytes())?,
        Document::parse(&document.to_json())?,
        Document::from_value(document.value().clone())?,
    ];
    assert!(copies.iter().all(|copy| copy.value() == document.value()));
    let files: Files = document.files_in(Path::new("."))?;
    assert_eq!(document.carrying(&files)?.value()["domain"], document.value()["domain"]);

    let Error { code, message, field, span, unknown_name, time, .. } =
        Document::open(Path::new("no such file")).unwrap_err();
    assert!(code == ErrorCode::Input && !message.to_string().is_empty());
    let _: (Option<String>, Option<std::ops::Range<usize>>, Option<String>, Option<f64>) =
        (field, span, unknown_name, time);

    let &gallery::Example { id, group, text, .. } = &gallery::examples()[0];
    assert!(!group.is_empty() && gallery::example(id)?.document()?.value() == Document::parse(text)?.value());
    let Typeset { equation, conditions, coefficients, source, .. } = malla::typeset(&document, &files)?;
    let (Statement { label, sides, mathml, .. }, Source { formula, .. }) = (&conditions[0], source.unwrap());
    assert!(equation.starts_with("<mrow>") && mathml.starts_with("<mrow>") && *label == sides.join(", "));
    assert!(coefficients.is_none() && formula.is_some());
    malla::set_language(malla::language());
    assert!(Language::from_tag("es").is_some());
    Ok(())
}

#[test]
fn solutions() -> Result<()> {
    let (document, files) = (Document::parse(HEAT)?, Files::new());
    let (first, mut picture, mut seen) = (malla::solve(&document, &files)?, Picture::new(&document, &files)?, [0; 3]);
    let mut observer = |event: Event| {
        picture.observe(&event);
        match event {
            Event::Frame { time, progress, field } if field.space().size() > 0 && time <= progress => seen[0] += 1,
            Event::Iteration(Iteration { time: Some(_), update, residual, damping, .. }) => {
                seen[1] += usize::from((update + residual + damping).is_finite());
            }
            Event::Approximation { series: Series::Sweep | Series::Refinement, number, field: _ } => seen[2] += number,
            _ => {}
        }
    };
    let options = Options { start: Some(&first.field), observer: Some(&mut observer) };
    let solution: Solution = malla::solve_with(&document, &files, options)?;
    assert!(picture.to_svg(&solution)?.starts_with("<svg") && solution.to_vtu().contains("VTKFile"));
    assert!(solution.to_csv().starts_with("x,") && malla::to_scikit_fem(&document, &files)?.contains("skfem"));

    let Solution { report, field, time, marks, exact, .. } = solution;
    let (field, exact, marks): (Field, Exact, Vec<[f64; 2]>) = (field, exact.unwrap(), marks);
    let [u, _, _] = field.at([0.5, 0.0]).unwrap();
    assert!((u - exact.at(&[[0.5, 0.0]], time)[0]).abs() < 1e-3 && !marks.is_empty());
    assert!(field.values().len() == field.space().positions().len() && field.mesh().dimension() == 1);

    let Report {
        method,
        unknowns,
        figures,
        times,
        estimate,
        iterations,
        steps,
        factorisations,
        history,
        parameters,
        warnings,
        ..
    } = report;
    assert_eq!((seen, unknowns, estimate, history.len()), ([steps + 1, iterations, 0], 23, None, iterations));
    assert!(factorisations > 0 && !warnings.iter().any(|Warning { code, .. }| *code == WarningCode::Tolerance));
    let Figures { points, min, max, integral, energy, errors, .. } = figures;
    assert!(points == [u] && min.abs() < 1e-12 && integral < max && energy > 0.0);
    let Errors { l2, h1, max, relative, nodal, max21, rms21, .. } = errors.unwrap();
    assert!([l2, h1, max, relative, nodal, max21.unwrap(), rms21.unwrap()].iter().all(|error| *error < 1e-2));
    assert!(matches!(times[..], [Moment { time: 0.05, figures: Figures { .. }, .. }]));
    assert!(matches!(parameters[..], [Parameter { value: 1.0, min: Some(_), step: None, scale: Scale::Linear, .. }]));
    let Used { name, degree, cells, diagonal, treatment, variant, local, nonlinear, .. } = method;
    assert_eq!((name, degree, cells), (Name::Fem, 3, vec![8]));
    assert_eq!((treatment, nonlinear), (Some(Treatment::Regular), Some(Nonlinear::Newton)));
    assert_eq!((diagonal, variant, local), (None::<Diagonal>, None::<Variant>, None::<Local>));
    Ok(())
}

#[test]
fn studies_and_the_inside() -> Result<()> {
    let (mut document, files) = (Document::parse(HEAT)?, Files::new());
    let Inside { solution, cell, nodes, node, points, functions, matrix, system, shift, .. } =
        malla::inside(&document, &files, Some([0.3, 0.0]))?;
    assert!(cell < solution.mesh().cells.len() && node < nodes.len() && !points.is_empty() && shift > 0.0);
    assert!(matches!(functions[..], [Function { role: Role::Basis, .. }]));
    let (CellMatrix { rows, columns, entries, .. }, Portrait { size, bandwidths, picture, .. }) = (matrix, system);
    assert_eq!((rows.len() * columns.len(), size, bandwidths), (entries.len(), 23, [3, 3]));
    assert!(picture.contains(&Spot::Chosen));

    document.set("study.levels", "2")?;
    let mut calls = 0;
    let study: Study = malla::study_with(&document, &files, &mut |_: &Study| calls += 1)?;
    let Row { errors, unknowns, failure, .. } = study.rows().next().unwrap();
    assert!(matches!(errors[&Norm::L2], Measured { order: None, .. }) && unknowns.is_some() && failure.is_none());
    assert!(calls > 0 && study.kind != Kind::Sweep && malla::study(&document, &files)?.series.len() == 1);
    let _: Table = study.table();
    assert!(study.to_latex().contains("tabular") && study.to_csv().lines().count() == 3);
    Ok(())
}
