//! The bounds of a network alone.

use super::{Column, Network};

/// A copy of `network` with no supplies and no costs, and with memory for one more arc.
pub fn bounds_only(network: &Network) -> Network {
    fn copy<T: Clone>(list: &[T]) -> Vec<T> {
        let mut copy = Vec::with_capacity(list.len() + 1);
        copy.extend_from_slice(list);
        copy
    }
    let column = |column: &Column| match column {
        Column::Integers(values) => Column::Integers(copy(values).into()),
        other => other.clone(),
    };
    Network {
        supplies: Column::Zeros(network.node_count()),
        removed_nodes: network.removed_nodes.clone(),
        tails: copy(&network.tails).into(),
        heads: copy(&network.heads).into(),
        kinds: copy(&network.kinds),
        has_removed_arcs: network.has_removed_arcs,
        lowers: column(&network.lowers),
        uppers: column(&network.uppers),
        costs: Column::Zeros(network.arc_count()),
        ..Network::default()
    }
}
