//! `malla matrices`: small ones on the terminal, and any in Matrix Market files.

use crate::failure::Failure;
use crate::output::{Format, Output, harmless, print, unwritable};
use crate::source::Source;
use crate::summary;
use clap::ArgMatches;
use malla::Matrices;
use std::path::PathBuf;

/// Each table under its name, with the unknown and the node of each row before it.
fn tables(matrices: &Matrices) -> Result<String, Failure> {
    let names: Vec<_> =
        matrices.rows.iter().map(|row| format!("{}[{}]", matrices.unknowns[row.unknown], row.node)).collect();
    let table = |(name, rows): (&str, Vec<Vec<String>>)| {
        let width = rows.iter().flatten().map(String::len).max().unwrap_or(0);
        let line = |(name, row): (&String, &Vec<String>)| {
            vec![name.clone(), row.iter().map(|entry| format!("{entry:>width$}")).collect::<Vec<_>>().join("  ")]
        };
        format!("{name}\n{}", summary::columns(&names.iter().zip(&rows).map(line).collect::<Vec<_>>()))
    };
    Ok(matrices.to_tables()?.into_iter().map(table).collect::<Vec<_>>().join("\n\n"))
}

pub fn run(arguments: &ArgMatches) -> Result<(), Failure> {
    let Source { document, files } = Source::read(arguments)?;
    let matrices = malla::matrices(&document, &files, !arguments.get_flag("before"))?;
    matrices.warnings.iter().for_each(|warning| eprintln!("{}", harmless(&summary::warning(warning))));
    let (folder, mut written) = (arguments.get_one::<PathBuf>("out"), Vec::new());
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder).map_err(|cause| unwritable(folder, &cause))?;
        for name in matrices.names() {
            let path = folder.join(format!("{name}.mtx"));
            Output::new(&path, &[Format::MatrixMarket])?.write(&matrices.to_matrix_market(name).unwrap_or_default())?;
            written.push(path.display().to_string());
        }
    }
    match folder {
        _ if arguments.get_flag("latex") => print(matrices.to_latex()?.trim_end()),
        Some(_) => print(&written.join("\n")),
        None => print(&tables(&matrices)?),
    }
}
