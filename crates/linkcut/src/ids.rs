//! The names of a forest's nodes.

use slab::Slab;

/// The key of the record that stands for no record.
pub(crate) const NIL: u32 = 0;

/// A node of the forest that made it. It stays valid until the node is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    key: u32,
    /// Tells apart the nodes that have used one key. Never zero.
    stamp: u32,
}

impl NodeId {
    /// A small number that no other present node of the forest has, for use as a key. Nodes made
    /// before any other operation get 0, 1, 2 and so on.
    #[inline]
    pub fn index(self) -> usize {
        self.key as usize - 1
    }
}

/// Hands out the keys from 1 on, and those of removed nodes again.
#[derive(Clone, Debug)]
pub(crate) struct Ids {
    /// The keys in use, less one.
    keys: Slab<()>,
    /// For each key, the stamp of its node, or zero. Every operation reads these, and in the slab they
    /// would take four times the cache.
    stamps: Vec<u32>,
    last_stamp: u32,
}

impl Ids {
    pub fn new() -> Self {
        Self {
            keys: Slab::new(),
            stamps: vec![0],

            last_stamp: 0,
        }
    }

    /// Names a new node, and puts its `record` at its key.
    pub fn add<R>(&mut self, records: &mut Vec<R>, record: R) -> NodeId {
        self.last_stamp = self.last_stamp.checked_add(1).unwrap_or(1);
        let key = self.keys.insert(()) + 1;
        assert!(key <= 1 << 30, "a forest holds up to 2^30 nodes");
        if key < self.stamps.len() {
            (self.stamps[key], records[key]) = (self.last_stamp, record);
        } else {
            self.stamps.push(self.last_stamp);
            records.push(record);
        }
        self.id(key as u32)
    }

    pub fn remove(&mut self, key: u32) {
        self.stamps[key as usize] = 0;
        self.keys.remove(key as usize - 1);
    }

    #[inline]
    #[track_caller]
    pub fn key(&self, node: NodeId) -> u32 {
        let stamp = self.stamps.get(node.key as usize);
        assert!(stamp == Some(&node.stamp), "the node is not in this forest");
        node.key
    }

    #[inline]
    pub fn id(&self, key: u32) -> NodeId {
        let stamp = self.stamps[key as usize];
        NodeId { key, stamp }
    }
}
