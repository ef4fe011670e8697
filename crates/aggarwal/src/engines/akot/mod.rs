//! The scaling premultiplier simplex on dynamic trees, from Aggarwal, Kaplan, Orlin and Tarjan,
//! "A faster primal network simplex algorithm" (1996).
//!
//! Premultipliers are potentials under which every tree arc has a reduced cost of at most zero in
//! the direction of a node called the p-root. The nodes joined to it by arcs of reduced cost zero
//! are *eligible*, and an arc of negative reduced cost out of one closes a negative cycle. A phase
//! pivots on such arcs if they are negative enough, and raises the eligible nodes when there are none.
//! It divides the largest violation ε by a constant, in O(nm) events of O(log n) amortized time each.
//!
//! Costs are multiplied by n + 2, so that ε ≤ 1 leaves no negative cycle: there are O(log nC) phases.
//! There are also O(m log n), because every O(log n) of them fix an arc at its bound for good. That
//! rests on ε being measured anew for each phase. `docs/akot.md` has the proofs.

#[cfg(any(test, fuzzing))]
mod checks;
mod groups;
mod heap;
mod network;
mod optimality;
mod premultipliers;
mod scanning;
#[cfg(test)]
mod tests;
mod tolerance;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, events, extend, sweep_from};

use crate::common::thresholds::FINE_REGROUPINGS;
use crate::common::{
    BasicSolution, Direction, DynamicTree, Int, Leaving, NONE, Presolved, TreeBasis,
    artificial_capacity, bit_length, parent_arcs,
};
use groups::TightGroups;
use network::{Arcs, Search, place_into};
use premultipliers::{Event, Premultipliers, Slot};
use tolerance::Tolerance;

/// The bits needed above those of a cost, with which 64N²C fits for N = n + 2. Premultipliers start
/// within 4N²C, and end below 9N²C plus what [`Tolerance::coarse`] allows. So their differences, and
/// those with a cost, stay under half the greatest integer, which stands for no deadline.
pub(crate) fn headroom(nodes: usize) -> u32 {
    2 * bit_length(nodes + 2) + 6
}

/// Invariant: a node that has been scanned in this phase wakes before any of its open arcs has a reduced
/// cost below minus the goal of the `tolerance`.
#[derive(Default)]
pub(crate) struct Akot<F: Int, C: Int> {
    /// Its bounds are current; its parent arcs are so unless `has_pivoted`.
    basis: TreeBasis<C>,
    has_pivoted: bool,
    /// That of the first basis, while the rest is built from it.
    first_solution: Option<BasicSolution<F, C>>,
    is_built: bool,
    residual: Arcs<C>,
    flows: DynamicTree<F>,
    premultipliers: Premultipliers<C>,
    /// For each slot, its arc.
    tree_arcs: Vec<usize>,
    /// For each node, the next arc to look at.
    current: Vec<u32>,
    groups: TightGroups<C>,
    tolerance: Tolerance<C>,
    phase: Phase<C>,
}

/// How far the present phase has come. Its passes skip what they have done, so a stopped phase is
/// simply run again.
#[derive(Default)]
struct Phase<C> {
    /// Under the simplex multipliers, and under the premultipliers.
    test: Search<C>,
    measure: Search<C>,
    woken: usize,
    scanned: Vec<bool>,
    scanned_count: usize,
    /// How often it may still make groups before it gives up a fine goal; zero if it has none.
    fine_left: usize,
    /// The place of the last leaving arc, if the split of its group was stopped.
    unwatched: Option<usize>,
}

