//! Hochbaum's pseudoflow method, with the highest label first: it routes as much excess to the deficits
//! as can get there.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect};

use super::edges::{Edges, Neighbour};
use super::forest::{Branch, Queues, cut, link};
use crate::common::{Budget, Direction, End, Int, NONE, prefetch};

/// The label of a node that can reach no deficit. No label is one more than it.
const STRANDED: u32 = u32::MAX - 1;

/// A flow within the bounds, and a forest that holds every edge whose flow has changed and is at no bound.
///
/// Invariant: only roots have an excess or a deficit. Deficits and exits have the label 0, a way with room
/// leads at most one label down, and no child has a lower label than its parent. Every root with excess
/// is queued or stranded.
pub(super) struct Hochbaum<F> {
    pub edges: Edges<F>,
    pub branches: Vec<Branch>,
    pub excess: Vec<F>,
    /// For each node, a deficit that it takes on once excess reaches its tree; or empty, for none.
    pub exits: Vec<F>,
    labels: Vec<u32>,
    /// For each label, the nodes that have it.
    counts: Vec<u32>,
    queues: Queues,
    /// The steps until all labels are made exact, if that is to happen.
    patience: Option<u64>,
}

impl<F: Int> Hochbaum<F> {
    /// The method before it has a forest. Until it [begins](Self::begin), the flow may be changed at will.
    pub fn new(edges: Edges<F>, excess: Vec<F>) -> Self {
        Self {
            edges,
            branches: Vec::new(),
            excess,
            exits: Vec::new(),
            labels: Vec::new(),
            counts: Vec::new(),
            queues: Queues::default(),
            patience: None,
        }
    }

    pub fn has_excess(&self) -> bool {
        self.excess.iter().any(|&excess| excess > F::ZERO)
    }

    /// Makes every node a root, unless no excess is left. If that `is_stranded`, a run has nothing to do.
    pub fn begin(&mut self, is_stranded: bool, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.excess.len() * usize::from(self.has_excess());
        self.branches = collect(monitor, nodes, |node| Branch::alone(self.edges.span(node)))?;
        self.labels = collect(monitor, nodes, |node| {
            u32::from(self.excess[node] >= F::ZERO)
        })?;
        if !is_stranded {
            self.queue_roots();
        }
        Ok(())
    }

    /// Begins again with the same flow, after rooms or exits have changed. No tree keeps nodes of both `sides`.
    ///
    /// The labels start at zero, which is best if the exits are near. If they are not, the labels are made
    /// exact after `patience` steps.
    pub fn restart(&mut self, sides: &[bool], patience: u64) {
        self.patience = Some(patience);
        self.split(|_, node| sides[node]);
        self.labels.fill(0);
        self.queue_roots();
    }

    /// Gives each node the highest label that the invariant allows, by a search back from the deficits.
    fn relabel_all(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let is_goal = |node: usize| self.excess[node] < F::ZERO || self.has_exit(node);
        let nodes = self.labels.len();
        let mut labels = collect(
            monitor,
            nodes,
            |node| if is_goal(node) { 0 } else { STRANDED },
        )?;
        let mut level: Vec<u32> = (0..nodes as u32)
            .filter(|&node| labels[node as usize] == 0)
            .collect();
        let (mut above, mut label) = (Vec::new(), 0);
        while !level.is_empty() {
            while let Some(node) = level.pop().map(|node| node as usize) {
                // A parent may have been moved down from the level above.
                if labels[node] != label {
                    continue;
                }
                let parent = self.branches[node].parent;
                if parent != NONE && labels[parent as usize] > label {
                    labels[parent as usize] = label;
                    level.push(parent);
                }
                for Neighbour { head, direction } in self.edges.ways(node) {
                    if labels[head as usize] == STRANDED && self.edges.is_open(direction.reversed())
                    {
                        labels[head as usize] = label + 1;
                        above.push(head);
                    }
                }
                monitor.pace(1 + self.edges.span(node).len())?;
            }
            std::mem::swap(&mut level, &mut above);
            label += 1;
        }
        (self.labels, self.patience) = (labels, None);
        self.split(|this, node| this.labels[node] == STRANDED);
        self.queue_roots();
        Ok(())
    }

