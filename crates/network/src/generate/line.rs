//! Families whose feasible flow runs along paths: random networks and timelines.

use super::draft::Draft;
use super::{CAPACITIES, COSTS, Random};
use crate::Network;

/// As in NETGEN, each source has a chain of the dearest arcs, from which its supply reaches a few
/// sinks. All other arcs are random. Sources come first and sinks last; supplies average 1,000.
pub(super) fn chains(nodes: usize, degree: usize, random: &mut Random) -> Network {
    const SINKS_A_CHAIN: usize = 4;
    let ends = nodes.isqrt();
    let first_sink = nodes - ends;
    let mut chains: Vec<Vec<usize>> = (0..ends).map(|source| vec![source]).collect();
    for node in random.shuffled(ends..first_sink) {
        chains[random.below(ends)].push(node);
    }
    let mut draft = Draft::new(nodes);
    let sinks = random.shuffled(first_sink..nodes);
    let dearest = *COSTS.end();
    for (source, chain) in chains.iter().enumerate() {
        let (mut supply, mut taken) = (0, vec![0; chain.len()]);
        for turn in 0..SINKS_A_CHAIN.min(ends - 1) {
            let (place, amount) = (random.below(chain.len()), random.within(1..=499));
            let sink = sinks[if turn == 0 {
                source
            } else {
                random.below(ends)
            }];
            draft.plant(
                chain[place],
                sink,
                random.within(CAPACITIES),
                dearest,
                amount,
            );
            taken[place] += amount;
            supply += amount;
        }
        let mut flow = supply;
        for (pair, taken) in chain.windows(2).zip(taken) {
            flow -= taken;
            draft.plant(pair[0], pair[1], supply, dearest, flow);
        }
    }
    while draft.arc_count() < nodes * degree {
        let (tail, head) = (random.below(first_sink), ends + random.below(nodes - ends));
        if tail != head {
            draft.arc(tail, head, random.within(CAPACITIES), random.within(COSTS));
        }
    }
    draft.finish()
}

/// Machines flow along the timeline, and a job pays one of them to skip ahead. There is time for
/// about a quarter of the work on offer.
pub(super) fn intervals(nodes: usize, random: &mut Random) -> Network {
    const JOBS_A_NODE: usize = 4;
    const LONGEST_JOB: usize = 64;
    let longest = LONGEST_JOB.min(nodes / 2);
    let machines = (longest / 2) as i64;
    let mut draft = Draft::new(nodes);
    for time in 1..nodes {
        draft.plant(time - 1, time, machines, 0, machines);
    }
    for _ in 0..JOBS_A_NODE * nodes {
        let length = 1 + random.below(longest);
        let start = random.below(nodes - length);
        draft.arc(start, start + length, 1, -random.within(COSTS));
    }
    draft.finish()
}
