//! Shortest augmenting paths, by Dijkstra's search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::pool::{Pairing, Pool, ROW_STEPS};
use crate::common::NONE;
use crate::forms::shipping::{greater, lesser};

/// The distance of a column whose row has been scanned.
const SCANNED: f64 = -1.0;

/// Invariant: between searches, every distance is infinite and the lists are empty.
pub(super) struct Paths {
    distances: Vec<f64>,
    /// For each column that is reached, the row before it and the place of their pair in the pool.
    sources: Vec<[u32; 2]>,
    /// The bits of a distance, which are in its order, and a column.
    heap: BinaryHeap<Reverse<(u64, u32)>>,
    /// Columns at the distance of the last, which need no heap.
    level: Vec<u32>,
    scanned: Vec<(u32, f64)>,
}

impl Paths {
    pub fn new(columns: usize) -> Self {
        Self {
            distances: vec![f64::INFINITY; columns],
            sources: vec![[0; 2]; columns],
            heap: BinaryHeap::new(),
            level: Vec::new(),
            scanned: Vec::new(),
        }
    }

    /// Gives the free row `start` a column. Negative reduced costs count as zero, so no regret grows. The
    /// pool must hold a complete assignment.
    pub fn augment(
        &mut self,
        pool: &Pool,
        pairing: &mut Pairing,
        start: usize,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let values = pool.of(start).map(|(_, at, cost)| cost - pairing.duals[at]);
        let (mut row, mut own) = (start, values.fold(f64::INFINITY, lesser));
        // The distance of the row, and the nearest free column with its own.
        let (mut reached, mut end, mut length) = (0.0, 0, f64::INFINITY);
        loop {
            monitor.tick(ROW_STEPS)?;
            for (place, column, cost) in pool.of(row) {
                let distance = reached + greater(cost - pairing.duals[column] - own, 0.0);
                if distance < lesser(self.distances[column], length) {
                    self.sources[column] = [row as u32, place as u32];
                    if pairing.owners[column] == NONE {
                        (end, length) = (column, distance);
                        continue;
                    }
                    self.distances[column] = distance;
                    match distance == reached {
                        true => self.level.push(column as u32),
                        false => self.heap.push(Reverse((distance.to_bits(), column as u32))),
                    }
                }
            }
            let Some(column) = self.nearest().filter(|&it| self.distances[it] < length) else {
                break;
            };
            self.level.pop();
            reached = std::mem::replace(&mut self.distances[column], SCANNED);
            self.scanned.push((column as u32, reached));
            row = pairing.owners[column] as usize;
            own = pairing.value(row);
        }
        for (column, distance) in self.scanned.drain(..) {
            pairing.duals[column as usize] -= length - distance;
            self.distances[column as usize] = f64::INFINITY;
        }
        for column in (self.heap.drain().map(|it| it.0.1)).chain(self.level.drain(..)) {
            self.distances[column as usize] = f64::INFINITY;
        }
        loop {
            let [row, place] = self.sources[end].map(|it| it as usize);
            let before = pairing.columns[row] as usize;
            pairing.take(row, end, pool.at(place).1);
            if row == start {
                return Ok(());
            }
            end = before;
        }
    }

    /// The nearest column that is not scanned, which is left as the last of the `level`.
    #[inline]
    fn nearest(&mut self) -> Option<usize> {
        while self.level.is_empty() {
            let Reverse((_, column)) = self.heap.pop()?;
            if self.distances[column as usize] != SCANNED {
                self.level.push(column);
            }
        }
        self.level.last().map(|&column| column as usize)
    }
}
