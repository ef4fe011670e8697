//! The basis that engines take and leave, and the flow and potentials that it stands for.

use std::hint::select_unpredictable;

use aggarwal_network::StopReason;
use aggarwal_network::engine::{Monitor, Standing};

use crate::presolve::{Int, Problem};

/// No arc, or no node.
pub(crate) const NONE: u32 = u32::MAX;

/// More than an artificial arc can ever carry.
pub(crate) fn artificial_capacity<F: Int>() -> F {
    F::MAX - F::ONE
}

/// A spanning forest, and a bound for every arc outside it.
///
/// The *top* of each tree hangs on an artificial root, by an arc without a capacity that carries
/// what the tree has left over. If that is zero or more, the arc points to the root and costs the
/// top's anchor. Otherwise it comes from the root and costs [`Problem::penalty`]. An artificial arc
/// that leaves the basis need never return.
///
/// Invariant: the parent arcs are live and form no cycle, and anchors are at most
/// [`Problem::anchor_limit`] in magnitude. The basis is *strongly feasible* if the flow is within its
/// bounds and every node can send more to its parent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Basis<C> {
    /// For each node, the arc to or from its parent; `NONE` for a top.
    pub parent_arcs: Vec<u32>,
    /// For each arc, whether it is outside the forest and full.
    pub at_upper: Vec<bool>,
    /// For each node; read only for tops.
    pub anchors: Vec<C>,
}

/// The flow and the simplex multipliers of a basis.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Vertex<F, C> {
    /// For each node; `NONE` for a top.
    pub parents: Vec<u32>,
    /// For each node, the flow on its parent arc, in that arc's direction. For a top, the flow to
    /// the root, which is negative if it comes from the root.
    pub tree_flows: Vec<F>,
    /// For each node. The root's is zero.
    pub potentials: Vec<C>,
}

impl<C> Basis<C> {
    /// The same basis with its anchors in another type.
    pub fn map<D>(self, convert: impl FnMut(C) -> D) -> Basis<D> {
        let Self {
            parent_arcs,
            at_upper,
            anchors,
        } = self;
        Basis {
            parent_arcs,
            at_upper,
            anchors: anchors.into_iter().map(convert).collect(),
        }
    }
}

impl<C: Int> Basis<C> {
    /// Every node a top and every arc empty; strongly feasible.
    pub fn star<F: Int>(problem: &Problem<F, C>) -> Self {
        Self {
            parent_arcs: vec![NONE; problem.node_count()],
            at_upper: vec![false; problem.arc_count()],
            anchors: vec![C::ZERO; problem.node_count()],
        }
    }

