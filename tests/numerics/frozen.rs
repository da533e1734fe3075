//! Old files and links open whole, and give what they gave.

use crate::manual::keys_of;
use malla::{Document, Files, Picture};
use serde::Deserialize;
use std::collections::BTreeMap;

/// Each with its checksum.
const FROZEN: [(&str, u32); 7] = [
    (include_str!("../frozen/v1.toml"), 0x96b5_db37),
    (include_str!("../frozen/v1-b.toml"), 0x4adb_9f16),
    (include_str!("../frozen/v1-c.toml"), 0x7e9c_ec23),
    (include_str!("../frozen/v1-d.toml"), 0x149f_9cd3),
    (include_str!("../frozen/v1-e.toml"), 0x03bb_f43f),
    (include_str!("../frozen/v1-f.toml"), 0x1875_f6a9),
    (include_str!("../frozen/v1-g.toml"), 0xf096_abf2),
];

#[derive(Deserialize)]
struct Frozen {
    key: String,
    file: Option<String>,
    link: String,
    /// By their paths in the result.
    result: BTreeMap<String, f64>,
    within: Option<f64>,
}

fn all() -> Vec<Frozen> {
    let read = |text| toml::from_str::<BTreeMap<String, Vec<Frozen>>>(text).unwrap().remove("problem").unwrap();
    FROZEN.into_iter().flat_map(|(text, _)| read(text)).collect()
}

#[test]
fn they_have_not_been_edited() {
    for (text, sum) in FROZEN {
        assert_eq!(crc32fast::hash(text.replace("\r\n", "\n").as_bytes()), sum);
    }
}

#[test]
fn each_opens_whole_and_gives_its_result() {
    for Frozen { key, file, link, result, within } in all() {
        let (document, files) = (Document::from_link(&link).unwrap(), Files::new());
        if let Some(file) = file {
            assert_eq!(Document::parse(&file).unwrap().value(), document.value(), "{key}");
        }
        let solution = malla::solve(&document, &files).unwrap_or_else(|error| panic!("{key}: {error}"));
        let mut found = serde_json::to_value(&solution.report).unwrap();
        if key.starts_with("study") {
            found["study"] = serde_json::to_value(malla::study(&document, &files).unwrap()).unwrap();
        } else if key.starts_with("view") {
            assert!(Picture::new(&document, &files).is_ok(), "{key}");
        }
        for (path, known) in result {
            let found = found.pointer(&path).and_then(|it| it.as_f64()).unwrap();
            let slack = within.unwrap_or(1e-8) * known.abs() + 1e-13;
            assert!((found - known).abs() <= slack, "{key}, {link:.40}: {path} is {found}, and was {known}");
        }
    }
}

#[test]
fn every_key_and_every_example_is_frozen() {
    let all = all();
    let tables =
        "parameters.k. domain. equation. boundary.left. interfaces.0. time. method. output. view. study. eigen.";
    for key in tables
        .split(' ')
        .chain([""])
        .flat_map(|table| keys_of(table).into_iter().map(move |key| format!("{table}{key}")))
    {
        assert!(all.iter().any(|it| it.key == key || it.key.starts_with(&format!("{key}."))), "{key}");
    }
    for example in malla::gallery::examples() {
        assert!(all.iter().any(|it| it.link == format!("#example={}", example.id)), "{}", example.id);
    }
}
