//! Families on grids. Nodes are numbered row by row.

use super::draft::Draft;
use super::{CAPACITIES, COSTS, Random};
use crate::Network;

/// A grid with a planted flow: the net amount that goes right, and down, from each node.
struct Grid {
    columns: usize,
    right: Vec<i64>,
    down: Vec<i64>,
}

impl Grid {
    fn new(rows: usize, columns: usize) -> Self {
        Self {
            columns,
            right: vec![0; rows * columns],
            down: vec![0; rows * columns],
        }
    }

    /// The largest nearly square grid, with flow between `pairs` pairs of distinct random nodes.
    fn with_pairs(nodes: usize, pairs: usize, most: i64, random: &mut Random) -> Self {
        let rows = nodes.isqrt();
        let mut grid = Self::new(rows, nodes / rows);
        for pair in random
            .shuffled(0..grid.right.len())
            .chunks_exact(2)
            .take(pairs)
        {
            grid.route(pair[0], pair[1], random.within(1..=most));
        }
        grid
    }

    /// Sends flow along the source's row, then along the sink's column.
    fn route(&mut self, source: usize, sink: usize, amount: i64) {
        let corner = source - source % self.columns + sink % self.columns;
        let legs = [
            (&mut self.right, source, corner, 1),
            (&mut self.down, corner, sink, self.columns),
        ];
        for (flows, from, to, step) in legs {
            for node in (from.min(to)..from.max(to)).step_by(step) {
                flows[node] += if from < to { amount } else { -amount };
            }
        }
    }

    /// Joins neighbours both ways. `pair` gives the capacity and the cost of each direction.
    fn finish(self, mut pair: impl FnMut() -> [(i64, i64); 2]) -> Network {
        let nodes = self.right.len();
        let mut draft = Draft::new(nodes);
        let mut join = |node, next, flow: i64| {
            let [there, back] = pair();
            draft.plant(node, next, there.0, there.1, flow.max(0));
            draft.plant(next, node, back.0, back.1, (-flow).max(0));
        };
        for node in 0..nodes {
            if (node + 1) % self.columns != 0 {
                join(node, node + 1, self.right[node]);
            }
            if node + self.columns < nodes {
                join(node, node + self.columns, self.down[node]);
            }
        }
        draft.finish()
    }

    fn finish_at_random(self, random: &mut Random) -> Network {
        self.finish(|| [(); 2].map(|()| (random.within(CAPACITIES), random.within(COSTS))))
    }
}

pub(super) fn scattered(nodes: usize, random: &mut Random) -> Network {
    Grid::with_pairs(nodes, nodes.isqrt(), 1_999, random).finish_at_random(random)
}

/// The first column supplies the last, with half of what an average row can carry.
pub(super) fn crossed(rows: usize, columns: usize, random: &mut Random) -> Network {
    let mut grid = Grid::new(rows, columns);
    for first in (0..rows).map(|row| row * columns) {
        grid.route(
            first,
            first + columns - 1,
            random.within(1..=CAPACITIES.end() / 2),
        );
    }
    grid.finish_at_random(random)
}

/// A jump between two pixels costs the same both ways, and no capacity binds.
pub(super) fn phase(nodes: usize, random: &mut Random) -> Network {
    let pairs = nodes.div_ceil(20);
    Grid::with_pairs(nodes, pairs, 1, random).finish(|| [(pairs as i64, random.within(COSTS)); 2])
}

/// A torus of ∛n rows, cut open between its last and first column, where the sink and the source
/// go. Along a row, arcs skip up to five columns and narrow as they lengthen; along a column they
/// are cheap. The supply is all that the cut can carry, and a path through every node takes the rest.
pub(super) fn torus(nodes: usize, random: &mut Random) -> Network {
    const WIDEST: i64 = 10_000;
    const DEAREST: i64 = 1_000;
    let rows = (1..)
        .take_while(|rows| rows * rows * rows <= nodes - 2)
        .count();
    let columns = (nodes - 2) / rows;
    let (source, sink) = (rows * columns, rows * columns + 1);
    let mut draft = Draft::new(sink + 1);
    let mut supply = 0;
    for node in 0..source {
        for skip in 1..=columns.min(5) {
            let capacity = random.within(1..=WIDEST >> (2 * (skip - 1)));
            let cost = random.within(0..=DEAREST);
            if node % columns + skip < columns {
                draft.arc(node, node + skip, capacity, cost);
            } else {
                draft.arc(node, sink, capacity, cost);
                draft.arc(source, node + skip - columns, capacity, 0);
                supply += capacity;
            }
        }
        for skip in 1..rows.min(3) {
            let head = (node + skip * columns) % source;
            draft.arc(node, head, random.within(1..=WIDEST), random.within(0..=8));
        }
    }
    let by_column = (0..source).map(|place| place % rows * columns + place / rows);
    let mut tail = source;
    for head in by_column.chain([sink]) {
        draft.plant(tail, head, supply, DEAREST / rows as i64, supply);
        tail = head;
    }
    draft.finish()
}
