//! Families with two sides of `side` nodes each.

use super::draft::Draft;
use super::{CAPACITIES, COSTS, DEGREE, Random};
use crate::{Network, Number};

/// The demands are the supplies in another order. No capacity binds.
pub(super) fn transport(side: usize, random: &mut Random) -> Network {
    let points: Vec<[i64; 2]> = (0..2 * side)
        .map(|_| [(); 2].map(|()| random.within(0..=1_000)))
        .collect();
    let mut draft = Draft::new(2 * side);
    for (tail, partner) in random.shuffled(side..2 * side).into_iter().enumerate() {
        let mass = random.within(CAPACITIES);
        for head in side..2 * side {
            let ([x, y], [to_x, to_y]) = (points[tail], points[head]);
            let cost = (x - to_x).pow(2) + (y - to_y).pow(2);
            let flow = if head == partner { mass } else { 0 };
            draft.plant(tail, head, *CAPACITIES.end(), cost, flow);
        }
    }
    draft.finish()
}

pub(super) fn assignment(side: usize, random: &mut Random) -> Network {
    let mut draft = Draft::new(2 * side);
    for (worker, partner) in random.shuffled(side..2 * side).into_iter().enumerate() {
        let mut jobs = vec![partner];
        while jobs.len() < side.min(2 * DEGREE) {
            let job = side + random.below(side);
            if !jobs.contains(&job) {
                jobs.push(job);
            }
        }
        for job in jobs {
            draft.plant(
                worker,
                job,
                1,
                random.within(COSTS),
                i64::from(job == partner),
            );
        }
    }
    draft.finish()
}

/// N. Zadeh, "A bad network problem for the simplex method and other minimum cost flow algorithms".
/// Each level has a node on both sides, and undoes and redoes all the work of the levels below it.
pub(super) fn zadeh(side: usize) -> Network {
    let doubling =
        |first: i64| std::iter::successors(Some(Number::from(first)), |last| Some(last + last));
    let amounts = |first: [i64; 2]| -> Vec<Number> {
        first
            .map(Number::from)
            .into_iter()
            .chain(doubling(5))
            .take(side)
            .collect()
    };
    let (offers, needs) = (amounts([1, 3]), amounts([2, 2]));
    let costs: Vec<Number> = doubling(1)
        .map(|power| power - Number::from(1))
        .take(side)
        .collect();
    // The top level offers one more than all the others need, and that unit cannot be sent.
    let total = offers.iter().sum::<Number>() - Number::from(i64::from(side > 1));

    let mut network = Network::new();
    let source = network.add_node(&total);
    let [left, right] = [(); 2].map(|()| network.add_nodes(vec![0; side]));
    let sink = network.add_node(-total.clone());
    let mut arc = |tail, head, capacity: &Number, cost: &Number| {
        (network.add_arc(tail, head, (0, Some(capacity)), cost))
            .expect("the family's sizes keep the numbers in range");
    };
    for level in 0..side {
        arc(source, left[level], &offers[level], &Number::ZERO);
        for other in (0..side).filter(|&other| other != level || level == 0) {
            arc(left[level], right[other], &total, &costs[level.max(other)]);
        }
        arc(right[level], sink, &needs[level], &Number::ZERO);
    }
    network
}
