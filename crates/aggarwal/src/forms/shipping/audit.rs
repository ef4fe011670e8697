//! The checks of an answer that are the same for matrices and point sets. No solver uses them.

use aggarwal_network::{Error, Imbalance, Number, Place, ProofError};

use super::duals::{Cell, Duals};
use super::outcome::{TransportCut, TransportPlan};
use super::weights::Weights;
use crate::forms::require::{require, require_count};

/// Checks all of a plan but that it ships as much as can be shipped.
///
/// `cost` gives the cost to minimize of a cell that is allowed. `every_cell` must check that no such
/// cost is below its two potentials.
pub fn audit_plan(
    weights: &Weights,
    plan: &TransportPlan,
    maximize: bool,
    cost: &dyn Fn(Cell) -> Result<Option<Number>, Error>,
    every_cell: &dyn Fn(&Duals<Number>) -> Result<(), ProofError>,
) -> Result<(), ProofError> {
    let signed = |number: &Number| if maximize { -number } else { number.clone() };
    let [rows, columns] = [&plan.row_potentials, &plan.column_potentials]
        .map(|potentials| potentials.iter().map(signed).collect::<Vec<_>>());
    require_count("row potentials", rows.len(), weights.supplies.len())?;
    require_count("column potentials", columns.len(), weights.demands.len())?;
    let mut sent = vec![Number::ZERO; rows.len()];
    let mut received = vec![Number::ZERO; columns.len()];
    let (mut total, mut previous) = (Number::ZERO, None);
    for &(row, column, ref amount) in &plan.shipments {
        let flaw = || ProofError::WrongCell(row, column);
        let cost = cost((row, column))?.ok_or_else(flaw)?;
        let in_order = previous.replace((row, column)) < Some((row, column));
        let is_tight = cost == &rows[row] + &columns[column];
        require(in_order && is_tight && amount.is_positive(), flaw)?;
        sent[row] += amount;
        received[column] += amount;
        total += signed(&cost) * amount;
    }
    require(total == plan.cost, || {
        ProofError::WrongCost(plan.cost.clone(), total)
    })?;
    let duals = Duals { rows, columns };
    every_cell(&duals)?;

    let Weights {
        supplies,
        demands,
        needed,
        ..
    } = weights;
    audit_side(Place::Row, supplies, &sent, &duals.rows, &plan.unmet_rows)?;
    audit_side(
        Place::Column,
        demands,
        &received,
        &duals.columns,
        &plan.unmet_columns,
    )?;
    let shipped: Number = sent.iter().sum();
    require(shipped >= *needed, || {
        ProofError::TooLittle(shipped, needed.clone())
    })
}

/// Checks that `unmet` is what `used` leaves of `weights`, and that none of it is cheaper to use.
fn audit_side(
    place: fn(usize) -> Place,
    weights: &[Number],
    used: &[Number],
    potentials: &[Number],
    unmet: &[(usize, Number)],
) -> Result<(), ProofError> {
    let in_use = (potentials.iter().zip(used)).filter(|(_, used)| used.is_positive());
    let highest = in_use.map(|(potential, _)| potential).max();
    let mut stated = unmet.iter();
    for (at, (weight, used)) in weights.iter().zip(used).enumerate() {
        if weight != used {
            let is_stated = weight > used && stated.next() == Some(&(at, weight - used));
            require(is_stated, || ProofError::Unkept(place(at)))?;
            require(Some(&potentials[at]) >= highest, || {
                ProofError::Adjustable(place(at))
            })?;
        }
    }
    (stated.next()).map_or(Ok(()), |&(at, _)| Err(ProofError::Unkept(place(at))))
}

/// A mark for each row and each column, which says whether the cut has it.
pub fn marks(weights: &Weights, cut: &TransportCut) -> Result<[Vec<bool>; 2], ProofError> {
    let marks = |count, members: &[usize], place: fn(usize) -> Place| {
        let mut marks = vec![false; count];
        for &at in members {
            *marks.get_mut(at).ok_or(ProofError::Unkept(place(at)))? = true;
        }
        Ok::<_, ProofError>(marks)
    };
    Ok([
        marks(weights.supplies.len(), &cut.rows, Place::Row)?,
        marks(weights.demands.len(), &cut.columns, Place::Column)?,
    ])
}

/// Checks all of a cut but that no allowed cell crosses it.
pub fn audit_cut(weights: &Weights, cut: &TransportCut) -> Result<(), ProofError> {
    let [rows, columns] = marks(weights, cut)?;
    // The weights of a side inside the cut, and outside it.
    let weigh = |side: &[Number], marks: &[bool]| {
        [true, false].map(|inside| {
            let lines = side.iter().zip(marks).filter(|it| *it.1 == inside);
            lines.map(|it| it.0).sum::<Number>()
        })
    };
    let [supply, other_supply] = weigh(&weights.supplies, &rows);
    let [demand, other_demand] = weigh(&weights.demands, &columns);
    let is_stated = (&supply, &demand) == (&cut.supply, &cut.demand);
    let (required, available, others) = match cut.imbalance {
        Imbalance::Surplus => (supply, demand, other_supply),
        Imbalance::Shortage => (demand, supply, other_demand),
    };
    let (needed, bound) = (weights.needed.clone(), others + &available);
    require(bound < needed, || ProofError::LooseCut(needed, bound))?;
    require(is_stated, || ProofError::MisstatedCut(required, available))
}
