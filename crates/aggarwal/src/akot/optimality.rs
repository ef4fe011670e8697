//! How far the tree is from optimal at the start of a phase. Both passes keep their results until the
//! phase ends, so a stopped phase gets the same answers again.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::Akot;
use super::residual::Search;
use crate::presolve::{Int, Problem};

/// How far [`Akot::is_optimal`] has come.
#[derive(Default)]
pub(super) struct Test<C> {
    multipliers: Vec<C>,
    search: Search<C>,
}

/// How far [`Akot::violation`] has come.
#[derive(Default)]
pub(super) struct Measure<C> {
    premultipliers: Vec<C>,
    slots: usize,
    in_tree: C,
    outside: Search<C>,
}

impl<F: Int, C: Int> Akot<F, C> {
    /// Whether the tree's own simplex multipliers prove it optimal, as they do once ε ≤ 1 at the latest.
    pub(super) fn is_optimal(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        let nodes = self.current.len();
        if self.phase.test.multipliers.len() < nodes {
            self.store_tree(problem);
            let vertex = self.basis.vertex(problem, monitor)?;
            let multiplier = |node| Self::multiplier(&vertex, node);
            monitor.extend(&mut self.phase.test.multipliers, nodes, multiplier)?;
        }
        let test = &mut self.phase.test;
        let violation = (self.residual).violation(&test.multipliers, &mut test.search, monitor)?;
        Ok(violation == C::ZERO)
    }

    /// The least ε for the premultipliers. Strong feasibility stands for a perturbation under which
    /// tree arcs have room both ways, so both count.
    pub(super) fn violation(&mut self, monitor: &mut Monitor) -> Result<C, StopReason> {
        let Measure {
            premultipliers: values,
            slots,
            in_tree,
            outside,
        } = &mut self.phase.measure;
        let (residual, nodes) = (&self.residual, self.current.len());
        monitor.extend(values, nodes, |node| self.premultipliers.get(node))?;
        let of_tree_arc = |&arc: &usize| {
            let [forward, backward] = residual.pairs[arc].map(|way| residual.ways[way as usize]);
            let [tail, head] = [backward, forward].map(|way| values[way.head as usize]);
            (forward.cost - tail + head).magnitude()
        };
        monitor.sweep_from(slots, self.tree_arcs.len(), |part| {
            let violations = self.tree_arcs[part].iter().map(of_tree_arc);
            *in_tree = violations.fold(*in_tree, C::max);
        })?;
        Ok(residual.violation(values, outside, monitor)?.max(*in_tree))
    }
}
