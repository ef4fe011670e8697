//! The basis that engines take and leave, and the flow and potentials that it stands for.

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
/// `2 * Problem::reach` in magnitude. The basis is *strongly feasible* if the flow is within its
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
#[derive(Debug)]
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
    pub fn vertex<F: Int>(&self, problem: &Problem<F, C>) -> Vertex<F, C> {
        let parents = self.parents(problem);
        let order = children_first(&parents);
        let mut tree_flows = self.supplies_left(problem);
        for node in order
            .iter()
            .map(|&node| node as usize)
            .filter(|&node| parents[node] != NONE)
        {
            let upwards = tree_flows[node];
            tree_flows[parents[node] as usize] += upwards;
            if problem.heads[self.parent_arcs[node] as usize] as usize == node {
                tree_flows[node] = -upwards;
            }
        }

        let penalty = problem.penalty();
        let mut potentials = vec![C::ZERO; parents.len()];
        for node in order.iter().rev().map(|&node| node as usize) {
            let (parent, arc) = (parents[node] as usize, self.parent_arcs[node] as usize);
            potentials[node] = match parents[node] {
                NONE if tree_flows[node] < F::ZERO => -penalty,
                NONE => self.anchors[node],
                _ if problem.tails[arc] as usize == node => potentials[parent] + problem.costs[arc],
                _ => potentials[parent] - problem.costs[arc],
            };
        }
        Vertex {
            parents,
            tree_flows,
            potentials,
        }
    }

    /// Whether no pivot would improve the basis, in O(n + m).
    pub fn is_optimal<F: Int>(&self, problem: &Problem<F, C>) -> bool {
        let potentials = self.vertex(problem).potentials;
        (0..problem.arc_count()).all(|arc| {
            let reduced_cost = problem.reduced_cost(arc, &potentials);
            let gain = if self.at_upper[arc] {
                -reduced_cost
            } else {
                reduced_cost
            };
            gain >= C::ZERO || !problem.is_live(arc)
        })
    }

    /// Makes the basis strongly feasible, in O(n + m). A parent arc that cannot carry what its subtree
    /// has left over goes to its nearer bound, and its node becomes a top.
    pub fn repair<F: Int>(&mut self, problem: &Problem<F, C>) {
        let parents = self.parents(problem);
        let mut left = self.supplies_left(problem);
        for node in children_first(&parents)
            .into_iter()
            .map(|node| node as usize)
        {
            if parents[node] == NONE {
                continue;
            }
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
    }

    fn parents<F: Int>(&self, problem: &Problem<F, C>) -> Vec<u32> {
        let other_end = |(node, &arc): (usize, &u32)| match arc {
            NONE => NONE,
            _ => problem.tails[arc as usize] ^ problem.heads[arc as usize] ^ node as u32,
        };
        self.parent_arcs.iter().enumerate().map(other_end).collect()
    }

    /// The supplies, after what the full arcs carry.
    fn supplies_left<F: Int>(&self, problem: &Problem<F, C>) -> Vec<F> {
        let mut left = problem.supplies.to_vec();
        for (arc, _) in self.at_upper.iter().enumerate().filter(|(_, full)| **full) {
            let (tail, head) = problem.ends(arc);
            left[tail] -= problem.capacities[arc];
            left[head] += problem.capacities[arc];
        }
        left
    }

    /// The flow on every arc.
    pub fn flows<F: Int>(&self, problem: &Problem<F, C>, vertex: &Vertex<F, C>) -> Vec<F> {
        let bound = |(&full, &capacity)| if full { capacity } else { F::ZERO };
        let mut flows: Vec<F> = self
            .at_upper
            .iter()
            .zip(&*problem.capacities)
            .map(bound)
            .collect();
        for (&arc, &flow) in self.parent_arcs.iter().zip(&vertex.tree_flows) {
            if arc != NONE {
                flows[arc as usize] = flow;
            }
        }
        flows
    }
}

impl<F: Int, C: Int> Vertex<F, C> {
    /// How much more a node can send to its parent or the root, and how much can come back.
    pub fn rooms(&self, problem: &Problem<F, C>, basis: &Basis<C>, node: usize) -> (F, F) {
        let (arc, flow) = (basis.parent_arcs[node], self.tree_flows[node]);
        let (capacity, upwards) = match arc {
            NONE => (artificial_capacity(), flow >= F::ZERO),
            _ => (
                problem.capacities[arc as usize],
                problem.tails[arc as usize] as usize == node,
            ),
        };
        let flow = if arc == NONE { flow.magnitude() } else { flow };
        if upwards {
            (capacity - flow, flow)
        } else {
            (flow, capacity - flow)
        }
    }

    /// The supply that a node cannot send, or minus the demand that it does not get.
    pub fn excess(&self, node: usize) -> F {
        if self.parents[node] == NONE {
            self.tree_flows[node]
        } else {
            F::ZERO
        }
    }

    /// Whether the artificial arcs are all empty.
    pub fn is_feasible(&self) -> bool {
        (0..self.parents.len()).all(|node| self.excess(node) == F::ZERO)
    }
}

/// The nodes of a forest, each before its parent.
pub(crate) fn children_first(parents: &[u32]) -> Vec<u32> {
    let mut waiting = vec![0u32; parents.len()];
    for &parent in parents.iter().filter(|&&parent| parent != NONE) {
        waiting[parent as usize] += 1;
    }
    let mut order = Vec::with_capacity(parents.len());
    order.extend((0..parents.len() as u32).filter(|&node| waiting[node as usize] == 0));
    for next in 0..parents.len() {
        let parent = parents[order[next] as usize];
        if let Some(count) = waiting.get_mut(parent as usize) {
            *count -= 1;
            if *count == 0 {
                order.push(parent);
            }
        }
    }
    order
}
