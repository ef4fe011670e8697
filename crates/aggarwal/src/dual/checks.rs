//! The invariants, for tests and fuzzing.

use super::Dual;
use super::residual::ends;
use super::scaling::Scaling;
use crate::engine::MOST_CHECKED_ARCS;
use crate::presolve::Int;

impl<F: Int, C: Int> Dual<'_, '_, F, C> {
    fn flows(&self) -> Vec<F> {
        self.problem.flows(self.at_upper, self.tree.flows())
    }

    /// No open way, and no artificial arc, has a negative reduced cost.
    pub(super) fn check_potentials(&self, potential: impl Fn(usize) -> C) {
        if self.problem.arc_count() > MOST_CHECKED_ARCS {
            return;
        }
        for node in 0..self.problem.node_count() {
            let range = C::ZERO..=self.problem.penalty();
            assert!(range.contains(&potential(node)), "artificial arcs");
            for way in self.residual.leaving(node) {
                let reduced_cost = way.cost - potential(node) + potential(way.head as usize);
                assert!(reduced_cost >= C::ZERO, "dual feasibility");
            }
        }
    }

    /// The tree is strongly dual feasible, and the flow balances with the excesses and with the
    /// `arc_excess` at the start of each direction.
    pub(super) fn check_invariants(&self, arc_excess: impl Fn(u32) -> F) {
        let problem = self.problem;
        if problem.arc_count() > MOST_CHECKED_ARCS {
            return;
        }
        self.check_potentials(|node| self.potentials[node]);
        let mut left = problem.supplies.to_vec();
        for (arc, flow) in self.flows().into_iter().enumerate() {
            let (tail, head) = problem.ends(arc);
            left[tail] -= flow + arc_excess(2 * arc as u32);
            left[head] += flow - arc_excess(2 * arc as u32 + 1);
        }
        for (node, link) in self.tree.links.iter().enumerate() {
            assert!(link.up >= F::ZERO && link.down > F::ZERO, "strong tree");
            assert!(self.excesses[node] >= F::ZERO, "a deficit");
            let to_root = match link.arc() {
                Some(arc) => {
                    assert_eq!(ends(problem, link.direction), (node, link.parent as usize));
                    assert_eq!(link.up + link.down, problem.capacities[arc]);
                    assert_eq!(problem.reduced_cost(arc, self.potentials), C::ZERO);
                    assert!(self.tree.children(link.parent as usize).any(|c| c == node));
                    F::ZERO
                }
                None if self.potentials[node] == problem.penalty() => link.down,
                None => {
                    assert_eq!(self.potentials[node], C::ZERO);
                    -link.up
                }
            };
            assert_eq!(left[node], self.excesses[node] + to_root, "flow balance");
            for way in self.residual.leaving(node) {
                let full = self.at_upper[way.direction as usize / 2];
                assert_eq!(full, way.direction % 2 == 1, "an open way without room");
            }
        }
    }
}

impl<F: Int> Scaling<F> {
    pub(super) fn check_invariants<C: Int>(&self, dual: &Dual<F, C>) {
        let problem = dual.problem;
        if problem.arc_count() > MOST_CHECKED_ARCS {
            return;
        }
        let arc_excess = |direction: u32| {
            let held = self.arc_excesses.get(direction as usize);
            held.copied().unwrap_or(F::ZERO)
        };
        dual.check_invariants(arc_excess);
        let range = F::ZERO..self.delta;
        assert!(self.arc_excesses.iter().all(|held| range.contains(held)));
        for (link, &excess) in dual.tree.links.iter().zip(&*dual.excesses) {
            let lacking = self.delta - excess - arc_excess(link.direction);
            assert!(link.down >= lacking, "Δ-strong tree");
        }
        for (arc, flow) in dual.flows().into_iter().enumerate() {
            let rooms = [problem.capacities[arc] - flow, flow];
            for (room, relaxed) in rooms.into_iter().zip(self.relaxed[arc]) {
                assert!(
                    !relaxed || room >= self.delta,
                    "a relaxed bound is in reach"
                );
            }
        }
        let add = |sum, &arc: &u32| sum + problem.capacities[arc as usize];
        let passive = self.passive.iter().fold(F::ZERO, add);
        assert!(passive + passive < self.delta, "passive arcs matter");
    }
}
