//! The command `malla`.

mod arguments;
mod failure;
mod output;
mod progress;
mod source;
mod summary;

use clap::ArgMatches;
use failure::Failure;
use malla::{Event, Options, Picture, gallery, text};
use output::{Format, Output, print};
use progress::Progress;
use source::Source;
use std::process::ExitCode;

/// Longer links are cut by some mail and chat programs.
const SAFE_LINK: usize = 2000;

fn solve(arguments: &ArgMatches) -> Result<(), Failure> {
    let outputs = Output::all(arguments, &[Format::Csv, Format::Vtu, Format::Svg])?;
    let Source { document, files } = Source::read(arguments)?;
    let drawn = outputs.iter().any(|output| output.format == Format::Svg);
    let mut picture = drawn.then(|| Picture::new(&document)).transpose()?;

    let progress = Progress::start();
    let mut observer = |event: Event| {
        progress.observe(&event);
        picture.iter_mut().for_each(|picture| picture.observe(&event));
    };
    let solution = malla::solve_with(&document, &files, Options { start: None, observer: Some(&mut observer) })?;
    drop(progress);

    let svg = picture.map(|picture| picture.to_svg(&solution)).transpose()?.unwrap_or_default();
    for output in outputs {
        output.write(&match output.format {
            Format::Csv => solution.to_csv(),
            Format::Vtu => solution.to_vtu(),
            Format::Svg => svg.clone(),
        })?;
    }
    if arguments.get_flag("json") {
        return output::print_json(&solution.report);
    }
    print(&summary::of(&document, &solution))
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
    let outcome = match name {
        "solve" => solve(arguments),
        "link" => link(arguments),
        _ => examples(arguments),
    };
    let as_json = matches!(arguments.try_get_one("json"), Ok(Some(true)));
    outcome.map_or_else(|failure| failure.report(as_json), |()| ExitCode::SUCCESS)
}
