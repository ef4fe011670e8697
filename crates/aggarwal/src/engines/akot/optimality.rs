//! How far the tree is from optimal at the start of a phase. Both passes keep their results until the
//! phase ends, so a stopped phase gets the same answers again.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};

use super::Akot;
use super::network::Search;
use crate::common::{Direction, Int, Presolved};

impl<F: Int, C: Int> Akot<F, C> {
    /// Whether the tree's own simplex multipliers prove it optimal, as they do once ε ≤ 1 at the latest.
    pub(super) fn is_optimal(
        &mut self,
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        let nodes = self.current.len();
        if self.phase.test.potentials.len() < nodes {
            self.store_tree(problem);
            let solution = self.basis.solution(problem, monitor)?;
            let multiplier = |node| Self::multiplier(&solution, node);
            extend(monitor, &mut self.phase.test.potentials, nodes, multiplier)?;
        }
        Ok(self
            .phase
            .test
            .violation(&self.residual, C::ZERO, monitor)?
            == C::ZERO)
    }

    /// The least ε for the premultipliers. Strong feasibility stands for a perturbation under which
    /// tree arcs have room both ways, so both count.
    pub(super) fn violation(&mut self, monitor: &mut Monitor) -> Result<C, StopReason> {
        let Search {
            potentials,
            slots,
            largest,
            ..
        } = &mut self.phase.measure;
        let (residual, nodes) = (&self.residual, self.current.len());
        extend(monitor, potentials, nodes, |node| {
            self.premultipliers.get(node)
        })?;
        let of_tree_arc = |&arc: &usize| {
            let [forward, backward] =
                [false, true].map(|back| residual.arcs[residual.place(Direction::new(arc, back))]);
            let [tail, head] = [backward, forward].map(|half| potentials[half.head as usize]);
            (forward.cost - tail + head).magnitude()
        };
        sweep_from(monitor, slots, self.tree_arcs.len(), |part| {
            let violations = self.tree_arcs[part].iter().map(of_tree_arc);
            *largest = violations.fold(*largest, C::max);
        })?;
        self.phase.measure.violation(residual, C::MAX, monitor)
    }
}
