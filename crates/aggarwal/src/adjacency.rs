//! Lists of arcs by node.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

/// Items grouped by node, each group in the order given.
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Adjacency {
    /// Groups `(node, item)` pairs, in two passes.
    pub fn new(nodes: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        Monitor::unlimited(|monitor| Self::within(nodes, pairs, monitor))
    }

    /// The same, within the limits of `monitor`.
    pub fn within(
        nodes: usize,
        mut pairs: impl Iterator<Item = (usize, usize)> + Clone,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let mut starts = vec![0u32; nodes + 2];
        pairs.clone().try_for_each(|(node, _)| {
            starts[node + 2] += 1;
            monitor.pace(1)
        })?;
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut items = vec![0; starts[nodes + 1] as usize];
        pairs.try_for_each(|(node, item)| {
            items[starts[node + 1] as usize] = item as u32;
            starts[node + 1] += 1;
            monitor.pace(1)
        })?;
        Ok(Self { starts, items })
    }

    pub fn of(&self, node: usize) -> impl ExactSizeIterator<Item = usize> {
        let group = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.items[group].iter().map(|&item| item as usize)
    }
}
