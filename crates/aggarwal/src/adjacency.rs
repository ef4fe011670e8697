//! Lists of arcs by node.

/// Items grouped by node, each group in the order given.
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Adjacency {
    /// Groups `(node, item)` pairs, in two passes.
    pub fn new(nodes: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0u32; nodes + 2];
        pairs.clone().for_each(|(node, _)| starts[node + 2] += 1);
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut items = vec![0; starts[nodes + 1] as usize];
        pairs.for_each(|(node, item)| {
            items[starts[node + 1] as usize] = item as u32;
            starts[node + 1] += 1;
        });
        Self { starts, items }
    }

    pub fn of(&self, node: usize) -> impl Iterator<Item = usize> {
        let group = self.starts[node] as usize..self.starts[node + 1] as usize;
        self.items[group].iter().map(|&item| item as usize)
    }
}
