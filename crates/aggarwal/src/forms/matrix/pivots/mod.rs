//! The simplex on the matrix itself, with exact amounts and with potentials in doubles.
//!
//! Where many cells tie, no few of them hold the optimum until the potentials are nearly right, and rounds
//! would solve one wrong choice after another to its end. Here a *sweep* prices each row in full and
//! pivots at once. It also notes the row's best cells, on which cheaper pivots follow for a while.

mod spanning;

use std::array::from_fn;
use std::hint::select_unpredictable;
use std::ops::Range;

use aggarwal_network::internal::{Monitor, NumberExt};
use aggarwal_network::{Number, Stats, StopReason};

use super::costs::Dense;
use super::margin::Margin;
use super::pricing::{minimum, scattered};
use super::scan::{LANES, least_by_lane};
use crate::common::thresholds::{
    AVERAGED_PIVOTS, AVERAGING_SHARE, LISTED_ROWS, MOST_SWEEPS, PREFETCHED_CELLS, SWEPT_ASPECT,
};
use crate::common::{DisjointSets, prefetch, vectorised};
use crate::forms::shipping::{Cell, Duals, TransportPlan, Weights, lesser};
use spanning::{Line, Spanning};

/// Whole prices up to this size and costs up to twice that have exact sums in doubles.
const LARGEST_PRICE: f64 = (1u64 << 51) as f64;

/// The lines are the rows, the columns and a hub, which takes what the heavier side has too much at no cost.
pub(super) struct Pivots<'a> {
    dense: &'a Dense<'a>,
    /// The decimals of the amounts.
    decimals: u32,
    /// Whether the heavier side, which sends, is that of the rows.
    rows_send: bool,
    tree: Spanning,
    /// A cell's reduced cost is its cost plus the row's price less the column's.
    prices: Vec<f64>,
    /// Recent averages of the columns' prices, while most rows still have a pivot. The prices of a tree
    /// swing with every pivot, and these find more of the cells that last.
    averages: Option<Vec<f64>>,
    /// For each row, some cells that were cheap in the last sweeps.
    lists: Vec<[(f64, Line); LISTED]>,
    /// A reduced cost must be below minus this.
    tolerance: f64,
}

const LISTED: usize = 2 * LANES;

