//! Seeded families of feasible networks, for benchmarks and tests.
//!
//! The parameters follow P. Kovács, "Minimum-cost flow algorithms: an experimental evaluation".
//! Only integer arithmetic is used, so a seed gives the same network on every machine.

mod bipartite;
mod draft;
mod lattice;
mod line;
mod random;

use std::ops::RangeInclusive;

use crate::Network;
use random::Random;

const COSTS: RangeInclusive<i64> = 1..=10_000;
const CAPACITIES: RangeInclusive<i64> = 1..=1_000;
/// Arcs a node in the sparse families.
const DEGREE: usize = 8;
/// The short side of a long or wide grid.
const NARROW: usize = 16;

/// A kind of network for [`generate`]. Unless stated, costs go up to 10,000 and capacities to 1,000.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Random in the manner of NETGEN: 8 arcs a node, √n sources and √n sinks.
    Sparse,
    /// As [`Sparse`](Self::Sparse), with √n arcs a node.
    Dense,
    /// A square grid with arcs both ways, and √n sources and √n sinks at random places.
    Grid,
    /// A grid of 16 rows, crossed along the rows.
    LongGrid,
    /// A grid of 16 columns, crossed along the rows.
    WideGrid,
    /// A torus in the manner of GOTO: one source, one sink, capacities to 10,000 and costs to 1,000.
    Torus,
    /// Phase unwrapping: unit supplies and demands on a tenth of the pixels of a square image.
    Phase,
    /// Transport between two clouds of points in a square, at the squared distance.
    Transport,
    /// Assignment with 16 candidates for each worker.
    Assignment,
    /// Interval scheduling: a timeline, with a shortcut of negative cost for each job.
    Intervals,
    /// Zadeh's network, on which successive shortest paths take exponential time. Its numbers
    /// double with every two nodes, so it has at most 2,000 nodes. The seed has no effect.
    Zadeh,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Sparse,
        Self::Dense,
        Self::Grid,
        Self::LongGrid,
        Self::WideGrid,
        Self::Torus,
        Self::Phase,
        Self::Transport,
        Self::Assignment,
        Self::Intervals,
        Self::Zadeh,
    ];

    /// The name on the command line, which `Display` writes and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sparse => "sparse",
            Self::Dense => "dense",
            Self::Grid => "grid",
            Self::LongGrid => "long-grid",
            Self::WideGrid => "wide-grid",
            Self::Torus => "torus",
            Self::Phase => "phase",
            Self::Transport => "transport",
            Self::Assignment => "assignment",
            Self::Intervals => "intervals",
            Self::Zadeh => "zadeh",
        }
    }

    /// The node counts that keep the arcs within [`Network::MAX_ARCS`] and the numbers in range.
    fn sizes(self) -> RangeInclusive<usize> {
        4..=match self {
            Self::Dense => 1 << 20,
            Self::Transport => 1 << 16,
            Self::Zadeh => 2_000,
            _ => 1 << 26,
        }
    }
}

crate::by_name!(Family, "family");

/// Why no network was generated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// A family, and a node count that it does not come in.
    #[error(
        "a {0} network has {least} to {most} nodes, not {1}",
        least = .0.sizes().start(),
        most = .0.sizes().end()
    )]
    Size(Family, usize),
}

/// A feasible network of the family, with integer data, zero lower bounds and finite capacities.
///
/// It has `nodes` nodes, or the most below that which its shape allows. Takes O(m log m) time.
///
/// # Errors
/// Fewer than 4 nodes, or more than the family can have.
///
/// ```
/// use aggarwal_network::{Family, generate};
///
/// let network = generate(Family::Sparse, 256, 1)?;
/// assert_eq!((network.node_count(), network.arc_count()), (256, 2048));
/// # Ok::<(), aggarwal_network::GenerateError>(())
/// ```
pub fn generate(family: Family, nodes: usize, seed: u64) -> Result<Network, GenerateError> {
    if !family.sizes().contains(&nodes) {
        return Err(GenerateError::Size(family, nodes));
    }
    let random = &mut Random::new(seed);
    let narrow = NARROW.min(nodes.isqrt());
    Ok(match family {
        Family::Sparse => line::chains(nodes, DEGREE, random),
        Family::Dense => line::chains(nodes, nodes.isqrt(), random),
        Family::Grid => lattice::scattered(nodes, random),
        Family::LongGrid => lattice::crossed(narrow, nodes / narrow, random),
        Family::WideGrid => lattice::crossed(nodes / narrow, narrow, random),
        Family::Torus => lattice::torus(nodes, random),
        Family::Phase => lattice::phase(nodes, random),
        Family::Transport => bipartite::transport(nodes / 2, random),
        Family::Assignment => bipartite::assignment(nodes / 2, random),
        Family::Intervals => line::intervals(nodes, random),
        Family::Zadeh => bipartite::zadeh(nodes / 2 - 1),
    })
}
