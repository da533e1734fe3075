//! Optimal functions and bicubic collocation, on a rectangle.

use super::{Plan, smooth};
use crate::basis::Shape;
use crate::error::{Error, Result};
use crate::linalg::{Solver, system_bytes};
use crate::mesh::Spacing;
use crate::method::optimal::Recipe;
use crate::problem::{GridMap, Local, Name, Settings, Variant};
use crate::survey::{Survey, layers};
use crate::text::cited;

/// More overlap takes fewer sweeps, but makes each subdomain nearly the whole.
const USUAL_OVERLAP: f64 = 0.25;

/// The method for a rectangle when none is named.
pub fn preferred(survey: &Survey) -> Name {
    let settings = &survey.problem.method;
    // Finite elements reach a tolerance sooner, since they refine locally.
    let is_local =
        settings.tolerance.is_some() && survey.problem.time.is_none() && settings.grid.iter().all(Option::is_none);
    if settings.overlap.is_some() {
        Name::Schwarz
    } else if is_described(settings)
        || (!is_local && bent_axis(settings).is_none() && layers::convection_dominates(survey))
    {
        Name::Optimal
    } else {
        Name::Fem
    }
}

/// Whether any of the keys of optimal functions is given.
fn is_described(settings: &Settings) -> bool {
    settings.variant.is_some() || settings.local.is_some() || settings.streamline.is_some()
}

/// An axis whose file puts a mid-node off the middle of its cell.
fn bent_axis(settings: &Settings) -> Option<usize> {
    settings.grid.iter().position(|map| {
        let Some(GridMap::Listed(cells)) = map else { return false };
        let axis = Spacing::Listed(cells).axis([None; 2], [0.0, 1.0], cells.len(), 1, &[]);
        (0..axis.cells()).any(|cell| axis.degree(cell) > 1)
    })
}

/// Sets what the method leaves open, and refuses what it cannot take.
pub fn settle(plan: &mut Plan, survey: &Survey) -> Result<()> {
    let (settings, name) = (&survey.problem.method, plan.name);
    if matches!(name, Name::Overlapping | Name::TrefftzHerrera) {
        let kin = if name == Name::Overlapping { Name::Schwarz } else { Name::Optimal };
        let message = text!(
            "The method {name} is for an interval. On a rectangle, its counterpart is {kin}.",
            name = cited(name),
            kin = cited(kin)
        );
        return Err(Error::unsupported("method.name", message));
    }
    if let Some(axis) = bent_axis(settings) {
        let message = text!(
            "The method {name} cannot move mid-nodes off the middle. List only the vertices, or use fem.",
            name = cited(name)
        );
        return Err(Error::unsupported(["method.grid.x", "method.grid.y"][axis], message));
    }
    plan.shape = Shape::Quad;
    if name == Name::Optimal {
        return settle_optimal(plan, settings, survey);
    }
    plan.degree = settings.degree.unwrap_or(3);
    if plan.degree != 3 {
        let message = text!(
            "On a rectangle the method {name} has only degree 3. Use that, or optimal or fem, which have any.",
            name = cited(name)
        );
        return Err(Error::unsupported("method.degree", message));
    }
    plan.overlap = (name == Name::Schwarz).then(|| settings.overlap.unwrap_or(USUAL_OVERLAP));
    smooth::check(survey, name)
}

fn settle_optimal(plan: &mut Plan, settings: &Settings, survey: &Survey) -> Result<()> {
    // Nothing but the convection has led to this method.
    let chosen = settings.name.is_none() && !is_described(settings);
    let streamline = settings.streamline.unwrap_or(chosen);
    let usual = if chosen { plan.degree.max(3) } else { 3 };
    let variant = settings.variant.unwrap_or(match settings.degree.unwrap_or(usual) {
        1 => Variant::Linear,
        2 => Variant::C0,
        _ if streamline && settings.name.is_none() => Variant::C0,
        3 => Variant::Hermite4,
        _ => Variant::C1,
    });
    let degree = settings.degree.unwrap_or(if variant == Variant::Linear { 1 } else { usual });
    let fits = match variant {
        Variant::Linear => degree == 1,
        Variant::C0 => degree >= 2,
        Variant::C1 => degree >= 3,
        _ => degree == 3,
    };
    if !fits {
        let other = [Variant::Linear, Variant::C0, Variant::C1][degree.min(3) - 1];
        let message = text!(
            "The variant {variant} has no degree {degree}. Remove the degree, or use the variant {other}.",
            variant = cited(variant),
            degree,
            other = cited(other)
        );
        return Err(Error::unsupported("method.degree", message));
    }
    plan.degree = degree;
    // Collocated weights for a short step vanish at the Gauss points, and leave a false source of order h².
    let local = settings.local.filter(|_| survey.problem.time.is_none()).unwrap_or(Local::Fem);
    plan.recipe = Some(Recipe { variant, degree, local, streamline });
    if chosen {
        plan.layers = layers::find(survey);
        // The coarsest mesh must have a cell in each layer, or its difference from the next says nothing.
        plan.refine += usize::from(plan.goal.is_some() && settings.cells.is_none() && settings.size.is_none());
    }
    Ok(())
}

/// About how many unknowns and bytes the method takes on `nx` by `ny` cells.
pub fn size(plan: &Plan, nx: f64, ny: f64, solver: Option<Solver>) -> (f64, f64) {
    let k = plan.degree as f64;
    let (per_vertex, per_cell) = match plan.recipe.map(|recipe| recipe.variant) {
        None => (4.0, 0.0),
        Some(Variant::Linear | Variant::C0) => (2.0 * k - 1.0, (k.max(2.0) + 1.0).powi(4)),
        Some(_) => (2.0 * k - 3.0, (k + 1.0).powi(4)),
    };
    let unknowns = per_vertex * nx * ny;
    let system = system_bytes(unknowns, per_vertex * (nx.min(ny) + 1.0), solver);
    (unknowns, system + 24.0 * per_cell * nx * ny)
}
