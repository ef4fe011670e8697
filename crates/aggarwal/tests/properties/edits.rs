//! Turns any bytes into a problem and a sequence of edits to it. The fuzzer shares this file.

use aggarwal::{ArcId, Limits, Network, NodeId, Number, Outcome, Progress};
use aggarwal_naive::Algorithm as Oracle;
use aggarwal_network::internal::LimitsExt;

use super::cases::{Choices, Palette, Verdict, is_one_in, patience, proved};

const MOST_SOLVES: usize = 12;

struct Editor<'a> {
    choices: Choices<'a>,
    network: Network,
    amounts: Palette,
    costs: Palette,
    /// The flows of the last feasible answer.
    flows: Vec<Number>,
}

impl Editor<'_> {
    fn node(&mut self) -> NodeId {
        NodeId::new(self.choices.below(self.network.node_count()))
    }

    fn bounds(&mut self) -> (Number, Option<Number>) {
        let lower = match self.choices.one_in(6) {
            true => self.amounts.signed(&mut self.choices, 2),
            false => Number::ZERO,
        };
        let upper = &lower + self.amounts.draw(&mut self.choices);
        (lower, (!self.choices.one_in(8)).then_some(upper))
    }

    fn shift_supply(
        &mut self,
        from: NodeId,
        to: NodeId,
        amount: &Number,
    ) -> Result<(), aggarwal::Error> {
        if self.network.contains_node(to) {
            self.network
                .set_supply(from, self.network.supply(from) - amount)?;
            self.network
                .set_supply(to, self.network.supply(to) + amount)?;
        }
        Ok(())
    }

    /// Fails, and changes nothing, if it picks what has been removed.
    fn edit(&mut self) -> Result<(), aggarwal::Error> {
        let (node, other) = (self.node(), self.node());
        let arc = ArcId::new(self.choices.below(self.network.arc_count()));
        let (bounds, cost) = (self.bounds(), self.costs.signed(&mut self.choices, 6));
        match self.choices.below(16) {
            0..3 => self.network.set_cost(arc, cost),
            3..6 => self.network.set_bounds(arc, bounds),
            6..8 => {
                let amount = self.amounts.draw(&mut self.choices);
                self.shift_supply(node, other, &amount)
            }
            // Supplies that do without an arc's flow keep the problem feasible.
            8..10 if arc.index() < self.flows.len() => {
                let flow = std::mem::take(&mut self.flows[arc.index()]);
                self.shift_supply(self.network.tail(arc), self.network.head(arc), &flow)
            }
            8..13 => self.network.add_arc(node, other, bounds, cost).map(drop),
            13 => self.network.remove_arc(arc),
            14 => {
                let new = self.network.add_node(0);
                self.network.add_arc(node, new, bounds, cost).map(drop)
            }
            _ => {
                self.shift_supply(node, other, &self.network.supply(node))?;
                self.network.remove_node(node)
            }
        }
    }
}

/// Panics unless a flow that is called feasible is so, and has the cost that it is given.
pub fn check_progress(network: &Network, progress: &Progress) {
    let Some(flows) = progress.flows() else {
        return;
    };
    let mut left: Vec<Number> = network.nodes().map(|node| network.supply(node)).collect();
    let mut cost = Number::ZERO;
    assert_eq!(flows.len(), network.arc_count());
    for (arc, flow) in network.arcs().zip(flows) {
        assert!(
            network.lower(arc) <= *flow && network.upper(arc).is_none_or(|upper| *flow <= upper)
        );
        left[network.tail(arc).index()] -= flow;
        left[network.head(arc).index()] += flow;
        cost += flow * network.cost(arc);
    }
    assert!(left.iter().all(Number::is_zero));
    assert_eq!(progress.cost(), Some(&cost));
}

/// Panics unless one solver, kept across edits, stops and changes of network and algorithm, proves
/// its answer every time. On one input in `share`, that must be the oracle's. Returns the verdicts.
pub fn warm_agrees(bytes: &[u8], share: u64) -> Vec<Verdict> {
    let (problem, script) = bytes.split_at(bytes.len() / 2);
    let whole = Choices::quick(bytes);
    let mut choices = whole.part(script);
    let mut solver = choices.solver();
    let mut editor = Editor {
        amounts: Palette::new(&mut choices),
        costs: Palette::new(&mut choices),
        network: whole.part(problem).network(),
        flows: Vec::new(),
        choices,
    };
    let limits = patience();
    let has_oracle = is_one_in(share, "oracle", bytes);
    let mut verdicts = Vec::new();
    while !editor.choices.is_spent() && verdicts.len() < MOST_SOLVES {
        let Editor {
            choices, network, ..
        } = &mut editor;
        solver = solver.algorithm(choices.algorithm());
        if choices.one_in(4) {
            solver = solver.limits(Limits::new().step_limit(4 * choices.below(256) as u64));
            let outcome = solver.solve(network).unwrap();
            match &outcome {
                Outcome::Stopped(progress) => check_progress(network, progress),
                _ => drop(proved(network, &outcome, &solver)),
            }
        }
        solver = solver.limits(limits.clone());
        if !choices.one_in(8) {
            let warm = solver.solve(network).unwrap();
            assert!(
                !matches!(warm, Outcome::Stopped(_)),
                "{solver:?} cycles on {network:?}"
            );
            verdicts.push(proved(network, &warm, &solver));
            if has_oracle {
                let cold = aggarwal_naive::solve(network, Oracle::Naive, &limits).unwrap();
                assert_eq!(Some(&proved(network, &cold, &"naive")), verdicts.last());
            }
            editor.flows = warm.plan().map_or(Vec::new(), |plan| plan.flows().to_vec());
        }
        if editor.choices.one_in(16) {
            editor.network = whole
                .part(&problem[problem.len().min(verdicts.len())..])
                .network();
            editor.flows.clear();
        }
        for _ in 0..=editor.choices.below(3) {
            let _ = editor.edit();
        }
    }
    verdicts
}
