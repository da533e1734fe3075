//! Each made-up problem is solved as well as its method promises, or else Malla says why not.
//! `MALLA_SEEDS=0..5000` tries more of them.

use crate::invention::{Invention, invent};
use malla::{Document, ErrorCode, Files, Report, WarningCode};
use std::{collections::BTreeMap, env, ops::Range};

const MOST_HALVINGS: usize = 5;
/// The methods and variants that can be drawn, over all kinds of domain, with the three that Malla chooses.
const VARIANTS: usize = 20;

enum Verdict {
    Kept,
    /// With a refusal or a warning.
    Excused(String),
    Broken(String),
}

/// The result, if it is given without reserve.
fn confident(invention: &Invention, halvings: usize) -> Result<Report, Verdict> {
    let mut problem = invention.problem.clone();
    if halvings > 0 {
        problem["method"]["refine"] = halvings.into();
    }
    if let Some(ratio) = invention.cells_per_step {
        problem["method"]["refine"] = ((ratio * halvings as f64).ceil() as usize).into();
        problem["time"]["step"] = format!("T/{}", 8 << halvings).into();
    }
    let solution = malla::solve(&Document::parse(&problem.to_string()).unwrap(), &Files::new());
    let report = solution
        .map_err(|error| match error.code {
            ErrorCode::Unsupported | ErrorCode::NoConvergence => {
                Verdict::Excused(format!("{error:.70}", error = error.to_string()))
            }
            _ => Verdict::Broken(error.to_string()),
        })?
        .report;
    let harmless = [WarningCode::Ignored, WarningCode::Fallback, WarningCode::Ambiguous];
    match report.warnings.iter().find(|warning| !harmless.contains(&warning.code)) {
        Some(warning) if warning.code == WarningCode::ExactMismatch => {
            Err(Verdict::Broken(warning.message.to_string()))
        }
        Some(warning) => Err(Verdict::Excused(format!("{:?}: {:.40}", warning.code, warning.message))),
        None => Ok(report),
    }
}

fn relative(report: &Report) -> f64 {
    report.figures.errors.unwrap().relative
}

/// Coarse meshes may be warned of, and need not show the order yet.
fn judge_order(invention: &Invention, order: f64) -> Verdict {
    let (mut errors, mut excuse) = (Vec::new(), None);
    for halvings in 0..=MOST_HALVINGS {
        match confident(invention, halvings) {
            Ok(report) => errors.push(relative(&report)),
            Err(Verdict::Excused(reason)) => (errors, excuse) = (Vec::new(), Some(reason)),
            Err(broken) => return broken,
        }
        match errors[..] {
            [.., fine] if fine < invention.rounding => return Verdict::Kept,
            [.., _, coarse, fine] if (coarse / fine).log2() > order - 0.25 && fine < 0.02 => return Verdict::Kept,
            [] if halvings >= 3 => break,
            _ => {}
        }
    }
    match excuse {
        Some(reason) if errors.len() < 3 => Verdict::Excused(reason),
        _ => Verdict::Broken(format!("errors {errors:?} for order {order}")),
    }
}

fn judge(invention: &Invention) -> Verdict {
    if let Some(order) = invention.order {
        return judge_order(invention, order);
    }
    confident(invention, 0).map_or_else(
        |verdict| verdict,
        |report| {
            let promised = invention.problem["method"]["tolerance"].as_f64().or(report.estimate).unwrap();
            let kept = relative(&report) <= promised + invention.rounding;
            if kept {
                Verdict::Kept
            } else {
                Verdict::Broken(format!("error {:e} for {promised:e}", relative(&report)))
            }
        },
    )
}

/// The seeds that `MALLA_SEEDS` names, or else the first few.
pub fn seeds(usual: u64) -> Range<u64> {
    let Ok(seeds) = env::var("MALLA_SEEDS") else { return 0..usual };
    let [from, to] = <[&str; 2]>::from(seeds.split_once("..").unwrap()).map(|end| end.parse().unwrap());
    from..to
}

#[test]
fn no_made_up_problem_gets_a_quiet_wrong_answer() {
    let Range { start: from, end: to } = seeds(150);
    let (mut kept, mut excuses, mut broken) = (0, BTreeMap::<String, Vec<u64>>::new(), 0);
    let mut by_variant = BTreeMap::<String, [usize; 2]>::new();
    for seed in from..to {
        let invention = invent(seed);
        let verdict = judge(&invention);
        by_variant.entry(invention.variant.clone()).or_default()[usize::from(!matches!(verdict, Verdict::Kept))] += 1;
        match verdict {
            Verdict::Kept => kept += 1,
            Verdict::Excused(reason) => excuses.entry(reason).or_default().push(seed),
            Verdict::Broken(how) => {
                println!("seed {seed}: {how}\n{}", invention.problem);
                broken += 1;
            }
        }
    }
    excuses.iter().for_each(|(reason, seeds)| println!("{reason} {seeds:?}"));
    println!("{kept} of {} kept their promise, and {broken} broke it", to - from);
    println!("kept and not kept: {by_variant:?}");
    assert!(broken == 0 && 10 * kept >= 9 * (to - from));
    // A few seeds, tried by hand, can't cover the variants.
    if to - from >= 150 {
        assert_eq!(by_variant.len(), VARIANTS);
        by_variant.retain(|_, [kept, excused]| kept < excused);
        assert!(by_variant.is_empty(), "excused more often than not: {by_variant:?}");
    }
}
