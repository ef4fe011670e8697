//! The arcs of a dense problem that a flow is sought on: for each node, those of least reduced cost.
//!
//! The potentials of one core's flow choose the next core, until few arcs outside would improve it.

mod bins;
mod reach;

use std::borrow::Cow;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, sweep};

use crate::common::thresholds::{
    CORE_ARCS, CORE_SHARE, DENSE_FACTOR, MISSED_ARCS, NEARLY_USED_BITS, RANDOM_ARCS,
    RELIEF_SAMPLES, REST_BITS, TAKEN_ARCS, TERMINAL_ARCS,
};
use crate::common::{
    Bits, Core, Excerpt, Int, Presolved, Pseudoflow, Settings, TERMINAL_SAMPLES, sample,
    sample_costs, sampled_terminal_arcs, surplus, typical_cost,
};

pub(crate) use bins::Choice;
use bins::cheapest;

fn is_dense<F: Int>(problem: &Presolved<F, i64>, width: usize, settings: &Settings) -> bool {
    match settings.tuning.core_arcs {
        Some(_) => width <= problem.arc_count(),
        None => {
            let least = width.saturating_mul(DENSE_FACTOR * problem.node_count());
            problem.arc_count() > least && distinct_arcs(problem) > least
        }
    }
}

/// About how many arcs differ in their ends from the one before. The pieces of a convex cost count as
/// one, since a flow that uses one piece soon needs the next.
fn distinct_arcs<F: Int>(problem: &Presolved<F, i64>) -> usize {
    const SAMPLES: usize = 64;
    let is_new = |&arc: &usize| problem.ends(arc) != problem.ends(arc + 1);
    problem.arc_count() / SAMPLES
        * sample(problem.arc_count() - 1, SAMPLES)
            .filter(is_new)
            .count()
}

/// What the first core is chosen from, if the problem is dense.
pub(crate) fn first_choice<F: Int>(
    problem: &Presolved<F, i64>,
    settings: &Settings,
) -> Option<Choice> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let usual = (arcs / (CORE_SHARE * nodes).max(1)).clamp(CORE_ARCS.0, CORE_ARCS.1);
    let width = settings.tuning.core_arcs.unwrap_or(usual).max(1);
    is_dense(problem, width, settings).then(|| Choice {
        width,
        is_first: true,
        potentials: vec![0; nodes],
        last_core: Vec::new(),
        stride: 1,
        // These count from the end, so that they are not the arcs that a review samples.
        kept: sample(arcs, (RANDOM_ARCS * nodes).min(arcs / 4))
            .map(|arc| (arcs - 1 - arc) as u32)
            .collect(),
        shift: typical_cost(&sample_costs(problem))
            .unwrap_or(1)
            .bit_length()
            .saturating_sub(24)
            .min(32),
    })
}

/// What follows a flow on a core.
pub(crate) enum Review {
    /// The simplex can add the arcs that it lacks.
    Enough,
    /// Another flow, on this choice of arcs or else on all.
    Again(Option<Choice>),
}

/// Judges a flow whose prices are right to within `epsilon`, by a sample of the arcs.
pub(crate) fn review<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &Pseudoflow<F, R>,
    last: &Choice,
    epsilon: i64,
    settings: &Settings,
) -> Review {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let core = flow.core.as_ref().map_or(&[][..], |core| &core.arcs);
    let (left, supply) = (
        surplus(flow.excess.iter().copied()),
        surplus(problem.supplies.iter().copied()),
    );
    let is_short = left > supply >> REST_BITS || 2 * flow.flows().count() > core.len();

    // Where the arcs missed are as many as the nodes, the sample has about 16 of them.
    let tried = (arcs / nodes)
        .saturating_mul(16)
        .clamp(256, arcs.max(256))
        .min(arcs);
    if !is_short && let Some(choice) = reach::relief(problem, flow, last, RELIEF_SAMPLES * tried) {
        return Review::Again(Some(choice));
    }
    let potentials = flow.potentials(problem);
    let is_missed = |&arc: &usize| {
        problem.reduced_cost(arc, &potentials) < -epsilon
            && problem.is_live(arc)
            && core.binary_search(&(arc as u32)).is_err()
    };
    let missed = sample(arcs, tried).filter(is_missed).count() as u64 * (arcs / tried) as u64;
    if !is_short && missed <= MISSED_ARCS * nodes as u64 {
        return Review::Enough;
    }
    let width = match is_short {
        // What is left over says how many more arcs the supplies need.
        true => {
            last.width
                << (1 + supply
                    .bit_length()
                    .saturating_sub((supply - left).max(F::ONE).bit_length()))
                .min(16)
        }
        false => last.width,
    };
    // Arcs that are nearly used hold the potentials where they are.
    let bound = flow.median_cost >> NEARLY_USED_BITS;
    let is_near = |&arc: &u32| problem.reduced_cost(arc as usize, &potentials).abs() < bound;
    let used = flow.flows().map(|(arc, _)| arc as u32);
    let kept = used.chain(core.iter().copied().filter(is_near)).collect();
    // To take only the worst of many missed arcs would throw the potentials to the other extreme. A
    // random share of them, small enough to be taken whole, divides their number instead.
    let stride = (missed / (TAKEN_ARCS * nodes as u64)).max(1) as usize;
    let choice = || Choice {
        width,
        is_first: false,
        potentials,
        kept,
        last_core: core.to_vec(),
        stride,
        shift: last.shift,
    };
    Review::Again(is_dense(problem, width, settings).then(choice))
}

