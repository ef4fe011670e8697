//! From a flow to a basis: cancel cycles of *free* arcs, which are at neither bound, until those form a forest.

mod joining;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::DYNAMIC_PIVOT;
use crate::common::{
    Direction, DisjointSets, DynamicTree, Int, Link, NONE, Peeling, Presolved, Pseudoflow,
    Settings, TreeBasis, Walks,
};

/// A strongly feasible basis near `flow`, in O(m log n) time. The prices, which are right to within
/// `epsilon`, become the anchors. So if they prove the flow optimal, the basis is optimal without a pivot.
pub(crate) fn cross_over<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &Pseudoflow<F, R>,
    epsilon: i64,
    settings: &Settings,
    monitor: &mut Monitor,
) -> Result<TreeBasis<i64>, StopReason> {
    // The prices of a core may not hold for the other arcs.
    let is_exact = epsilon == 0 && flow.core.is_none();
    let nodes = problem.node_count();
    let mut basis = TreeBasis {
        parent_arcs: vec![NONE; nodes],
        at_upper: vec![false; problem.arc_count()],
        anchors: flow.potentials(problem),
    };
    // The free arcs of a spanning forest, and those that each close a cycle with it.
    let (mut forest, mut closing) = (Vec::new(), Vec::new());
    let (mut sets, mut peeling) = (DisjointSets::new(nodes), Peeling::new(nodes));
    flow.flows().try_for_each(|(arc, flow)| {
        let (tail, head) = problem.ends(arc);
        if flow == problem.capacities[arc] {
            basis.at_upper[arc] = true;
        } else if sets.join(tail, head).is_some() {
            peeling.add([tail, head], forest.len() as u32);
            forest.push((arc, flow));
        } else {
            closing.push((arc, flow));
        }
        monitor.tick(1)
    })?;
    if closing.is_empty() {
        peeling.peel(nodes, |node, _, at| {
            basis.parent_arcs[node] = forest[at as usize].0 as u32
        });
        if is_exact && flow.excess.iter().all(|&excess| excess == F::ZERO) {
            return Ok(basis);
        }
    } else {
        let mut links = vec![Link::to_root(F::ZERO); nodes];
        peeling.peel(nodes, |node, _, at| {
            let link = link_of(problem, forest[at as usize]);
            links[node] = if link.parent as usize == node {
                link.reversed(problem.tails[link.direction.arc()])
            } else {
                link
            };
        });
        let mut cycles = Cycles {
            problem,
            basis: &mut basis,
            links,
            marks: vec![NONE; nodes],
            sides: Default::default(),
        };
        let (mut walks, mut rest) = (Walks::new::<F>(nodes, settings), &closing[..]);
        while let (Some((&free, later)), false) = (rest.split_first(), walks.are_too_long()) {
            let length = cycles.cancel(free);
            walks.add(length);
            monitor.tick(length)?;
            rest = later;
        }
        cycles.finish(rest, monitor)?;
    }
    if !is_exact {
        joining::join(problem, flow, &mut basis, sets, epsilon, monitor)?;
    }
    basis.repair(problem, monitor).map(|()| basis)
}

/// An arc with its flow, as its tail's link.
fn link_of<F: Int>(problem: &Presolved<F, i64>, (arc, flow): (usize, F)) -> Link<F> {
    Link {
        parent: problem.heads[arc],
        direction: Direction::new(arc, false),
        room_up: problem.capacities[arc] - flow,
        room_down: flow,
    }
}

/// A forest whose trees keep their nodes: each cycle that is cancelled takes one arc out for the one
/// that it puts in.
struct Cycles<'a, F: Int> {
    problem: &'a Presolved<'a, F, i64>,
    basis: &'a mut TreeBasis<i64>,
    links: Vec<Link<F>>,
    /// For each node, the last walk that reached it.
    marks: Vec<u32>,
    /// The paths up from the two ends of the closing arc, without the apex.
    sides: [Vec<u32>; 2],
}

