//! The collocation methods of an interval.

use super::{Plan, Survey};
use crate::error::{Error, Result};
use crate::mesh::Mesh;
use crate::method::{Form, Method};
use crate::problem::{Name, Problem};
use std::sync::Arc;

/// The method for an interval when none is named.
pub fn preferred(_: &Problem, _: &Survey) -> Name {
    Name::Fem
}

/// Sets what the method leaves open, and refuses what it cannot take.
pub fn settle(plan: &mut Plan, _: &Problem, _: &Survey) -> Result<()> {
    Err(Error::unsupported("method.name", text!("This release has no {name} method. Use fem.", name = plan.name)))
}

pub fn build<'a>(_: &Plan, _: &'a Form<'a>, _: Arc<Mesh>) -> Result<Box<dyn Method + 'a>> {
    unreachable!("no plan gets this far")
}
