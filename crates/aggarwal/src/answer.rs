//! From an engine's last basis to the user's answer and its proof.

use aggarwal_network::engine::{ArcKind, Column};
use aggarwal_network::{
    ArcId, Cut, Cycle, Imbalance, Network, NodeId, Number, Outcome, Plan, Progress, Stats,
    StopReason,
};

use crate::adjacency::Adjacency;
use crate::basis::{Basis, NONE, Vertex};
use crate::presolve::{Int, Problem};

/// A basis, with all that its answer is derived from.
pub(crate) struct Answer<'a, F: Int, C: Int> {
    network: &'a Network,
    problem: &'a Problem<'a, F, C>,
    basis: &'a Basis<C>,
    vertex: Vertex<F, C>,
    stats: Stats,
}

/// The answer if the supplies do not sum to zero.
pub(crate) fn unbalanced<F: Int, C: Int>(
    network: &Network,
    problem: &Problem<F, C>,
) -> Option<Outcome> {
    let total = problem
        .supplies
        .iter()
        .fold(F::ZERO, |sum, &supply| sum + supply);
    let imbalance = if total > F::ZERO {
        Imbalance::Surplus
    } else {
        Imbalance::Shortage
    };
    (total != F::ZERO).then(|| {
        let nodes = network
            .nodes()
            .filter(|&node| network.contains_node(node))
            .collect();
        Outcome::Infeasible(Cut::new(network, nodes, imbalance, Stats::default()))
    })
}

impl<'a, F: Int, C: Int> Answer<'a, F, C> {
    pub fn new(
        network: &'a Network,
        problem: &'a Problem<F, C>,
        basis: &'a Basis<C>,
        vertex: Vertex<F, C>,
        stats: Stats,
    ) -> Self {
        Self {
            network,
            problem,
            basis,
            vertex,
            stats,
        }
    }

    /// The answer of a strongly feasible basis that no pivot improves.
    pub fn finished(self) -> Outcome {
        if !self.vertex.is_feasible() {
            return Outcome::Infeasible(self.cut());
        }
        let (cost, flows) = self.user_flows();
        if let Some(arcs) = self.unbounded_cycle() {
            let cost = arcs.iter().map(|&arc| self.network.cost(arc)).sum();
            return Outcome::Unbounded(Cycle::new(arcs, cost, flows, self.stats));
        }
        // All artificial arcs are empty, so they point to the root and no potential holds the penalty.
        let potentials = &self.vertex.potentials;
        let least = potentials.iter().copied().min().unwrap_or(C::ZERO);
        let to_user = |&potential: &C| (potential - least).to_number(self.problem.cost_decimals);
        Outcome::Optimal(Plan::new(
            cost,
            flows,
            potentials.iter().map(to_user).collect(),
            self.stats,
        ))
    }

    /// The answer of a basis whose flow is within its bounds, and may not be optimal.
    pub fn stopped(self, reason: StopReason) -> Outcome {
        let feasible = self.vertex.is_feasible().then(|| self.user_flows());
        Outcome::Stopped(Progress::new(reason, feasible, self.stats))
    }

    /// The cost and the flows, with lower bounds and self-loops put back.
    fn user_flows(&self) -> (Number, Vec<Number>) {
        let Self {
            network,
            problem,
            basis,
            ..
        } = self;
        let mut flows: Vec<Number> = match network.columns().lowers {
            Column::Zeros(_) => network.arcs().map(|_| Number::ZERO).collect(),
            _ => network.arcs().map(|arc| network.lower(arc)).collect(),
        };
        let loops = (0..problem.arc_count()).filter(|&arc| {
            problem.tails[arc] == problem.heads[arc] && problem.costs[arc] < C::ZERO
        });
        for arc in loops.take(if problem.has_loops { usize::MAX } else { 0 }) {
            flows[arc] = network
                .upper(ArcId::new(arc))
                .unwrap_or_else(|| flows[arc].clone());
        }
        let mut cost = Number::ZERO;
        if problem.has_loops || !matches!(network.columns().lowers, Column::Zeros(_)) {
            let used = network
                .arcs()
                .zip(&flows)
                .filter(|(_, flow)| !flow.is_zero());
            cost = used.map(|(arc, flow)| flow * network.cost(arc)).sum();
        }

        let tree = basis.parent_arcs.iter().zip(&self.vertex.tree_flows);
        let tree = tree.filter(|&(&arc, &flow)| (arc != NONE) & (flow != F::ZERO));
        let full = basis.full_arcs().map(|arc| (arc, problem.capacities[arc]));
        for (arc, flow) in tree.map(|(&arc, &flow)| (arc as usize, flow)).chain(full) {
            let flow = flow.to_number(problem.flow_decimals);
            cost += &flow * network.cost(ArcId::new(arc));
            flows[arc] += flow;
        }
        (cost, flows)
    }

