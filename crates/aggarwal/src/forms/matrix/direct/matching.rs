//! Finds an assignment in doubles, by bids and shortest augmenting paths, as Jonker and Volgenant do.
//! Nothing here has to be right, since the result is proved afterwards.
//!
//! Paths grow long where many rows want the same columns. Bertsekas' auction then brings the
//! potentials near their final values, after which paths are short again.

use std::collections::VecDeque;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use crate::common::thresholds::{
    AUCTION_BIDS, AUCTION_DIVISOR, AUCTION_SCANS, CACHED_CELLS, EASY_SHARE, IDLE_SHARE,
    MOST_AUCTIONS, PLAIN_BIDS, RAISING_SCANS, ROUNDS_CELLS, ROUNDS_SCANS,
};
use crate::common::{sample, vectorised};
use crate::forms::matrix::costs::Dense;
use crate::forms::matrix::monge::Sorted;
use crate::forms::matrix::scan::{LANES, find_map, relax, two_least};
use crate::forms::shipping::lesser;

pub(super) const FREE: usize = usize::MAX;

/// An assignment of some rows, of which there are no more than columns.
///
/// Invariant, up to rounding and outside an auction: each row has a column that minimizes its cost
/// less the column's potential. Unless the matrix is square, no potential is above 0, and a free
/// column has 0.
pub(super) struct Matching<'a> {
    dense: &'a Dense<'a>,
    /// A copy of the end of the matrix, with room to read past it.
    tail: Vec<f64>,
    /// The potentials of the columns, and then −∞ up to a multiple of [`LANES`].
    pub duals: Vec<f64>,
    /// The same for free columns, and −∞ for the others.
    free_duals: Vec<f64>,
    pub column_of: Vec<usize>,
    pub row_of: Vec<usize>,
    waiting: VecDeque<usize>,
}

/// A row that a search has scanned, and the nearest column after that.
struct Hop {
    row: usize,
    /// The row's distance less its potential.
    base: f64,
    column: usize,
    distance: f64,
    /// The column's potential, which is −∞ in the matching for as long as the search goes on.
    dual: f64,
}

#[derive(PartialEq)]
enum Searches {
    Finished,
    TooLong,
    /// A row can reach no free column, or the doubles have overflowed.
    Failed,
}

impl<'a> Matching<'a> {
    fn empty(dense: &'a Dense) -> Self {
        let (rows, columns) = (dense.rows, dense.columns);
        let width = columns.next_multiple_of(LANES);
        let mut tail = Vec::with_capacity(width + LANES);
        tail.extend(&dense.doubles[dense.doubles.len().saturating_sub(width)..]);
        tail.extend([0.0; LANES]);
        let mut duals = vec![0.0; width];
        duals[columns..].fill(f64::NEG_INFINITY);
        Self {
            dense,
            tail,
            free_duals: duals.clone(),
            duals,
            column_of: vec![FREE; rows],
            row_of: vec![FREE; columns],
            waiting: (0..rows).collect(),
        }
    }

    /// The assignment in the plan of a square matrix.
    pub fn of(dense: &'a Dense, sorted: &Sorted) -> Self {
        let mut matching = Self::empty(dense);
        matching.duals[..dense.columns].copy_from_slice(&sorted.duals.columns);
        for &((row, column), _) in sorted.steps.iter().filter(|step| step.1.is_positive()) {
            matching.assign(row, column);
        }
        matching.waiting.clear();
        matching
    }