    /// Cuts the trees between the nodes that pass a `test` and the others. Such an edge must be at a bound.
    fn split(&mut self, test: impl Fn(&Self, usize) -> bool) {
        for node in 0..self.branches.len() {
            let parent = self.branches[node].parent;
            if parent != NONE && test(self, parent as usize) != test(self, node) {
                cut(&mut self.branches, node as u32);
            }
        }
    }

    /// Starts every search again, from the present labels.
    fn queue_roots(&mut self) {
        (self.counts, self.queues) = (vec![0; self.labels.len() + 3], Queues::default());
        for node in 0..self.labels.len() {
            let label = self.labels[node];
            if label != STRANDED {
                self.rewind(node);
                self.counts[label as usize] += 1;
                if self.excess[node] > F::ZERO {
                    self.queues.push(&mut self.branches, node as u32, label);
                }
            }
        }
    }

    #[inline]
    fn has_exit(&self, node: usize) -> bool {
        self.exits.get(node).is_some_and(|&exit| exit > F::ZERO)
    }

    /// Runs until all excess is routed or stranded, in O(n²m) steps. After a stop, another call goes on.
    pub fn run(&mut self, budget: Budget, monitor: &mut Monitor) -> Result<End, StopReason> {
        loop {
            if self.patience == Some(0) {
                self.relabel_all(monitor)?;
            }
            let Some(root) = self.queues.pop(&self.branches) else {
                return Ok(End::Done);
            };
            let label = self.labels[root as usize];
            let steps = if label > 0 && self.counts[label as usize - 1] == 0 {
                self.strand(root)
            } else {
                self.search(root, label)
            };
            #[cfg(any(test, fuzzing))]
            self.check_invariants();
            self.patience = self.patience.map(|left| left.saturating_sub(steps as u64));
            monitor.tick(steps)?;
            if budget.is_spent(monitor) {
                return Ok(End::OverBudget);
            }
        }
    }

    /// Looks through the nodes that have the root's label for a way down, and sends the root's excess
    /// that way. Those that have none are relabelled, children first. Returns the steps.
    #[inline]
    fn search(&mut self, root: u32, label: u32) -> usize {
        let (mut node, mut steps) = (root, 0);
        loop {
            let branch = &mut self.branches[node as usize];
            let span = branch.next_way as usize..branch.last_way as usize;
            if label == 0 {
                if self.has_exit(node as usize) {
                    return steps + self.leave(root, node);
                }
            } else {
                let is_lower = |head| self.labels[head as usize] + 1 == label;
                let found = self.edges.find(span.clone(), is_lower);
                let place = found.unwrap_or(span.end);
                branch.next_way = place as u32;
                steps += place - span.start;
                if found.is_some() {
                    let Neighbour { head, direction } = self.edges.way(place);
                    self.evert(node, head, direction);
                    return steps + self.push_up(root);
                }
            }
            node = loop {
                steps += 1;
                let mut child = self.branches[node as usize].next_child;
                while child != NONE && self.labels[child as usize] != label {
                    child = self.branches[child as usize].next;
                    steps += 1;
                }
                self.branches[node as usize].next_child = child;
                if child != NONE {
                    prefetch(&self.branches, self.branches[child as usize].next as usize);
                    prefetch(
                        &self.branches,
                        self.branches[child as usize].first_child as usize,
                    );
                    break child;
                }
                self.relabel(node as usize, label);
                if node == root {
                    self.queues.push(&mut self.branches, root, label + 1);
                    return steps;
                }
                node = self.branches[node as usize].parent;
            };
        }
    }

    #[inline]
    fn relabel(&mut self, node: usize, label: u32) {
        self.counts[label as usize] -= 1;
        self.counts[label as usize + 1] += 1;
        self.labels[node] = label + 1;
        self.rewind(node);
    }

