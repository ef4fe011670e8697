//! Problems in their own form, for those who do not start from a balanced network.
//!
//! | The problem | The form |
//! | --- | --- |
//! | Ship as much as possible | [`Model::max_flow`] |
//! | Supplies that are at most, or at least | [`Model::at_most`], [`Model::at_least`] |
//! | From a source to a sink | [`Model::send`], [`Model::send_maximum`], [`Model::send_cheapest`] |
//! | Costs that rise with the flow | [`Model::convex_cost`] |
//! | Pair rows with columns | [`Transport::assignment`] |
//! | Move weights from rows to columns | [`Transport::new`] |
//! | A `petgraph` graph | `Petgraph`, with the feature `petgraph` |
//! | The routes in a flow | [`paths`] |
//!
//! Every form has the same three methods: `solve`, `solve_with` for a [`Solver`](crate::Solver) with
//! settings, and `verify`, which checks the proof in an answer against the problem as it was stated.

#[cfg(feature = "petgraph")]
mod graph;
mod matrix;
mod model;
mod paths;

#[cfg(feature = "petgraph")]
pub use graph::Petgraph;
pub use matrix::{Matrix, Transport, TransportCut, TransportOutcome, TransportPlan};
pub use model::Model;
pub use paths::{Path, paths};

use aggarwal_network::{Error, IntoNumber, Number, NumberError, Place, ProofError};

/// `value` as a number that a network can hold.
fn number(place: Place, value: impl IntoNumber) -> Result<Number, Error> {
    match value.into_number() {
        Ok(number) if number.in_range() => Ok(number),
        Ok(_) => Err(Error::Number(place, NumberError::OutOfRange)),
        Err(cause) => Err(Error::Number(place, cause)),
    }
}

/// The same, for a number that cannot be negative.
fn quantity(place: Place, value: impl IntoNumber) -> Result<Number, Error> {
    let number = number(place, value)?;
    require(!number.is_negative(), || Error::Negative(place))?;
    Ok(number)
}

fn require<E>(holds: bool, flaw: impl FnOnce() -> E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(flaw()) }
}

fn require_count(what: &'static str, given: usize, needed: usize) -> Result<(), ProofError> {
    require(given == needed, || ProofError::Count(what, given, needed))
}

/// A price above the cost of every simple path, so that one more unit shipped outweighs any cost.
fn priceless(nodes: usize, max_cost: &Number) -> Number {
    Number::from(nodes) * max_cost + Number::from(1)
}

/// Takes that price out of `potentials`, by narrowing each gap between them to `max_cost` at most.
/// No reduced cost crosses zero, and no two potentials change their order.
fn close_gaps(potentials: &mut [Number], max_cost: &Number) {
    let mut sorted: Vec<&mut Number> = potentials.iter_mut().collect();
    sorted.sort_unstable();
    let (mut below, mut level) = (None, Number::ZERO);
    for potential in sorted {
        if let Some(below) = below.replace(potential.clone()) {
            level += (&*potential - below).min(max_cost.clone());
        }
        *potential = level.clone();
    }
}
