//! The command `malla`.

mod arguments;
mod failure;
mod matrices;
mod output;
mod progress;
mod source;
mod summary;

use clap::ArgMatches;
use failure::Failure;
use malla::{Event, Language, Options, Picture, gallery, text};
use output::{Format, Output, print};
use progress::Progress;
use source::Source;
use std::{env, process::ExitCode};

/// Longer links are cut by some mail and chat programs.
const SAFE_LINK: usize = 2000;

fn solve(arguments: &ArgMatches) -> Result<(), Failure> {
    let outputs = Output::all(arguments, &[Format::Csv, Format::Vtu, Format::Svg, Format::Python])?;
    let Source { document, files } = Source::read(arguments)?;
    let drawn = outputs.iter().any(|output| output.format == Format::Svg);
    let tabled = outputs.iter().any(|output| output.format == Format::Csv) && Picture::has_table(&document);
    let mut picture = (drawn || tabled).then(|| Picture::new(&document, &files)).transpose()?;

    let progress = Progress::start();
    let mut observer = |event: Event| {
        progress.observe(&event);
        picture.iter_mut().for_each(|picture| picture.observe(&event));
    };
    let solution = malla::solve_with(&document, &files, Options { start: None, observer: Some(&mut observer) })?;
    let table = picture.as_ref().filter(|_| tabled).map(|picture| picture.to_csv(&solution)).transpose()?;
    let svg = picture.filter(|_| drawn).map(|picture| picture.to_svg(&solution)).transpose()?.unwrap_or_default();
    let scripted = outputs.iter().any(|output| output.format == Format::Python);
    let script = scripted.then(|| malla::to_scikit_fem(&document, &files)).transpose()?.unwrap_or_default();
    drop(progress);

    for output in outputs {
        output.write(&match output.format {
            Format::Csv => table.clone().unwrap_or_else(|| solution.to_csv()),
            Format::Vtu => solution.to_vtu(),
            Format::Python => script.clone(),
            _ => svg.clone(),
        })?;
    }
    if arguments.get_flag("json") {
        return output::print_json(&solution.report);
    }
    print(&summary::of(&document, &solution))
}

#[derive(serde::Serialize)]
struct Tabled<'a> {
    #[serde(flatten)]
    study: &'a malla::Study,
    table: malla::study::Table,
}

fn study(arguments: &ArgMatches) -> Result<(), Failure> {
    let outputs = Output::all(arguments, &[Format::Csv, Format::Latex, Format::Svg])?;
    let Source { document, files } = Source::read(arguments)?;
    let progress = Progress::start();
    let study = malla::study_with(&document, &files, &mut |study| {
        let done = study.rows().count();
        progress.reach(done as f64 / study.planned.max(done + 1) as f64, text!("solve {done}", done));
    })?;
    drop(progress);

    for output in outputs {
        output.write(&match output.format {
            Format::Csv => study.to_csv(),
            Format::Latex => study.to_latex(),
            _ => Picture::new(&document, &files)?.of_study(&study)?,
        })?;
    }
    if arguments.get_flag("json") {
        output::print_json(&Tabled { study: &study, table: study.table() })?;
    } else {
        print(study.table().to_string().trim_end())?;
    }
    if study.rows().all(|row| row.failure.is_some()) { Err(Failure::Unsolved) } else { Ok(()) }
}

fn link(arguments: &ArgMatches) -> Result<(), Failure> {
    let Source { document, files } = Source::read(arguments)?;
    let base = arguments.get_one::<String>("base").and_then(|base| base.split('#').next()).unwrap_or_default();
    let link = format!("{base}{}", document.carrying(&files)?.to_link());
    if link.len() > SAFE_LINK {
        let length = link.len();
        eprintln!(
            "{}",
            text!(
                "This link has {length} characters, and some programs cut at 2,000. Share the files instead.",
                length
            )
        );
    }
    print(&link)
}

fn examples(arguments: &ArgMatches) -> Result<(), Failure> {
    if let Some(id) = arguments.get_one::<String>("ID") {
        return print(gallery::example(id)?.document()?.to_toml().trim_end());
    }
    let mut rows = Vec::new();
    for example in gallery::examples() {
        let title = example.document()?.value()["title"].as_str().unwrap_or_default().to_owned();
        rows.push(vec![example.id.to_owned(), example.group.to_owned(), title]);
    }
    print(&summary::columns(&rows))
}

fn main() -> ExitCode {
    let matches = arguments::command().get_matches();
    let (name, arguments) = matches.subcommand().expect("clap requires a command");
    let locale =
        ["LC_ALL", "LC_MESSAGES", "LANG"].iter().find_map(|name| env::var(name).ok().filter(|it| !it.is_empty()));
    let tag = arguments.get_one::<String>("lang").cloned().or(locale);
    malla::set_language(tag.and_then(|tag| Language::from_tag(&tag)).unwrap_or_default());
    let outcome = match name {
        "solve" => solve(arguments),
        "study" => study(arguments),
        "matrices" => matrices::run(arguments),
        "link" => link(arguments),
        _ => examples(arguments),
    };
    let as_json = matches!(arguments.try_get_one("json"), Ok(Some(true)));
    outcome.map_or_else(|failure| failure.report(as_json), |()| ExitCode::SUCCESS)
}
