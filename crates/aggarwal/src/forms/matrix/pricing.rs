//! Finds the cells of a dense matrix that are worth adding, mostly in doubles.

use std::cell::OnceCell;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use super::costs::Dense;
use super::margin::SAFE_SIZE;
use super::scan::find_map;
use crate::common::vectorised;
use crate::forms::shipping::{Cell, Duals, Halt, lesser};

/// Cells that are compared at once: a few vectors, and a cache line or two.
const BLOCK: usize = 16;
/// Above the relative error of an `f64`, or an `f32`, for its decimal, and of a few sums.
const DOUBLE_ERROR: f64 = 8.0 * f64::EPSILON;
const SINGLE_ERROR: f64 = 2.0 * f32::EPSILON as f64;
/// Costs with at most this many decimals are recognised, so that their ties need no exact arithmetic.
const FEW_DECIMALS: i32 = 6;

/// Hands out cells. Invariant: only those that cost less than the `limit`, and none twice.
pub(super) struct Pricer<'a> {
    dense: &'a Dense<'a>,
    limit: f64,
    /// A bit for each cell that has been handed out.
    taken: Vec<u64>,
    has_few_decimals: OnceCell<bool>,
}

impl<'a> Pricer<'a> {
    pub fn new(dense: &'a Dense, limit: f64) -> Self {
        Self {
            dense,
            limit,
            taken: vec![0; dense.doubles.len().div_ceil(64)],
            has_few_decimals: OnceCell::new(),
        }
    }

    /// Those of `cells` that are new and below the limit.
    pub fn take(&mut self, mut cells: Vec<Cell>) -> Vec<Cell> {
        cells.retain(|&(row, column)| {
            let at = row * self.dense.columns + column;
            let is_new = !self.is_taken((row, column));
            self.taken[at / 64] |= 1 << (at % 64);
            is_new && self.dense.doubles[at] < self.limit
        });
        cells
    }

    fn is_taken(&self, (row, column): Cell) -> bool {
        let at = row * self.dense.columns + column;
        self.taken[at / 64] >> (at % 64) & 1 == 1
    }

