//! An optimal flow, by dynamic programming, where the network is a forest but for its hubs.
//!
//! Timelines are of this kind: a chain of periods that each buy from or sell to one market. For each
//! node, from the leaves up, a `SubtreeCost` says what its subtree charges to send one more unit to the
//! parent. The prices then follow from the tops down, and the flow from the prices. That takes
//! O(m log m) on paths, and O(m log² m) at worst. What is left to balance lies at the hubs. A timeline
//! whose end leads back to its beginning is cut open at one node, which counts as a ground.

mod curve;
mod spread;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;
use typed_arena::Arena;

use crate::common::{BLOCKED, Int, NONE, Peeling, Pseudoflow, RUN, sample};
use curve::{AMOUNT, COST, SubtreeCost};

/// Beyond every marginal cost of a network that is solved here.
const ENDLESS: i64 = BLOCKED / 4;

/// Solves the forest, if there is one and its nodes can be balanced. Otherwise it changes nothing.
/// After a stop, another call starts again from the flow as it is.
pub(crate) fn solve<F: Int, R: Int>(
    flow: &mut Pseudoflow<F, R>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    if is_surely_meshed(flow) {
        return Ok(());
    }
    let (mut shape, grounds) = (children_first(flow, monitor)?, flow.grounds);
    if let (&Shape::Cycle(node), Some(ground)) = (
        &shape,
        flow.grounds.iter_mut().find(|ground| **ground == NONE),
    ) {
        *ground = node;
        shape = children_first(flow, monitor)?;
    }
    let Shape::Forest(order) = shape else {
        flow.grounds = grounds;
        return Ok(());
    };
    let Some(rules) = price_rules(flow, &order, monitor)? else {
        return Ok(());
    };
    flow.has_negative_arcs = true;
    let mut rules = rules.iter().rev();
    for &(node, parent) in order.iter().rev() {
        // A price is minus a marginal cost.
        let above = flow.prices.get(parent as usize).map_or(0, |price| -price);
        let mut marginal = -ENDLESS;
        for rule in rules.by_ref() {
            marginal = marginal.max(
                rule.most
                    .min(rule.cost.map_or(ENDLESS, |cost| above - i64::from(cost))),
            );
            if rule.cost.is_none() {
                break;
            }
        }
        flow.prices[node as usize] = -marginal;
        monitor.pace(1)?;
    }
    flow.fill_negative_arcs(monitor)?;
    spread::balance(flow, &order, monitor)
}

/// Whether a sample of nodes has far more neighbours than the mean in a forest, which is under two.
fn is_surely_meshed<F: Int, R: Int>(flow: &Pseudoflow<F, R>) -> bool {
    const NODES: usize = 64;
    let is_hub =
        |node: u32| flow.grounds.contains(&node) || flow.prices[node as usize].abs() == BLOCKED;
    let mut neighbours = Vec::new();
    let count = |node: usize| {
        neighbours.clear();
        for arc in flow.network.arcs[flow.network.span(node)].iter().take(RUN) {
            if neighbours.len() < 4 && !is_hub(arc.head) && !neighbours.contains(&arc.head) {
                neighbours.push(arc.head);
            }
        }
        neighbours.len()
    };
    2 * sample(flow.prices.len(), NODES).map(count).sum::<usize>() > 5 * NODES
}

/// What the nodes that are no hubs form.
enum Shape {
    /// Each node with its parent or `NONE`, and before it.
    Forest(Vec<(u32, u32)>),
    /// A graph with few cycles, and a node that is no leaf however many are taken off.
    Cycle(u32),
    Mesh,
}

fn children_first<F: Int, R: Int>(
    flow: &Pseudoflow<F, R>,
    monitor: &mut Monitor,
) -> Result<Shape, StopReason> {
    let nodes = flow.prices.len();
    // For each node, the last that had it for a neighbour. No node has a hub for one.
    let mut seen_from = vec![0; nodes];
    let hubs = flow
        .grounds
        .iter()
        .chain(&flow.blocked)
        .filter(|&&hub| hub != NONE);
    hubs.for_each(|&hub| seen_from[hub as usize] = NONE);
    let (mut peeling, mut ends) = (Peeling::new(nodes), 0);
    for node in 0..nodes {
        if seen_from[node] == NONE {
            continue;
        }
        let arcs = &flow.network.arcs[flow.network.span(node)];
        for other in arcs.iter().map(|arc| arc.head as usize) {
            if seen_from[other] <= node as u32 {
                (seen_from[other], ends) = (node as u32 + 1, ends + 1);
                peeling.add_end(node, other, 0);
            }
        }
        if ends > 2 * nodes {
            return Ok(Shape::Mesh);
        }
        monitor.pace(1 + arcs.len())?;
    }
    let mut order = Vec::with_capacity(nodes);
    let left = peeling.peel(nodes, |node, parent, _| {
        seen_from[node] = NONE;
        order.push((node as u32, parent as u32));
    });
    let tops = (0..nodes as u32).filter(|&node| seen_from[node as usize] != NONE);
    order.extend(tops.map(|top| (top, NONE)));
    Ok(left.map_or(Shape::Forest(order), |node| Shape::Cycle(node as u32)))
}

