//! Matrices in which one huge value marks the pairs to avoid.
//!
//! Beside that value, doubles cannot tell the other costs apart. So a smaller *stand-in* takes its
//! place, which still outweighs any sum of the others. Each potential then comes out as a multiple of
//! the stand-in and a rest, and the same multiple of the true value proves the same plan optimal.

use aggarwal_network::internal::{Monitor, number_at, require_memory};
use aggarwal_network::{Number, Place};

use super::costs::{Dense, Matrix};
use crate::common::thresholds::GATE_FACTOR;
use crate::common::{sample, vectorised};
use crate::forms::shipping::{Halt, TransportPlan, greater};

/// The optimum, if the matrix is of this kind. `solve` solves another matrix.
pub(super) fn lower(
    dense: &Dense,
    solve: &mut dyn FnMut(&Matrix, &mut Monitor) -> Result<TransportPlan, Halt>,
    monitor: &mut Monitor,
) -> Result<Option<TransportPlan>, Halt> {
    let finite = |cost: f64| if cost < f64::INFINITY { cost } else { 0.0 };
    let some = || sample(dense.doubles.len(), 16).map(|at| finite(dense.doubles[at]));
    let huge = some().fold(0.0, greater);
    let size = |cost: f64| {
        if cost == huge {
            0.0
        } else {
            finite(cost).abs()
        }
    };
    let stand_in = |size: f64| {
        Some(16.0 * (dense.rows + dense.columns) as f64 * size).filter(|it| GATE_FACTOR * it < huge)
    };
    if !dense.is_faithful() || stand_in(some().map(size).fold(0.0, greater)).is_none() {
        return Ok(None);
    }
    let mut largest = 0.0;
    for row in 0..dense.rows {
        monitor.pace(dense.columns / 8)?;
        // The bits of doubles without a sign are in their order, and integers compare as vectors.
        let bits = dense
            .row(row)
            .iter()
            .map(|&cost| size(cost).to_bits() as i64);
        let most = vectorised(
            #[inline(always)]
            || bits.fold(0, i64::max),
        );
        largest = greater(f64::from_bits(most as u64), largest);
        if stand_in(largest).is_none() {
            return Ok(None);
        }
    }
    let is_affordable = require_memory(8 * dense.doubles.len() as u64).is_ok();
    let Some(small) = stand_in(largest).filter(|it| it.is_normal() && is_affordable) else {
        return Ok(None);
    };
    let lowered: Vec<f64> = (dense
        .doubles
        .iter()
        .map(|&cost| if cost == huge { small } else { cost }))
    .collect();
    let mut plan = solve(
        &Matrix::dense(dense.rows, dense.columns, &lowered)?,
        monitor,
    )?;

    // A reduced cost is k stand-ins, and less than one more in magnitude. So k is not negative, and
    // is 0 if the reduced cost is.
    let exact = |double: f64| number_at(Place::Amount, double);
    let rise = exact(huge)? - exact(small)?;
    for potential in plan
        .row_potentials
        .iter_mut()
        .chain(&mut plan.column_potentials)
    {
        let multiple = potential.to_f64() / small;
        if (multiple - multiple.round()).abs() > 0.25 || multiple.abs() > 1e9 {
            return Ok(None);
        }
        if multiple.round() != 0.0 {
            *potential += Number::from(multiple.round() as i64) * &rise;
        }
    }
    let marked =
        (plan.shipments.iter()).filter(|&&(row, column, _)| dense.row(row)[column] == huge);
    plan.cost += marked.map(|(.., amount)| amount).sum::<Number>() * rise;
    Ok(Some(plan))
}
