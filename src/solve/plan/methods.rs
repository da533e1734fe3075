//! The one place where a method is made from its name.

use super::Plan;
use crate::error::Result;
use crate::mesh::Mesh;
use crate::method::collocation::{Collocation, Compiled};
use crate::method::dg::Discontinuous;
use crate::method::differences::Differences;
use crate::method::{Form, Method, bicubic::Bicubic, fem::Fem, mixed_order::MixedOrder, optimal::Optimal};
use crate::problem::Name;
use std::sync::Arc;

/// The methods for one form, with what they keep from mesh to mesh.
pub struct Methods<'a> {
    form: &'a Form<'a>,
    pub collocation: Compiled,
}

impl<'a> Methods<'a> {
    pub fn new(form: &'a Form<'a>) -> Self {
        Self { form, collocation: Compiled::default() }
    }

    pub fn build(&self, plan: &Plan, mesh: Arc<Mesh>) -> Result<Box<dyn Method + '_>> {
        if plan.name == Name::Fem {
            let fem = Fem::new(self.form, mesh, plan.degree, plan.lumped)?;
            return Ok(Box::new(if plan.streamline { fem.with_streamline() } else { fem }));
        }
        if plan.name == Name::Dg {
            return Ok(Box::new(Discontinuous::new(self.form, mesh, plan.degree)));
        }
        if plan.name == Name::Differences {
            return Ok(Box::new(Differences::new(self.form, mesh)?));
        }
        let Some(form) = self.form.as_scalar() else {
            return Ok(Box::new(MixedOrder::new(self.form, mesh, plan.degree, plan.name == Name::Overlapping)));
        };
        Ok(match plan.recipe {
            _ if mesh.dimension() == 1 => {
                Box::new(Collocation::new(form, &self.collocation, plan.name, mesh, plan.degree, &plan.required[0])?)
            }
            Some(recipe) => Box::new(Optimal::new(form, mesh, recipe, &plan.required)?),
            None => Box::new(Bicubic::new(form, mesh, plan.overlap)),
        })
    }
}
