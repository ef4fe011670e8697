//! Potentials on an Euler tour of the basis tree, cut into blocks.
//!
//! Each node's parent arc has two tokens, `t` and `t ^ 1`, and its subtree lies between them. A
//! potential is the node's own word plus the offset of the block that holds its first token. So a
//! read is O(1), and moving a subtree and shifting its potentials is O(√n) plus the stem.
//!
//! A *stemless* tour gives each node a third token of its own, which holds its word instead. A move then
//! takes O(√n) however long the stem.

#[cfg(any(test, fuzzing))]
pub(crate) mod model;
mod sides;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect};

use crate::common::Int;

/// The low bits of a word, which hold its block. Potentials and costs are shifted left by as many.
pub(super) const TAG_BITS: u32 = 13;
/// Merged neighbours hold over `size` tokens a pair, and a quarter more blocks may gather before they
/// are merged. So a tour of at most this many times `size` tokens has fewer than 2^`TAG_BITS` blocks.
const MOST_BLOCKS: usize = 3 << (TAG_BITS - 3);

#[derive(Clone, Copy, Default)]
struct Token {
    /// The node that this token enters, or the spare word.
    owner: u32,
    block: u32,
}

#[derive(Clone, Copy, Default)]
struct Block {
    len: u32,
    /// The position in `order`. While a move splits blocks, it may be a few too low.
    rank: u32,
}

/// Invariant: the low `TAG_BITS` of a node's word are the block of its entering token, and those of
/// that block's offset cancel them. No block in `order` holds more than `2 * size` tokens.
///
/// A word and an offset may drift apart without bound, so they wrap. Their sum is a potential, which
/// fits, and so comes out exact.
pub(super) struct Tour<C> {
    words: Vec<C>,
    offsets: Vec<C>,
    tokens: Vec<Token>,
    entering: Vec<u32>,
    /// The tokens of block `b`, from `b * stride`.
    store: Vec<u32>,
    blocks: Vec<Block>,
    order: Vec<u32>,
    unused: Vec<u32>,
    size: usize,
    stride: usize,
    /// The length of `order` at which short blocks are merged.
    crowded: usize,
    buffer: Vec<u32>,
}

/// The potentials of a tour.
#[derive(Clone, Copy)]
pub(super) struct Potentials<'a, C> {
    pub words: &'a [C],
    pub offsets: &'a [C],
}

impl<C: Int> Potentials<'_, C> {
    /// A node's potential, shifted left by `TAG_BITS`.
    #[inline]
    pub fn of(self, node: u32) -> C {
        // Both lengths are powers of two, so the masks change no index and spare the bounds checks.
        assert!(!self.words.is_empty() && !self.offsets.is_empty());
        let word = self.words[node as usize & (self.words.len() - 1)];
        word.wrapping_plus(self.offsets[word.low_i64() as usize & (self.offsets.len() - 1)])
    }
}

/// Tokens compared at once in a search, which the compiler turns into vector code.
const LANES: usize = 16;

