//! Solves a level in rounded costs, from the plan of a coarser one. All of this affects speed alone.
//!
//! The network has reduced costs by guessed potentials. Those are small, so that few bits resolve them
//! well, and the solver's starts see which pairs are promising.

use aggarwal_network::internal::BasisExt;
use aggarwal_network::{Basis, NodeId, Plan};

use super::level::{Draft, Level, Means, Pair, pair_of};
use super::search::{Hit, Query};
use super::statement::Metric;
use super::tree::Tree;
use crate::common::thresholds::{
    COARSEST_POINTS, FIRST_PAIRS, LATER_PAIRS, MISSING_SHARE, RESOLVED_BITS, ROUGH_ROUNDS,
    WARM_SHARE,
};
use crate::common::{Adjacency, sample};
use crate::engines::simplex::headroom;
use crate::forms::shipping::Halt;

type Guess = [Vec<f64>; 2];

/// A draft for `level`. Unless it `is_last`, a few pairs may be missing.
pub(super) fn draft(level: &Level, is_last: bool, means: &mut Means) -> Result<Draft, Halt> {
    let [rows, columns] = level.weights.each_ref().map(Vec::len);
    if rows.max(columns) <= COARSEST_POINTS {
        let pairs = (0..rows * columns).map(|at| [(at / columns) as u32, (at % columns) as u32]);
        let guess = [vec![0.0; rows], vec![0.0; columns]];
        return refine(level, guess, pairs.collect(), is_last, means);
    }
    let (coarse, fans) = level.coarser();
    let last = draft(&coarse, false, means)?;
    let mut guess = [0, 1].map(|side| extrapolate(level, &coarse, &last, side, fans[side]));
    // The children of a plan's pairs hold a plan.
    let mut pairs = Vec::new();
    for &([row, column], _) in &last.shipments {
        for row in level.children(0, fans[0], row) {
            pairs.extend(
                level
                    .children(1, fans[1], column)
                    .map(|column| [row, column]),
            );
        }
    }
    drop((coarse, last));
    for side in [0, 1] {
        let found = least(level, side, &guess, FIRST_PAIRS, f64::INFINITY, means)?;
        for list in found.chunk_by(|a, b| a.asker == b.asker) {
            let Hit { asker, member } = list[0];
            guess[side][asker as usize] += reduced(level, &guess, pair_of(side, asker, member));
        }
        pairs.extend(found.iter().map(|it| pair_of(side, it.asker, it.member)));
        if level.lighter() == Some(1 - side) {
            let ceiling = -guess[1 - side][level.points[1 - side].len()];
            guess[side]
                .iter_mut()
                .for_each(|dual| *dual = dual.min(ceiling));
        }
    }
    pairs.extend(
        level
            .hub_pairs()
            .filter(|&pair| reduced(level, &guess, pair) <= 0.0),
    );
    let pairs = distinct(&pairs, [rows, columns], means)?;
    refine(level, guess, pairs, is_last, means)
}

#[inline]
fn reduced(level: &Level, duals: &Guess, pair: Pair) -> f64 {
    level.cost(pair) - duals[0][pair[0] as usize] - duals[1][pair[1] as usize]
}

/// Carries the potentials of one side over from the coarse points. Near such a point they change as
/// the costs to its partners do.
fn extrapolate(level: &Level, coarse: &Level, last: &Draft, side: usize, fan: usize) -> Vec<f64> {
    let (points, centres) = (&level.points[side], &coarse.points[side]);
    let (mut rises, mut totals) = (vec![0.0; points.len()], vec![0.0; centres.len()]);
    for (pair, amount) in &last.shipments {
        let Some(partner) = coarse.points[1 - side].get(pair[1 - side] as usize) else {
            continue;
        };
        let Some(centre) = centres.get(pair[side] as usize) else {
            continue;
        };
        let (cost, amount) = (
            level.metric.cost(centre, partner),
            amount.to_f64().clamp(1e-80, 1e80),
        );
        totals[pair[side] as usize] += amount;
        for at in level.children(side, fan, pair[side]).map(|at| at as usize) {
            let mut rise = level.metric.cost(points.at(at), partner) - cost;
            if level.metric == Metric::SquaredEuclidean {
                rise -= level.metric.cost(points.at(at), centre);
            }
            rises[at] += amount * rise;
        }
    }
    let (own, hub) = last.duals[side].split_at(centres.len());
    let dual = |(at, rise): (usize, f64)| own[at / fan] + rise / totals[at / fan].max(1e-80);
    (rises
        .into_iter()
        .enumerate()
        .map(dual)
        .chain(hub.iter().copied()))
    .collect()
}

