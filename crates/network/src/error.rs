//! What can be wrong with a problem as it is stated.

use std::fmt;

use crate::{ArcId, Network, NodeId, Number, NumberError};

/// The place of a number in a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The supply of a node.
    Supply(NodeId),
    /// The lower bound of an arc.
    Lower(ArcId),
    /// The upper bound of an arc.
    Upper(ArcId),
    /// The cost of an arc.
    Cost(ArcId),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Supply(node) => write!(f, "the supply of {node}"),
            Self::Lower(arc) => write!(f, "the lower bound of {arc}"),
            Self::Upper(arc) => write!(f, "the upper bound of {arc}"),
            Self::Cost(arc) => write!(f, "the cost of {arc}"),
        }
    }
}

/// Bad input. An infeasible or unbounded problem is an [`Outcome`](crate::Outcome), not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number cannot be used.
    #[error("{0} {1}")]
    Number(Place, NumberError),
    /// An arc, with its lower and its smaller upper bound.
    #[error("{0} has the lower bound {1}, above its upper bound {2}")]
    CrossedBounds(ArcId, Number, Number),
    /// The node was never added, or has been removed.
    #[error("{0} is not in the network")]
    UnknownNode(NodeId),
    /// The arc was never added, or has been removed.
    #[error("{0} is not in the network")]
    UnknownArc(ArcId),
    /// The network is past [`Network::MAX_NODES`] or [`Network::MAX_ARCS`].
    #[error(
        "a network holds at most {} nodes and {} arcs",
        Network::MAX_NODES,
        Network::MAX_ARCS
    )]
    TooLarge,
}