impl<C: Int> Tour<C> {
    /// A tour of the tree whose root is the last node, with about `size` tokens a block.
    pub fn new(
        parents: &[u32],
        potentials: &[C],
        size: usize,
        is_stemless: bool,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let nodes = parents.len() + 1;
        let count = (2 + usize::from(is_stemless)) * nodes;
        let size = size.max(2).max(count.div_ceil(MOST_BLOCKS));
        let stride = (2 * size).next_multiple_of(LANES);
        let used = count.div_ceil(size);
        let mut tour = Self {
            words: vec![C::ZERO; (nodes + 1).next_power_of_two()],
            offsets: (0..used.next_power_of_two())
                .map(|block| C::from_i64(-(block as i64)))
                .collect(),
            tokens: collect(monitor, count, |_| Token::default())?,
            entering: (0..nodes).map(|node| if is_stemless { 2 * nodes + node } else { 2 * node } as u32).collect(),
            store: vec![0; used * stride],
            blocks: (0..used as u32)
                .map(|rank| Block { len: 0, rank })
                .collect(),
            order: (0..used as u32).collect(),
            unused: Vec::new(),
            size,
            stride,
            crowded: used + used / 4 + 8,
            buffer: Vec::new(),
        };

        // `next[2v]` follows entering v, and `next[2v + 1]` follows leaving it.
        let root = nodes - 1;
        let mut next: Vec<u32> = (0..2 * nodes as u32).map(|token| token | 1).collect();
        for (node, &parent) in parents.iter().enumerate() {
            monitor.pace(1)?;
            let parent = (parent as usize).min(root);
            next[2 * node + 1] = std::mem::replace(&mut next[2 * parent], 2 * node as u32);
        }
        if is_stemless {
            for node in 0..nodes {
                let first_child = std::mem::replace(&mut next[2 * node], tour.entering[node]);
                next.push(first_child);
            }
        }
        let mut token = 2 * root;
        for block in 0..used {
            let len = size.min(count - block * size);
            monitor.pace(len)?;
            tour.blocks[block].len = len as u32;
            for slot in &mut tour.store[block * stride..][..len] {
                *slot = token as u32;
                let owner = match is_stemless {
                    true => token.checked_sub(2 * nodes),
                    false => (token & 1 == 0).then_some(token / 2),
                };
                let owner = owner.unwrap_or(nodes);
                let potential = potentials.get(owner).copied().unwrap_or(C::ZERO);
                tour.tokens[token] = Token {
                    owner: owner as u32,
                    block: block as u32,
                };
                tour.words[owner] = (potential << TAG_BITS) + C::from_i64(block as i64);
                token = next[token] as usize;
            }
        }
        Ok(tour)
    }

