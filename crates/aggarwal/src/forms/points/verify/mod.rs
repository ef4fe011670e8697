//! Checks an answer against all pairs of points. It shares no code with the solver.

mod blocks;
mod boxes;

use aggarwal_network::{Imbalance, Number, Place, ProofError};

use super::statement::{Metric, PointTransport};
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
    let every_pair = |duals: &Duals<Number>| match problem.metric {
        Metric::CityBlock => blocks::check(problem, duals),
        _ => boxes::check(problem, duals),
    };
    audit_plan(&problem.weights, plan, false, &cost, &every_pair)?;
    // Any supply that is left could go to any demand that is.
    match (&plan.unmet_rows[..], &plan.unmet_columns[..]) {
        ([_, ..], [(column, _), ..]) => Err(ProofError::NotMaximum(Place::Column(*column))),
        _ => Ok(()),
    }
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