    /// Of the new cells whose reduced cost is below `ceiling`, the `count` least in each row and in
    /// each column; fewer in those that far outnumber the others. They are not yet taken.
    pub fn least(
        &self,
        duals: &Duals<f64>,
        count: usize,
        ceiling: f64,
        monitor: &mut Monitor,
    ) -> Result<Vec<Cell>, StopReason> {
        let Dense { rows, columns, .. } = *self.dense;
        let share = |lines: usize, length: usize| {
            count.min((2 * count).saturating_mul(length).div_ceil(lines.max(1)))
        };
        let mut by_column = Shortlists::new(columns, share(columns, rows).min(rows), ceiling);
        let count = share(rows, columns);
        let (mut cells, mut reduced) = (
            Vec::new(),
            vec![f64::INFINITY; columns.next_multiple_of(BLOCK)],
        );
        let (mut minima, mut scratch, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for row in scattered(rows) {
            monitor.tick(columns / BLOCK + 1)?;
            let own = duals.rows[row];
            let lists = (self.dense.row(row), &duals.columns[..]);
            let is_wanted = |cost, dual| (cost - dual - own < ceiling) & (cost < self.limit);
            let first = vectorised(
                #[inline(always)]
                || find_map(lists, is_wanted, Some),
            );
            if first.is_none() {
                continue;
            }
            minima.clear();
            vectorised(
                #[inline(always)]
                || {
                    let costs = self.dense.row(row).iter().zip(&duals.columns);
                    for (reduced, (&cost, dual)) in reduced.iter_mut().zip(costs) {
                        let cost = if cost < self.limit {
                            cost
                        } else {
                            f64::INFINITY
                        };
                        *reduced = cost - dual - own;
                    }
                    self.for_each_taken(row, |column| reduced[column] = f64::INFINITY);
                    for (block, values) in reduced.as_chunks::<BLOCK>().0.iter().enumerate() {
                        let least = minimum(values);
                        minima.push(least);
                        if least < ceiling {
                            by_column.offer(block, values, row);
                        }
                    }
                },
            );

            // As many blocks have a cell this low, so the cells sought are in those.
            scratch.clear();
            scratch.extend(minima.iter().filter(|&&least| least < ceiling));
            let bar = match scratch.len() > count {
                true => *scratch.select_nth_unstable_by(count - 1, f64::total_cmp).1,
                false => ceiling.next_down(),
            };
            for block in (0..minima.len()).filter(|&block| minima[block] <= bar) {
                let low = (block * BLOCK..(block + 1) * BLOCK).filter(|&at| reduced[at] <= bar);
                found.extend(low.map(|column| (reduced[column], column)));
            }
            if found.len() > count {
                found.select_nth_unstable_by(count, |a, b| {
                    let by_chance = || chance(row, a.1).cmp(&chance(row, b.1));
                    a.0.total_cmp(&b.0).then_with(by_chance)
                });
            }
            cells.extend(found.drain(..).take(count).map(|(_, column)| (row, column)));
        }
        cells.extend(by_column.cells());
        Ok(cells)
    }

    fn for_each_taken(&self, row: usize, mut visit: impl FnMut(usize)) {
        let (start, end) = (row * self.dense.columns, (row + 1) * self.dense.columns);
        for word in start / 64..end.div_ceil(64) {
            let mut bits = self.taken[word];
            while bits != 0 {
                let at = word * 64 + bits.trailing_zeros() as usize;
                if (start..end).contains(&at) {
                    visit(at - start);
                }
                bits &= bits - 1;
            }
        }
    }

    /// Some cells of negative reduced cost, about `count` in each row and column that has them. There
    /// are none only if no new cell has one, exactly.
    ///
    /// Each double is within a small share of its true value. So a cell whose double is above its two
    /// potentials, each raised by that share, truly is, and only the others need exact arithmetic.
    pub fn violators(
        &self,
        exact: &Duals<Number>,
        count: usize,
        monitor: &mut Monitor,
    ) -> Result<Vec<Cell>, Halt> {
        let mut duals = exact.map(Number::to_f64);
        let size = duals.all().fold(0.0, |size, dual| dual.abs().max(size));
        let (share, floor) = match self.dense.is_faithful() {
            true => (DOUBLE_ERROR, f64::MIN_POSITIVE),
            false => (SINGLE_ERROR, f32::MIN_POSITIVE.into()),
        };
        let error = |dual: &f64| share * dual.abs() + floor;
        if size <= SAFE_SIZE {
            let clear = self.least(&duals.map(|dual| dual - error(dual)), count, 0.0, monitor)?;
            if !clear.is_empty() || self.hides_nothing(exact, 4.0 * error(&size)) {
                return Ok(clear);
            }
            duals = duals.map(|dual| dual + error(dual));
        } else {
            duals = duals.map(|_| f64::MAX);
        }

        let mut cells = Vec::new();
        for (row, &own) in duals.rows.iter().enumerate() {
            monitor.tick(self.dense.columns / BLOCK + 1)?;
            let (costs, enough) = (self.dense.row(row), cells.len() + count);
            let is_near = |(cost, dual): (&f64, &f64)| (cost - dual <= own) & (*cost < self.limit);
            for (block, (costs, duals)) in costs
                .chunks(4 * BLOCK)
                .zip(duals.columns.chunks(4 * BLOCK))
                .enumerate()
            {
                if !(costs.iter().zip(duals)).fold(false, |any, pair| any | is_near(pair)) {
                    continue;
                }
                for (offset, pair) in costs.iter().zip(duals).enumerate() {
                    let cell = (row, block * 4 * BLOCK + offset);
                    if cells.len() < enough && is_near(pair) && !self.is_taken(cell) {
                        monitor.tick(BLOCK)?;
                        if self.dense.exact(cell)? < &exact.rows[row] + &exact.columns[cell.1] {
                            cells.push(cell);
                        }
                    }
                }
            }
        }
        Ok(cells)
    }

    /// Whether all reduced costs are multiples of a step above `error`, so that a near tie is a tie.
    fn hides_nothing(&self, duals: &Duals<Number>, error: f64) -> bool {
        let decimals = duals.all().map(Number::decimals).max().unwrap_or(0);
        let scale = 10f64.powi(FEW_DECIMALS);
        // A decimal of at most 15 digits is the shortest for its double.
        let is_short = |&cost: &f64| {
            let digits = (cost * scale + 0.5f64.copysign(cost)) as i64 as f64;
            cost.abs() >= 1e9 || digits / scale == cost
        };
        // Costs too large for that test are also far above the potentials.
        self.dense.is_faithful()
            && decimals <= FEW_DECIMALS as u32
            && error * scale < 1.0
            && *(self.has_few_decimals).get_or_init(|| self.dense.doubles.iter().all(is_short))
    }
}

#[inline(always)]
pub(super) fn minimum(values: &[f64; BLOCK]) -> f64 {
    let lanes: [f64; 4] = std::array::from_fn(|i| {
        lesser(
            lesser(values[i], values[i + 4]),
            lesser(values[i + 8], values[i + 12]),
        )
    });
    lesser(lesser(lanes[0], lanes[2]), lesser(lanes[1], lanes[3]))
}

/// Breaks ties, so that equal costs do not send every row to the same columns.
fn chance(row: usize, column: usize) -> u64 {
    let mixed = ((row as u64) << 32 | column as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The numbers below `count` with their bits reversed: an order in which a sorted matrix does not
/// keep improving on itself.
pub(super) fn scattered(count: usize) -> impl Iterator<Item = usize> {
    let span = count.next_power_of_two().max(2);
    let reversed = (0..span).map(move |at| at.reverse_bits() >> (usize::BITS - span.ilog2()));
    reversed.filter(move |&at| at < count)
}

/// The least few rows of each column. Invariant: a list is in rising order, and its bar is its last value.
struct Shortlists {
    length: usize,
    bars: Vec<f64>,
    lists: Vec<(f64, u32)>,
}

impl Shortlists {
    fn new(columns: usize, length: usize, ceiling: f64) -> Self {
        Self {
            length,
            bars: vec![ceiling; columns.next_multiple_of(BLOCK)],
            lists: vec![(ceiling, u32::MAX); columns * length],
        }
    }

    #[inline(always)]
    fn offer(&mut self, block: usize, values: &[f64; BLOCK], row: usize) {
        let bars = &mut self.bars.as_chunks_mut::<BLOCK>().0[block];
        let mut lower = (0..BLOCK).fold(0u32, |bits, i| bits | u32::from(values[i] < bars[i]) << i);
        while lower != 0 {
            let i = lower.trailing_zeros() as usize;
            lower &= lower - 1;
            let list = &mut self.lists[(block * BLOCK + i) * self.length..][..self.length];
            let mut at = self.length - 1;
            while at > 0 && values[i] < list[at - 1].0 {
                list[at] = list[at - 1];
                at -= 1;
            }
            list[at] = (values[i], row as u32);
            bars[i] = list[self.length - 1].0;
        }
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        let filled = (self.lists.iter().enumerate()).filter(|(_, entry)| entry.1 != u32::MAX);
        filled.map(|(at, entry)| (entry.1 as usize, at / self.length))
    }
}
