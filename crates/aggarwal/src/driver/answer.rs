//! From an engine's last basis to the user's answer and its proof.

use std::cmp::Ordering;
use std::collections::VecDeque;

use aggarwal_network::internal::{
    Amounts, ArcKind, Column, CutExt, CycleExt, Monitor, NetworkExt, ProgressExt, collect, plan,
    sweep,
};
use aggarwal_network::{
    ArcId, Cut, Cycle, Imbalance, Number, Outcome, Progress, Stats, StopReason,
};

use super::cut;
use crate::common::{Adjacency, BasicSolution, Int, NONE, Presolved, TreeBasis};

/// A basis, with all that its answer is derived from.
pub(super) struct Answer<'a, F: Int, C: Int> {
    pub problem: &'a Presolved<'a, F, C>,
    pub basis: &'a TreeBasis<C>,
    pub solution: &'a BasicSolution<F, C>,
}

/// The answer if the supplies do not sum to zero.
pub(super) fn unbalanced<F: Int, C: Int>(
    problem: &Presolved<F, C>,
    monitor: &mut Monitor,
) -> Result<Option<Outcome>, StopReason> {
    let network = problem.network;
    let total = problem
        .supplies
        .iter()
        .fold(F::ZERO, |sum, &supply| sum + supply);
    let imbalance = match total.cmp(&F::ZERO) {
        Ordering::Equal => return Ok(None),
        Ordering::Greater => Imbalance::Surplus,
        Ordering::Less => Imbalance::Shortage,
    };
    let nodes = network.nodes().filter(|&node| network.contains_node(node));
    let cut = Cut::measure(network, nodes.collect(), imbalance, monitor)?;
    Ok(Some(Outcome::Infeasible(cut)))
}

