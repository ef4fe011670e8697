//! Settles many cells at once that tie but for rounding, as distances on a line do.
//!
//! By potentials that are optimal in doubles, the exact reduced costs of those cells are tiny, and as
//! multiples of their last decimal they are integers that doubles hold. A second matrix has those, and
//! a *cap* in place of all that are larger. No entry is above its true value, so potentials for that
//! matrix hold for the first; and if its plan uses no capped cell, the plan is optimal for both.

use std::cmp::Ordering;

use aggarwal_network::internal::{Monitor, require_memory, scaled_double};
use aggarwal_network::{Error, Number};

use super::costs::{Dense, Matrix};
use super::margin::Margin;
use super::scan::find_map;
use crate::common::vectorised;
use crate::forms::shipping::{Digits, Duals, Grid, Halt, TransportPlan, Weights, lesser};

/// An entry and the potentials that go back into it are under eight caps, which doubles then hold exactly.
const LARGEST_CAP: f64 = (1u64 << 49) as f64;

/// The optimum, unless the costs have too many digits or `rough` is not near enough to it. If the
/// totals differ, those potentials are at most 0 on the heavier side. `solve` solves another matrix.
pub(super) fn settle(
    weights: &Weights,
    dense: &Dense,
    rough: &Duals<f64>,
    solve: &mut dyn FnMut(&Matrix, &mut Monitor) -> Result<TransportPlan, Halt>,
    monitor: &mut Monitor,
) -> Result<Option<TransportPlan>, Halt> {
    let is_affordable = require_memory(8 * dense.doubles.len() as u64).is_ok();
    let Some(margin) = Margin::of(dense, rough).filter(|_| is_affordable) else {
        return Ok(None);
    };
    let Some(mut rest) = Remainder::new(dense, rough, margin, monitor)? else {
        return Ok(None);
    };
    let (grid, cap) = (rest.grid, rest.cap());

    // Which lines stay unused depends on their potentials, so those go back into the entries as far as
    // the cap reaches. A line with a potential left outside must be used in full.
    let order = weights.total_supply.cmp(&weights.total_demand);
    let mut inside = rough.map(|_| 0.0);
    let heavier = match order {
        Ordering::Greater => Some((&mut rest.duals.rows, &mut inside.rows)),
        Ordering::Less => Some((&mut rest.duals.columns, &mut inside.columns)),
        Ordering::Equal => None,
    };
    let reach = Grid::INTEGERS.floor_of(-cap);
    for (dual, inside) in heavier
        .into_iter()
        .flat_map(|(duals, inside)| duals.iter_mut().zip(inside))
    {
        let part = (&*dual).max(&reach).clone();
        (*inside, *dual) = (Grid::INTEGERS.double(&part), &*dual - &part);
        if *inside > cap {
            return Ok(None);
        }
    }
    for (row, entries) in rest.entries.chunks_mut(dense.columns).enumerate() {
        monitor.pace(dense.columns / 8)?;
        let (cells, own) = (entries.iter_mut().zip(dense.row(row)), inside.rows[row]);
        vectorised(
            #[inline(always)]
            || {
                for ((entry, &cost), column) in cells.zip(&inside.columns) {
                    let most = if cost < f64::INFINITY { cap } else { cost };
                    *entry = lesser(*entry, most) + own + column;
                }
            },
        );
    }

    let mut plan = solve(
        &Matrix::dense(dense.rows, dense.columns, &rest.entries)?,
        monitor,
    )?;
    let entry = |row, column| {
        rest.entries[row * dense.columns + column] - inside.rows[row] - inside.columns[column]
    };
    let may_keep = |unmet: &[(usize, Number)], outside: &[Digits], is_heavier: bool| {
        (unmet.iter()).all(|&(line, _)| is_heavier && outside[line] == Digits::ZERO)
    };
    if plan.pairs().any(|(row, column)| entry(row, column) >= cap)
        || !may_keep(&plan.unmet_rows, &rest.duals.rows, order.is_gt())
        || !may_keep(&plan.unmet_columns, &rest.duals.columns, order.is_lt())
    {
        return Ok(None);
    }
    let potentials = plan
        .row_potentials
        .iter_mut()
        .chain(&mut plan.column_potentials);
    for (potential, outside) in potentials.zip(rest.duals.all()) {
        *potential = grid.number(&(outside + &Grid::INTEGERS.floor(potential)));
    }
    let costs = plan.pairs().map(|cell| Ok(grid.floor(&dense.exact(cell)?)));
    let terms = (plan.shipments.iter().zip(costs)).map(|(shipment, cost)| Ok((&shipment.2, cost?)));
    plan.cost = grid.weighted_sum(&terms.collect::<Result<Vec<_>, Error>>()?);
    Ok(Some(plan))
}

