//! The numbers that the library gives, against closed forms and published values.
//! One program holds every topic, since each more would be linked by itself.

mod adaptivity;
mod bicubic;
mod collocation;
mod collocation_adaptive;
mod collocation_thesis;
mod counts;
mod failures;
mod fem;
mod frozen;
mod gallery;
mod hostile;
mod idle;
mod inside;
mod invention;
mod manual;
mod meshes;
mod meshes_gmsh;
mod meshes_refinement;
mod meshes_support;
mod nonlinear;
mod optimal;
mod optimal_cell;
mod optimal_flow;
mod optimal_table;
mod problems;
mod property;
mod solvers;
mod studies;
mod support;
mod sweeps;
mod time;
mod typesetting;
mod walls;
mod warnings;
mod written;
