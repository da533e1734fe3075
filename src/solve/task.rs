//! What all the runs of one problem share.

use super::plan::Methods;
use crate::field::{Exact, Field};
use crate::method::{Form, ScalarForm};
use crate::problem::Problem;
use crate::survey::{RoughData, Sampler, Survey};
use std::borrow::Cow;

pub struct Task<'a> {
    pub form: &'a Form<'a>,
    pub methods: &'a Methods<'a>,
    pub sampler: &'a Sampler<'a>,
    pub survey: Option<&'a Survey<'a>>,
    pub rough: &'a RoughData<'a>,
    /// Of the first unknown.
    pub exact: Option<&'a Exact>,
    /// Whether the start is this problem's own solution on another mesh, so that no other is worth trying.
    pub resumed: bool,
}

/// The same for a scalar problem, with what is known of its coefficients.
pub struct ScalarTask<'a> {
    pub form: ScalarForm<'a>,
    pub survey: &'a Survey<'a>,
}

impl<'a> Task<'a> {
    /// Nothing, for a system.
    pub fn as_scalar(&self) -> Option<ScalarTask<'a>> {
        Some(ScalarTask { form: self.form.as_scalar()?, survey: self.survey? })
    }
}

/// The part of a field that results describe.
pub fn drawn<'a>(problem: &Problem, field: &'a Field) -> Cow<'a, Field> {
    problem.domain.inner.as_ref().map_or(Cow::Borrowed(field), |ranges| Cow::Owned(field.within(ranges)))
}
