//! The manual's examples run, and its reference leaves out no key.

use crate::problems::problem;
use crate::support::{document, page, report};

#[test]
fn every_example_is_solved_without_a_warning() {
    let names = "problem.md systems.md waves.md eigenvalues.md answers.md accuracy.md finite-elements.md differences.md nonlinear-and-time.md walls.md laboratory.md";
    for name in names.split(' ') {
        let text = page(name);
        let examples: Vec<&str> = text.split("```toml").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
        assert!(!examples.is_empty(), "{name}");
        for example in examples {
            let found = report(example, &[]);
            assert!(found.warnings.is_empty(), "{example}{:?}", found.warnings);
            let cap = document(example, &[]).value()["method"]["tolerance"].as_f64().unwrap_or(1e-3);
            assert!(found.figures.errors.is_none_or(|errors| errors.relative < cap), "{example}");
            if name == "laboratory.md" {
                let study = malla::study(&document(example, &[]), &malla::Files::new()).unwrap();
                assert!(study.rows().count() > 3 && study.rows().all(|row| row.failure.is_none()), "{example}");
            }
        }
    }
}

/// The keys of a table, as the message about an unknown one lists them.
pub fn keys_of(table: &str) -> Vec<String> {
    let (document, files) = (problem(&format!("{table}qqq = 1")), malla::Files::new());
    let error = malla::Picture::new(&document, &files).and_then(|_| malla::study(&document, &files)).unwrap_err();
    let message = error.message.to_string();
    let (_, keys) = message.split_once("The choices are ").or(message.split_once("Use one of ")).unwrap();
    keys.trim_end_matches('.').split(", ").map(str::to_owned).collect()
}

#[test]
fn every_key_is_in_the_reference() {
    let own = [
        "",
        "parameters.k.",
        "domain.",
        "equation.",
        "boundary.left.",
        "interfaces.0.",
        "time.",
        "eigen.",
        "method.",
        "output.",
    ];
    let others = [("study.", "laboratory.md"), ("view.", "playground.md")];
    for (table, name) in own.map(|table| (table, "problem.md")).into_iter().chain(others) {
        for key in keys_of(table) {
            assert!(page(name).contains(&format!("`{key}`")), "{name} lacks {table}{key}");
        }
    }
}
