//! The order in which nodes with excess are discharged.

use std::collections::{BinaryHeap, VecDeque};

/// First in, first out; or in waves from the highest price down, in which excess that meets on a long
/// path goes on as one. Invariant: `listed` holds the nodes of `queue` and `wave`, and the one in hand.
pub(super) struct Agenda {
    queue: VecDeque<u32>,
    wave: BinaryHeap<(i64, u32)>,
    /// The price that the wave has come down to.
    level: i64,
    listed: Vec<bool>,
}

impl Agenda {
    pub fn new(nodes: usize) -> Self {
        Self {
            queue: VecDeque::new(),
            wave: BinaryHeap::new(),
            level: i64::MIN,
            listed: vec![false; nodes],
        }
    }

    #[inline]
    pub fn add(&mut self, node: usize, price: i64) {
        if std::mem::replace(&mut self.listed[node], true) {
            return;
        }
        if price < self.level {
            self.wave.push((price, node as u32));
        } else {
            self.queue.push_back(node as u32);
        }
    }

    /// Takes the next node in hand. With `prices`, what has queued up becomes the next wave.
    #[inline]
    pub fn take(&mut self, prices: Option<&[i64]>) -> Option<usize> {
        if let Some(prices) = prices.filter(|_| self.wave.is_empty()) {
            self.wave.extend(
                self.queue
                    .drain(..)
                    .map(|node| (prices[node as usize], node)),
            );
        }
        let Some((price, node)) = self.wave.pop() else {
            self.level = i64::MIN;
            return self.queue.pop_front().map(|node| node as usize);
        };
        self.level = price;
        Some(node as usize)
    }

    /// The turn of the node in hand is over.
    #[inline]
    pub fn finish(&mut self, node: usize) {
        self.listed[node] = false;
    }

    /// Lists afresh the nodes that are `active`, in their order, which is kind to the cache.
    pub fn renew(&mut self, active: impl Iterator<Item = bool>) {
        let mut queue = Vec::from(std::mem::take(&mut self.queue));
        queue.resize(self.listed.len() + 1, 0);
        let mut len = 0;
        for (node, (listed, is_active)) in (0..).zip(self.listed.iter_mut().zip(active)) {
            (queue[len], *listed) = (node, is_active);
            len += usize::from(is_active);
        }
        queue.truncate(len);
        self.wave.clear();
        (self.queue, self.level) = (queue.into(), i64::MIN);
    }

    /// Two nodes whose turn is near, unless there is a wave.
    #[inline]
    pub fn coming(&self) -> Option<(u32, u32)> {
        let later = self.queue.get(3).filter(|_| self.wave.is_empty())?;
        Some((self.queue[1], *later))
    }
}
