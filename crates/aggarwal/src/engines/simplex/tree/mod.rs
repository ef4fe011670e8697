//! The basis tree: its flows, its cycles and the choice of the leaving arc.

mod overflow;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, events, extend};

use super::subtrees::Subtrees;
use super::tour::{Potentials, TAG_BITS};
use crate::common::{BasicSolution, Direction, Int, Link, NONE, Presolved, TreeBasis, prefetch};

/// An arc outside the tree, pointing the way that its flow can change. Its cost is shifted left by
/// `TAG_BITS`.
#[derive(Clone, Copy, Default)]
pub(super) struct Move<C> {
    pub tail: u32,
    pub head: u32,
    pub cost: C,
}

impl<C: Int> Move<C> {
    #[inline]
    pub fn new<F: Int>(problem: &Presolved<F, C>, direction: Direction) -> Self {
        let (tail, head, cost) = problem.along(direction);
        Self {
            tail: tail as u32,
            head: head as u32,
            cost: cost << TAG_BITS,
        }
    }

    #[inline]
    fn reversed(self) -> Self {
        Self {
            tail: self.head,
            head: self.tail,
            cost: -self.cost,
        }
    }

    #[inline]
    pub fn reduced_cost(&self, potentials: Potentials<C>) -> C {
        self.cost - potentials.of(self.tail) + potentials.of(self.head)
    }
}

/// What a pivot did.
pub(super) struct Exchange<F, C> {
    /// The arc that is now outside the tree; a free self-loop stands for an artificial one.
    pub direction: Direction,
    pub leaving: Move<C>,
    pub capacity: F,
    pub amount: F,
    pub work: usize,
}

impl<F: Int, C: Int> Exchange<F, C> {
    /// Writes to `basis` the bounds that this pivot on `entering` changed, and reports the pivot with
    /// the `flows` that it led to.
    #[inline]
    pub fn record(
        &self,
        problem: &Presolved<F, C>,
        basis: &mut TreeBasis<C>,
        entering: Direction,
        flows: impl FnOnce(&mut TreeBasis<C>) -> Vec<F>,
        monitor: &mut Monitor,
    ) {
        let (entering, leaving) = (entering.arc(), self.direction.arc());
        basis.at_upper[entering] = false;
        if self.direction != Direction::ARTIFICIAL {
            basis.at_upper[leaving] = self.direction.is_backwards();
        }
        events::pivot(monitor, || {
            problem.describe(entering, leaving, self.amount, &flows(basis))
        });
    }
}

/// Invariant: the tree is strongly feasible (`room_up` is positive everywhere), and the tour's
/// potentials give its arcs a reduced cost of zero. The root is the last node.
pub(super) struct PrimalTree<F, C> {
    links: Vec<Link<F>>,
    /// The parents in `links` again. A walk waits for each in turn, and these fit a nearer cache.
    parents: Vec<u32>,
    pub subtrees: Subtrees<C>,
    /// The paths up from the entering arc's tail and head.
    tail_side: Vec<u32>,
    head_side: Vec<u32>,
}

impl<F: Int, C: Int> PrimalTree<F, C> {
    pub fn new(
        problem: &Presolved<F, C>,
        basis: &TreeBasis<C>,
        solution: &BasicSolution<F, C>,
        block: Option<usize>,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let root = problem.node_count() as u32;
        let link = |node: usize| {
            let (arc, parent) = (basis.parent_arcs[node], root.min(solution.parents[node]));
            let direction = if arc == NONE {
                Direction::ARTIFICIAL
            } else {
                Direction::new(arc as usize, problem.tails[arc as usize] == parent)
            };
            let (room_up, room_down) = solution.rooms(problem, basis, node);
            Link {
                parent,
                direction,
                room_up,
                room_down,
            }
        };
        let no_link = Link {
            parent: root,
            direction: Direction::ARTIFICIAL,
            room_up: F::ZERO,
            room_down: F::ZERO,
        };
        let mut links = Vec::with_capacity(root as usize + 1);
        extend(monitor, &mut links, root as usize, link)?;
        links.push(no_link);
        Ok(Self {
            parents: links.iter().map(|link| link.parent).collect(),
            links,
            subtrees: Subtrees::new(&solution.parents, &solution.potentials, block, monitor)?,
            tail_side: Vec::with_capacity(32),
            head_side: Vec::with_capacity(32),
        })
    }

