//! Where a point's best pairs probably are: among the members of the groups that are best for its own
//! group at the coarser level. All of this affects speed alone.
//!
//! In the plane, those few leaves have most of what a search through the tree would find.

use std::ops::Range;

use super::groups::Groups;
use super::level::Pair;
use super::tree::WIDTH;
use crate::common::NONE;

/// For each point of one side, some leaves of the other side's tree. The most promising come first.
pub(super) struct Nearby {
    leaves: Vec<u32>,
    spans: Vec<Range<usize>>,
}

impl Nearby {
    /// From the `best` pairs of the groups of the `askers` with those of the `members`, in that order and
    /// listed by askers.
    pub fn new(best: &[Pair], askers: &Groups, members: &Groups) -> Self {
        let (mut leaves, mut spans) = (Vec::new(), vec![0..0; askers.points()]);
        let mut last_askers = vec![NONE; members.points().div_ceil(WIDTH)];
        for list in best.chunk_by(|a, b| a[0] == b[0]) {
            let (first, asker) = (leaves.len(), list[0][0]);
            for member in list.iter().flat_map(|it| members.members(it[1] as usize)) {
                let leaf = member / WIDTH as u32;
                if std::mem::replace(&mut last_askers[leaf as usize], asker) != asker {
                    leaves.push(leaf);
                }
            }
            for &point in askers.members(asker as usize) {
                spans[point as usize] = first..leaves.len();
            }
        }
        Self { leaves, spans }
    }

    #[inline]
    pub fn leaves(&self, asker: usize) -> &[u32] {
        &self.leaves[self.spans[asker].clone()]
    }
}