    /// An assignment of every row, unless there is none or solving in rounds promises to be quicker.
    /// Where the columns differ much, it pays if it `raises_first` their potentials.
    pub fn find(
        dense: &'a Dense,
        raises_first: bool,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, StopReason> {
        let (rows, columns, mut matching) = (dense.rows, dense.columns, Self::empty(dense));
        if raises_first && rows == columns {
            vectorised(
                #[inline(always)]
                || matching.raise_free_columns(monitor),
            )?;
        }
        matching.bid(0.0, rows, monitor)?;
        // Scans that miss the cache are so slow that only an easy problem is worth them.
        if dense.doubles.len() > CACHED_CELLS && matching.waiting.len() > rows / EASY_SHARE {
            return Ok(None);
        }
        matching.bid(0.0, (PLAIN_BIDS - 1) * rows, monitor)?;
        // This is what the rounds would take, in scans of a row.
        let by_rounds = ROUNDS_SCANS * rows + ROUNDS_CELLS * (rows + columns) / columns;
        let ending = match rows == columns {
            true => matching.finish_square(by_rounds, monitor)?,
            false => matching.search(by_rounds, monitor)?,
        };
        Ok((ending == Searches::Finished).then_some(matching))
    }

    /// Searches, with ever stronger means to shorten the paths. Those move the potentials of free
    /// columns, which only a square matrix allows.
    fn finish_square(
        &mut self,
        by_rounds: usize,
        monitor: &mut Monitor,
    ) -> Result<Searches, StopReason> {
        let (rows, by_auction) = (self.dense.rows, AUCTION_SCANS * self.dense.rows);
        let mut ending = self.search(RAISING_SCANS * rows, monitor)?;
        if ending == Searches::TooLong {
            vectorised(
                #[inline(always)]
                || self.raise_free_columns(monitor),
            )?;
            self.bid(0.0, PLAIN_BIDS * rows, monitor)?;
            ending = self.search(by_auction.min(by_rounds), monitor)?;
        }
        if ending != Searches::TooLong || by_rounds < by_auction {
            return Ok(ending);
        }
        let mut step = self.spread();
        // About so far apart are the best few columns of a row. If paths stay long, they are closer.
        let mut last_step = step / rows as f64;
        for _ in 0..MOST_AUCTIONS {
            step /= AUCTION_DIVISOR;
            self.free_all();
            self.bid(step, AUCTION_BIDS * rows, monitor)?;
            // Bids that do not end are too small for the way that the potentials have to go.
            if self.waiting.len() > rows / IDLE_SHARE {
                step *= AUCTION_DIVISOR.powi(3);
            }
            if step > last_step {
                continue;
            }
            last_step = step / (2.0 * AUCTION_DIVISOR);
            self.round_duals();
            self.free_all();
            self.bid(0.0, PLAIN_BIDS * rows, monitor)?;
            vectorised(
                #[inline(always)]
                || self.raise_free_columns(monitor),
            )?;
            ending = self.search(by_auction, monitor)?;
            if ending != Searches::TooLong {
                break;
            }
        }
        Ok(ending)
    }

    /// The costs of a row, and whatever follows them up to the length of the potentials.
    #[inline(always)]
    fn costs(&self, row: usize) -> &[f64] {
        let (start, doubles) = (row * self.dense.columns, &*self.dense.doubles);
        let at_end =
            || &self.tail[start + self.tail.len() - LANES - doubles.len()..][..self.duals.len()];
        doubles
            .get(start..start + self.duals.len())
            .unwrap_or_else(at_end)
    }

    /// Raises the potential of each free column until some row likes it as well as its best.
    #[inline(always)]
    fn raise_free_columns(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let mut highest = vec![f64::MAX; self.dense.columns];
        for (row, &column) in self.column_of.iter().enumerate() {
            self.count_scan(monitor)?;
            let own = match column {
                FREE => two_least(self.costs(row), &self.duals).0,
                _ => self.dense.row(row)[column] - self.duals[column],
            };
            for (dual, cost) in highest.iter_mut().zip(self.dense.row(row)) {
                *dual = lesser(cost - own, *dual);
            }
        }
        for column in (0..highest.len()).filter(|&column| self.row_of[column] == FREE) {
            (self.duals[column], self.free_duals[column]) = (highest[column], highest[column]);
        }
        Ok(())
    }

    fn free_all(&mut self) {
        self.column_of.fill(FREE);
        self.row_of.fill(FREE);
        self.free_duals.clone_from(&self.duals);
        self.waiting = (0..self.dense.rows).collect();
    }

    #[inline(always)]
    fn count_scan(&self, monitor: &mut Monitor) -> Result<(), StopReason> {
        monitor.tick(self.dense.columns / 8 + 1)
    }

    #[inline(always)]
    fn assign(&mut self, row: usize, column: usize) {
        (self.column_of[row], self.row_of[column]) = (column, row);
        self.free_duals[column] = f64::NEG_INFINITY;
    }

    /// Lets the waiting rows make so many bids. A row takes its best column, and lowers that
    /// one's potential until its second best is better by `step`.
    fn bid(&mut self, step: f64, bids: usize, monitor: &mut Monitor) -> Result<(), StopReason> {
        // The last few rows of an auction would take most of its bids, and tell little.
        let few = if step > 0.0 {
            self.dense.rows / IDLE_SHARE
        } else {
            0
        };
        let mut stuck = Vec::new();
        vectorised(
            #[inline(always)]
            || {
                for _ in 0..bids {
                    if self.waiting.len() <= few {
                        break;
                    }
                    self.count_scan(monitor)?;
                    let row = self.waiting.pop_front().unwrap_or_default();
                    let costs = self.costs(row);
                    let (least, column, next) = two_least(costs, &self.duals);
                    let gap = if next < f64::INFINITY {
                        next - least
                    } else {
                        0.0
                    };
                    // Without a gain, rows would only push each other out in turn.
                    let best = match gap + step > 0.0 {
                        true => Some(column),
                        false => find_map(
                            (costs, &self.free_duals),
                            |cost, dual| cost - dual == least,
                            Some,
                        ),
                    };
                    let Some(column) = best.filter(|_| least.is_finite()) else {
                        stuck.push(row);
                        continue;
                    };
                    self.duals[column] -= gap + step;
                    if self.row_of[column] != FREE {
                        self.column_of[self.row_of[column]] = FREE;
                        self.waiting.push_back(self.row_of[column]);
                    }
                    self.assign(row, column);
                }
                Ok(())
            },
        )?;
        self.waiting.extend(stuck);
        Ok(())
    }

    /// Assigns the waiting rows along shortest paths, while those that are left promise to need no
    /// more than `allowance` scans.
    fn search(&mut self, allowance: usize, monitor: &mut Monitor) -> Result<Searches, StopReason> {
        let (mut hops, mut distances, mut usual) = (Vec::new(), Vec::new(), 0.0);
        while let Some(row) = self.waiting.pop_front() {
            hops.clear();
            distances.clear();
            distances.resize(self.duals.len(), f64::INFINITY);
            let is_found = vectorised(
                #[inline(always)]
                || self.explore(row, &mut hops, &mut distances, monitor),
            )?;
            if !is_found || self.augment(&hops).is_none() {
                return Ok(Searches::Failed);
            }
            usual += (hops.len() as f64 - usual) / 4.0;
            if usual * self.waiting.len() as f64 > allowance as f64 {
                return Ok(Searches::TooLong);
            }
        }
        Ok(Searches::Finished)
    }

    /// Dijkstra's search from `row`. Returns whether it reached a free column.
    #[inline(always)]
    fn explore(
        &mut self,
        mut row: usize,
        hops: &mut Vec<Hop>,
        distances: &mut [f64],
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        let (mut base, mut level) = (0f64, f64::NEG_INFINITY);
        loop {
            self.count_scan(monitor)?;
            let (mut distance, mut column) = relax(self.costs(row), &self.duals, base, distances);
            if !distance.is_finite() {
                return Ok(false);
            }
            // Among many columns at one distance, but for rounding, a free one ends the search.
            let rounding =
                4.0 * f64::EPSILON * (base.abs() + distance.abs() + self.duals[column].abs());
            let is_as_near = |it, free| (it <= distance + rounding) & (free > f64::NEG_INFINITY);
            if distance <= level + rounding
                && let Some(free) = find_map((distances, &self.free_duals), is_as_near, Some)
            {
                (distance, column) = (distances[free], free);
            }
            let dual = std::mem::replace(&mut self.duals[column], f64::NEG_INFINITY);
            hops.push(Hop {
                row,
                base,
                column,
                distance,
                dual,
            });
            row = self.row_of[column];
            if row == FREE {
                return Ok(true);
            }
            distances[column] = f64::INFINITY;
            (base, level) = (distance - (self.dense.row(row)[column] - dual), distance);
        }
    }

    /// Moves the potentials, and the rows along the path. A search does not note whence each column
    /// was reached, which would slow every scan; the row is found here by its sum.
    fn augment(&mut self, mut hops: &[Hop]) -> Option<()> {
        let length = hops.last()?.distance;
        for hop in hops {
            self.duals[hop.column] = hop.dual - (length - hop.distance).max(0.0);
        }
        while let Some(&Hop {
            column,
            distance,
            dual,
            ..
        }) = hops.last()
        {
            let reaches = |hop: &Hop| self.dense.row(hop.row)[column] - dual + hop.base == distance;
            let from = hops.iter().rposition(reaches)?;
            self.assign(hops[from].row, column);
            hops = &hops[..from];
        }
        Some(())
    }

    /// A typical reduced cost.
    fn spread(&self) -> f64 {
        let Dense { rows, columns, .. } = *self.dense;
        let mut gaps = Vec::new();
        for row in sample(rows, 8) {
            let costs = self.costs(row);
            let (least, ..) = two_least(costs, &self.duals);
            gaps.extend(sample(columns, 8).map(|at| costs[at] - self.duals[at] - least));
        }
        gaps.retain(|gap| gap.is_normal());
        gaps.sort_unstable_by(f64::total_cmp);
        gaps.get(gaps.len() / 2).copied().unwrap_or(0.0)
    }

    /// Gives the potentials no more decimals than the costs seem to have. Integers thus stay integers.
    fn round_duals(&mut self) {
        let costs = sample(self.dense.doubles.len(), 64).map(|at| self.dense.doubles[at]);
        let decimals = costs
            .filter_map(|cost| Some(Number::try_from(cost).ok()?.decimals()))
            .max();
        if let Some(scale) = 10u64.checked_pow(decimals.unwrap_or(0)).map(|it| it as f64) {
            (self.duals.iter_mut()).for_each(|dual| *dual = (*dual * scale).round() / scale);
        }
    }
}