/// A node's marginal cost is the largest, over its rules, of the lesser of `most` and of its parent's
/// marginal cost less `cost`. Each node's first rule has no cost.
struct Rule {
    cost: Option<i32>,
    most: i64,
}

/// The rules of the nodes in `order`, or `None` if a subtree cannot be balanced.
fn price_rules<F: Int, R: Int>(
    flow: &Pseudoflow<F, R>,
    order: &[(u32, u32)],
    monitor: &mut Monitor,
) -> Result<Option<Vec<Rule>>, StopReason> {
    // Each leaf begins a curve, which is handed up until it meets a sibling's.
    let curves = Arena::new();
    let mut waiting: Vec<Option<&mut SubtreeCost<F>>> = flow.prices.iter().map(|_| None).collect();
    let (mut rules, mut upwards) = (Vec::with_capacity(3 * order.len()), Vec::new());
    for &(node, parent) in order {
        let (node, span) = (node as usize, flow.network.span(node as usize));
        let curve = waiting[node]
            .take()
            .unwrap_or_else(|| curves.alloc(SubtreeCost::default()));
        let (mut least, weight) = (F::ZERO, curve.weight);
        curve.shift([flow.excess[node], F::ZERO]);
        upwards.clear();
        for (place, arc) in span.clone().zip(&flow.network.arcs[span.clone()]) {
            if flow.grounds.contains(&arc.head) {
                let (out, back) = flow.network.rooms::<F>(place);
                curve.shift([-out, F::ZERO]);
                curve.offer(
                    F::from_i64(-flow.prices[arc.head as usize] - i64::from(arc.cost)),
                    out + back,
                );
            } else if arc.head == parent {
                let (out, back) = flow.network.rooms::<F>(place);
                least -= back;
                upwards.push((arc.cost, out + back));
            }
        }
        upwards.sort_unstable();
        if !cross(curve, least, &upwards, &mut rules) {
            return Ok(None);
        }
        let mut steps = curve.weight - weight;
        match waiting.get_mut(parent as usize) {
            Some(Some(sibling)) => {
                steps += curve.weight.min(sibling.weight);
                sibling.absorb(std::mem::take(curve));
            }
            Some(none) => *none = Some(curve),
            None => *curve = SubtreeCost::default(),
        }
        monitor.tick(span.len() + steps)?;
    }
    Ok(Some(rules))
}

/// Carries a curve across the arcs to the parent, and adds the node's rules. Those arcs take `least`
/// if all are at their far bound, and are given as `(cost, range)` by rising cost. Returns false if
/// they cannot take what the subtree must send.
fn cross<F: Int>(
    curve: &mut SubtreeCost<F>,
    least: F,
    arcs: &[(i32, F)],
    rules: &mut Vec<Rule>,
) -> bool {
    let most = arcs.iter().fold(least, |sum, &(_, range)| sum + range);
    let (first, last) = (curve.start[AMOUNT], curve.end[AMOUNT]);
    if first > most
        || last < least
        || curve.start[COST]
            .magnitude()
            .max(curve.end[COST].magnitude())
            > F::from_i64(ENDLESS / 2)
    {
        return false;
    }
    curve.clip(least, most);
    let (lowest, highest) = (curve.start[COST].low_i64(), curve.end[COST].low_i64());
    rules.push(Rule {
        cost: None,
        most: if least < first { -ENDLESS } else { lowest },
    });
    // The flow at which the present arc is full, and what the arcs so far have added to the curve.
    let (mut amount, mut added) = (least, 0);
    for (at, &(cost, range)) in arcs.iter().enumerate() {
        let rise = F::from_i64(i64::from(cost) - added);
        if at == 0 || amount < first {
            curve.shift([F::ZERO, rise]);
        } else if amount <= last {
            let below = curve.insert(COST, amount, rise)[COST].low_i64();
            rules.last_mut().expect("the arc before has a rule").most = below - added;
        }
        (amount, added) = (amount + range, cost.into());
        let most = match amount {
            _ if amount < first => -ENDLESS,
            _ if amount > last => ENDLESS,
            _ => highest,
        };
        rules.push(Rule {
            cost: Some(cost),
            most,
        });
    }
    true
}