/// For each point of `side`, about `count` pairs of the least reduced cost below `ceiling`; fewer if
/// it far outnumbers the other side.
fn least(
    level: &Level,
    side: usize,
    duals: &Guess,
    count: usize,
    ceiling: f64,
    means: &mut Means,
) -> Result<Vec<Hit>, Halt> {
    let (askers, members) = (&level.points[side], &level.points[1 - side]);
    let search = Query {
        tree: &Tree::new(level.metric, members, &duals[1 - side], means.monitor)?,
        askers,
        duals: &duals[side],
        count: count.min((count * members.len()).div_ceil(askers.len()) + 1),
        ceiling,
        judge: None,
    };
    Ok(search.run(means.threads, means.monitor)?)
}

/// Each of the pairs once, by rows.
fn distinct(
    pairs: &[Pair],
    [rows, columns]: [usize; 2],
    means: &mut Means,
) -> Result<Vec<Pair>, Halt> {
    let cells = pairs
        .iter()
        .map(|&[row, column]| (row as usize, column as usize));
    let by_row = Adjacency::within(rows, cells, means.monitor)?;
    let (mut kept, mut len, mut last_rows) =
        (vec![[0; 2]; pairs.len() + 1], 0, vec![u32::MAX; columns]);
    for row in 0..rows as u32 {
        for column in by_row.of(row as usize) {
            kept[len] = [row, column as u32];
            len += usize::from(std::mem::replace(&mut last_rows[column], row) != row);
        }
    }
    kept.truncate(len);
    Ok(kept)
}

/// Reduced costs as whole numbers of a unit.
struct Rounding<'a> {
    level: &'a Level,
    /// Multiples of the unit.
    guess: Guess,
    /// A power of two.
    unit: f64,
}

impl<'a> Rounding<'a> {
    /// The finest unit that keeps the solver in 64 bits, unless that blurs the typical pair.
    fn new(level: &'a Level, mut guess: Guess, pairs: &[Pair]) -> Self {
        let size = |&pair: &Pair| reduced(level, &guess, pair).abs();
        let largest = pairs.iter().map(size).fold(0.0, f64::max);
        let noise = |pair: &Pair| {
            (level.cost(*pair) + guess[0][pair[0] as usize].abs()) * 256.0 * f64::EPSILON
        };
        let sampled = sample(pairs.len(), 256).map(|at| &pairs[at]);
        let mut sizes: Vec<f64> = sampled
            .filter(|it| size(it) > noise(it))
            .map(size)
            .collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let typical = sizes.get(sizes.len() / 2).copied().unwrap_or(largest);
        // One bit is left for the pairs to come, and one for the rounding of the unit.
        let bits = (i64::BITS - headroom(level.node_count())).saturating_sub(3);
        let mut unit = largest / (1u64 << bits) as f64;
        if typical < unit * f64::from(1 << RESOLVED_BITS) {
            unit =
                (typical / f64::from(1 << (2 * RESOLVED_BITS))).max(largest / (1u64 << 60) as f64);
        }
        // Clearing the mantissa rounds down to a power of two.
        let unit = f64::from_bits(unit.max(1e-300).to_bits() >> 52 << 52);
        for dual in guess.iter_mut().flatten() {
            *dual = snap(*dual, unit);
        }
        Self { level, guess, unit }
    }

    #[inline]
    fn cost(&self, pair: Pair) -> i64 {
        let cost = match (self.level.metric, self.level.ends(pair)) {
            // Rounding the points keeps their many ties, among which rounding the costs would choose.
            (Metric::CityBlock, Some((x, y))) => (x.iter().zip(y))
                .map(|(&x, &y)| (snap(x, self.unit) - snap(y, self.unit)).abs())
                .sum(),
            _ => self.level.cost(pair),
        };
        let reduced = cost - self.guess[0][pair[0] as usize] - self.guess[1][pair[1] as usize];
        (reduced / self.unit + 0.5f64.copysign(reduced)).clamp(-4e18, 4e18) as i64
    }

    /// More than rounding changes a cost by.
    fn tolerance(&self) -> f64 {
        match self.level.metric {
            Metric::CityBlock => (self.level.points[0].dimensions() + 1) as f64 * self.unit,
            _ => self.unit,
        }
    }