    /// Writes the parent arcs to `basis`, and the flows and potentials to `solution`. A top never changes
    /// its anchor.
    pub fn store(&self, basis: &mut TreeBasis<C>, solution: &mut BasicSolution<F, C>) {
        let potentials = self.subtrees.potentials();
        for (node, link) in self.links[..solution.parents.len()].iter().enumerate() {
            let flow = &mut solution.tree_flows[node];
            (basis.parent_arcs[node], solution.parents[node], *flow) = match link.flow() {
                Some((arc, flow)) => (arc as u32, link.parent, flow),
                None if link.room_up < link.room_down => (NONE, NONE, -link.room_up),
                None => (NONE, NONE, link.room_down),
            };
            solution.potentials[node] = potentials.of(node as u32) >> TAG_BITS;
        }
    }

    /// The flow on every arc.
    pub fn flows(&self, problem: &Presolved<F, C>, basis: &TreeBasis<C>) -> Vec<F> {
        problem.flows(&basis.at_upper, self.links.iter().filter_map(Link::flow))
    }

    /// Sends flow round the cycle of an eligible arc. The last blocking arc from the apex leaves,
    /// which keeps the tree strongly feasible.
    #[inline]
    pub fn pivot(
        &mut self,
        entering: Move<C>,
        direction: Direction,
        capacity: F,
        reduced_cost: C,
    ) -> Exchange<F, C> {
        let (amount, blocking) = if self.trace_cycle(entering.tail, entering.head) {
            self.augment(capacity)
        } else {
            (F::ZERO, Blocking::TailSide(self.tail_side.len()))
        };
        self.exchange(
            entering,
            direction,
            capacity,
            reduced_cost,
            amount,
            blocking,
        )
    }

    /// Swaps the entering arc for the blocking one, once `amount` has gone round the cycle.
    #[inline(always)]
    fn exchange(
        &mut self,
        entering: Move<C>,
        direction: Direction,
        capacity: F,
        reduced_cost: C,
        amount: F,
        blocking: Blocking,
    ) -> Exchange<F, C> {
        let Move { tail, head, .. } = entering;
        let work = self.tail_side.len() + self.head_side.len();

        let forward = Link {
            parent: head,
            direction,
            room_up: capacity - amount,
            room_down: amount,
        };
        let (stem, link, shift) = match blocking {
            Blocking::Entering => {
                let leaving = entering.reversed();
                return Exchange {
                    direction: direction.reversed(),
                    leaving,
                    capacity,
                    amount,
                    work,
                };
            }
            Blocking::TailSide(len) => (&self.tail_side[..len], forward, reduced_cost),
            Blocking::HeadSide(len) => (
                &self.head_side[..len],
                forward.reversed(tail),
                -reduced_cost,
            ),
        };
        let last = stem[stem.len() - 1];
        let old = self.links[last as usize];
        let cost = self.subtrees.potentials().of(last) - self.subtrees.potentials().of(old.parent);
        let (direction, leaving) = match blocking {
            _ if old.arc().is_none() => (Direction::ARTIFICIAL, Move::default()),
            Blocking::TailSide(_) => (
                old.direction,
                Move {
                    tail: last,
                    head: old.parent,
                    cost,
                },
            ),
            _ => (
                old.direction.reversed(),
                Move {
                    tail: old.parent,
                    head: last,
                    cost: -cost,
                },
            ),
        };
        let mut next = link;
        for &node in stem {
            self.parents[node as usize] = next.parent;
            next = std::mem::replace(&mut self.links[node as usize], next).reversed(node);
        }
        self.subtrees.rehang(stem, link.parent, shift);
        Exchange {
            direction,
            leaving,
            capacity: old.room_up + old.room_down,
            amount,
            work,
        }
    }

