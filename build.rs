//! Embeds the gallery, `www/gallery/GROUP/ID.toml`, so that the library itself can open `#example=ID`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{env, error::Error, fmt::Write, fs};

const GALLERY: &str = "www/gallery";

fn main() -> Result<(), Box<dyn Error>> {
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
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("gallery.rs"), code + "]")?)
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