impl<F: Int> Cycles<'_, F> {
    /// Sends flow the cheaper way round the cycle of a free arc, until an arc is at a bound and leaves.
    /// Returns the length of the cycle.
    fn cancel(&mut self, free: (usize, F)) -> usize {
        let (problem, mut closing) = (self.problem, link_of(self.problem, free));
        let mut tail = problem.tails[free.0];
        self.walk([tail, closing.parent], free.0 as u32);
        let Self { links, sides, .. } = self;
        let cost_up = |side: &[u32]| -> i64 {
            side.iter()
                .map(|&node| problem.along(links[node as usize].direction).2)
                .sum()
        };
        if problem.costs[free.0] - cost_up(&sides[0]) + cost_up(&sides[1]) >= 0 {
            (tail, closing) = (closing.parent, closing.reversed(tail));
            sides.swap(0, 1);
        }
        // The flow goes down the first side, across the closing arc, and up the second.
        let (mut amount, mut blocking) = (closing.room_up, None);
        for (side, nodes) in sides.iter().enumerate() {
            for (at, link) in nodes.iter().map(|&node| &links[node as usize]).enumerate() {
                let room = [link.room_down, link.room_up][side];
                if room < amount {
                    (amount, blocking) = (room, Some((side, at)));
                }
            }
        }
        closing.send_up(amount);
        for (nodes, amount) in sides.iter().zip([-amount, amount]) {
            nodes
                .iter()
                .for_each(|&node| links[node as usize].send_up(amount));
        }
        let mut leaving = closing;
        if let Some((side, at)) = blocking {
            leaving = [closing, closing.reversed(tail)][side];
            for &node in &sides[side][..=at] {
                leaving = std::mem::replace(&mut links[node as usize], leaving).reversed(node);
            }
        }
        self.basis.at_upper[leaving.direction.arc()] =
            (leaving.room_up == F::ZERO) != leaving.direction.is_backwards();
        sides[0].len() + sides[1].len()
    }

    /// Walks up from two nodes of one tree in turn, until they meet.
    fn walk(&mut self, mut ends: [u32; 2], mark: u32) {
        self.sides.iter_mut().for_each(Vec::clear);
        for side in [0, 1].into_iter().cycle() {
            let node = ends[side];
            if node == NONE {
                continue;
            }
            if std::mem::replace(&mut self.marks[node as usize], mark) == mark {
                while self.sides[1 - side].pop() != Some(node) {}
                return;
            }
            self.sides[side].push(node);
            ends[side] = self.links[node as usize].parent;
        }
    }

    /// Cancels the cycles of the `rest` on a dynamic tree, and writes the parent arcs. A cycle's cost is
    /// not known there, so the anchors say which way is the cheaper.
    fn finish(self, rest: &[(usize, F)], monitor: &mut Monitor) -> Result<(), StopReason> {
        let Self {
            problem,
            basis,
            links,
            ..
        } = self;
        let root = links.len();
        basis.parent_arcs = links.iter().map(Link::parent_arc).collect();
        if rest.is_empty() {
            return Ok(());
        }
        let mut tree = DynamicTree::default();
        let link = |node: usize| {
            (
                links[node].parent().unwrap_or(root),
                links[node].room_up,
                links[node].room_down,
            )
        };
        tree.build(root, link, monitor)?;
        let mut slots = std::mem::take(&mut basis.parent_arcs);
        for &(arc, flow) in rest {
            let ((tail, head), room) = (problem.ends(arc), problem.capacities[arc] - flow);
            let (ends, rooms) = match problem.reduced_cost(arc, &basis.anchors) {
                ..0 => ((tail, head), (room, flow)),
                _ => ((head, tail), (flow, room)),
            };
            let (left, first_end) = match tree.pivot(ends, rooms).1 {
                Some(leaving) => (
                    std::mem::replace(&mut slots[leaving.slot], arc as u32) as usize,
                    leaving.tail,
                ),
                None => (arc, ends.0),
            };
            basis.at_upper[left] = problem.ends(left).0 == first_end;
            monitor.tick(DYNAMIC_PIVOT)?;
        }
        basis.hang_from_slots(problem, &slots);
        Ok(())
    }
}
