//! Finds an order of the rows and columns in which the staircase is optimal but for rounding, if the
//! matrix has the Monge property in some order. All of this affects speed alone.
//!
//! In that order the difference of any two rows is monotone, and so is that of any two columns. Two
//! rows therefore split the columns into earlier and later ones, the difference of those two kinds sorts
//! the rows, and the first row and the last sort the columns.

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use super::costs::Dense;
use super::margin::Margin;
use super::scan::{LANES, find_map};
use crate::common::thresholds::{MONGE_LINES, MONGE_PROBES};
use crate::common::{sample, vectorised};
use crate::forms::shipping::{Cell, Duals, Staircase, Weights, greater, lesser};

/// A plan in the matrix's own rows and columns.
///
/// Invariant, up to rounding: no reduced cost is negative, and if the totals differ, no potential on the
/// heavier side is positive.
pub(super) struct Sorted {
    /// The cells of the staircase, each with its amount, which may be zero.
    pub steps: Vec<(Cell, Number)>,
    pub duals: Duals<f64>,
}

/// The plan, in O(rc) steps. Most other matrices are turned away in O(1).
pub(super) fn sort(
    weights: &Weights,
    dense: &Dense,
    monitor: &mut Monitor,
) -> Result<Option<Sorted>, StopReason> {
    if dense.rows.min(dense.columns) < MONGE_LINES || !may_be_monge(dense) {
        return Ok(None);
    }
    let excess = &weights.total_supply - &weights.total_demand;
    let heavier = usize::from(excess.is_negative());
    let can_keep = |weight: &Number| *weight >= excess.abs();
    if ![&weights.supplies, &weights.demands][heavier]
        .iter()
        .any(can_keep)
    {
        return Ok(None);
    }
    let rows = order_of_rows(dense, monitor)?;
    let ends = dense
        .row(rows[0])
        .iter()
        .zip(dense.row(rows[dense.rows - 1]));
    let columns = rising(&Vec::from_iter(ends.map(|(first, last)| first - last)));
    let [supplies, demands] = [(&rows, &weights.supplies), (&columns, &weights.demands)]
        .map(|(order, side)| Vec::from_iter(order.iter().map(|&at| side[at].clone())));
    let cost = |(row, column): Cell| dense.row(rows[row])[columns[column]];
    let Some(stairs) = Staircase::new([&supplies, &demands], cost) else {
        return Ok(None);
    };

    let shift = match stairs.keeper {
        Some(row) if heavier == 0 => stairs.duals.rows[row],
        Some(column) => -stairs.duals.columns[column],
        None => 0.0,
    };
    let unsorted = |order: &[usize], sorted: &[f64], shift: f64| {
        let mut duals = vec![0.0; order.len()];
        (order.iter().zip(sorted)).for_each(|(&at, dual)| duals[at] = dual + shift);
        duals
    };
    let duals = Duals {
        rows: unsorted(&rows, &stairs.duals.rows, -shift),
        columns: unsorted(&columns, &stairs.duals.columns, shift),
    };
    let Some(slight) = Margin::of(dense, &duals).map(Margin::slight) else {
        return Ok(None);
    };
    let is_highest = [&duals.rows, &duals.columns][heavier]
        .iter()
        .all(|&it| it <= slight);
    if !(excess.is_zero() || is_highest) || !hold(dense, &duals, slight, monitor)? {
        return Ok(None);
    }
    let steps = (stairs.steps.into_iter())
        .map(|((row, column), amount)| ((rows[row], columns[column]), amount))
        .collect();
    Ok(Some(Sorted { steps, duals }))
}

/// Whether no two differences of a few rows order a few columns in contrary ways. Costs that are mostly
/// equal would pass that for want of differences, and are turned away.
fn may_be_monge(dense: &Dense) -> bool {
    let mut costs = [[0.0; MONGE_PROBES]; MONGE_PROBES];
    for (slots, row) in costs.iter_mut().zip(sample(dense.rows, MONGE_PROBES)) {
        let columns = sample(dense.columns, MONGE_PROBES);
        (slots.iter_mut().zip(columns)).for_each(|(slot, at)| *slot = dense.row(row)[at]);
    }
    let all = || costs.as_flattened().iter().copied();
    let rounding = all().map(f64::abs).sum::<f64>() * dense.precision();
    let are_alike = |rows: &[[f64; MONGE_PROBES]]| {
        let (mut agree, mut disagree) = (false, false);
        for a in 0..MONGE_PROBES {
            for b in 0..a {
                let [first, second, third] = [0, 1, 2].map(|row| rows[row][a] - rows[row][b]);
                let (one, other) = (second - first, third - second);
                let is_clear = (one.abs() > rounding) & (other.abs() > rounding);
                agree |= is_clear & ((one > 0.0) == (other > 0.0));
                disagree |= is_clear & ((one > 0.0) != (other > 0.0));
            }
        }
        !(agree && disagree)
    };
    let highest = all().fold(f64::NEG_INFINITY, greater);
    rounding.is_finite()
        && 2 * all().filter(|&cost| cost == highest).count() < all().count()
        && costs.windows(3).all(are_alike)
}

/// The rows by their mean cost in the earlier columns less that in the later ones.
fn order_of_rows(dense: &Dense, monitor: &mut Monitor) -> Result<Vec<usize>, StopReason> {
    let difference = |row: usize| dense.row(row).iter().zip(dense.row(0)).map(|(a, b)| a - b);
    let (mut widest, mut middle, mut far) = (0.0, 0.0, 0);
    for row in sample(dense.rows, MONGE_PROBES) {
        let (low, high) = difference(row).fold((f64::MAX, f64::MIN), |(low, high), it| {
            (lesser(it, low), greater(it, high))
        });
        if high - low > widest {
            (widest, middle, far) = (high - low, 0.5 * (low + high), row);
        }
    }
    let earlier = difference(far).filter(|&it| it < middle).count();
    let shares = [
        -1.0 / (dense.columns - earlier) as f64,
        1.0 / earlier as f64,
    ];
    let shares = Vec::from_iter(difference(far).map(|it| shares[usize::from(it < middle)]));
    let mut keys = Vec::with_capacity(dense.rows);
    for row in 0..dense.rows {
        monitor.tick(dense.columns / LANES + 1)?;
        keys.push(vectorised(
            #[inline(always)]
            || product(dense.row(row), &shares),
        ));
    }
    Ok(rising(&keys))
}

#[inline(always)]
fn product(one: &[f64], other: &[f64]) -> f64 {
    let ((ones, rest), (others, more)) = (one.as_chunks::<LANES>(), other.as_chunks::<LANES>());
    let sums = (ones.iter().zip(others)).fold([0.0; LANES], |sums, (a, b)| {
        std::array::from_fn(|i| sums[i] + a[i] * b[i])
    });
    (rest.iter().zip(more).map(|(a, b)| a * b))
        .chain(sums)
        .sum()
}

fn rising(keys: &[f64]) -> Vec<usize> {
    let mut order = Vec::from_iter(0..keys.len());
    order.sort_unstable_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}

/// Whether no reduced cost is below zero by more than what is `slight`.
fn hold(
    dense: &Dense,
    duals: &Duals<f64>,
    slight: f64,
    monitor: &mut Monitor,
) -> Result<bool, StopReason> {
    for (row, own) in duals.rows.iter().enumerate() {
        monitor.tick(dense.columns / LANES + 1)?;
        let (lists, least) = ((dense.row(row), &duals.columns[..]), own - slight);
        let below = vectorised(
            #[inline(always)]
            || find_map(lists, |cost, dual| cost - dual < least, Some),
        );
        if below.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}