    /// The smaller of two sets: what the supply left over can reach, and what can reach the demand
    /// not met. No residual path joins the two, or the penalty would have paid for it.
    fn cut(&self) -> Cut {
        let (problem, nodes) = (self.problem, self.problem.node_count());
        let flows = self.basis.flows(problem, &self.vertex);
        let residual = (0..problem.arc_count()).flat_map(|arc| {
            let (tail, head) = problem.ends(arc);
            let forward = (flows[arc] < problem.capacities[arc]).then_some((tail, head));
            forward
                .into_iter()
                .chain((flows[arc] > F::ZERO).then_some((head, tail)))
        });
        let closure = |next: Adjacency, is_seed: fn(F) -> bool| {
            let mut inside: Vec<bool> = (0..nodes)
                .map(|node| is_seed(self.vertex.excess(node)))
                .collect();
            let mut stack: Vec<usize> = (0..nodes).filter(|&node| inside[node]).collect();
            while let Some(node) = stack.pop() {
                stack.extend(
                    next.of(node)
                        .filter(|&other| !std::mem::replace(&mut inside[other], true)),
                );
            }
            (0..nodes)
                .filter(|&node| inside[node])
                .map(NodeId::new)
                .collect::<Vec<_>>()
        };
        let surplus = closure(Adjacency::new(nodes, residual.clone()), |excess| {
            excess > F::ZERO
        });
        let shortage = closure(
            Adjacency::new(nodes, residual.map(|(from, to)| (to, from))),
            |excess| excess < F::ZERO,
        );
        if surplus.len() < shortage.len() {
            Cut::new(self.network, surplus, Imbalance::Surplus, self.stats)
        } else {
            Cut::new(self.network, shortage, Imbalance::Shortage, self.stats)
        }
    }

    /// A negative cycle of unlimited arcs, if there is one.
    ///
    /// One of its arcs has a negative reduced cost, so it is filled to the ceiling. That is more
    /// than paths and cycles through finite arcs can carry, so some of it returns along unlimited
    /// arcs alone. Those carry flow, so their reduced costs are not positive.
    fn unbounded_cycle(&self) -> Option<Vec<ArcId>> {
        let problem = self.problem;
        if !problem.may_be_unbounded {
            return None;
        }
        let kinds = self.network.columns().kinds;
        let reduced_cost = |arc| problem.reduced_cost(arc, &self.vertex.potentials);
        let unlimited = (0..problem.arc_count()).filter(|&arc| kinds[arc] == ArcKind::Unlimited);
        let closing = unlimited.clone().find(|&arc| reduced_cost(arc) < C::ZERO)?;
        let usable = unlimited.filter(|&arc| reduced_cost(arc) <= C::ZERO);
        let leaving = Adjacency::new(
            problem.node_count(),
            usable.map(|arc| (problem.ends(arc).0, arc)),
        );

        let (goal, origin) = problem.ends(closing);
        let mut reached_by = vec![None; problem.node_count()];
        reached_by[origin] = Some(closing);
        let mut queue = std::collections::VecDeque::from([origin]);
        while let Some(node) = queue.pop_front() {
            for arc in leaving.of(node) {
                let head = problem.ends(arc).1;
                if reached_by[head].is_none() {
                    reached_by[head] = Some(arc);
                    queue.push_back(head);
                }
            }
        }
        let before = |&arc: &usize| reached_by[problem.ends(arc).0].filter(|_| arc != closing);
        let mut cycle: Vec<ArcId> = std::iter::successors(reached_by[goal], before)
            .map(ArcId::new)
            .collect();
        cycle.reverse();
        Some(cycle)
    }
}
