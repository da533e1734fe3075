//! Warns of settings that have no effect on the plan.

use super::Plan;
use crate::basis::Shape;
use crate::error::{Warning, WarningCode};
use crate::mesh::Geometry;
use crate::method::Form;
use crate::problem::{GridMap, Name, Nonlinear, Problem, Treatment};
use crate::solve::log::Log;
use crate::text::{Text, cited};

impl Plan {
    pub(super) fn warn_of_idle_keys(&self, problem: &Problem, log: &mut Log) {
        if self.lumped && self.name != Name::Fem {
            let message = text!("Only the method fem has a mass matrix to lump.");
            log.warn(Warning::new(WarningCode::Ignored, message).at("time.lumped"));
        }
        let project = problem.time.and_then(|time| time.project);
        if project == Some(true) && self.name == Name::Differences {
            let message = text!("Differences take the initial data at the nodes, and do not project them.");
            log.warn(Warning::new(WarningCode::Ignored, message).at("time.project"));
        } else if project == Some(false) && ![Name::Fem, Name::Differences].contains(&self.name) {
            let message = text!("Only the method fem can interpolate the initial data. The others project them.");
            log.warn(Warning::new(WarningCode::Ignored, message).at("time.project"));
        }
        if self.recipe.zip(problem.method.local).is_some_and(|(recipe, asked)| recipe.local != asked) {
            let message = text!(
                "Local collocation loses its order under short time steps, so local = \"fem\" was used. To collocate a \
                 time-dependent problem, use the method collocation."
            );
            log.warn(Warning::new(WarningCode::Fallback, message).at("method.local"));
        }
        for &key in &problem.method.given {
            if let Some(message) = self.why_idle(problem, key) {
                log.warn(Warning::new(WarningCode::Ignored, message).at(&format!("method.{key}")));
            }
        }
    }

    fn why_idle(&self, problem: &Problem, key: &str) -> Option<Text> {
        let (settings, name, treatment) = (&problem.method, self.name, self.treatment);
        let treats_sides = !matches!(treatment, Treatment::Regular | Treatment::Kirchhoff);
        let listed = settings.grid[..problem.dimension()].iter().all(|map| matches!(map, Some(GridMap::Listed(_))));
        Some(match key {
            "streamline" if !matches!(name, Name::Fem | Name::Optimal) => text!(
                "streamline has no effect on the method {name}. It is for the methods fem and optimal.",
                name = cited(name)
            ),
            "convection" if name != Name::Differences => text!(
                "convection has no effect on the method {name}. It is for the method differences, and fem has streamline.",
                name = cited(name)
            ),
            "variant" | "local" if name != Name::Optimal => {
                text!(
                    "{key} has no effect on the method {name}. It is for the method optimal.",
                    key,
                    name = cited(name)
                )
            }
            "overlap" if self.overlap.is_none() => text!("overlap is only for the method schwarz on a rectangle."),
            "shape" | "diagonal" | "treatment" | "grading" | "root" | "singular"
                if name != Name::Fem && !(name == Name::Dg && ["shape", "diagonal"].contains(&key)) =>
            {
                text!("{key} has no effect on the method {name}. It is for the method fem.", key, name = cited(name))
            }
            "shape" | "diagonal" if self.shape == Shape::Interval => {
                text!("{key} has no effect in one dimension.", key)
            }
            "shape" | "diagonal" | "cells" | "size" if problem.domain.typed.is_some() => {
                text!("{key} has no effect, since the triangles are listed. Use refine to halve them.", key)
            }
            "shape" | "diagonal" | "cells" | "size"
                if problem.domain.geometry.as_ref().is_some_and(Geometry::is_file) =>
            {
                text!("{key} has no effect, since the mesh file gives the cells. Use refine to halve them.", key)
            }
            "diagonal" if self.tiling.is_some() => text!("diagonal has an effect only on a plain rectangle."),
            "shape" if self.tiling.is_some() && settings.shape == Some(Shape::Quad) => {
                text!("Shapes are meshed with triangles. For quadrilaterals use a plain rectangle or a mesh file.")
            }
            "shape" if settings.shape != Some(self.shape) => text!("The treatment special always uses quadrilaterals."),
            "diagonal" if self.shape == Shape::Quad => {
                text!("Quadrilaterals have no diagonal. Set shape = \"triangle\".")
            }
            "cells" | "size" if listed => text!("{key} has no effect, since method.grid gives the cells.", key),
            "size" if settings.cells.is_some() => {
                text!("size has no effect, since cells is given. Remove one of them.")
            }
            "grading" if treatment != Treatment::Graded => {
                text!("grading has an effect only with treatment = \"graded\".")
            }
            "root" if treatment != Treatment::Mapped => text!("root has an effect only with treatment = \"mapped\"."),
            "singular" if !treats_sides => {
                text!("singular has no effect with the treatment {treatment}.", treatment = cited(treatment))
            }
            "treatment" if treats_sides && self.walls.iter().all(Option::is_none) => {
                text!("The treatment has no side to act on. List the sides in method.singular, or give one a value.")
            }
            "damping" if settings.nonlinear == Nonlinear::Newton => {
                text!("damping is for nonlinear = \"picard\". Newton's method finds its own.")
            }
            _ => return None,
        })
    }
}

/// A linear problem has no iteration to steer.
pub fn warn_of_idle_iteration(form: &Form, log: &mut Log) {
    let (problem, keys) = (form.problem, ["nonlinear", "damping", "max_iterations", "nonlinear_tolerance"]);
    let given = keys.iter().filter(|key| problem.method.given.contains(key)).map(|key| format!("method.{key}"));
    let guess = problem
        .unknowns
        .iter()
        .flat_map(|it| &it.guess)
        .filter(|_| problem.time.is_none())
        .map(|guess| guess.field.clone());
    for key in given.chain(guess).filter(|_| form.linear) {
        let message = text!("One linear solve gives this solution, so {key} has no effect.", key);
        log.warn(Warning::new(WarningCode::Ignored, message).at(&key));
    }
}
