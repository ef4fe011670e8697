//! The basis that engines take and leave, and the flow and potentials that it stands for.

use std::hint::select_unpredictable;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, Standing, collect, sweep, unlimited};

use super::int::Int;
use super::presolve::Presolved;
use super::rooting::parent_arcs;
use super::thresholds::REST_BITS;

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
/// top's anchor. Otherwise it comes from the root and costs [`Presolved::penalty`]. An artificial arc
/// that leaves the basis need never return.
///
/// Invariant: the parent arcs are live and form no cycle, and anchors are at most
/// [`Presolved::anchor_limit`] in magnitude. The basis is *strongly feasible* if the flow is within its
/// bounds and every node can send more to its parent.
#[derive(Clone, Debug, Default)]
pub(crate) struct TreeBasis<C> {
    /// For each node, the arc to or from its parent; `NONE` for a top.
    pub parent_arcs: Vec<u32>,
    /// For each arc, whether it is outside the forest and full.
    pub at_upper: Vec<bool>,
    /// For each node; read only for tops.
    pub anchors: Vec<C>,
}

/// The flow and the simplex multipliers of a basis.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct BasicSolution<F, C> {
    /// For each node; `NONE` for a top.
    pub parents: Vec<u32>,
    /// For each node, the flow on its parent arc, in that arc's direction. For a top, the flow to
    /// the root, which is negative if it comes from the root.
    pub tree_flows: Vec<F>,
    /// For each node. The root's is zero.
    pub potentials: Vec<C>,
}

/// A basis on its way to the optimum.
///
/// Invariant: the `solution` is the basis's own, and is kept only if the basis is strongly feasible.
#[derive(Default)]
pub(crate) struct Iterate<F, C> {
    pub basis: TreeBasis<C>,
    pub solution: Option<BasicSolution<F, C>>,
}

impl<F: Int, C: Int> Iterate<F, C> {
    pub fn new(basis: TreeBasis<C>) -> Self {
        Self {
            basis,
            solution: None,
        }
    }

    /// The same, with the anchors and the potentials in another type.
    pub fn map<D>(
        self,
        anchor: impl FnMut(C) -> D,
        potential: impl FnMut(C) -> D,
    ) -> Iterate<F, D> {
        Iterate {
            basis: TreeBasis {
                parent_arcs: self.basis.parent_arcs,
                at_upper: self.basis.at_upper,
                anchors: self.basis.anchors.into_iter().map(anchor).collect(),
            },
            solution: self.solution.map(|solution| BasicSolution {
                parents: solution.parents,
                tree_flows: solution.tree_flows,
                potentials: solution.potentials.into_iter().map(potential).collect(),
            }),
        }
    }

    /// The basis, which is strongly feasible, and its solution, which is derived if it is not known.
    pub fn solved(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(&mut TreeBasis<C>, &mut BasicSolution<F, C>), StopReason> {
        let solution = match &mut self.solution {
            Some(solution) => solution,
            none => none.insert(self.basis.solution(problem, monitor)?),
        };
        Ok((&mut self.basis, solution))
    }
}

impl<C: Int> TreeBasis<C> {
    /// Every node a top and every arc empty; strongly feasible.
    pub fn star<F: Int>(problem: &Presolved<F, C>) -> Self {
        Self {
            parent_arcs: vec![NONE; problem.node_count()],
            at_upper: vec![false; problem.arc_count()],
            anchors: vec![C::ZERO; problem.node_count()],
        }
    }

