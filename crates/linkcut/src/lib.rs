//! Sleator–Tarjan dynamic trees: forests of rooted trees in which every operation takes O(log n)
//! amortized time, whatever their shape.
//!
//! - [`ArcForest`] has two values on each arc, one for each direction, and works on paths.
//! - [`NodeForest`] has a value on each node, and works on subtrees.
//!
//! An operation that would break the forest returns an [`Error`] and changes nothing. A [`NodeId`]
//! that was removed makes any operation panic, also before it changes anything. One from another
//! forest may panic, or may name some node of this one. A forest holds up to 2³⁰ nodes.
//!
//! Even a read takes `&mut self`, since it may rearrange the trees inside.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod internal;

mod arc_forest;
mod ids;
mod node_forest;
mod paths;
mod virtual_trees;

pub use arc_forest::{Arc, ArcForest, Direction, Pivot};
pub use ids::NodeId;
pub use node_forest::NodeForest;

/// A signed number. All values in a forest, and all their differences, must be strictly between
/// the type's least and greatest values; beyond that, results are unspecified.
///
/// The signed primitive integers have this trait, and so has any integer type of fixed width that
/// implements `Bounded` and `Signed` of `num-traits` 0.2.
pub trait Value: Copy + Ord + num_traits::Bounded + num_traits::Signed {}

impl<V: Copy + Ord + num_traits::Bounded + num_traits::Signed> Value for V {}

/// A read that walks further than this splays, which keeps it O(log n) amortized. Most are shorter.
const LONG_WALK: u32 = 24;

/// An operation that the shape of the forest does not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Only a root can be given a parent.
    #[error("the node already has a parent")]
    NotARoot,
    /// The two nodes are in one tree.
    #[error("the link would close a cycle")]
    Cycle,
    /// A root has no arc to cut.
    #[error("the node is a root")]
    NoParent,
    /// A path must end at its first node or above it.
    #[error("the path does not end at an ancestor")]
    NotAnAncestor,
    /// Only a node without arcs can be removed.
    #[error("the node still has arcs")]
    NotAlone,
    /// The two nodes are in different trees.
    #[error("the nodes are not in one tree")]
    NotConnected,
}

/// Runs the example in the README.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
