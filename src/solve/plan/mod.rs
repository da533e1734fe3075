//! Settles all that the `method` table leaves open, and builds the meshes and methods that it describes.

mod build;
mod choose;
mod contacts;
mod degree;
mod differences;
mod keys;
mod line;
mod methods;
mod rectangle;
mod settings;
mod shapes;
mod smooth;
mod systems;
mod treatment;

pub use keys::warn_of_idle_iteration;
pub use methods::Methods;
pub use settings::{Goal, Plan, Remeshing};