    /// Derives the flow and the potentials, in O(n + m).
    pub fn solution<F: Int>(
        &self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<BasicSolution<F, C>, StopReason> {
        self.derive(problem, Some(problem.penalty()), monitor)
    }

    /// As [`solution`](Self::solution), whatever the limits say.
    pub fn solution_now<F: Int>(&self, problem: &Presolved<F, C>) -> BasicSolution<F, C> {
        unlimited(|monitor| self.solution(problem, monitor))
    }

    /// As [`solution`](Self::solution), but a top that lacks flow keeps its anchor.
    pub fn anchored_solution<F: Int>(
        &self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<BasicSolution<F, C>, StopReason> {
        self.derive(problem, None, monitor)
    }

    /// Sets the parent arcs from the arcs in the `slots` of a dynamic tree, in O(n). `NONE` is the
    /// artificial arc of the node that has the slot's number.
    pub fn hang_from_slots<F: Int>(&mut self, problem: &Presolved<F, C>, slots: &[u32]) {
        let ends = |(slot, &arc): (usize, &u32)| match arc {
            NONE => ([slot, slots.len()], arc),
            _ => (problem.ends(arc as usize).into(), arc),
        };
        self.parent_arcs = parent_arcs(slots.len(), slots.iter().enumerate().map(ends));
    }

    /// Whether nearly every node is a top.
    pub fn is_fragmented(&self) -> bool {
        let hanging = self.parent_arcs.iter().filter(|&&arc| arc != NONE).count();
        hanging <= self.parent_arcs.len() >> REST_BITS
    }

    /// Whether no arc is in the forest or full.
    pub fn is_star(&self) -> bool {
        self.parent_arcs.iter().all(|&arc| arc == NONE) && !self.at_upper.contains(&true)
    }

    /// Makes `potentials` the anchors, as far as the limit allows.
    pub fn anchor_at<F: Int>(&mut self, problem: &Presolved<F, C>, potentials: &[C]) {
        let limit = problem.anchor_limit();
        for (anchor, &potential) in self.anchors.iter_mut().zip(potentials) {
            *anchor = potential.clamp(-limit, limit);
        }
    }

    fn derive<F: Int>(
        &self,
        problem: &Presolved<F, C>,
        penalty: Option<C>,
        monitor: &mut Monitor,
    ) -> Result<BasicSolution<F, C>, StopReason> {
        let nodes = problem.node_count();
        // Each potential starts as its difference from the parent's.
        let (mut parents, mut potentials) = (vec![NONE; nodes], self.anchors.clone());
        let mut downwards = vec![false; nodes];
        sweep(monitor, nodes, |part| {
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
        sweep(monitor, nodes, |part| {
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
        sweep(monitor, nodes, |part| {
            let mirrored = &order[nodes - part.end..nodes - part.start];
            for node in mirrored.iter().rev().map(|&node| node as usize) {
                if let Some(&above) = potentials.get(parents[node] as usize) {
                    potentials[node] += above;
                }
            }
        })?;
        Ok(BasicSolution {
            parents,
            tree_flows,
            potentials,
        })
    }

    /// Makes the basis strongly feasible, in O(n + m). A parent arc that cannot carry what its subtree
    /// has left over goes to its nearer bound, and its node becomes a top. A stop leaves a basis.
    pub fn repair<F: Int>(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let other_end = |node: usize| match self.parent_arcs[node] {
            NONE => NONE,
            arc => problem.tails[arc as usize] ^ problem.heads[arc as usize] ^ node as u32,
        };
        let parents = collect(monitor, problem.node_count(), other_end)?;
        let mut left = self.supplies_left(problem, monitor)?;
        let order = children_first(&parents, monitor)?;
        sweep(monitor, order.len(), |part| {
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
        problem: &Presolved<F, C>,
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
    pub fn flows<F: Int>(
        &self,
        problem: &Presolved<F, C>,
        solution: &BasicSolution<F, C>,
    ) -> Vec<F> {
        let tree = self.parent_arcs.iter().zip(&solution.tree_flows);
        let real = tree.filter(|(arc, _)| **arc != NONE);
        problem.flows(
            &self.at_upper,
            real.map(|(&arc, &flow)| (arc as usize, flow)),
        )
    }

    /// The flow in the user's terms, in O(n + m).
    pub fn standing<F: Int>(&self, problem: &Presolved<F, C>) -> Standing {
        problem.standing(&self.flows(problem, &self.solution_now(problem)))
    }
}

impl<F: Int, C: Int> BasicSolution<F, C> {
    /// How much more a node can send to its parent or the root, and how much can come back.
    pub fn rooms(&self, problem: &Presolved<F, C>, basis: &TreeBasis<C>, node: usize) -> (F, F) {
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
    pub fn leaves_room(&self, problem: &Presolved<F, C>, basis: &TreeBasis<C>, room: F) -> bool {
        (0..self.parents.len()).all(|node| self.has_room(problem, basis, node, room))
    }

    /// The same for one node.
    #[inline]
    pub fn has_room(
        &self,
        problem: &Presolved<F, C>,
        basis: &TreeBasis<C>,
        node: usize,
        room: F,
    ) -> bool {
        let (up, down) = self.rooms(problem, basis, node);
        up >= room && down >= F::ZERO && self.excess(node) == F::ZERO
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