    /// Fills the two sides up to the apex, and returns true. Returns false as soon as the pivot is
    /// known to be degenerate, with the tail side ending at the leaving arc.
    ///
    /// Only the tail side, walked downwards, can lack room, and its lowest such arc leaves.
    #[inline]
    fn trace_cycle(&mut self, tail: u32, head: u32) -> bool {
        let Self {
            links,
            parents,
            subtrees,
            tail_side,
            head_side,
        } = self;
        tail_side.clear();
        head_side.clear();
        // The root has no room either way, so this ends. A look at the head's ancestors now and then
        // keeps it from going far past the apex.
        let (mut top, mut next_look) = (tail, 8);
        loop {
            let blocked = links[top as usize].room_down == F::ZERO;
            if blocked || tail_side.len() == next_look {
                if subtrees.contains(top, head) {
                    break;
                }
                next_look += 8 + next_look / 4;
            }
            tail_side.push(top);
            if blocked {
                return false;
            }
            top = parents[top as usize];
        }
        let mut node = head;
        while node != top {
            head_side.push(node);
            prefetch(links, node as usize);
            node = parents[node as usize];
        }
        self.trim_sides();
        true
    }

    /// Drops what the two sides share above the apex.
    #[inline]
    fn trim_sides(&mut self) {
        while !self.tail_side.is_empty() && self.tail_side.last() == self.head_side.last() {
            self.tail_side.pop();
            self.head_side.pop();
        }
    }

    #[inline]
    fn augment(&mut self, capacity: F) -> (F, Blocking) {
        let links = &self.links[..];
        let (mut amount, mut blocking) = (capacity, Blocking::Entering);
        for (i, &node) in self.tail_side.iter().enumerate() {
            if links[node as usize].room_down < amount {
                (amount, blocking) = (links[node as usize].room_down, Blocking::TailSide(i + 1));
            }
        }
        for (i, &node) in self.head_side.iter().enumerate() {
            if links[node as usize].room_up <= amount {
                (amount, blocking) = (links[node as usize].room_up, Blocking::HeadSide(i + 1));
            }
        }
        self.send(amount);
        (amount, blocking)
    }

    /// Sends flow down the tail side and up the head side.
    #[inline]
    fn send(&mut self, amount: F) {
        let links = &mut self.links[..];
        for (side, change) in [(&self.tail_side, -amount), (&self.head_side, amount)] {
            for &node in side {
                links[node as usize].send_up(change);
            }
        }
    }

    /// Checks flow balance, strong feasibility, the potentials and the tour against `basis`'s bounds.
    #[cfg(any(test, fuzzing))]
    pub fn check_invariants(&self, problem: &Presolved<F, C>, basis: &mut TreeBasis<C>) {
        let mut stored = TreeBasis::star(problem).solution_now(problem);
        self.store(basis, &mut stored);
        let solution = basis.solution_now(problem);
        assert_eq!(stored, solution);
        let fresh = aggarwal_network::internal::unlimited(|monitor| {
            Self::new(problem, basis, &solution, Some(2), monitor)
        });
        for node in 0..problem.node_count() as u32 {
            let (link, expected) = (self.links[node as usize], fresh.links[node as usize]);
            assert!(
                link.room_up > F::ZERO && link.room_down >= F::ZERO,
                "strong feasibility"
            );
            assert_eq!(
                (link.parent, link.direction),
                (expected.parent, expected.direction)
            );
            assert_eq!(
                (link.room_up, link.room_down),
                (expected.room_up, expected.room_down),
                "flow balance"
            );
            assert_eq!(
                self.subtrees.potentials().of(node),
                fresh.subtrees.potentials().of(node),
                "potential"
            );
            assert!(
                self.subtrees.contains(link.parent, node)
                    && !self.subtrees.contains(node, link.parent),
                "tour"
            );
        }
    }
}

/// The arc that leaves: the entering one, or the last of so many on one side.
#[derive(Clone, Copy)]
enum Blocking {
    Entering,
    TailSide(usize),
    HeadSide(usize),
}
