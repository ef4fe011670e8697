//! Guesses the potentials of a dense problem, so that its first cells are well chosen. All of this
//! affects speed alone.
//!
//! Where costs are distances, rows that lie close together have nearly the same costs. Merging those,
//! and likewise the columns, gives a smaller problem with nearly the same potentials.

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use super::costs::{Dense, Matrix};
use super::pricing::scattered;
use super::statement::{Held, Transport};
use crate::common::thresholds::{CLOSENESS, FEW_LINES, GROUP_SIZE, PROBES, TESTED_LINES};
use crate::forms::shipping::{Duals, Halt, TransportPlan, Weights, lesser};

/// The numbers of the smaller problem are rounded to integers up to this, which keeps it in 64 bits.
const RESOLUTION: f64 = (1 << 26) as f64;
/// Values that are worked on at once, as vectors.
const LANES: usize = 8;

/// The guess. `solve` gives a rough plan for a smaller problem, if that is to be tried.
pub(super) fn potentials(
    problem: &Transport,
    dense: &Dense,
    solve: Option<impl FnOnce(&Transport, &mut Monitor) -> Result<TransportPlan, Halt>>,
    monitor: &mut Monitor,
) -> Result<Duals<f64>, Halt> {
    let cost = |row: usize, column: usize| dense.doubles[row * dense.columns + column];
    let mut by_column = vec![0.0; dense.columns];
    if let Some(solve) = solve
        && dense.rows.min(dense.columns) >= FEW_LINES
        && let Some(rows) = Leaders::new(&problem.weights.supplies, dense.columns, cost, monitor)?
        && let Some(columns) = Leaders::new(
            &problem.weights.demands,
            dense.rows,
            |a, b| cost(b, a),
            monitor,
        )?
    {
        let of_row = |&row: &usize| columns.leaders.iter().map(move |&column| cost(row, column));
        let mut costs: Vec<f64> = rows.leaders.iter().flat_map(of_row).collect();
        let unit = unit_of(costs.iter().copied());
        // Adding so large a number rounds to an integer, and leaves an infinity as it is.
        let rounder = 1.5 / f64::EPSILON;
        (costs.iter_mut()).for_each(|cost| *cost = *cost / unit + rounder - rounder);
        let matrix = Matrix::dense(rows.leaders.len(), columns.leaders.len(), &costs)?;

        let grain = unit_of(rows.weights.iter().chain(&columns.weights).copied());
        let whole = |weights: &[f64]| {
            weights
                .iter()
                .map(|it| Number::from((it / grain) as u32))
                .collect()
        };
        let merged = Transport::with_weights(
            Held::Borrowed(&matrix),
            Weights::partial(whole(&rows.weights), whole(&columns.weights)),
        );
        let plan = solve(&merged, monitor)?;
        by_column.fill(f64::NEG_INFINITY);
        for (&column, potential) in columns.leaders.iter().zip(&plan.column_potentials) {
            by_column[column] = potential.to_f64() * unit;
        }
    }
    // Where many lines stay unused, none has a potential above the hub's.
    let ceiling =
        |own: &Number, other: &Number| match own * Number::from(10) > other * Number::from(11) {
            true => 0.0,
            false => f64::INFINITY,
        };
    let (supply, demand) = (&problem.weights.total_supply, &problem.weights.total_demand);
    let ceilings = [ceiling(supply, demand), ceiling(demand, supply)];
    Ok(fit(dense, &by_column, ceilings, monitor)?)
}

/// What 1 stands for, once `values` are rounded.
fn unit_of(values: impl Iterator<Item = f64>) -> f64 {
    let sizes = values.map(f64::abs).filter(|size| size.is_finite());
    (sizes.fold(0.0, f64::max) / RESOLUTION).max(f64::MIN_POSITIVE)
}

