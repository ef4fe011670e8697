//! The invariants, for tests and fuzzing.

use super::Akot;
use super::network::place_into;
use crate::common::{Int, MOST_CHECKED_ARCS, Presolved};

impl<F: Int, C: Int> Akot<F, C> {
    /// Checks that no open arc out of a scanned node is past the goal, or can get there unseen.
    fn check_deadlines(&mut self) {
        let (premultipliers, goal) = (&mut self.premultipliers, self.tolerance.goal);
        for node in (0..self.current.len()).filter(|&node| self.phase.scanned[node]) {
            self.residual.for_each_open(node, |arc| {
                let (now, head) = (premultipliers.get(node), arc.head as usize);
                let reduced_cost = arc.cost - now + premultipliers.get(head);
                assert!(reduced_cost >= -goal, "δ-optimality");
                let within = self.groups.reduced_cost(node, head, arc.cost);
                assert!(within.is_none_or(|it| it == reduced_cost), "levels");
                if let (None, Some(deadline)) = (within, premultipliers.deadline(node)) {
                    assert!(deadline - now <= reduced_cost + goal, "deadline");
                }
            });
        }
    }

    pub(super) fn check_invariants(&mut self, problem: &Presolved<F, C>) {
        if problem.arc_count() > MOST_CHECKED_ARCS {
            return;
        }
        self.check_deadlines();
        self.store_tree(problem);
        let solution = self.basis.solution_now(problem);
        self.flows
            .check_invariants(|node| solution.rooms(problem, &self.basis, node));
        let (residual, tree_arcs) = (&self.residual, &self.tree_arcs);
        self.premultipliers.check_invariants(|slot, node| {
            -residual.arcs[place_into(residual, tree_arcs[slot], node)].cost
        });
    }
}
