//! The manual's examples run, and its reference leaves out no key.

use crate::problems::refused;
use crate::support::{document, page, report};

#[test]
fn every_example_is_solved_without_a_warning() {
    for name in ["problem.md", "finite-elements.md", "nonlinear-and-time.md", "walls.md", "laboratory.md"] {
        let text = page(name);
        let examples: Vec<&str> = text.split("```toml").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
        assert!(!examples.is_empty(), "{name}");
        for example in examples {
            let found = report(example, &[]);
            assert!(found.warnings.is_empty(), "{example}{:?}", found.warnings);
            assert!(found.figures.errors.is_none_or(|errors| errors.relative < 1e-3), "{example}");
            if name == "laboratory.md" {
                let study = malla::study(&document(example, &[]), &malla::Files::new()).unwrap();
                assert!(study.rows().count() > 3 && study.rows().all(|row| row.failure.is_none()), "{example}");
            }
        }
    }
}

#[test]
fn every_key_is_in_the_reference() {
    let text = page("problem.md");
    for table in
        ["", "parameters.k.", "domain.", "equation.", "boundary.left.", "interfaces.0.", "time.", "method.", "output."]
    {
        let message = refused(&format!("{table}qqq = 1")).message.to_string();
        for key in message.split_once("The choices are ").unwrap().1.trim_end_matches('.').split(", ") {
            assert!(text.contains(&format!("`{key}`")), "problem.md lacks {table}{key}");
        }
    }
}
