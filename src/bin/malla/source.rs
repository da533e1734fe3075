//! The problem that the arguments describe.

use crate::failure::Failure;
use clap::ArgMatches;
use malla::{Document, Files, gallery, text};
use std::io::{self, Read};
use std::{ffi::OsString, path::Path};

/// Far more than a problem may have, so that the library sees when there is too much.
const MOST_INPUT: u64 = 8_000_000;

pub struct Source {
    pub document: Document,
    pub files: Files,
}

fn is_link(word: &str) -> bool {
    let is_fragment = word.starts_with("v1.") && !word.ends_with(".toml") && !word.ends_with(".json");
    is_fragment || word.starts_with('#') || word.contains("://") || word.contains('=') || word.contains("#v")
}

fn standard_input() -> Result<Document, Failure> {
    let mut bytes = Vec::new();
    let failed =
        |cause: io::Error| Failure::Usage(text!("Standard input can't be read: {cause}. Give a file instead.", cause));
    io::stdin().take(MOST_INPUT).read_to_end(&mut bytes).map_err(failed)?;
    Ok(Document::from_bytes(&bytes)?)
}

fn settings(arguments: &ArgMatches) -> Result<Vec<(&str, &str)>, Failure> {
    let mut pairs = Vec::new();
    for setting in arguments.get_many::<String>("set").into_iter().flatten() {
        let unfit =
            || Failure::Usage(text!("--set {setting} has no value. Write it as --set method.cells=32.", setting));
        pairs.push(setting.split_once('=').filter(|(_, value)| !value.is_empty()).ok_or_else(unfit)?);
    }
    Ok(pairs)
}

impl Source {
    pub fn read(arguments: &ArgMatches) -> Result<Self, Failure> {
        let given: &OsString = arguments.get_one("FILE-OR-LINK").expect("clap requires it");
        let (path, word, here) = (Path::new(given), given.to_string_lossy(), Path::new(""));
        let (mut document, folder) = match &*word {
            "-" => (standard_input()?, Some(here)),
            _ if !path.exists() && is_link(&word) => (Document::from_link(&word)?, None),
            _ if !path.exists() && gallery::example(&word).is_ok() => {
                let message =
                    text!("There is no file {word}. For the example, write '#example={word}' in quotes.", word);
                return Err(Failure::Usage(message));
            }
            _ => (Document::open(path)?, Some(path.parent().unwrap_or(here))),
        };
        let mut typed = Document::default();
        for (key, value) in settings(arguments)? {
            document.set(key, value)?;
            // By itself, a key into a list may fail. No such key names a file.
            typed.set(key, value).ok();
        }
        // Anyone may have written a link, so it reads no file but those that `--set` names.
        let files = folder.map_or_else(|| typed.files_in(here), |folder| document.files_in(folder))?;
        Ok(Self { document, files })
    }
}
