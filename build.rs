//! Embeds the gallery, `www/gallery/GROUP/ID.toml`, so that the library itself can open `#example=ID`, and the
//! Spanish sentences, `src/text/es/AREA.txt`.

#[path = "src/text/fingerprint.rs"]
mod fingerprint;

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, fs};

const GALLERY: &str = "www/gallery";
const SPANISH: &str = "src/text/es";

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("gallery.rs"), gallery()?)?;
    Ok(fs::write(out.join("spanish.rs"), spanish()?)?)
}

fn gallery() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={GALLERY}");
    let mut ids = HashSet::new();
    let mut code = String::from("&[\n");
    for folder in sorted(Path::new(GALLERY))?.iter().filter(|path| path.is_dir()) {
        for file in sorted(folder)?.iter().filter(|path| path.extension().is_some_and(|ending| ending == "toml")) {
            let (group, id, text) = (name(folder)?, name(file)?, fs::read_to_string(file)?);
            if !ids.insert(id.clone()) {
                return Err(format!("Two examples have the id {id}. Rename the new one.").into());
            }
            writeln!(code, "Example {{ id: {id:?}, group: {group:?}, text: {text:?} }},")?;
        }
    }
    Ok(code + "]")
}

/// The sentences in the order of their fingerprints. The browser has no use for those of the command line.
fn spanish() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={SPANISH}");
    let wasm = env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32";
    let mut entries = BTreeMap::new();
    for file in sorted(Path::new(SPANISH))?.iter().filter(|file| !(wasm && file.ends_with("command.txt"))) {
        let text = fs::read_to_string(file)?;
        let lines: Vec<&str> = text.lines().collect();
        for entry in lines.split(|line| line.is_empty()).filter(|entry| !entry.is_empty()) {
            let [english, spanish] = entry else {
                let (file, first) = (file.display(), entry[0]);
                return Err(format!("In {file}, follow \"{first}\" with one line of Spanish and an empty one.").into());
            };
            let known = entries.entry(fingerprint::of(english)).or_insert((english.to_string(), spanish.to_string()));
            if known.0 != *english {
                return Err(format!("\"{english}\" has the fingerprint of \"{}\". Reword it.", known.0).into());
            }
        }
    }
    Ok(format!("&{:?}", entries.into_iter().map(|(key, (_, spanish))| (key, spanish)).collect::<Vec<_>>()))
}

/// The entries of a folder, without the hidden ones that editors and file managers leave.
fn sorted(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.file_name().is_some_and(|name| !name.to_string_lossy().starts_with('.')));
    paths.sort_by_key(|path| path.with_extension(""));
    Ok(paths)
}

/// The name of a group or an example. It goes into links, so it must need no escaping.
fn name(path: &Path) -> Result<String, String> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let plain = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    plain.then(|| name.into_owned()).ok_or(format!("Name {} with a-z, 0-9 and - only.", path.display()))
}
