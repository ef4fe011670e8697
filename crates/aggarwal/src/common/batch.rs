//! The open arcs of several nodes as one flat list.
//!
//! A loop over one node's arcs ends at a branch that nothing predicts, and each node's loads wait for
//! the last node's. One loop over a batch has neither fault, and is about twice as fast.

use std::ops::Range;

use super::bits::{Bits, RUN};

/// The runs of places in a batch. More would not stay in the first cache.
pub(crate) const SLOTS: usize = 64;
const LANES: usize = 8;

/// For each byte, the positions of its bits, and how many those are.
static POSITIONS: ([[u16; LANES]; 256], [u8; 256]) = {
    let (mut positions, mut counts) = ([[0; LANES]; 256], [0; 256]);
    let mut at = 0;
    while at < 256 * LANES {
        let (byte, bit) = (at / LANES, at % LANES);
        if byte >> bit & 1 == 1 {
            positions[byte][counts[byte] as usize] = bit as u16;
            counts[byte] += 1;
        }
        at += 1;
    }
    (positions, counts)
};

/// Invariant: an entry is a slot in its high byte and an offset from that slot's start in its low one.
pub(crate) struct Batch {
    starts: [u32; SLOTS],
    slots: usize,
    entries: [u16; SLOTS * RUN + 2 * LANES],
    len: usize,
}

impl Batch {
    pub fn new() -> Self {
        Self {
            starts: [0; SLOTS],
            slots: 0,
            entries: [0; SLOTS * RUN + 2 * LANES],
            len: 0,
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.slots, self.len) = (0, 0);
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.slots == SLOTS
    }

    /// Gives the next slot to the places of a span that are in `open`, up to [`RUN`] from its start.
    #[inline(always)]
    pub fn add(&mut self, open: &Bits, span: Range<usize>) -> usize {
        let (slot, mut len) = (self.slots % SLOTS, self.len);
        self.starts[slot] = span.start as u32;
        let (mut run, mut first) = (open.run(span), (slot as u16) << 8);
        loop {
            for _ in 0..2 {
                let byte = run as u8 as usize;
                self.entries[len..len + LANES]
                    .copy_from_slice(&POSITIONS.0[byte].map(|at| at + first));
                (len, first, run) = (
                    len + POSITIONS.1[byte] as usize,
                    first + LANES as u16,
                    run >> LANES,
                );
            }
            if run == 0 {
                break;
            }
        }
        (self.slots, self.len) = (slot + 1, len);
        slot
    }

    /// The slot and the place of each arc.
    #[inline(always)]
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.entries[..self.len].iter().map(|&entry| {
            let (slot, offset) = ((entry >> 8) as usize % SLOTS, entry as u8 as usize);
            (slot, self.starts[slot] as usize + offset)
        })
    }
}