    /// The potentials of a plan for the network, in the level's own costs. Those of the sources have
    /// a median near zero, so that an outlier takes no precision from the rest.
    fn duals(&self, potentials: &[f64]) -> Guess {
        let (rows, columns) = potentials.split_at(self.guess[0].len());
        let shift = median(rows);
        let moved = |guess: &[f64], potentials: &[f64], unit: f64| {
            let both = guess.iter().zip(potentials);
            both.map(|(guess, it)| guess + (it - shift) * unit)
                .collect()
        };
        [
            moved(&self.guess[0], rows, self.unit),
            moved(&self.guess[1], columns, -self.unit),
        ]
    }
}

/// The nearest multiple of `unit`.
#[inline]
fn snap(value: f64, unit: f64) -> f64 {
    // Adding so large a number rounds; a larger value is nearly a multiple already.
    let rounder = (unit / f64::EPSILON).copysign(value);
    if value.abs() < rounder.abs() {
        value + rounder - rounder
    } else {
        value
    }
}

fn median(values: &[f64]) -> f64 {
    let mut some: Vec<f64> = sample(values.len(), 64).map(|at| values[at]).collect();
    some.sort_unstable_by(f64::total_cmp);
    some[some.len() / 2]
}

/// Solves the pairs, adds those that are clearly missing, and solves again.
fn refine(
    level: &Level,
    guess: Guess,
    mut pairs: Vec<Pair>,
    is_last: bool,
    means: &mut Means,
) -> Result<Draft, Halt> {
    let rounding = Rounding::new(level, guess, &pairs);
    let mut costs: Vec<i64> = pairs.iter().map(|&pair| rounding.cost(pair)).collect();
    let mut network = level.network(&pairs, &costs)?;
    means.solver.set_basis(None);
    let tolerated = if is_last {
        0
    } else {
        level.node_count() / MISSING_SHARE
    };
    let mut round = 0;
    loop {
        let plan = means.solve(&network)?;
        let duals = rounding.duals(&plan.potentials_f64());
        round += 1;
        let missing = match round < ROUGH_ROUNDS {
            true => missing(&rounding, &duals, means)?,
            false => Vec::new(),
        };
        if missing.len() <= tolerated {
            return Ok(read(level, &pairs, &costs, &plan, duals));
        }
        for pair in missing {
            let ([tail, head], cost) = (level.nodes(pair).map(NodeId::new), rounding.cost(pair));
            network.add_arc(tail, head, 0.., cost)?;
            pairs.push(pair);
            costs.push(cost);
        }
        if round == 1 {
            // These warm starts may take as long as the first solve did, and not just a share of that.
            let mut basis = means.solver.basis().cloned();
            if let Some(parts) = basis.as_mut().map(Basis::parts_mut) {
                parts.cold_work *= WARM_SHARE;
            }
            means.solver.set_basis(basis);
        }
    }
}

/// Pairs whose reduced costs are negative by more than rounding explains, and which are thus new.
fn missing(rounding: &Rounding, duals: &Guess, means: &mut Means) -> Result<Vec<Pair>, Halt> {
    let level = rounding.level;
    let lowered: Guess = [0, 1].map(|side| {
        let both = duals[side].iter().zip(&rounding.guess[side]).enumerate();
        let lower = |(at, (dual, guess)): (usize, (&f64, &f64))| {
            let point = level.points[side].get(at).unwrap_or_default();
            dual - level.metric.error(point, dual.abs() + guess.abs()) - rounding.tolerance() / 2.0
        };
        both.map(lower).collect()
    });
    let larger = usize::from(level.points[1].len() > level.points[0].len());

    let found = least(level, larger, &lowered, LATER_PAIRS, 0.0, means)?;
    let mut pairs: Vec<Pair> = found
        .iter()
        .map(|it| pair_of(larger, it.asker, it.member))
        .collect();
    pairs.extend(
        level
            .hub_pairs()
            .filter(|&pair| reduced(level, &lowered, pair) < 0.0),
    );
    Ok(pairs)
}

fn read(level: &Level, pairs: &[Pair], costs: &[i64], plan: &Plan, duals: Guess) -> Draft {
    let mut draft = Draft {
        duals,
        shipments: Vec::new(),
        tight: Vec::new(),
        close: Vec::new(),
    };
    let potentials = plan.potentials_f64();
    // Errors of half a unit add up along the paths of a tree as a random walk does.
    let doubt = level.node_count().isqrt() as f64 / 4.0 + 4.0;
    for ((&pair, &cost), flow) in pairs.iter().zip(costs).zip(plan.flows()) {
        let [tail, head] = level.nodes(pair);
        match cost as f64 - (potentials[tail] - potentials[head]) {
            _ if flow.is_positive() => draft.shipments.push((pair, flow.clone())),
            0.0 => draft.tight.push(pair),
            reduced if reduced < doubt => draft.close.push(pair),
            _ => {}
        }
    }
    draft
}
