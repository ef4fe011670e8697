//! Checks an answer against all pairs of points. It shares no code with the solver.

mod blocks;
mod boxes;

use aggarwal_network::{Imbalance, Number, Place, ProofError};

use super::statement::{Metric, PointTransport, Points};
use crate::forms::require::require;
use crate::forms::shipping::{
    Duals, TransportCut, TransportOutcome, TransportPlan, audit_cut, audit_plan, marks,
};

pub(super) fn verify(
    problem: &PointTransport,
    outcome: &TransportOutcome,
) -> Result<(), ProofError> {
    match outcome {
        TransportOutcome::Optimal(plan) => verify_plan(problem, plan),
        TransportOutcome::Infeasible(cut) => verify_cut(problem, cut),
        TransportOutcome::Stopped(_) => Err(ProofError::Stopped),
    }
}

fn verify_plan(problem: &PointTransport, plan: &TransportPlan) -> Result<(), ProofError> {
    let cost = |(row, column)| {
        let ends = problem.sources.get(row).zip(problem.targets.get(column));
        Ok(ends.map(|(x, y)| match problem.metric {
            Metric::CityBlock => blocks::cost(x, y),
            metric => boxes::cost(metric, x, y),
        }))
    };
    let every_pair = |duals: &Duals<Number>| {
        let rows = distinct(&problem.sources, &duals.rows);
        let columns = distinct(&problem.targets, &duals.columns);
        match problem.metric {
            _ if rows.is_empty() || columns.is_empty() => Ok(()),
            Metric::CityBlock => blocks::check(problem, duals, [rows, columns]),
            _ => boxes::check(problem, duals, [rows, columns]),
        }
    };
    audit_plan(&problem.weights, plan, false, &cost, &every_pair)?;
    // Any supply that is left could go to any demand that is.
    match (&plan.unmet_rows[..], &plan.unmet_columns[..]) {
        ([_, ..], [(column, _), ..]) => Err(ProofError::NotMaximum(Place::Column(*column))),
        _ => Ok(()),
    }
}

/// Of each group of equal points, one with the highest potential. If its pairs hold, so do those of the
/// others, all of which may tie with it.
fn distinct(points: &Points, potentials: &[Number]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_unstable_by(|&a, &b| {
        let by_place = points.at(a).partial_cmp(points.at(b));
        by_place
            .expect("no coordinate is NaN")
            .then_with(|| potentials[b].cmp(&potentials[a]))
    });
    order.dedup_by_key(|&mut at| points.at(at));
    order
}

fn verify_cut(problem: &PointTransport, cut: &TransportCut) -> Result<(), ProofError> {
    let [rows, columns] = marks(&problem.weights, cut)?;
    let surplus = cut.imbalance == Imbalance::Surplus;
    let row = rows.iter().position(|&inside| inside == surplus);
    let crossing = row.zip(columns.iter().position(|&inside| inside != surplus));
    let (row, column) = crossing.unwrap_or_default();
    require(crossing.is_none(), || ProofError::WrongCell(row, column))?;
    audit_cut(&problem.weights, cut)
}