impl<'a> Pivots<'a> {
    /// Begins with a `plan` that is a forest, or else with a greedy one. There are no pivots for a shape
    /// that suits rounds better, for very long weights, or if a cell that is needed is forbidden.
    pub fn new(
        weights: &Weights,
        dense: &'a Dense,
        plan: &[(Cell, Number)],
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, StopReason> {
        let (rows, hub) = (dense.rows, dense.rows + dense.columns);
        let all = || weights.supplies.iter().chain(&weights.demands);
        let amounts = plan.iter().map(|it| &it.1);
        let decimals = all()
            .chain(amounts)
            .map(Number::decimals)
            .max()
            .unwrap_or(0);
        let total = (&weights.total_supply).max(&weights.total_demand);
        let fewer = rows.min(dense.columns);
        if hub >= Line::MAX.into()
            || fewer == 0
            || hub > (SWEPT_ASPECT + 1) * fewer
            || total.to_scaled(decimals).is_none_or(|it| it == i128::MAX)
        {
            return Ok(None);
        }
        let scaled = |amount: &Number| amount.to_scaled(decimals).expect("the total fits");
        let mut left: Vec<i128> = all().map(scaled).collect();
        let mut links = Vec::with_capacity(hub);
        for ((row, column), amount) in plan.iter().filter(|it| it.1.is_positive()) {
            let (ends, amount) = ([*row, rows + column], scaled(amount));
            ends.iter().for_each(|&line| left[line] -= amount);
            links.push((ends, amount));
        }
        if plan.is_empty() {
            ship_greedily(dense, &mut left, &mut links, monitor)?;
        }

        let rows_send = weights.total_supply >= weights.total_demand;
        let (senders, receivers) = match rows_send {
            true => (0..rows, rows..hub),
            false => (rows..hub, 0..rows),
        };
        let kept = senders.clone().filter(|&line| left[line] > 0);
        links.extend(kept.map(|line| ([line, hub], left[line])));
        let mut sets = DisjointSets::new(hub + 1);
        let mut joins = |[one, other]: [usize; 2]| sets.join(one, other).is_some();
        if receivers.clone().any(|line| left[line] != 0) || !links.iter().all(|it| joins(it.0)) {
            return Ok(None);
        }
        // An empty cell that leads to the root keeps the tree strongly feasible. Only a receiver without
        // weight needs another.
        let loose = (senders.clone().map(|line| [line, hub]))
            .chain(receivers.map(|line| [line, senders.start]));
        links.extend(loose.filter(|&ends| joins(ends)).map(|ends| (ends, 0)));
        Ok(Some(Self {
            dense,
            decimals,
            rows_send,
            tree: Spanning::new(&links),
            prices: vec![0.0; hub + 1],
            lists: vec![[(f64::INFINITY, 0); LISTED]; rows],
            averages: None,
            tolerance: 0.0,
        }))
    }

    /// Pivots to the optimum, unless that takes too long or the potentials grow too large. It is exact if
    /// the costs `are_whole`, and otherwise holds but for rounding.
    pub fn run(&mut self, are_whole: bool, monitor: &mut Monitor) -> Result<bool, StopReason> {
        for sweep in 0..MOST_SWEEPS {
            self.derive_prices();
            self.tolerance = match Margin::of(self.dense, &self.duals()) {
                Some(margin) if !are_whole => margin.tight,
                Some(_) if self.prices.iter().all(|it| it.abs() <= LARGEST_PRICE) => 0.0,
                _ => return Ok(false),
            };
            let pivots = vectorised(
                #[inline(always)]
                || {
                    let pivots = self.sweep(sweep % 2, monitor)?;
                    if pivots > 0 {
                        self.follow_lists(monitor)?;
                    }
                    Ok::<_, StopReason>(pivots)
                },
            )?;
            let (rows, hub, averages) =
                (self.dense.rows, self.prices.len() - 1, self.averages.take());
            if pivots == 0 && averages.is_none() {
                return Ok(true);
            }
            if 2 * pivots > rows {
                self.averages = averages.or_else(|| Some(self.prices[rows..hub].to_vec()));
            }
        }
        Ok(false)
    }

    /// The cell between a line and its parent, unless that is the hub.
    fn cell(&self, line: usize) -> Option<Cell> {
        let parent = self.tree.parents[line] as usize;
        (parent + 1 < self.prices.len())
            .then(|| (line.min(parent), line.max(parent) - self.dense.rows))
    }

    /// Clears the errors that pivots have left in the prices.
    fn derive_prices(&mut self) {
        self.prices[self.tree.order[0] as usize] = 0.0;
        for line in self.tree.order[1..self.prices.len()]
            .iter()
            .map(|&line| line as usize)
        {
            let cost = (self.cell(line)).map_or(0.0, |(row, column)| self.dense.row(row)[column]);
            let above = self.prices[self.tree.parents[line] as usize];
            self.prices[line] = if line < self.dense.rows {
                above - cost
            } else {
                above + cost
            };
        }
    }

    /// Prices all cells, renews one `half` of each list, and counts its pivots.
    #[inline(always)]
    fn sweep(&mut self, half: usize, monitor: &mut Monitor) -> Result<usize, StopReason> {
        let (rows, hub, mut pivots) = (self.dense.rows, self.prices.len() - 1, 0);
        for row in 0..rows {
            monitor.tick(self.dense.columns / LANES + 1)?;
            let costs = self.dense.row(row);
            let columns = least_by_lane(
                costs,
                self.averages.as_deref().unwrap_or(&self.prices[rows..hub]),
            );
            let cells = columns.map(|column| (costs[column], (rows + column) as Line));
            self.lists[row].as_chunks_mut().0[half] = cells;
            // The next row is on its way during the pivot.
            let next = (row + 1) * costs.len();
            for at in (next..next + costs.len().min(PREFETCHED_CELLS)).step_by(LANES) {
                prefetch(&self.dense.doubles, at);
            }
            pivots += self.try_rows(row..row + 1, monitor);
        }
        for line in if self.rows_send { 0..rows } else { rows..hub } {
            monitor.tick(1)?;
            let (row, column) = if self.rows_send {
                (line, hub)
            } else {
                (hub, line)
            };
            pivots += self.try_cell(row, column, self.prices[row] - self.prices[column], monitor);
        }
        Ok(pivots)
    }

    /// Pivots on listed cells, until none is worth it or the lists are probably stale.
    #[inline(always)]
    fn follow_lists(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let (rows, mut pivots, mut idle) = (self.dense.rows, 0, 0);
        for first in (0..rows).step_by(LISTED_ROWS).cycle() {
            monitor.tick(LISTED_ROWS * LISTED)?;
            let done = self.try_rows(first..rows.min(first + LISTED_ROWS), monitor);
            (pivots, idle) = (pivots + done, if done > 0 { 0 } else { idle + LISTED_ROWS });
            if pivots >= rows || idle >= rows {
                break;
            }
        }
        Ok(())
    }

    /// Tries the best listed cell of some rows.
    #[inline(always)]
    fn try_rows(&mut self, rows: Range<usize>, monitor: &mut Monitor) -> usize {
        let prices = &self.prices[..];
        let value = |&(cost, column): &(f64, Line)| cost - prices[column as usize];
        let (mut least, mut best) = (0.0, 0);
        for row in rows {
            let values: [f64; LISTED] = from_fn(|i| value(&self.lists[row][i]));
            let reduced = minimum(&values) + prices[row];
            best = select_unpredictable(reduced < least, row, best);
            least = lesser(reduced, least);
        }
        if least >= -self.tolerance {
            return 0;
        }
        let is_best = |cell: &&(f64, Line)| value(cell) + prices[best] == least;
        match self.lists[best].iter().find(is_best) {
            Some(&(_, column)) => self.try_cell(best, column as usize, least, monitor),
            None => 0,
        }
    }

    /// Pivots if the `reduced` cost is worth it, and returns how often.
    #[inline(always)]
    fn try_cell(
        &mut self,
        row: usize,
        column: usize,
        reduced: f64,
        monitor: &mut Monitor,
    ) -> usize {
        if reduced >= -self.tolerance {
            return 0;
        }
        let (prices, rows_send) = (&mut self.prices[..], self.rows_send);
        let ends = if rows_send {
            [row, column]
        } else {
            [column, row]
        };
        let steps = self.tree.pivot(
            ends.map(|line| line as Line),
            #[inline(always)]
            |lines, has_sender| {
                let shift = if has_sender == rows_send {
                    -reduced
                } else {
                    reduced
                };
                let (runs, rest) = lines.as_chunks::<4>();
                for run in runs {
                    run.iter().for_each(|&line| prices[line as usize] += shift);
                }
                rest.iter().for_each(|&line| prices[line as usize] += shift);
            },
        );
        monitor.steps += (steps + prices.len() / 16) as u64;
        monitor.stats.pivots += 1;
        if let Some(averages) = &mut self.averages
            && monitor.stats.pivots.is_multiple_of(AVERAGED_PIVOTS as u64)
        {
            let share = lesser(
                (AVERAGED_PIVOTS * AVERAGING_SHARE) as f64 / self.dense.rows as f64,
                1.0,
            );
            for (average, price) in averages.iter_mut().zip(&prices[self.dense.rows..]) {
                *average += share * (price - *average);
            }
        }
        1
    }

    /// The potentials. If the totals differ, they are at most 0 on the heavier side.
    pub fn duals(&self) -> Duals<f64> {
        let (rows, columns) = self.prices[..self.prices.len() - 1].split_at(self.dense.rows);
        Duals {
            rows: rows.iter().map(|price| 0.0 - price).collect(),
            columns: columns.to_vec(),
        }
    }

    /// For each line that ships anything to its parent: the line, its cell and the amount.
    fn used(&self) -> impl Iterator<Item = (usize, Option<Cell>, Number)> {
        let amounts = self.tree.amounts.iter().enumerate().filter(|it| *it.1 > 0);
        amounts.map(|(line, &amount)| {
            (
                line,
                self.cell(line),
                Number::from_scaled(amount, self.decimals),
            )
        })
    }

    /// The cells in use, with their amounts.
    pub fn steps(&self) -> Vec<(Cell, Number)> {
        (self
            .used()
            .filter_map(|(_, cell, amount)| Some((cell?, amount))))
        .collect()
    }

    /// The optimum for whole costs, but for its total.
    pub fn plan(&self) -> TransportPlan {
        let mut steps = self.steps();
        steps.sort_unstable_by_key(|step| step.0);
        let first = if self.rows_send { 0 } else { self.dense.rows };
        let kept = self.used().filter(|it| it.1.is_none());
        let mut unmet = [Vec::new(), Vec::new()];
        unmet[usize::from(!self.rows_send)]
            .extend(kept.map(|(line, _, amount)| (line - first, amount)));
        let [unmet_rows, unmet_columns] = unmet;
        let Duals { rows, columns } = self.duals().map(|&dual| Number::from(dual as i64));
        TransportPlan {
            cost: Number::ZERO,
            shipments: Vec::from_iter(
                steps
                    .into_iter()
                    .map(|((row, column), amount)| (row, column, amount)),
            ),
            unmet_rows,
            unmet_columns,
            row_potentials: rows,
            column_potentials: columns,
            stats: Stats::default(),
        }
    }
}

/// Lets each row in turn fill its cheapest columns that have weight `left`.
fn ship_greedily(
    dense: &Dense,
    left: &mut [i128],
    links: &mut Vec<([usize; 2], i128)>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let dual = |left: i128| if left > 0 { 0.0 } else { f64::NEG_INFINITY };
    let mut duals: Vec<f64> = left[dense.rows..].iter().map(|&it| dual(it)).collect();
    for row in scattered(dense.rows) {
        while left[row] > 0 {
            monitor.tick(dense.columns / LANES + 1)?;
            let columns = vectorised(
                #[inline(always)]
                || least_by_lane(dense.row(row), &duals),
            );
            let value = |column: &usize| dense.row(row)[*column] - duals[*column];
            let open = columns.into_iter().filter(|it| value(it).is_finite());
            let Some(column) = open.min_by(|a, b| value(a).total_cmp(&value(b))) else {
                break;
            };
            let ends = [row, dense.rows + column];
            let amount = left[row].min(left[ends[1]]);
            ends.iter().for_each(|&line| left[line] -= amount);
            duals[column] = dual(left[ends[1]]);
            links.push((ends, amount));
        }
    }
    Ok(())
}
