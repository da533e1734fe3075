//! What the command writes: to the terminal, and to files, which are replaced whole or not at all.

use crate::failure::Failure;
use clap::ArgMatches;
use malla::text;
use serde::Serialize;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Text without the control characters by which a title could command the terminal.
pub fn harmless(text: &str) -> String {
    text.chars().map(|sign| if sign.is_control() && sign != '\n' { ' ' } else { sign }).collect()
}

/// Prints a line. A reader that has had enough, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    match writeln!(io::stdout(), "{text}") {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(unwritable(Path::new("stdout"), &cause)),
        _ => Ok(()),
    }
}

pub fn print_json(data: &impl Serialize) -> Result<(), Failure> {
    print(&serde_json::to_string_pretty(data).expect("results have string keys"))
}

pub fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    let path = path.display();
    Failure::Usage(text!("{path} can't be written: {cause}. Check its folder, and the space left there.", path, cause))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Csv,
    Vtu,
    Svg,
    Python,
    Latex,
    MatrixMarket,
}

impl Format {
    fn ending(self) -> &'static str {
        match self {
            Self::Csv => "csv",
            Self::Vtu => "vtu",
            Self::Svg => "svg",
            Self::Python => "py",
            Self::Latex => "tex",
            Self::MatrixMarket => "mtx",
        }
    }
}

pub struct Output {
    pub format: Format,
    path: PathBuf,
}

impl Output {
    /// The files of `--out`. They are tried now, so that no long solve is lost to a slip.
    pub fn all(arguments: &ArgMatches, formats: &[Format]) -> Result<Vec<Self>, Failure> {
        arguments.get_many::<PathBuf>("out").into_iter().flatten().map(|path| Self::new(path, formats)).collect()
    }

    pub fn new(path: &Path, formats: &[Format]) -> Result<Self, Failure> {
        let fits =
            |format: &&Format| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(format.ending()));
        let Some(&format) = formats.iter().find(fits) else {
            let endings = formats.iter().map(|format| format!(".{}", format.ending())).collect::<Vec<_>>().join(", ");
            return Err(Failure::Usage(text!(
                "--out {path} has no known ending. Use one of {endings}.",
                path = path.display(),
                endings
            )));
        };
        // A symbolic link is written through, and not replaced.
        let output = Self { format, path: fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()) };
        let tried = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::create(output.draft()) };
        tried.map(drop).and_then(|()| fs::remove_file(output.draft())).map_err(|cause| unwritable(path, &cause))?;
        Ok(output)
    }

    /// A file in the same folder, from which a rename is atomic.
    fn draft(&self) -> PathBuf {
        self.path.with_file_name(format!(".malla-{}.part", std::process::id()))
    }

    pub fn write(&self, text: &str) -> Result<(), Failure> {
        let replace = || {
            let mut file = File::create(self.draft())?;
            file.write_all(text.as_bytes())?;
            file.sync_all()?;
            if let Ok(old) = fs::metadata(&self.path) {
                file.set_permissions(old.permissions())?;
            }
            drop(file);
            fs::rename(self.draft(), &self.path)
        };
        replace().map_err(|cause| {
            fs::remove_file(self.draft()).ok();
            unwritable(&self.path, &cause)
        })
    }
}
