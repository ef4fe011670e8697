//! Solves an assignment on its matrix, without a network: `matching` finds it in doubles, and `proof`
//! or else the matrix of rounding errors makes it exact.

mod matching;
mod proof;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, Stats};

use super::costs::Dense;
use super::margin::Margin;
use super::monge::Sorted;
use crate::forms::shipping::{Digits, Duals, Halt, TransportPlan, Weights};
use matching::{FREE, Matching};

pub(super) enum Attempt {
    /// With the costs and potentials of the matrix that is minimized.
    Proved(TransportPlan),
    /// Potentials that are optimal but for rounding.
    Nearly(Duals<f64>),
    /// The problem is no assignment, or has none, or is better solved in rounds.
    Declined,
}

/// What is known of a matrix.
#[derive(Clone, Copy)]
pub(super) enum Known<'a> {
    Nothing,
    /// A plan that needs only its proof.
    Plan(&'a Sorted),
    /// It has the rounding errors of another, which are far larger in some columns than in others.
    Errors,
}

pub(super) fn attempt(
    weights: &Weights,
    dense: &Dense,
    known: Known,
    monitor: &mut Monitor,
) -> Result<Attempt, Halt> {
    let Some(amount) = weights.common().filter(|it| it.is_positive()) else {
        return Ok(Attempt::Declined);
    };
    if dense.rows <= dense.columns {
        return assign(dense, known, amount, monitor);
    }
    Ok(
        match assign(&dense.transposed(monitor)?, known, amount, monitor)? {
            Attempt::Proved(plan) => Attempt::Proved(transposed(plan)),
            Attempt::Nearly(Duals { rows, columns }) => Attempt::Nearly(Duals {
                rows: columns,
                columns: rows,
            }),
            Attempt::Declined => Attempt::Declined,
        },
    )
}

/// The same for a matrix that is at least as wide as it is tall.
fn assign(
    dense: &Dense,
    known: Known,
    amount: &Number,
    monitor: &mut Monitor,
) -> Result<Attempt, Halt> {
    let found = match known {
        Known::Plan(sorted) if dense.rows == dense.columns => Some(Matching::of(dense, sorted)),
        _ => Matching::find(dense, matches!(known, Known::Errors), monitor)?,
    };
    let Some(mut matching) = found else {
        return Ok(Attempt::Declined);
    };
    let mut columns = std::mem::take(&mut matching.duals);
    columns.truncate(dense.columns);
    let pairs = || matching.column_of.iter().copied().enumerate();
    let rough = Duals {
        rows: (pairs().map(|(row, column)| dense.row(row)[column] - columns[column])).collect(),
        columns,
    };
    let Some(margin) = Margin::of(dense, &rough) else {
        return Ok(Attempt::Declined);
    };
    let Some((grid, exact)) = proof::prove(dense, &matching, (&rough, margin), monitor)? else {
        return Ok(Attempt::Nearly(rough));
    };
    // Free columns have the potential 0, so the potentials add up to the costs of the pairs.
    let total = exact.all().fold(Digits::ZERO, |sum, dual| &sum + dual);
    let free = (0..dense.columns).filter(|&column| matching.row_of[column] == FREE);
    let mut unmet_columns = Vec::with_capacity(dense.columns - dense.rows);
    unmet_columns.extend(free.map(|column| (column, amount.clone())));
    let Duals { rows, columns } = exact.map(|dual| grid.number(dual));
    Ok(Attempt::Proved(TransportPlan {
        cost: grid.number(&total) * amount,
        shipments: (pairs().map(|(row, column)| (row, column, amount.clone()))).collect(),
        unmet_rows: Vec::new(),
        unmet_columns,
        row_potentials: rows,
        column_potentials: columns,
        stats: Stats::default(),
    }))
}

fn transposed(mut plan: TransportPlan) -> TransportPlan {
    (plan.shipments.iter_mut()).for_each(|(row, column, _)| std::mem::swap(row, column));
    plan.shipments.sort_unstable_by_key(|shipment| shipment.0);
    std::mem::swap(&mut plan.unmet_rows, &mut plan.unmet_columns);
    std::mem::swap(&mut plan.row_potentials, &mut plan.column_potentials);
    plan
}