/// The core of that `choice`, with its arcs at their reduced costs, in one pass over all arcs.
pub(crate) fn choose<F: Int>(
    problem: &Presolved<F, i64>,
    choice: &Choice,
    monitor: &mut Monitor,
) -> Result<(Core, Excerpt<F>), StopReason> {
    let mut chosen = Bits::default();
    chosen.lengthen(problem.arc_count());
    let arcs = cheapest(problem, choice, monitor)?.chain(choice.kept.iter().copied());
    for arc in arcs.map(|arc| arc as usize) {
        chosen.set(arc, true);
        monitor.pace(1)?;
    }
    if choice.is_first {
        reach::add_heavy_arcs(problem, choice.width, &mut chosen, monitor)?;
    }
    if has_few_terminal_arcs(problem) {
        sweep(monitor, problem.arc_count(), |part| {
            part.filter(|&arc| problem.meets_terminal(arc))
                .for_each(|arc| chosen.set(arc, true))
        })?;
    } else {
        reach::add_main_arcs(problem, &mut chosen, monitor)?;
    }
    let mut arcs = Vec::new();
    sweep(monitor, problem.arc_count(), |part| {
        chosen.for_each(part, |arc| arcs.push(arc as u32))
    })?;
    let mut excerpt = Excerpt::new(problem, &arcs, |node| node, monitor)?;
    let potentials = levelled(
        &excerpt.problem(problem, Cow::Borrowed(&problem.supplies)),
        &choice.potentials,
        monitor,
    )?;
    sweep(monitor, arcs.len(), |part| {
        for at in part {
            excerpt.costs[at] +=
                potentials[excerpt.heads[at] as usize] - potentials[excerpt.tails[at] as usize];
        }
    })?;
    Ok((Core { arcs, potentials }, excerpt))
}

/// Whether the core should have all arcs of the nodes that trade. One that it lacks there would move the
/// potentials of all the idle nodes. A lone source and sink are left to a quicker pass.
fn has_few_terminal_arcs<F: Int>(problem: &Presolved<F, i64>) -> bool {
    let meeting = sampled_terminal_arcs(problem) * (problem.arc_count() / TERMINAL_SAMPLES);
    let mut terminals = problem.supplies.iter().filter(|&&supply| supply != F::ZERO);
    meeting <= TERMINAL_ARCS * problem.node_count() && terminals.nth(2).is_some()
}

/// Moves the potential of each node that mostly sends, so that its best arc has a reduced cost of zero.
/// Otherwise the flow would begin by filling all of its arcs that are negative.
fn levelled<F: Int>(
    problem: &Presolved<F, i64>,
    potentials: &[i64],
    monitor: &mut Monitor,
) -> Result<Vec<i64>, StopReason> {
    // For each node, the least reduced cost out of it, and its arcs out less twice those in.
    let mut nodes = vec![(i64::MAX, 0i64); potentials.len()];
    sweep(monitor, problem.arc_count(), |part| {
        for arc in part.filter(|&arc| problem.is_live(arc)) {
            let (tail, head) = problem.ends(arc);
            nodes[tail] = (
                nodes[tail].0.min(problem.reduced_cost(arc, potentials)),
                nodes[tail].1 + 1,
            );
            nodes[head].1 -= 2;
        }
    })?;
    let level = |(&potential, (least, lead)): (&i64, (i64, i64))| {
        potential + if lead > 0 { least } else { 0 }
    };
    Ok(potentials.iter().zip(nodes).map(level).collect())
}
