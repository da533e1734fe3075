//! Every example of the gallery, at the default and at both ends of each slider.

use crate::support::report;
use malla::{Report, WarningCode, gallery};

/// Whether the notes prepare their reader for this kind of warning.
fn announces(notes: &str, code: WarningCode) -> bool {
    let words: &[&str] = match code {
        WarningCode::Peclet | WarningCode::Undershoot => &["oscillat", "wiggl", "undershoot", "overshoot"],
        WarningCode::IllConditioned => &["resonan"],
        WarningCode::Floating => &["up to a constant"],
        WarningCode::Unresolved => &["a is 0 at"],
        _ => &[],
    };
    words.iter().any(|word| notes.to_lowercase().contains(word))
}

fn check(example: &gallery::Example, change: &[&str]) -> Report {
    let (id, document, found) = (example.id, example.document().unwrap(), report(example.text, change));
    let [title, notes] = ["title", "notes"].map(|key| document.value()[key].as_str().unwrap_or(""));
    assert!(!title.is_empty() && !notes.is_empty(), "{id} needs a title and notes");
    for warning in &found.warnings {
        assert!(announces(notes, warning.code), "{id} {change:?}: {}", warning.message);
    }
    // An example may be coarse on purpose, but then a finer mesh must close in on its exact solution.
    // A step with a limit shrinks with the mesh, and one past its limit has been warned of.
    let limited = found.stability.filter(|it| it.step.is_some());
    assert!(!limited.is_some_and(|it| it.unstable) || !found.warnings.is_empty(), "{id} {change:?}");
    let errors = found.figures.errors.filter(|_| !limited.is_some_and(|it| it.unstable));
    if let Some(coarse) = errors.filter(|errors| errors.relative > 0.02) {
        let step = limited.map(|_| format!("time.step = ({})/16", document.value()["time"]["step"].as_str().unwrap()));
        let finer = step.as_deref().map_or(vec!["method.refine = 2"], |step| vec!["method.refine = 4", step]);
        let finer = report(example.text, &[change, &finer].concat()).figures.errors.unwrap();
        assert!(
            finer.relative < coarse.relative / 3.0,
            "{id} {change:?}: {} stays {}",
            coarse.relative,
            finer.relative
        );
    }
    found
}

#[test]
fn every_example_is_solved_as_its_notes_say() {
    for example in gallery::examples() {
        for slider in check(example, &[]).parameters {
            for end in slider.min.into_iter().chain(slider.max).filter(|&end| end != slider.value) {
                check(example, &[&format!("parameters.{} = {end:e}", slider.name)]);
            }
        }
    }
}

#[test]
fn the_thesis_has_twenty_one_problems() {
    assert_eq!(gallery::examples().iter().filter(|example| example.group == "rudomin").count(), 21);
}