impl<F: Int, C: Int> Akot<F, C> {
    /// Figure 1 of the paper. Goes on from where it was stopped, to an optimal and strongly feasible basis.
    pub fn run(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<TreeBasis<C>, StopReason> {
        monitor.tick(0)?;
        self.build(problem, monitor)?;
        while !self.is_optimal(problem, monitor)? {
            self.improve_approximation(problem, monitor)?;
        }
        Ok(self.basis(problem))
    }

    /// The basis at which it stands, in O(n + m) quick steps.
    pub fn basis(&mut self, problem: &Presolved<F, C>) -> TreeBasis<C> {
        self.store_tree(problem);
        self.basis.clone()
    }

    /// Whether the flow is feasible, in O(n) quick steps.
    ///
    /// In a strongly feasible tree, an arc from the root carries flow. If none does, none to it can.
    pub fn is_feasible(&self, problem: &Presolved<F, C>) -> bool {
        let is_from_root = |&arc: &usize| {
            let head = || {
                self.residual.arcs[self.residual.place(Direction::new(arc, false))].head as usize
            };
            arc >= problem.arc_count() && head() != problem.node_count()
        };
        self.is_built && !self.tree_arcs.iter().any(is_from_root)
    }

    /// A solve from any basis. It takes no time: the engine sets itself up when it runs.
    pub fn new(basis: TreeBasis<C>) -> Self {
        Self {
            basis,
            ..Self::default()
        }
    }

    /// Sets up whatever is not set up yet.
    fn build(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let (root, arcs, basis) = (problem.node_count(), problem.arc_count(), &mut self.basis);
        let solution = match &mut self.first_solution {
            _ if self.is_built => return Ok(()),
            Some(solution) => solution,
            none => {
                basis.repair(problem, monitor)?;
                none.insert(if basis.is_star() {
                    // Demand lies level with the rest, and its arcs from the root are far from tight.
                    // Premultipliers then climb towards the penalty only if supply cannot reach it.
                    self.phase.fine_left = FINE_REGROUPINGS;
                    basis.anchored_solution(problem, monitor)?
                } else {
                    // A climb would be lost with each stop that keeps only the basis. From the simplex
                    // multipliers, a pivot comes before anything rises.
                    basis.solution(problem, monitor)?
                })
            }
        };
        let parent = |node: usize| root.min(solution.parents[node] as usize);
        let link = |node| {
            let (up, down) = solution.rooms(problem, basis, node);
            (parent(node), up, down)
        };
        network::build(
            &mut self.residual,
            problem,
            basis,
            solution,
            Self::factor(root),
            monitor,
        )?;
        self.flows.build(root, link, monitor)?;
        extend(monitor, &mut self.tree_arcs, root, |node| {
            match basis.parent_arcs[node] {
                NONE => arcs + node,
                arc => arc as usize,
            }
        })?;
        let multiplier = |node| Self::multiplier(solution, node);
        let link = |node| {
            let place = place_into(&self.residual, self.tree_arcs[node], parent(node));
            (parent(node), self.residual.arcs[place].cost)
        };
        self.premultipliers.build(root, multiplier, link, monitor)?;
        self.groups.build(root + 1, &self.residual, monitor)?;
        self.current = vec![0; root + 1];
        (self.first_solution, self.is_built) = (None, true);
        Ok(())
    }

    /// Figure 2: one phase, which brings ε down to the goal in O(nm) pivots of O(log n) amortized time.
    fn improve_approximation(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let epsilon = self.violation(monitor)?;
        self.set_tolerance(problem, epsilon);
        let _span = events::phase(monitor);
        self.wake_all(monitor)?;
        if let Some(place) = self.phase.unwatched.take() {
            self.watch_after_pivot(place, monitor)?;
        }
        while self.phase.scanned_count < self.current.len() {
            monitor.tick(8)?;
            if self.groups.are_due(&self.residual) {
                let premultipliers = &mut self.premultipliers;
                (self.groups).regroup(&self.residual, &self.tree_arcs, premultipliers, monitor)?;
                self.phase.fine_left = self.phase.fine_left.saturating_sub(1);
                self.set_tolerance(problem, epsilon);
            }
            match self.premultipliers.raise_to_next_event() {
                Event::TreeArcTight(slot) => self.premultipliers.tighten(slot),
                Event::NodeAwake(node) => match self.next_eligible_arc(node, monitor)? {
                    Some(place) => self.pivot(problem, node, place, monitor)?,
                    None => self.end_scan(node, monitor),
                },
            }
        }
        self.phase = Phase::default();
        Ok(())
    }

    fn set_tolerance(&mut self, problem: &Presolved<F, C>, epsilon: C) {
        let nodes = problem.node_count();
        self.tolerance = match self.phase.fine_left {
            0 => Tolerance::coarse(epsilon, nodes),
            _ => Tolerance::fine(epsilon, problem.max_cost * Self::factor(nodes)),
        };
    }

    /// Begins a phase: no premultiplier may rise before its node has been scanned.
    fn wake_all(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.current.len();
        self.phase.scanned.resize(nodes, false);
        sweep_from(monitor, &mut self.phase.woken, nodes, |part| {
            for node in part {
                self.premultipliers.wake(node);
                self.current[node] = self.residual.span(node).start as u32;
            }
        })
    }

    /// A stop comes only once the basis has changed, and leaves [`Self::watch_after_pivot`] to be done.
    fn pivot(
        &mut self,
        problem: &Presolved<F, C>,
        tail: usize,
        place: usize,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let arc = self.residual.arcs[place];
        let (entering, ends, cost) = (arc.data.arc(), (tail, arc.head as usize), arc.cost);
        let capacity = problem
            .capacities
            .get(entering)
            .copied()
            .unwrap_or_else(artificial_capacity);
        let (amount, leaving) = self.flows.pivot(ends, (capacity, F::ZERO));
        self.has_pivoted = true;
        self.residual.open.set(place, false);
        if let Some(full) = self.basis.at_upper.get_mut(entering) {
            *full = false;
        }
        let (mut left, mut first_end) = (entering, tail);
        if let Some(Leaving {
            slot, tail: p_root, ..
        }) = leaving
        {
            (self.premultipliers).exchange(slot, ends, cost, p_root);
            left = std::mem::replace(&mut self.tree_arcs[slot], entering);
            first_end = p_root;
        }
        let back = place_into(&self.residual, left, first_end);
        self.residual.open.set(back, true);
        if let Some(full) = self.basis.at_upper.get_mut(left) {
            *full = self.residual.arcs[back].data.is_backwards();
        }
        events::pivot(monitor, || {
            self.store_tree(problem);
            let flows = self.basis.flows(problem, &self.basis.solution_now(problem));
            problem.describe(entering, left, amount, &flows)
        });
        self.watch_after_pivot(back, monitor)?;
        #[cfg(any(test, fuzzing))]
        self.check_invariants(problem);
        Ok(())
    }

    /// Brings the parent arcs of `basis` up to date, in O(n).
    fn store_tree(&mut self, problem: &Presolved<F, C>) {
        if std::mem::take(&mut self.has_pivoted) {
            let real = |&arc: &usize| {
                if arc < problem.arc_count() {
                    arc as u32
                } else {
                    NONE
                }
            };
            let ends = |slot: &Slot| [slot.tail as usize, slot.head as usize];
            let tree =
                (self.premultipliers.slots.iter().map(ends)).zip(self.tree_arcs.iter().map(real));
            self.basis.parent_arcs = parent_arcs(problem.node_count(), tree);
        }
    }

    /// What costs are multiplied by.
    fn factor(nodes: usize) -> C {
        C::from_i64(nodes as i64 + 2)
    }

    /// A solution's potential in this engine's units, for a node or the root.
    fn multiplier(solution: &BasicSolution<F, C>, node: usize) -> C {
        let potential = solution.potentials.get(node).copied().unwrap_or(C::ZERO);
        potential * Self::factor(solution.potentials.len())
    }
}
