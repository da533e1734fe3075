//! Refuses a stated condition whose derivative runs along its side.

use crate::error::Result;
use crate::problem::tangential;
use crate::survey::Sampler;

/// A derivative that makes a smaller angle with the side than this leaves the problem ill posed, to rounding.
const LEAST_ANGLE: f64 = 1e-6;

pub fn check(sampler: &Sampler) -> Result<()> {
    for (condition, facets) in sampler.boundaries.iter().flat_map(|sides| sides.iter()) {
        let Some(cosine) = &condition.incidence else { continue };
        for facet in facets {
            let span = sampler.span(&sampler.along(std::slice::from_ref(facet)), cosine, &[]);
            if span.least < LEAST_ANGLE && span.most > -LEAST_ANGLE {
                return Err(tangential(&condition.data.field));
            }
        }
    }
    Ok(())
}
