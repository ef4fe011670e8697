//! What can be wrong with a problem as it is stated.

use std::fmt;

use crate::{ArcId, Network, NodeId, Number, NumberError};

/// The place of a number in a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The flow at which the cost of an arc changes.
    Breakpoint(ArcId),
    /// The amount to send from a source to a sink.
    Amount,
    /// The cost in a row and a column of a matrix.
    Cell(usize, usize),
    /// The supply of a row of a matrix.
    Row(usize),
    /// The demand of a column of a matrix.
    Column(usize),
    /// The node that an arc leaves.
    Tail(ArcId),
    /// The node that an arc enters.
    Head(ArcId),
    /// The most flow through a node.
    NodeCapacity(NodeId),
    /// The cost of a unit through a node.
    HandlingCost(NodeId),
    /// A point of a set, and an axis.
    Coordinate(usize, usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Supply(node) => write!(f, "the supply of {node}"),
            Self::Lower(arc) => write!(f, "the lower bound of {arc}"),
            Self::Upper(arc) => write!(f, "the upper bound of {arc}"),
            Self::Cost(arc) => write!(f, "the cost of {arc}"),
            Self::Breakpoint(arc) => write!(f, "a breakpoint of {arc}"),
            Self::NodeCapacity(node) => write!(f, "the capacity of {node}"),
            Self::HandlingCost(node) => write!(f, "the handling cost of {node}"),
            Self::Amount => f.write_str("the amount to send"),
            Self::Cell(row, column) => write!(f, "the cost in row {row}, column {column}"),
            Self::Row(row) => write!(f, "the supply of row {row}"),
            Self::Column(column) => write!(f, "the demand of column {column}"),
            Self::Coordinate(point, axis) => write!(f, "coordinate {axis} of point {point}"),
            Self::Tail(arc) => write!(f, "the tail of {arc}"),
            Self::Head(arc) => write!(f, "the head of {arc}"),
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
    /// About how many bytes a solve needs besides its network, which the system does not grant.
    #[error("not enough memory: the solve needs about {} MB more", .0.div_ceil(1_000_000))]
    OutOfMemory(u64),
    /// A number that must be 0 or more.
    #[error("{0} is negative")]
    Negative(Place),
    /// A node that is both the source and the sink.
    #[error("{0} is both the source and the sink")]
    SourceIsSink(NodeId),
    /// An arc, and the flow at which its cost per unit falls.
    #[error("the cost of {0} is not convex: it falls at the flow {1}")]
    NotConvex(ArcId, Number),
    /// An arc, and a breakpoint that is not above the one before it.
    #[error("the breakpoints of {0} must rise, but {1} does not")]
    UnorderedBreakpoints(ArcId, Number),
    /// A number that a rule cannot be combined with, and why.
    #[error("{0} {1}")]
    Conflict(Place, &'static str),
    /// What is counted, how many were given, and how many are needed.
    #[error("there are {1} {0}, but {2} are needed")]
    Count(&'static str, usize, usize),
    /// A row and a column, of which one is past the end of the matrix.
    #[error("row {0}, column {1} is not in the matrix")]
    UnknownCell(usize, usize),
    /// A row and a column that have two costs.
    #[error("row {0}, column {1} is listed twice")]
    RepeatedCell(usize, usize),
    /// An index that is negative or too large, and the count of nodes.
    #[error("{0} is not one of the {1} nodes, which count from 0")]
    NotANode(Place, usize),
}