/// The highest potentials for the rows that `by_column` allows, and the highest for the columns that
/// those allow, each up to its ceiling.
fn fit(
    dense: &Dense,
    by_column: &[f64],
    [row_ceiling, column_ceiling]: [f64; 2],
    monitor: &mut Monitor,
) -> Result<Duals<f64>, StopReason> {
    let or_zero = |dual: f64| if dual.is_finite() { dual } else { 0.0 };
    let (mut rows, mut columns) = (Vec::new(), vec![column_ceiling; dense.columns]);
    for costs in (0..dense.rows).map(|row| dense.row(row)) {
        monitor.tick(dense.columns / LANES + 1)?;
        let (whole, rest) = costs.as_chunks::<LANES>();
        let (duals, more) = by_column.as_chunks::<LANES>();
        let least = (whole.iter().zip(duals))
            .fold([f64::INFINITY; LANES], |least, (costs, duals)| {
                std::array::from_fn(|i| lesser(costs[i] - duals[i], least[i]))
            });
        let rest = rest.iter().zip(more).map(|(cost, dual)| cost - dual);
        let own = or_zero(rest.chain(least).fold(row_ceiling, lesser));
        for (dual, cost) in columns.iter_mut().zip(costs) {
            *dual = lesser(cost - own, *dual);
        }
        rows.push(own);
    }
    let columns = columns.into_iter().map(or_zero).collect();
    Ok(Duals { rows, columns })
}

/// A few rows, or columns, each with the weight of those that are gathered round it.
struct Leaders {
    leaders: Vec<usize>,
    weights: Vec<f64>,
}

impl Leaders {
    /// Joins each line to the leader whose costs differ from its own most nearly by a constant.
    /// Gives up if that is not near.
    fn new(
        weights: &[Number],
        length: usize,
        cost: impl Fn(usize, usize) -> f64,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, StopReason> {
        // Uneven steps, since even ones could follow a line of a grid.
        let probes: [usize; PROBES] = std::array::from_fn(|i| length * (i * 19 % 31 + 1) / 33);
        let profile = |line: usize| {
            let costs = probes.map(|probe| cost(line, probe));
            let mean = costs.iter().sum::<f64>() / PROBES as f64;
            costs.map(|cost| (cost - mean) as f32)
        };
        // No more groups than a line is long, so that this is O(rc) however wide the matrix.
        let count = (weights.len() / GROUP_SIZE).min(length);
        let mut order = scattered(weights.len());
        let mut leaders: Vec<usize> = order.by_ref().take(count.next_multiple_of(LANES)).collect();
        leaders.sort_unstable();
        let places: Vec<[[f32; LANES]; PROBES]> = (leaders.as_chunks::<LANES>().0.iter())
            .map(|lines| lines.map(profile))
            .map(|profiles| std::array::from_fn(|i| profiles.map(|profile| profile[i])))
            .collect();

        let mut merged: Vec<f64> = leaders.iter().map(|&line| weights[line].to_f64()).collect();
        let (mut near, mut far, mut distances) = (0.0, 0.0, Vec::new());
        for (turn, line) in order.enumerate() {
            monitor.tick(places.len())?;
            let own = profile(line);
            distances.clear();
            distances.extend(places.iter().map(|place| {
                (own.iter().zip(place)).fold([0.0; LANES], |sums, (own, theirs)| {
                    std::array::from_fn(|i| sums[i] + (own - theirs[i]) * (own - theirs[i]))
                })
            }));
            let lanes = distances
                .iter()
                .fold([f32::INFINITY; LANES], |least, next| {
                    std::array::from_fn(|i| lesser(next[i], least[i]))
                });
            let (least, distances) = (
                lanes.into_iter().fold(f32::INFINITY, lesser),
                distances.as_flattened(),
            );
            let nearest = distances.iter().position(|&distance| distance == least);
            merged[nearest.unwrap_or(0)] += weights[line].to_f64();
            if turn < TESTED_LINES {
                near += least;
                far += distances.iter().sum::<f32>() / distances.len() as f32;
            } else if (near / far).is_nan() || near / far > CLOSENESS {
                return Ok(None);
            }
        }
        Ok(Some(Self {
            leaders,
            weights: merged,
        }))
    }
}
