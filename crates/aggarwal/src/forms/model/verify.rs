//! Checks an answer against a model that minimises.
//!
//! The supplies that the answer settles on make a plain network without costs, and the ordinary
//! verifier checks the flow in that. What is left to check here is that no rule allows a better one.
//!
//! A node with a capacity or a handling cost has a second potential, for what enters it. An answer
//! leaves that out, since the others show between what it must lie.

use std::collections::BTreeMap;

use aggarwal_network::internal::PlanExt;
use aggarwal_network::{
    ArcId, Cut, Cycle, Error, NodeId, Number, Outcome, Place, Plan, ProofError, Stats,
};

use super::cut;
use super::statement::{Model, Range, Total};
use super::ways::Way;
use crate::common::Adjacency;
use crate::forms::require::{require, require_count};

pub(super) fn verify(model: &Model, outcome: &Outcome) -> Result<(), ProofError> {
    match outcome {
        _ if model.is_plain() => crate::verify(&model.network, outcome),
        Outcome::Optimal(plan) => verify_plan(model, plan),
        Outcome::Infeasible(cut) => verify_cut(model, cut),
        Outcome::Unbounded(cycle) => verify_cycle(model, cycle),
        Outcome::Stopped(_) => Err(ProofError::Stopped),
    }
}

fn require_feasible(model: &Model, flows: &[Number]) -> Result<(), ProofError> {
    require_count("flows", flows.len(), model.network.arc_count())?;
    let (mut network, outflows) = (model.network.as_ref().clone(), model.outflows(flows));
    for (&node, range) in &model.ranges {
        let amount = range.signed(&outflows[node.index()]);
        let fits = range.least <= amount && range.most.as_ref().is_none_or(|most| amount <= *most);
        require(fits, || ProofError::Unkept(Place::Supply(node)))?;
        network.set_supply(node, &outflows[node.index()])?;
    }
    for (&arc, reverse) in &model.reverses {
        let back = (reverse.capacity.clone()).unwrap_or_else(|| flows[arc.index()].abs());
        network.set_bounds(arc, (-back, network.upper(arc)))?;
    }
    for arc in (network.arcs()).filter(|&arc| model.network.contains_arc(arc)) {
        network.set_cost(arc, 0)?;
    }
    let potentials = vec![Number::ZERO; network.node_count()];
    let free = Plan::new(Number::ZERO, flows.to_vec(), potentials, Stats::default());
    crate::verify(&network, &Outcome::Optimal(free))?;

    if let Total::Exactly(total) = &model.total {
        let shipped: Number = outflows.into_iter().filter(Number::is_positive).sum();
        require(shipped == *total, || ProofError::Unkept(Place::Amount))?;
    }
    if model.passages.is_empty() {
        return Ok(());
    }
    let throughputs = model.passing(flows);
    model.passages.iter().try_for_each(|(&node, passage)| {
        let fits =
            (passage.capacity.as_ref()).is_none_or(|most| throughputs[node.index()] <= *most);
        require(fits, || ProofError::Unkept(Place::NodeCapacity(node)))
    })
}

/// The least and the most that a potential can be.
#[derive(Clone)]
struct Interval(Option<Number>, Option<Number>);

/// Whether there is a least, and a most that is below it.
fn are_crossed(least: Option<&Number>, most: Option<&Number>) -> bool {
    least.zip(most).is_some_and(|(least, most)| least > most)
}

