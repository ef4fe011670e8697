//! Problems in their own form, for those who do not start from a balanced network.
//!
//! | The problem | The form |
//! | --- | --- |
//! | A maximum flow and a minimum cut, whatever the costs | [`MaxFlow`] |
//! | Ship as much as possible | [`Model::max_flow`] |
//! | Supplies that are at most, or at least | [`Model::at_most`], [`Model::at_least`] |
//! | From a source to a sink | [`Model::send`], [`Model::send_maximum`], [`Model::send_cheapest`] |
//! | A least and a most at a node, or a given amount in all | [`Model::supply_between`], [`Model::demand_between`], [`Model::ship`] |
//! | Two-way arcs | [`Model::two_way`], [`Model::two_way_with`] |
//! | Limits and costs at nodes | [`Model::node_capacity`], [`Model::handling_cost`] |
//! | Profits | [`Model::maximize`] |
//! | Reduced costs, cost ranges and prices | [`Model::sensitivity`] |
//! | Costs that rise with the flow | [`Model::convex_cost`] |
//! | Pair rows with columns | [`Transport::assignment`] |
//! | Move weights from rows to columns | [`Transport::new`] |
//! | Move weights from one set of points to another | [`PointTransport`] |
//! | A `petgraph` graph | `Petgraph`, with the feature `petgraph` |
//! | The routes in a flow | [`paths`] |
//!
//! Every form has the same three methods: `solve`, `solve_with` for a [`Solver`](crate::Solver) with
//! settings, and `verify`, which checks the proof in an answer against the problem as it was stated.

#[cfg(feature = "petgraph")]
mod graph;
mod matrix;
mod max_flow;
pub(crate) mod model;
pub(crate) mod paths;
mod points;
mod price;
mod require;
mod sensitivity;
mod shipping;

#[cfg(feature = "petgraph")]
pub use graph::Petgraph;
pub use matrix::{Matrix, Transport};
pub use max_flow::{MaxFlow, MaxFlowOutcome, MaxFlowPlan, MinCut};
pub use model::Model;
pub use paths::{Path, paths};
pub use points::{Metric, PointTransport, Points};
pub use sensitivity::Sensitivity;
pub use shipping::{TransportCut, TransportOutcome, TransportPlan};