    /// Derives the flow and the potentials, in O(n + m).
    pub fn vertex<F: Int>(
        &self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Vertex<F, C>, StopReason> {
        self.derive(problem, Some(problem.penalty()), monitor)
    }

    /// As [`vertex`](Self::vertex), whatever the limits say.
    pub fn vertex_now<F: Int>(&self, problem: &Problem<F, C>) -> Vertex<F, C> {
        Monitor::unlimited(|monitor| self.vertex(problem, monitor))
    }

    /// As [`vertex`](Self::vertex), but a top that lacks flow keeps its anchor.
    pub fn anchored_vertex<F: Int>(
        &self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Vertex<F, C>, StopReason> {
        self.derive(problem, None, monitor)
    }

    /// Whether no arc is in the forest or full.
    pub fn is_star(&self) -> bool {
        self.parent_arcs.iter().all(|&arc| arc == NONE) && !self.at_upper.contains(&true)
    }

    /// Makes `potentials` the anchors, as far as the limit allows.
    pub fn anchor_at<F: Int>(&mut self, problem: &Problem<F, C>, potentials: &[C]) {
        let limit = problem.anchor_limit();
        for (anchor, &potential) in self.anchors.iter_mut().zip(potentials) {
            *anchor = potential.clamp(-limit, limit);
        }
    }

    fn derive<F: Int>(
        &self,
        problem: &Problem<F, C>,
        penalty: Option<C>,
        monitor: &mut Monitor,
    ) -> Result<Vertex<F, C>, StopReason> {
        let nodes = problem.node_count();
        // Each potential starts as its difference from the parent's.
        let (mut parents, mut potentials) = (vec![NONE; nodes], self.anchors.clone());
        let mut downwards = vec![false; nodes];
        monitor.sweep(nodes, |part| {
            let links = part.clone().zip(&self.parent_arcs[part]);
            for (node, &arc) in links.filter(|(_, arc)| **arc != NONE) {
                let ((tail, head), cost) =
                    (problem.ends(arc as usize), problem.costs[arc as usize]);
                parents[node] = (tail ^ head ^ node) as u32;
                downwards[node] = head == node;
                potentials[node] = select_unpredictable(head == node, -cost, cost);
            }
        })?;
        let order = children_first(&parents, monitor)?;
        let mut tree_flows = self.supplies_left(problem, monitor)?;
        monitor.sweep(nodes, |part| {
            for node in order[part].iter().map(|&node| node as usize) {
                let upwards = tree_flows[node];
                if let Some(above) = tree_flows.get_mut(parents[node] as usize) {
                    *above += upwards;
                    tree_flows[node] = select_unpredictable(downwards[node], -upwards, upwards);
                } else if let Some(penalty) = penalty.filter(|_| upwards < F::ZERO) {
                    potentials[node] = -penalty;
                }
            }
        })?;
        monitor.sweep(nodes, |part| {
            let mirrored = &order[nodes - part.end..nodes - part.start];
            for node in mirrored.iter().rev().map(|&node| node as usize) {
                if let Some(&above) = potentials.get(parents[node] as usize) {
                    potentials[node] += above;
                }
            }
        })?;
        Ok(Vertex {
            parents,
            tree_flows,
            potentials,
        })
    }

    /// Makes the basis strongly feasible, in O(n + m). A parent arc that cannot carry what its subtree
    /// has left over goes to its nearer bound, and its node becomes a top. A stop leaves a basis.
    pub fn repair<F: Int>(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let other_end = |node: usize| match self.parent_arcs[node] {
            NONE => NONE,
            arc => problem.tails[arc as usize] ^ problem.heads[arc as usize] ^ node as u32,
        };
        let parents = monitor.collect(problem.node_count(), other_end)?;
        let mut left = self.supplies_left(problem, monitor)?;
        let order = children_first(&parents, monitor)?;
        monitor.sweep(order.len(), |part| {
            let nodes = order[part].iter().map(|&node| node as usize);
            for node in nodes.filter(|&node| parents[node] != NONE) {
                let arc = self.parent_arcs[node] as usize;
                let capacity = problem.capacities[arc];
                let (least, most) = if problem.tails[arc] as usize == node {
                    (F::ZERO, capacity)
                } else {
                    (-capacity, F::ZERO)
                };
                let upwards = left[node].clamp(least, most);
                left[parents[node] as usize] += upwards;
                if upwards != left[node] || upwards == most {
                    self.parent_arcs[node] = NONE;
                    self.at_upper[arc] = upwards != F::ZERO;
                }
            }
        })
    }

    /// The arcs outside the forest that are full.
    pub fn full_arcs(&self) -> impl Iterator<Item = usize> {
        // Most runs of 32 have none, which is seen at once.
        let runs = (0..).step_by(32).zip(self.at_upper.chunks(32));
        runs.filter(|(_, run)| run.iter().fold(false, |any, &full| any | full))
            .flat_map(|(first, run)| {
                (first..)
                    .zip(run)
                    .filter_map(|(arc, &full)| full.then_some(arc))
            })
    }

    /// The supplies, after what the full arcs carry.
    fn supplies_left<F: Int>(
        &self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Vec<F>, StopReason> {
        let mut left = problem.supplies.to_vec();
        self.full_arcs().try_for_each(|arc| {
            let (tail, head) = problem.ends(arc);
            left[tail] -= problem.capacities[arc];
            left[head] += problem.capacities[arc];
            monitor.pace(1)
        })?;
        Ok(left)
    }

    /// The flow on every arc.
    pub fn flows<F: Int>(&self, problem: &Problem<F, C>, vertex: &Vertex<F, C>) -> Vec<F> {
        let tree = self.parent_arcs.iter().zip(&vertex.tree_flows);
        let real = tree.filter(|(arc, _)| **arc != NONE);
        problem.flows(
            &self.at_upper,
            real.map(|(&arc, &flow)| (arc as usize, flow)),
        )
    }

    /// The flow in the user's terms, in O(n + m).
    pub fn standing<F: Int>(&self, problem: &Problem<F, C>) -> Standing {
        problem.standing(&self.flows(problem, &self.vertex_now(problem)))
    }
}

impl<F: Int, C: Int> Vertex<F, C> {
    /// How much more a node can send to its parent or the root, and how much can come back.
    pub fn rooms(&self, problem: &Problem<F, C>, basis: &Basis<C>, node: usize) -> (F, F) {
        let (arc, flow) = (basis.parent_arcs[node], self.tree_flows[node]);
        if arc == NONE {
            let (carried, spare) = (
                flow.magnitude(),
                artificial_capacity::<F>() - flow.magnitude(),
            );
            return if flow >= F::ZERO {
                (spare, carried)
            } else {
                (carried, spare)
            };
        }
        let spare = problem.capacities[arc as usize] - flow;
        select_unpredictable(
            problem.tails[arc as usize] as usize == node,
            (spare, flow),
            (flow, spare),
        )
    }

    /// The supply that a node cannot send, or minus the demand that it does not get.
    pub fn excess(&self, node: usize) -> F {
        if self.parents[node] == NONE {
            self.tree_flows[node]
        } else {
            F::ZERO
        }
    }

    /// Whether the flow is feasible, and every node can send at least `room` more to its parent.
    pub fn leaves_room(&self, problem: &Problem<F, C>, basis: &Basis<C>, room: F) -> bool {
        (0..self.parents.len()).all(|node| {
            let (up, down) = self.rooms(problem, basis, node);
            up >= room && down >= F::ZERO && self.excess(node) == F::ZERO
        })
    }

    /// Whether the artificial arcs are all empty.
    pub fn is_feasible(&self) -> bool {
        (0..self.parents.len()).all(|node| self.excess(node) == F::ZERO)
    }
}

/// The nodes of a forest, each before its parent. Leaves out those on a cycle of parents.
pub(crate) fn children_first(
    parents: &[u32],
    monitor: &mut Monitor,
) -> Result<Vec<u32>, StopReason> {
    let root = parents.len();
    let mut waiting = vec![0u32; root + 1];
    for &parent in parents {
        waiting[root.min(parent as usize)] += 1;
    }
    waiting[root] += 1;
    monitor.pace(root)?;
    // Nothing predicts which nodes are ready, so each is written, and kept only if it is.
    let (mut order, mut len) = (vec![0; root + 1], 0);
    for (node, &children) in (0..).zip(&waiting[..root]) {
        order[len] = node;
        len += usize::from(children == 0);
    }
    let mut next = 0;
    while next < len {
        let parent = root.min(parents[order[next] as usize] as usize);
        waiting[parent] -= 1;
        order[len] = parent as u32;
        len += usize::from(waiting[parent] == 0);
        next += 1;
    }
    order.truncate(len);
    monitor.pace(root).map(|()| order)
}