/// Checks the reduced costs, and returns what they leave of the second potentials.
fn require_slackness(
    model: &Model,
    plan: &Plan,
    throughputs: &[Number],
) -> Result<BTreeMap<NodeId, Interval>, ProofError> {
    let entrances = model.passages.iter().map(|(&node, passage)| {
        let (amount, level) = (
            &throughputs[node.index()],
            plan.potential(node) + &passage.cost,
        );
        let has_room = passage.capacity.as_ref() != Some(amount);
        let least = amount.is_positive().then(|| level.clone());
        (node, Interval(least, has_room.then_some(level)))
    });
    let mut entrances: BTreeMap<_, _> = entrances.collect();
    for way in model.ways() {
        // The potential at its end that would make a unit more, or a unit less, cost nothing.
        let [least, most] = (model.margins(way, plan.flow(way.arc)))
            .map(|cost| cost.map(|cost| plan.potential(way.from) - &cost));
        if let Some(interval) = entrances.get_mut(&way.to) {
            interval.0 = interval.0.take().max(least);
            interval.1 = interval.1.take().into_iter().chain(most).min();
            let is_possible = !are_crossed(interval.0.as_ref(), interval.1.as_ref());
            require(is_possible, || {
                ProofError::Adjustable(Place::NodeCapacity(way.to))
            })?;
        } else {
            let potential = plan.potential(way.to);
            let passed =
                (least.filter(|least| potential < least)).or(most.filter(|most| potential > most));
            if let Some(end) = passed {
                return Err(ProofError::Improvable(way.arc, potential - &end));
            }
        }
    }
    Ok(entrances)
}

fn verify_plan(model: &Model, plan: &Plan) -> Result<(), ProofError> {
    require_feasible(model, plan.flows())?;
    require_count(
        "potentials",
        plan.potentials().len(),
        model.network.node_count(),
    )?;
    let (outflows, throughputs) = (model.supplies(plan), model.throughputs(plan));
    let entrances = require_slackness(model, plan, &throughputs)?;
    let cost = model.cost(plan.flows());
    require(cost == *plan.cost(), || {
        ProofError::WrongCost(plan.cost().clone(), cost)
    })?;

    // Those that send can raise their supply by growing, and those that take by shrinking.
    let movable = |sends: bool, raise: bool| -> Vec<(NodeId, Interval)> {
        let can_move = |&(&node, range): &(&NodeId, &Range)| {
            let amount = range.signed(&outflows[node.index()]);
            let end = (sends == raise).then_some(range.most.as_ref());
            range.sends == sends && end.unwrap_or(Some(&range.least)) != Some(&amount)
        };
        let with_potential = |(&node, _)| {
            let own = || Some(plan.potential(node).clone());
            let entrance = entrances.get(&node).filter(|_| sends).cloned();
            (node, entrance.unwrap_or_else(|| Interval(own(), own())))
        };
        (model.ranges.iter().filter(can_move).map(with_potential)).collect()
    };
    let [raisable, lowerable] =
        [true, false].map(|raise| [true, false].map(|sends| movable(sends, raise)));
    if model.total == Total::Cheapest {
        return require_no_gain(&raisable.concat(), &lowerable.concat());
    }
    if model.total == Total::Most {
        require_maximum(model, plan, &throughputs, &raisable[0], &lowerable[1])?;
    }
    require_no_gain(&raisable[0], &lowerable[0])?;
    require_no_gain(&raisable[1], &lowerable[1])
}

/// A unit sent from one node to another costs at least the fall in potential.
fn require_no_gain(
    from: &[(NodeId, Interval)],
    to: &[(NodeId, Interval)],
) -> Result<(), ProofError> {
    let highest = to
        .iter()
        .filter_map(|(_, Interval(least, _))| least.as_ref())
        .max();
    let gainer = (from.iter()).find(|(_, Interval(_, most))| are_crossed(highest, most.as_ref()));
    gainer.map_or(Ok(()), |&(node, _)| {
        Err(ProofError::Adjustable(Place::Supply(node)))
    })
}

