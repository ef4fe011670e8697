//! The memory that a solve needs besides its network.
//!
//! The figures are fitted to the peaks of the address space on networks of nodes alone and on those of
//! many arcs a node, in each width. They count the answer, whose numbers are on the heap past 64 bits.

use aggarwal_network::internal::{keep_freed_memory, require_memory};
use aggarwal_network::{Error, Network};

use super::algorithm::Algorithm;

/// Readies the allocator for a solve in integers of these types, or refuses one that would not fit.
pub(super) fn prepare<F, C>(network: &Network, algorithm: Algorithm) -> Result<(), Error> {
    let width = (size_of::<F>() + size_of::<C>()) as u64 / 2;
    let on_heap = u64::from(width > 8);
    let (node, arc) = match algorithm {
        Algorithm::Auto | Algorithm::Simplex => (80 + 7 * width + 30 * on_heap, 32 + 3 * width),
        Algorithm::Akot => (
            300 + 26 * width + 220 * on_heap,
            48 + 5 * width + 50 * on_heap,
        ),
        Algorithm::Dual | Algorithm::DualScaling => {
            (88 + 9 * width + 20 * on_heap, 40 + 7 * width + 50 * on_heap)
        }
    };
    let bytes = node * network.node_count() as u64 + arc * network.arc_count() as u64;
    keep_freed_memory(bytes);
    require_memory(bytes)
}