    #[inline]
    pub fn potentials(&self) -> Potentials<'_, C> {
        Potentials {
            words: &self.words,
            offsets: &self.offsets,
        }
    }

    /// Whether `node` is in the subtree of `top`.
    #[inline]
    pub fn contains(&self, top: u32, node: u32) -> bool {
        let (open, inner) = (self.entering[top as usize], self.entering[node as usize]);
        self.in_order(open, inner) && self.in_order(inner, open ^ 1)
    }

    /// Takes the subtree of the stem's last node, makes the stem's first node its top, hangs it on
    /// `parent`, and adds `shift` to its potentials. Each stem node is a child of the next.
    #[inline]
    pub fn rehang(&mut self, stem: &[u32], parent: u32, shift: C) {
        let open = self.entering[stem[stem.len() - 1] as usize];
        let turn = self.entering[stem[0] as usize];
        let target = self.entering[parent as usize];
        if turn != open {
            self.reverse_stem(stem, open);
        }
        self.move_subtree(open, turn, target, shift);
    }

    /// In a stemless tour, takes the subtree below the arc in a `slot`, hangs it by that slot from its
    /// node `top` on `parent`, and adds `shift` to its potentials. A slot is at first a node's parent arc.
    pub fn rehang_slot(&mut self, slot: usize, top: u32, parent: u32, shift: C) {
        let token = 2 * slot as u32;
        let open = token + u32::from(!self.in_order(token, token + 1));
        self.move_subtree(
            open,
            self.entering[top as usize],
            self.entering[parent as usize],
            shift,
        );
    }

    /// Moves the tokens from `open` to its twin behind `target`, with those between the two rotated so
    /// that `turn` is the last.
    #[inline]
    fn move_subtree(&mut self, open: u32, turn: u32, target: u32, shift: C) {
        if self.order.len() > self.crowded {
            self.merge_short_blocks();
        }
        let block = self.block_of(open);
        if block == self.block_of(open ^ 1) {
            let from = self.position(open);
            let leaf = self.store[block * self.stride + from + 1] == open ^ 1;
            let to = if leaf {
                from + 2
            } else {
                self.position(open ^ 1) + 1
            };
            if to - from <= self.size {
                return self.move_tokens(block, from..to, turn, target, shift);
            }
        }
        self.move_blocks(open, turn, target, shift);
    }

    /// Each stem node is now entered by the token that used to leave the node below it.
    fn reverse_stem(&mut self, stem: &[u32], open: u32) {
        let spare = self.entering.len() as u32;
        let mut now = open;
        for &node in stem {
            let was = std::mem::replace(&mut self.entering[node as usize], now);
            let moved =
                self.offsets[self.block_of(was)].wrapping_minus(self.offsets[self.block_of(now)]);
            self.words[node as usize] = self.words[node as usize].wrapping_plus(moved);
            if was != open {
                self.tokens[was as usize].owner = spare;
            }
            self.tokens[now as usize].owner = node;
            now = was ^ 1;
        }
    }

    /// Moves a subtree that lies within one block.
    #[inline]
    fn move_tokens(
        &mut self,
        block: usize,
        range: std::ops::Range<usize>,
        turn: u32,
        target: u32,
        shift: C,
    ) {
        let count = range.len();
        let mut moved = std::mem::take(&mut self.buffer);
        let source = &mut self.store[block * self.stride..][..self.blocks[block].len as usize];
        moved.clear();
        moved.extend_from_slice(&source[range.clone()]);
        source.copy_within(range.end.., range.start);
        self.blocks[block].len -= count as u32;
        if turn != moved[0] {
            let at = moved
                .iter()
                .position(|&token| token == turn)
                .expect("the stem is in the subtree");
            moved[1..count - 1].rotate_left(at);
        }

        let old_offset = self.offsets[block];
        let len = self.blocks[self.block_of(target)].len as usize;
        if len + count > 2 * self.size {
            let first = self.split(self.block_of(target), len / 2);
            self.renumber(first..self.order.len());
        }
        let (home, at) = (self.block_of(target), self.position(target) + 1);
        let len = self.blocks[home].len as usize;
        let tokens = &mut self.store[home * self.stride..][..len + count];
        tokens.copy_within(at..len, at + count);
        tokens[at..at + count].copy_from_slice(&moved);
        self.blocks[home].len += count as u32;
        self.adopt(home, at..at + count, old_offset.wrapping_plus(shift));
        self.buffer = moved;
    }

    /// Moves a subtree by cutting blocks at its ends and reordering them.
    fn move_blocks(&mut self, open: u32, turn: u32, target: u32, shift: C) {
        let close = open ^ 1;
        let mut first = self
            .cut(open, 0)
            .min(self.cut(close, 1))
            .min(self.cut(target, 1));
        if turn != open {
            first = first
                .min(self.cut(open, 1))
                .min(self.cut(close, 0))
                .min(self.cut(turn, 1));
        }
        let rank = |token| self.find(self.block_of(token));
        let (from, to, at, turn_rank) = (rank(open), rank(close) + 1, rank(target) + 1, rank(turn));
        if turn != open {
            self.order[from + 1..to - 1].rotate_left(turn_rank - from);
        }
        let offsets = &mut self.offsets[..];
        for &block in &self.order[from..to] {
            offsets[block as usize] = offsets[block as usize].wrapping_plus(shift);
        }
        if at <= from {
            self.order[at..to].rotate_right(to - from);
        } else {
            self.order[from..at].rotate_left(to - from);
        }
        let last = if first == usize::MAX {
            at.max(to)
        } else {
            self.order.len()
        };
        self.renumber(first.min(at).min(from)..last);
    }

    /// Makes a block boundary before a token (`after` is 0) or after it (1), as [`split`](Self::split) does.
    fn cut(&mut self, token: u32, after: usize) -> usize {
        self.split(self.block_of(token), self.position(token) + after)
    }

    /// Makes a boundary before position `at` of a block, by moving the shorter side to a new one.
    /// Returns the position in `order` from which the blocks need renumbering, or `usize::MAX`.
    fn split(&mut self, block: usize, at: usize) -> usize {
        let len = self.blocks[block].len as usize;
        if at == 0 || at == len {
            return usize::MAX;
        }
        let mut rank = self.find(block);
        let new = self.fresh_block();
        let (old_start, new_start) = (block * self.stride, new * self.stride);
        let count = at.min(len - at);
        if count == len - at {
            self.store
                .copy_within(old_start + at..old_start + len, new_start);
            rank += 1;
        } else {
            self.store.copy_within(old_start..old_start + at, new_start);
            self.store
                .copy_within(old_start + at..old_start + len, old_start);
        }
        self.blocks[block].len -= count as u32;
        self.blocks[new] = Block {
            len: count as u32,
            rank: rank as u32,
        };
        self.offsets[new] =
            self.offsets[block].wrapping_plus(C::from_i64(block as i64 - new as i64));
        self.adopt(new, 0..count, self.offsets[block]);
        self.order.insert(rank, new as u32);
        rank
    }

    /// The position of a block in `order`, even if blocks have been split since the last renumbering.
    #[inline]
    fn find(&self, block: usize) -> usize {
        let mut rank = self.blocks[block].rank as usize;
        while self.order[rank] as usize != block {
            rank += 1;
        }
        rank
    }

    fn fresh_block(&mut self) -> usize {
        self.unused
            .pop()
            .map(|block| block as usize)
            .unwrap_or_else(|| {
                self.blocks.push(Block::default());
                self.offsets
                    .resize(self.blocks.len().next_power_of_two(), C::ZERO);
                self.store.resize(self.blocks.len() * self.stride, 0);
                self.blocks.len() - 1
            })
    }

    /// Merges neighbours that fit `size` together, each time moving the shorter.
    fn merge_short_blocks(&mut self) {
        let mut last = 0;
        for rank in 1..self.order.len() {
            let (left, right) = (self.order[last] as usize, self.order[rank] as usize);
            let (left_len, right_len) = (
                self.blocks[left].len as usize,
                self.blocks[right].len as usize,
            );
            let (left_start, right_start) = (left * self.stride, right * self.stride);
            let len = left_len + right_len;
            if len > self.size {
                last += 1;
                self.order[last] = right as u32;
                continue;
            }
            let (kept, gone, moved) = if left_len >= right_len {
                self.store
                    .copy_within(right_start..right_start + right_len, left_start + left_len);
                (left, right, left_len..len)
            } else {
                self.store
                    .copy_within(right_start..right_start + right_len, right_start + left_len);
                self.store
                    .copy_within(left_start..left_start + left_len, right_start);
                (right, left, 0..left_len)
            };
            self.adopt(kept, moved, self.offsets[gone]);
            self.blocks[kept].len = len as u32;
            self.order[last] = kept as u32;
            self.unused.push(gone as u32);
        }
        self.order.truncate(last + 1);
        self.renumber(0..last + 1);
        self.crowded = self.order.len() + self.order.len() / 4 + 8;
    }

    /// Tells tokens that have come to `block`, and their nodes, whose words assumed `old_offset`.
    #[inline]
    fn adopt(&mut self, block: usize, range: std::ops::Range<usize>, old_offset: C) {
        let change = old_offset.wrapping_minus(self.offsets[block]);
        let (tokens, words) = (&mut self.tokens[..], &mut self.words[..]);
        for &token in &self.store[block * self.stride..][range] {
            let token = &mut tokens[token as usize];
            token.block = block as u32;
            // Leaving tokens all add to the spare word, which saves a branch that nothing predicts.
            let word = &mut words[token.owner as usize];
            *word = word.wrapping_plus(change);
        }
    }

    fn renumber(&mut self, ranks: std::ops::Range<usize>) {
        let blocks = &mut self.blocks[..];
        for (rank, &block) in ranks.clone().zip(&self.order[ranks]) {
            blocks[block as usize].rank = rank as u32;
        }
    }

    #[inline]
    fn block_of(&self, token: u32) -> usize {
        self.tokens[token as usize].block as usize
    }

    #[inline]
    fn rank_of(&self, token: u32) -> usize {
        self.blocks[self.block_of(token)].rank as usize
    }

    /// Where a token is in its block. Stale tokens past the block's end come after the true one.
    #[inline]
    fn position(&self, token: u32) -> usize {
        let (chunks, _) = self.store[self.block_of(token) * self.stride..].as_chunks::<LANES>();
        let holds = |chunk: &[u32; LANES]| {
            chunk
                .iter()
                .fold(false, |any, &other| any | (other == token))
        };
        let chunk = chunks
            .iter()
            .position(holds)
            .expect("a token is in its block");
        let hits = (0..LANES).fold(0u32, |bits, lane| {
            bits | u32::from(chunks[chunk][lane] == token) << lane
        });
        chunk * LANES + hits.trailing_zeros() as usize
    }

    #[inline]
    fn in_order(&self, first: u32, second: u32) -> bool {
        if self.block_of(first) == self.block_of(second) {
            self.position(first) <= self.position(second)
        } else {
            self.rank_of(first) < self.rank_of(second)
        }
    }
}