/// No path with room leads from a node that can send more to one that can take more.
fn require_maximum(
    model: &Model,
    plan: &Plan,
    throughputs: &[Number],
    senders: &[(NodeId, Interval)],
    takers: &[(NodeId, Interval)],
) -> Result<(), ProofError> {
    let count = model.network.node_count();
    let entrance =
        |node: NodeId| node.index() + count * usize::from(model.passages.contains_key(&node));
    let along_arcs = model.ways().map(|way| {
        let can_move = (model.margins(way, plan.flow(way.arc))).map(|cost| cost.is_some());
        (way.from.index(), entrance(way.to), can_move)
    });
    let through_nodes = model.passages.iter().map(|(&node, passage)| {
        let amount = &throughputs[node.index()];
        let can_move = [
            passage.capacity.as_ref() != Some(amount),
            amount.is_positive(),
        ];
        (entrance(node), node.index(), can_move)
    });
    let residual = (along_arcs.chain(through_nodes)).flat_map(|(from, to, [rises, falls])| {
        (rises.then_some((from, to)).into_iter()).chain(falls.then_some((to, from)))
    });
    let next = Adjacency::new(2 * count, residual);
    let mut reached = vec![false; 2 * count];
    let mut stack: Vec<usize> = senders.iter().map(|&(node, _)| entrance(node)).collect();
    while let Some(node) = stack.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            stack.extend(next.of(node));
        }
    }
    let open = takers.iter().find(|(node, _)| reached[node.index()]);
    open.map_or(Ok(()), |&(node, _)| {
        Err(ProofError::NotMaximum(Place::Supply(node)))
    })
}

fn verify_cut(model: &Model, cut: &Cut) -> Result<(), ProofError> {
    let truth = cut::measure(
        model,
        cut.nodes().to_vec(),
        cut.imbalance(),
        Stats::default(),
    )?;
    let (required, available) = (truth.required().clone(), truth.available().clone());
    if required <= available {
        return Err(ProofError::LooseCut(required, available));
    }
    let stated = required == *cut.required() && available == *cut.available();
    require(stated, || ProofError::MisstatedCut(required, available))
}

fn verify_cycle(model: &Model, cycle: &Cycle) -> Result<(), ProofError> {
    require_feasible(model, cycle.flows())?;
    let arcs = cycle.arcs();
    if let Some(&arc) = arcs.iter().find(|&&arc| !model.network.contains_arc(arc)) {
        return Err(Error::UnknownArc(arc).into());
    }
    let Some(&first) = arcs.first() else {
        return Err(ProofError::CostlyCycle(Number::ZERO));
    };
    // The direction of the first arc decides those of the others.
    let walks = model
        .ways_of(first)
        .map(|way| verify_walk(model, cycle, way.from));
    walks.reduce(|one, other| other.or(one)).unwrap_or(Ok(()))
}

/// The cost of a unit far along a way, if it has no upper bound.
fn endless_cost(model: &Model, way: Way) -> Option<Number> {
    let cost = match model.curves.get(&way.arc) {
        _ if way.is_backward => model.reverses[&way.arc].cost.clone(),
        Some(curve) => curve.last_slope().clone(),
        None => model.network.cost(way.arc),
    };
    model.bounds(way).1.is_none().then_some(cost)
}

fn verify_walk(model: &Model, cycle: &Cycle, start: NodeId) -> Result<(), ProofError> {
    let handling = |node: NodeId, arc: ArcId| {
        let passage = model.passages.get(&node).cloned().unwrap_or_default();
        require(passage.capacity.is_none(), || ProofError::BoundedCycle(arc)).map(|()| passage.cost)
    };
    let (mut here, mut last, mut cost) = (start, cycle.arcs()[0], Number::ZERO);
    for &arc in cycle.arcs() {
        let ways = model.ways_of(arc).filter(move |way| way.from == here);
        here = ways.clone().next().ok_or(ProofError::BrokenCycle(last))?.to;
        let cheapest = ways.filter_map(|way| endless_cost(model, way)).min();
        cost += cheapest.ok_or(ProofError::BoundedCycle(arc))? + handling(here, arc)?;
        last = arc;
    }
    let is_endless = |node, sends| {
        (model.ranges.get(&node)).is_some_and(|range| range.sends == sends && range.most.is_none())
    };
    if here != start {
        let may_grow = !matches!(model.total, Total::Exactly(_));
        let is_path = may_grow && is_endless(start, true) && is_endless(here, false);
        require(is_path, || ProofError::BrokenCycle(last))?;
        cost += handling(start, cycle.arcs()[0])?;
    }
    // If the amount comes first, a path is worth having at any cost.
    let pays = cost.is_negative() || here != start && model.total == Total::Most;
    require(pays, || ProofError::CostlyCycle(cost.clone()))?;
    require(cost == *cycle.cost(), || {
        ProofError::WrongCost(cycle.cost().clone(), cost)
    })
}
