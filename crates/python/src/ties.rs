//! Chooses among the cheapest flows, for the networkx backend.

use aggarwal::{ArcId, Error, Network, Number, Outcome, Plan, Solver};
use aggarwal_network::internal::PlanExt;

/// The arcs on which cheapest flows may differ. Their reduced costs are zero, and they are left when
/// arcs to a dead end are taken away again and again.
fn tied_arcs(network: &Network, plan: &Plan) -> Vec<ArcId> {
    let ends = |arc| [network.tail(arc).index(), network.head(arc).index()];
    let is_free = |&arc: &ArcId| {
        network.upper(arc) != Some(network.lower(arc)) && plan.reduced_cost(network, arc).is_zero()
    };
    let mut arcs: Vec<ArcId> = network.arcs().filter(is_free).collect();
    // For each node, how many of those arcs it has left, and the exclusive-or of their other ends.
    let mut rest = vec![(0usize, 0); network.node_count()];
    for [tail, head] in arcs.iter().map(|&arc| ends(arc)) {
        rest[tail] = (rest[tail].0 + 1, rest[tail].1 ^ head);
        rest[head] = (rest[head].0 + 1, rest[head].1 ^ tail);
    }
    for mut node in 0..rest.len() {
        while rest[node].0 == 1 {
            let (_, next) = std::mem::take(&mut rest[node]);
            (rest[next], node) = ((rest[next].0 - 1, rest[next].1 ^ node), next);
        }
    }
    arcs.retain(|&arc| ends(arc).iter().all(|&node| rest[node].0 > 0));
    arcs
}

/// Of the flows that cost as little as `plan`, one whose sum over the arcs is least. Only the arcs
/// that tie are solved for that. There is none if no arcs do, or if the solver is stopped.
pub fn most_direct(
    network: &Network,
    plan: &Plan,
    solver: &mut Solver,
) -> Result<Option<Outcome>, Error> {
    let arcs = tied_arcs(network, plan);
    if arcs.is_empty() {
        return Ok(None);
    }
    let (mut part, mut nodes) = (Network::new(), vec![None; network.node_count()]);
    for &arc in &arcs {
        let [tail, head] = [network.tail(arc), network.head(arc)]
            .map(|node| *nodes[node.index()].get_or_insert_with(|| part.add_node(0)));
        part.set_supply(tail, part.supply(tail) + plan.flow(arc))?;
        part.set_supply(head, part.supply(head) - plan.flow(arc))?;
        part.add_arc(tail, head, (network.lower(arc), network.upper(arc)), 1)?;
    }
    let Outcome::Optimal(direct) = solver.solve(&part)? else {
        return Ok(None);
    };
    let mut flows: Vec<Number> = plan.flows().to_vec();
    (arcs.iter().zip(direct.flows())).for_each(|(arc, flow)| flows[arc.index()] = flow.clone());
    let (cost, potentials) = (plan.cost().clone(), plan.potentials().to_vec());
    Ok(Some(Outcome::Optimal(<Plan as PlanExt>::new(
        cost,
        flows,
        potentials,
        Default::default(),
    ))))
}