impl<F: Int, C: Int> Answer<'_, F, C> {
    /// The answer of a strongly feasible basis that no pivot improves.
    pub fn finished(&self, monitor: &mut Monitor) -> Result<Outcome, StopReason> {
        if !self.solution.is_feasible() {
            return cut::find(self.problem, self.basis, self.solution, monitor)
                .map(Outcome::Infeasible);
        }
        if let Some(arcs) = self.unbounded_cycle(monitor)? {
            let cost = arcs.iter().map(|&arc| self.problem.network.cost(arc)).sum();
            let (_, flows) = self.user_flows(monitor)?;
            return Ok(Outcome::Unbounded(Cycle::new(
                arcs,
                cost,
                flows,
                monitor.stats,
            )));
        }
        let (cost, flows) = match F::BITS {
            64 => self.machine_flows(monitor)?,
            _ => self
                .user_flows(monitor)
                .map(|(cost, flows)| (cost, flows.into()))?,
        };
        // All artificial arcs are empty, so they point to the root and no potential holds the penalty.
        let (potentials, decimals) = (&self.solution.potentials, self.problem.cost_decimals);
        let least = potentials.iter().copied().min().unwrap_or(C::ZERO);
        let (nodes, above) = (potentials.len(), |node: usize| potentials[node] - least);
        let potentials = match C::BITS {
            64 => Amounts::scaled(
                collect(monitor, nodes, |node| above(node).low_i64())?,
                decimals,
            ),
            _ => collect(monitor, nodes, |node| above(node).to_number(decimals))?.into(),
        };
        Ok(Outcome::Optimal(plan(
            cost,
            flows,
            potentials,
            monitor.stats,
        )))
    }

    /// The answer of a basis whose flow is within its bounds, and may not be optimal.
    pub fn stopped(&self, reason: StopReason, stats: Stats) -> Outcome {
        let above = (self.solution.is_feasible()).then(|| self.numbers_above().collect());
        Outcome::Stopped(Progress::sparse(reason, self.problem.network, above, stats))
    }

    /// The flows that exceed their lower bounds, and by how much, with self-loops put back.
    fn above_lower_bounds(&self) -> impl Iterator<Item = (usize, F)> {
        let (problem, network) = (self.problem, self.problem.network);
        let loops = (0..usize::from(problem.has_loops) * problem.arc_count())
            .filter(|&arc| problem.tails[arc] == problem.heads[arc] && problem.costs[arc] < C::ZERO)
            .map(ArcId::new)
            .filter_map(|arc| Some((arc.index(), network.upper(arc)? - network.lower(arc))))
            .map(|(arc, range)| (arc, F::from_number(&range, problem.flow_decimals)));
        let tree = self.basis.parent_arcs.iter().zip(&self.solution.tree_flows);
        let tree = tree.filter(|&(&arc, &flow)| (arc != NONE) & (flow != F::ZERO));
        let full = self
            .basis
            .full_arcs()
            .map(|arc| (arc, problem.capacities[arc]));
        (tree.map(|(&arc, &flow)| (arc as usize, flow)).chain(full)).chain(loops)
    }

    fn numbers_above(&self) -> impl Iterator<Item = (ArcId, Number)> {
        let decimals = self.problem.flow_decimals;
        (self.above_lower_bounds())
            .map(move |(arc, flow)| (ArcId::new(arc), flow.to_number(decimals)))
    }

    /// The cost and the flows, if `F` is 64 bits wide. Arcs without flow cost no work.
    fn machine_flows(&self, monitor: &mut Monitor) -> Result<(Number, Amounts), StopReason> {
        let problem = self.problem;
        // The flows sum to less than 2^63, so with 64-bit costs the total fits 128 bits.
        let (mut narrow, mut wide) = (0, Number::ZERO);
        let mut pay = |arc: usize, flow: i64| match C::BITS {
            64 => narrow += i128::from(flow) * i128::from(problem.costs[arc].low_i64()),
            _ => {
                wide += flow.to_number(problem.flow_decimals)
                    * problem.costs[arc].to_number(problem.cost_decimals)
            }
        };
        let mut flows = match problem.network.columns().lowers {
            Column::Zeros(arcs) => vec![0; *arcs],
            lowers => collect(monitor, lowers.len(), |arc| {
                let lower = match lowers {
                    Column::Integers(values) if problem.flow_decimals == 0 => values[arc],
                    _ => i64::from_number(&lowers.get(arc), problem.flow_decimals),
                };
                if lower != 0 {
                    pay(arc, lower);
                }
                lower
            })?,
        };
        self.above_lower_bounds().try_for_each(|(arc, flow)| {
            pay(arc, flow.low_i64());
            flows[arc] += flow.low_i64();
            monitor.pace(1)
        })?;
        let cost = wide + narrow.to_number(problem.flow_decimals + problem.cost_decimals);
        Ok((cost, Amounts::scaled(flows, problem.flow_decimals)))
    }

    /// The cost and the flows, in any width.
    fn user_flows(&self, monitor: &mut Monitor) -> Result<(Number, Vec<Number>), StopReason> {
        let (network, mut cost) = (self.problem.network, Number::ZERO);
        let mut flows = match network.columns().lowers {
            Column::Zeros(arcs) => collect(monitor, *arcs, |_| Number::ZERO)?,
            lowers => collect(monitor, lowers.len(), |arc| {
                let lower = lowers.get(arc);
                if !lower.is_zero() {
                    cost += &lower * network.cost(ArcId::new(arc));
                }
                lower
            })?,
        };
        self.numbers_above().try_for_each(|(arc, flow)| {
            cost += &flow * network.cost(arc);
            flows[arc.index()] += flow;
            monitor.pace(1)
        })?;
        Ok((cost, flows))
    }

    /// A negative cycle of unlimited arcs, if there is one.
    ///
    /// One of its arcs has a negative reduced cost, so it is filled to the ceiling. That is more
    /// than paths and cycles through finite arcs can carry, so some of it returns along unlimited
    /// arcs alone. Those carry flow, so their reduced costs are not positive.
    fn unbounded_cycle(&self, monitor: &mut Monitor) -> Result<Option<Vec<ArcId>>, StopReason> {
        let problem = self.problem;
        if !problem.may_be_unbounded {
            return Ok(None);
        }
        let kinds = problem.network.columns().kinds;
        let reduced_cost = |arc| problem.reduced_cost(arc, &self.solution.potentials);
        let (mut usable, mut closing) = (Vec::new(), None);
        sweep(monitor, problem.arc_count(), |part| {
            let unlimited = part.filter(|&arc| kinds[arc] == ArcKind::Unlimited);
            for arc in unlimited.filter(|&arc| reduced_cost(arc) <= C::ZERO) {
                usable.push(arc as u32);
                closing = closing.or((reduced_cost(arc) < C::ZERO).then_some(arc));
            }
        })?;
        let Some(closing) = closing else {
            return Ok(None);
        };
        let by_tail = |&arc: &u32| (problem.ends(arc as usize).0, arc as usize);
        let leaving = Adjacency::within(problem.node_count(), usable.iter().map(by_tail), monitor)?;

        let (goal, origin) = problem.ends(closing);
        let mut reached_by = vec![None; problem.node_count()];
        reached_by[origin] = Some(closing);
        let mut queue = VecDeque::from([origin]);
        while let Some(node) = queue.pop_front() {
            for arc in leaving.of(node) {
                monitor.pace(1)?;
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
        Ok(Some(cycle))
    }
}
