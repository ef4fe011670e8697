//! The native half of the Python package, `aggarwal._native`.
//!
//! It takes arrays that the Python half has checked and brought to one of a few types, and knows
//! nodes only by their indices. `python/aggarwal/_native.pyi` lists what it offers.
#![cfg(feature = "extension")]

mod answer;
mod errors;
mod files;
mod matrix;
mod max_flow;
mod network;
mod rules;
mod settings;
mod ties;
mod values;
mod view;

/// The compiled part of `aggarwal`. It may change in any release.
#[pyo3::pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::{
        answer::{Answer, Report},
        errors::ProofError,
        files::{read, write_dimacs},
        matrix::{Shipments, transport, transport_points},
        max_flow::{Maximum, max_flow},
        network::{PyNetwork, solve_each},
        settings::Settings,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
