//! The survey, and the ways to a first basis that is nearer the optimum than the star.
//!
//! A start takes a problem with 64-bit costs, the settings and perhaps a budget. It knows of no other
//! start and of no engine, and the driver decides what follows it.

pub(crate) mod core;
pub(crate) mod crossover;
pub(crate) mod forest;
pub(crate) mod hubs;
pub(crate) mod parts;
pub(crate) mod paths;
pub(crate) mod scaling;
pub(crate) mod survey;
pub(crate) mod trees;
pub(crate) mod wide_arcs;
