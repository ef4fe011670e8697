//! The basic-heaps: pairing heaps, O(log n) amortized an operation.

use crate::common::NONE;

/// Invariant: no key below a cell is smaller than its own. `next` is `NONE` at the top of a heap.
#[derive(Clone, Copy)]
pub(super) struct HeapCell<K> {
    key: K,
    child: u32,
    next: u32,
    /// The previous sibling, or the parent of a first child.
    previous: u32,
}

impl<K> HeapCell<K> {
    pub fn new(key: K) -> Self {
        Self {
            key,
            child: NONE,
            next: NONE,
            previous: NONE,
        }
    }
}

/// A cell for each item, which is in at most one heap. A heap is named by its top item, or `NONE`.
#[derive(Default)]
pub(super) struct Heaps<K>(pub Vec<HeapCell<K>>);

impl<K: Copy + Ord> Heaps<K> {
    /// The least key of a heap.
    #[inline]
    pub fn least(&self, top: u32) -> Option<K> {
        self.0.get(top as usize).map(|cell| cell.key)
    }

    /// Adds an item to a heap, and returns the new top.
    pub fn insert(&mut self, top: u32, item: u32, key: K) -> u32 {
        self.0[item as usize] = HeapCell::new(key);
        self.meld(item, top)
    }

    /// Takes an item out of its heap, and returns the new top.
    pub fn remove(&mut self, top: u32, item: u32) -> u32 {
        let HeapCell {
            child,
            next,
            previous,
            ..
        } = self.0[item as usize];
        let below = self.meld_siblings(child);
        if item == top {
            return below;
        }
        let before = &mut self.0[previous as usize];
        match before.child == item {
            true => before.child = next,
            false => before.next = next,
        }
        self.set_previous(next, previous);
        self.meld(top, below)
    }

    /// Joins a heap with another, which may be empty.
    fn meld(&mut self, one: u32, other: u32) -> u32 {
        let (top, below) = match self.least(other) {
            None => return one,
            Some(key) if key < self.0[one as usize].key => (other, one),
            Some(_) => (one, other),
        };
        let next = std::mem::replace(&mut self.0[top as usize].child, below);
        let cell = &mut self.0[below as usize];
        (cell.previous, cell.next) = (top, next);
        self.set_previous(next, below);
        top
    }

    /// Melds the siblings from `rest` on in pairs, and then the pairs from the last to the first.
    fn meld_siblings(&mut self, mut rest: u32) -> u32 {
        let (mut pairs, mut melded) = (NONE, NONE);
        while rest != NONE {
            let (first, second) = (rest, self.take_next(rest));
            rest = self.take_next(second);
            let pair = self.meld(first, second);
            self.0[pair as usize].next = std::mem::replace(&mut pairs, pair);
        }
        while pairs != NONE {
            let pair = pairs;
            pairs = self.take_next(pair);
            melded = self.meld(pair, melded);
        }
        melded
    }

    fn take_next(&mut self, item: u32) -> u32 {
        let cell = self.0.get_mut(item as usize);
        cell.map_or(NONE, |cell| std::mem::replace(&mut cell.next, NONE))
    }

    fn set_previous(&mut self, item: u32, previous: u32) {
        if let Some(cell) = self.0.get_mut(item as usize) {
            cell.previous = previous;
        }
    }
}
