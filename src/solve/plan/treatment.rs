//! Chooses the treatment of walls, and checks one that was asked for.

use super::Plan;
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::method::kirchhoff::power_law;
use crate::problem::{Problem, Treatment};
use crate::survey::{Survey, wall_roots};
use crate::text::cited;

/// Cells graded as s^6 make a square root a cubic in s, which lets quadratic elements keep their order.
const USUAL_GRADING: f64 = 6.0;
/// Past this power the smallest cells fall below the rounding of their coordinates.
const HIGHEST_POWER: usize = 6;

/// The least whole power of s in which the `root`-th root of the distance is itself a whole power.
fn smoothing_power(root: f64) -> Option<usize> {
    (2..=HIGHEST_POWER)
        .find(|&power| (power as f64 / root - (power as f64 / root).round()).abs() < 1e-2 && power as f64 > root - 0.5)
}

impl Plan {
    pub(super) fn treat(&mut self, survey: &Survey) -> Result<()> {
        let (problem, settings) = (survey.problem, &survey.problem.method);
        let automatic =
            settings.name.is_none() && settings.treatment.is_none() && settings.grid.iter().all(Option::is_none);
        let roots =
            if automatic || settings.treatment == Some(Treatment::Mapped) { wall_roots(survey) } else { Vec::new() };
        let powers: Vec<_> = roots.iter().map(|root| root.and_then(smoothing_power)).collect();
        let sides_with = |wanted: &dyn Fn(usize) -> bool| (0..self.walls.len()).filter(|&side| wanted(side)).collect();
        let singular: Vec<usize> = match &settings.singular {
            Some(sides) => sides.clone(),
            None if automatic => sides_with(&|side| roots[side].is_some()),
            None => sides_with(&|side| survey.has_value(side)),
        };
        self.treatment = settings.treatment.unwrap_or(Treatment::Regular);
        if automatic && !singular.is_empty() {
            let power = |&side: &usize| roots[side].map_or(Some(2), |_| powers[side]);
            let needed = singular.iter().map(power).try_fold(0, |most, power| Some(most.max(power?)));
            self.degree = settings.degree.unwrap_or(self.degree.max(needed.unwrap_or(0)));
            self.treatment =
                if needed.is_some_and(|needed| needed <= self.degree) { Treatment::Mapped } else { Treatment::Graded };
        }
        for side in singular {
            self.walls[side] = match self.treatment {
                Treatment::Regular | Treatment::Kirchhoff => None,
                Treatment::Graded => Some(settings.grading.unwrap_or(USUAL_GRADING)),
                Treatment::Mapped => {
                    Some(settings.root.or(powers[side].filter(|&power| power <= self.degree)).unwrap_or(2) as f64)
                }
                _ => Some(2.0),
            };
        }
        match self.treatment {
            Treatment::Kirchhoff => self.output = power_law(problem)?,
            Treatment::Special if self.shape == Shape::Triangle => self.shape = Shape::Quad,
            _ => {}
        }
        self.check_treatment(&problem)
    }

    fn check_treatment(&self, problem: &Problem) -> Result<()> {
        let (settings, treatment) = (&problem.method, self.treatment);
        let quadratic =
            matches!(treatment, Treatment::Quarter | Treatment::QuarterStraight | Treatment::Slow | Treatment::Special);
        let moves_nodes = |axis: usize| self.walls.iter().skip(2 * axis).take(2).any(Option::is_some);
        let (field, message) = if quadratic && self.degree != 2 {
            (
                "method.treatment",
                text!(
                    "The treatment {treatment} needs degree 2. Set that, or use mapped, which takes any.",
                    treatment = cited(treatment)
                ),
            )
        } else if treatment == Treatment::Slow && (problem.dimension() == 2 || self.walls.contains(&None)) {
            (
                "method.treatment",
                text!("The treatment slow needs an interval with two singular ends. Use quarter or mapped."),
            )
        } else if treatment == Treatment::Mapped && settings.root.is_some_and(|root| root > self.degree.max(2)) {
            (
                "method.root",
                text!(
                    "Cells for an n-th root need degree n or more. Raise method.degree, or use the treatment graded."
                ),
            )
        } else if treatment == Treatment::Mapped && settings.root.is_some_and(|root| root > HIGHEST_POWER) {
            (
                "method.root",
                text!("Past a sixth root, mapped cells are too small to compute with. Use the treatment graded."),
            )
        } else if (0..2).any(|axis| settings.grid[axis].is_some() && moves_nodes(axis)) {
            (
                "method.grid",
                text!(
                    "The grid and the treatment {treatment} both place the nodes of this axis. Remove one of them.",
                    treatment = cited(treatment)
                ),
            )
        } else {
            return Ok(());
        };
        Err(Error::unsupported(field, message))
    }
}