/// A reduced cost, from a cost and potentials modulo 2^64.
///
/// The cell is within the margin on either side of zero, so its reduced cost is under five caps in
/// magnitude. Unless the cap is too large for a second matrix, the last 64 bits are thus all of it, and a
/// double holds it. It does so on any coarser grid too.
#[inline(always)]
fn entry(cost: i64, row: i64, column: i64) -> f64 {
    cost.wrapping_sub(row).wrapping_sub(column) as f64
}

/// What exact potentials leave of a matrix.
struct Remainder {
    margin: Margin,
    grid: Grid,
    duals: Duals<Digits>,
    /// The same modulo 2^64.
    wrapped: Duals<i64>,
    /// The reduced costs in steps of the grid; +∞ where they are surely above the cap.
    entries: Vec<f64>,
}

impl Remainder {
    fn new(
        dense: &Dense,
        rough: &Duals<f64>,
        margin: Margin,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, Halt> {
        let mut grid = Grid::INTEGERS;
        for &dual in rough.all() {
            while margin.place(grid, dual).is_none() {
                grid = Grid::new(grid.decimals + 1);
            }
        }
        // A finer grid comes no further from a potential.
        let duals = rough.map(|&dual| grid.nearest(dual));
        let mut rest = Self {
            margin,
            grid,
            wrapped: duals.map(Digits::wrapped),
            duals,
            entries: Vec::with_capacity(dense.doubles.len()),
        };
        for (row, own) in rough.rows.iter().enumerate() {
            monitor.tick(dense.columns)?;
            rest.entries
                .resize((row + 1) * dense.columns, f64::INFINITY);
            let (lists, near) = ((dense.row(row), &rough.columns[..]), own + margin.near);
            let ((costs, duals), least) = (lists, own - margin.near);
            let mut slow = Vec::new();
            let entries = &mut rest.entries[row * dense.columns..];
            let (sum, others) = (rest.wrapped.rows[row], &rest.wrapped.columns[..]);
            let (decimals, is_faithful) = (rest.grid.decimals, dense.is_faithful());
            let flaw = vectorised(
                #[inline(always)]
                || {
                    find_map(
                        lists,
                        |cost, dual| cost - dual <= near,
                        #[inline(always)]
                        |column| {
                            match scaled_double(costs[column], decimals).filter(|_| is_faithful) {
                                Some(cost) => {
                                    entries[column] = entry(cost as i64, sum, others[column])
                                }
                                None => slow.push(column),
                            }
                            (costs[column] - duals[column] < least).then_some(())
                        },
                    )
                },
            );
            if flaw.is_some() {
                return Ok(None);
            }
            for column in slow {
                if !rest.enter(row, column, &dense.exact((row, column))?) {
                    return Ok(None);
                }
            }
        }
        Ok(Some(rest).filter(|it| (1.0..=LARGEST_CAP).contains(&it.cap())))
    }

    /// Half the margin in steps of the grid, which every cell outside the margin exceeds.
    fn cap(&self) -> f64 {
        (self.margin.near / 2.0 / self.grid.double(&Digits::Narrow(1))).floor()
    }

    /// Sets an entry of the last row. Returns whether it can be exact.
    #[inline(always)]
    fn enter(&mut self, row: usize, column: usize, cost: &Number) -> bool {
        if cost.decimals() > self.grid.decimals && !self.refine(cost.decimals()) {
            return false;
        }
        let Duals { rows, columns } = &self.wrapped;
        self.entries[row * columns.len() + column] =
            entry(self.grid.wrapped(cost), rows[row], columns[column]);
        true
    }

    /// Makes the grid finer. Returns whether the entries are still exact.
    #[cold]
    fn refine(&mut self, decimals: u32) -> bool {
        let factor = 10u64
            .checked_pow(decimals - self.grid.decimals)
            .map_or(f64::MAX, |it| it as f64);
        let Duals { rows, columns } = &mut self.duals;
        self.grid.refine(decimals, rows.iter_mut().chain(columns));
        self.wrapped = self.duals.map(Digits::wrapped);
        self.entries.iter_mut().for_each(|entry| *entry *= factor);
        self.cap() <= LARGEST_CAP
    }
}
