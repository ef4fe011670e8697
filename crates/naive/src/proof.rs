//! Derives proofs from the network as the user gave it, in its own exact numbers.

use aggarwal_network::engine::Monitor;
use aggarwal_network::{ArcId, Cut, Imbalance, Network, NodeId, Number, Stats, StopReason};

/// A way in which the flow on `arc` can change.
struct Step {
    arc: ArcId,
    from: NodeId,
    to: NodeId,
    cost: Number,
}

impl Step {
    fn along(network: &Network, arc: ArcId) -> Self {
        Self {
            arc,
            from: network.tail(arc),
            to: network.head(arc),
            cost: network.cost(arc),
        }
    }

    fn against(network: &Network, arc: ArcId) -> Self {
        Self {
            arc,
            from: network.head(arc),
            to: network.tail(arc),
            cost: -network.cost(arc),
        }
    }
}

fn residual_steps(network: &Network, flows: &[Number]) -> Vec<Step> {
    let mut steps = Vec::new();
    for (arc, flow) in network.arcs().zip(flows) {
        if network.upper(arc).is_none_or(|upper| *flow < upper) {
            steps.push(Step::along(network, arc));
        }
        if *flow > network.lower(arc) {
            steps.push(Step::against(network, arc));
        }
    }
    steps
}

pub fn total_cost(network: &Network, flows: &[Number]) -> Number {
    network
        .arcs()
        .zip(flows)
        .map(|(arc, flow)| network.cost(arc) * flow)
        .sum()
}

/// What each node has still to send.
pub fn excesses(network: &Network, flows: &[Number]) -> Vec<Number> {
    let mut excess: Vec<Number> = network.nodes().map(|node| network.supply(node)).collect();
    for (arc, flow) in network.arcs().zip(flows) {
        excess[network.head(arc).index()] += flow;
        excess[network.tail(arc).index()] -= flow;
    }
    excess
}

/// The cut around all nodes, if the supplies do not sum to zero.
pub fn unbalanced(network: &Network) -> Option<Cut> {
    let total: Number = network.nodes().map(|node| network.supply(node)).sum();
    let imbalance = if total.is_negative() {
        Imbalance::Shortage
    } else {
        Imbalance::Surplus
    };
    (!total.is_zero()).then(|| {
        Cut::new(
            network,
            network.nodes().collect(),
            imbalance,
            Stats::default(),
        )
    })
}

/// The cut around all that the unsent supply can reach, if there is any. It is a proof if the flow
/// leaves as little unsent as possible.
pub fn stranded_supply(network: &Network, flows: &[Number], stats: Stats) -> Option<Cut> {
    let mut inside: Vec<bool> = excesses(network, flows)
        .iter()
        .map(Number::is_positive)
        .collect();
    let mut stack: Vec<usize> = (0..inside.len()).filter(|&node| inside[node]).collect();
    if stack.is_empty() {
        return None;
    }
    let mut neighbours = vec![Vec::new(); inside.len()];
    for step in residual_steps(network, flows) {
        neighbours[step.from.index()].push(step.to.index());
    }
    while let Some(node) = stack.pop() {
        let fresh = |&&next: &&usize| !std::mem::replace(&mut inside[next], true);
        stack.extend(neighbours[node].iter().filter(fresh));
    }
    let nodes = network
        .nodes()
        .filter(|node| inside[node.index()])
        .collect();
    Some(Cut::new(network, nodes, Imbalance::Surplus, stats))
}

/// Potentials for an optimal flow. They owe nothing to the artificial arcs.
pub fn potentials(
    network: &Network,
    flows: &[Number],
    monitor: &mut Monitor,
) -> Result<Vec<Number>, StopReason> {
    match bellman_ford(
        network.node_count(),
        &residual_steps(network, flows),
        monitor,
    )? {
        Walks::Cheapest(costs) => Ok(costs),
        Walks::NegativeCycle(_) => unreachable!("the method ended at a flow that is not optimal"),
    }
}

/// A negative cycle of arcs without upper bounds.
pub fn unlimited_negative_cycle(
    network: &Network,
    monitor: &mut Monitor,
) -> Result<Option<Vec<ArcId>>, StopReason> {
    let unlimited = network.arcs().filter(|&arc| network.upper(arc).is_none());
    let steps: Vec<Step> = unlimited.map(|arc| Step::along(network, arc)).collect();
    Ok(match bellman_ford(network.node_count(), &steps, monitor)? {
        Walks::Cheapest(_) => None,
        Walks::NegativeCycle(arcs) => Some(arcs),
    })
}

enum Walks {
    /// The cost of the cheapest walk from each node, the empty one included.
    Cheapest(Vec<Number>),
    NegativeCycle(Vec<ArcId>),
}

/// O(nm).
fn bellman_ford(nodes: usize, steps: &[Step], monitor: &mut Monitor) -> Result<Walks, StopReason> {
    let mut cheapest = vec![Number::ZERO; nodes];
    let mut first: Vec<Option<&Step>> = vec![None; nodes];
    let mut improved = None;
    for _ in 0..nodes {
        monitor.tick(steps.len())?;
        improved = None;
        for step in steps {
            let cost = &step.cost + &cheapest[step.to.index()];
            if cost < cheapest[step.from.index()] {
                cheapest[step.from.index()] = cost;
                first[step.from.index()] = Some(step);
                improved = Some(step);
            }
        }
        if improved.is_none() {
            break;
        }
    }
    // A walk that still improved in round n repeats a node, so it is on a cycle after n steps.
    let mut walk = std::iter::successors(improved, |step| first[step.to.index()]).skip(nodes);
    let Some(start) = walk.next() else {
        return Ok(Walks::Cheapest(cheapest));
    };
    let rest = walk
        .take_while(|step| step.arc != start.arc)
        .map(|step| step.arc);
    Ok(Walks::NegativeCycle(
        [start.arc].into_iter().chain(rest).collect(),
    ))
}
