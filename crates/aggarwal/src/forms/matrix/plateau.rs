//! Matrices in which most cells have the highest cost, as gated or clipped distances do.
//!
//! One more node stands for all those cells. Every row reaches it at that cost, and it reaches every
//! column for nothing. No way through it is cheaper than its cell, so in an optimum a row and a column
//! that both use it have a cell of just that cost, and they can be paired in any order.

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use super::costs::Dense;
use super::scan::find_map;
use crate::common::thresholds::FIRST_CELLS;
use crate::common::{sample, vectorised};
use crate::forms::shipping::{Cell, greater, staircase};

pub(super) struct Plateau {
    /// The highest cost.
    pub height: f64,
    /// All other cells, unless they are more than a first round would have.
    pub lower: Option<Vec<Cell>>,
}

impl Plateau {
    /// The highest cost in a sample, if most of that has it.
    pub fn probable_height(dense: &Dense) -> Option<f64> {
        let some = || sample(dense.doubles.len(), 32).map(|at| dense.doubles[at]);
        let height = some().fold(f64::NEG_INFINITY, greater);
        let is_common = 2 * some().filter(|&cost| cost == height).count() > some().count();
        is_common.then_some(height)
    }

    pub fn of(dense: &Dense, monitor: &mut Monitor) -> Result<Option<Self>, StopReason> {
        let is_usable = |height: &f64| height.is_finite() && dense.is_faithful();
        let Some(height) = Self::probable_height(dense).filter(is_usable) else {
            return Ok(None);
        };
        let (mut lower, most) = (Vec::new(), FIRST_CELLS * (dense.rows + dense.columns));
        for row in 0..dense.rows {
            monitor.tick(dense.columns / 8 + 1)?;
            let (costs, is_listing) = (dense.row(row), lower.len() <= most);
            let is_due = |cost, _| (cost > height) | is_listing & (cost < height);
            let visit = |column: usize| {
                lower.push((row, column));
                (costs[column] > height).then_some(())
            };
            let higher = vectorised(
                #[inline(always)]
                || find_map((costs, costs), is_due, visit),
            );
            if higher.is_some() {
                return Ok(None);
            }
        }
        let lower = (lower.len() <= most).then_some(lower);
        Ok(Some(Self { height, lower }))
    }
}

/// Pairs what the rows send to the node with what the columns get from it.
pub(super) fn shipments(
    sent: Vec<(usize, Number)>,
    received: Vec<(usize, Number)>,
) -> Vec<(usize, usize, Number)> {
    let [(rows, supplies), (columns, demands)]: [(Vec<_>, Vec<_>); 2] =
        [sent, received].map(|side| side.into_iter().unzip());
    let mut shipments = Vec::new();
    staircase(&supplies, &demands, |row, column, amount| {
        if amount.is_positive() {
            shipments.push((rows[row], columns[column], amount));
        }
    });
    shipments
}
