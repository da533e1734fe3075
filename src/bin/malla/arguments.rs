//! What can be typed after `malla`.

use clap::{Arg, ArgAction, Command, value_parser};
use std::{ffi::OsString, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  malla examples plasma > plasma.toml
  malla solve plasma.toml --set method.cells=32 --out plasma.svg
  malla solve '#example=bratu' --json
  malla study '#example=bratu' --set study.kind=sweep
  malla matrices '#example=assembly' --out matrices

The exit status is 2 for bad input, and 1 when no solution is found.";

fn source() -> [Arg; 2] {
    [
        Arg::new("FILE-OR-LINK")
            .required(true)
            .value_parser(value_parser!(OsString))
            .help("A TOML or JSON file, a link in quotes, or - for standard input"),
        Arg::new("set")
            .long("set")
            .value_name("KEY=VALUE")
            .action(ArgAction::Append)
            .help("Sets a key of the problem, as in method.cells=32 (may be repeated)"),
    ]
}

fn results(out: &'static str) -> [Arg; 2] {
    [
        Arg::new("json").long("json").action(ArgAction::SetTrue).help("Prints the result as JSON"),
        Arg::new("out")
            .long("out")
            .short('o')
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .action(ArgAction::Append)
            .help(out),
    ]
}

pub fn command() -> Command {
    let solve = Command::new("solve").about("Solves a problem and prints a summary").args(source()).args(results(
        "Writes the values (.csv), the mesh and solution (.vtu), the figure (.svg) or a scikit-fem script (.py) \
             (may be repeated)",
    ));
    let study = Command::new("study")
        .about("Refines, compares or sweeps, as the problem's study table says, and prints a table")
        .args(source())
        .args(results("Writes the table (.csv, .tex) or the plot (.svg) (may be repeated)"));
    let flag = |name: &'static str, help: &'static str| Arg::new(name).long(name).action(ArgAction::SetTrue).help(help);
    let folder = Arg::new("out").long("out").short('o').value_name("FOLDER").value_parser(value_parser!(PathBuf));
    let matrices = Command::new("matrices")
        .about("Prints the matrices and the load of finite elements or finite differences")
        .args(source())
        .arg(flag("before", "Gives them before the conditions are imposed"))
        .arg(flag("latex", "Prints them as LaTeX"))
        .arg(folder.help("Writes each to a Matrix Market file in this folder"));
    let link = Command::new("link")
        .about("Prints a link that holds a problem and the files that it names")
        .args(source())
        .arg(Arg::new("base").long("base").value_name("ADDRESS").help("The playground's address, to go before the #"));
    let examples = Command::new("examples")
        .about("Lists the gallery, or prints one example")
        .arg(Arg::new("ID").help("The example to print, as TOML"));
    Command::new("malla")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves partial differential equations, and systems of them, in one and two dimensions")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .arg(
            Arg::new("lang")
                .long("lang")
                .global(true)
                .value_parser(["en", "es"])
                .help("The language of results and messages, in place of the locale's"),
        )
        .subcommands([solve, study, matrices, link, examples])
}