    #[inline]
    fn rewind(&mut self, node: usize) {
        let branch = &mut self.branches[node];
        branch.next_child = branch.first_child;
        branch.next_way = self.edges.span(node).start as u32;
    }

    /// Makes `node` the root of its tree, and hangs it on `parent` unless that is `NONE`.
    #[inline]
    fn evert(&mut self, mut node: u32, mut parent: u32, mut up: Direction) {
        let mut is_level = false;
        while node != NONE {
            let old = self.branches[node as usize];
            if old.parent != NONE {
                cut(&mut self.branches, node);
            }
            if parent != NONE {
                link(&mut self.branches, node, parent, up, is_level);
            }
            (node, parent, up, is_level) = (old.parent, node, old.up.reversed(), true);
        }
    }

    /// Sends the excess of `root` to the exit at `node`, in its tree. Returns the steps.
    fn leave(&mut self, root: u32, node: u32) -> usize {
        let exit = std::mem::take(&mut self.exits[node as usize]);
        if node == root {
            let amount = std::mem::replace(&mut self.excess[root as usize], -exit);
            self.receive(root, amount);
            return 1;
        }
        self.evert(node, NONE, Direction::ARTIFICIAL);
        self.excess[node as usize] = -exit;
        self.push_up(root)
    }

    /// Sends the excess of `node`, which was a root, to its new root. Where a way is too narrow, the tree
    /// splits and the rest stays. Returns the steps.
    #[inline]
    fn push_up(&mut self, mut node: u32) -> usize {
        let (mut amount, mut steps) = (std::mem::take(&mut self.excess[node as usize]), 0);
        while amount > F::ZERO {
            steps += 2;
            let Branch { parent, up, .. } = self.branches[node as usize];
            if parent == NONE {
                self.receive(node, amount);
                break;
            }
            let room = self.edges.room(up);
            if room < amount {
                cut(&mut self.branches, node);
                self.receive(node, amount - room);
                amount = room;
            }
            self.edges.push(up, amount);
            node = parent;
        }
        steps
    }

    #[inline]
    fn receive(&mut self, root: u32, amount: F) {
        let before = self.excess[root as usize];
        self.excess[root as usize] += amount;
        if before <= F::ZERO && before + amount > F::ZERO {
            (self.queues).push(&mut self.branches, root, self.labels[root as usize]);
        }
    }

    /// Takes out a tree that lies above a gap in the labels. Returns the steps.
    fn strand(&mut self, root: u32) -> usize {
        let (mut node, mut steps) = (root, 0);
        loop {
            steps += 1;
            let label = std::mem::replace(&mut self.labels[node as usize], STRANDED);
            self.counts[label as usize] -= 1;
            let mut next = self.branches[node as usize].first_child;
            while next == NONE {
                if node == root {
                    return steps;
                }
                Branch {
                    next,
                    parent: node,
                    ..
                } = self.branches[node as usize];
            }
            node = next;
        }
    }

    #[cfg(any(test, fuzzing))]
    fn check_invariants(&self) {
        if self.edges.arc_count() > crate::common::MOST_CHECKED_ARCS {
            return;
        }
        for (node, branch) in self.branches.iter().enumerate() {
            let (label, excess) = (self.labels[node], self.excess[node]);
            assert!(label == 0 || excess >= F::ZERO && !self.has_exit(node));
            if branch.parent != NONE {
                assert!(excess == F::ZERO && self.labels[branch.parent as usize] <= label);
            }
            let is_steep = |head| self.labels[head as usize] + 1 < label;
            assert!(
                label == STRANDED || self.edges.find(self.edges.span(node), is_steep).is_none()
            );
            let mut child = branch.first_child;
            while child != branch.next_child && label != STRANDED {
                assert!(self.labels[child as usize] > label);
                child = self.branches[child as usize].next;
            }
        }
    }
}
