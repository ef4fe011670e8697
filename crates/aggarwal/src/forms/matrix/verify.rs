//! Checks an answer against every cell of the matrix, in exact numbers.

use aggarwal_network::{Imbalance, Number, Place, ProofError};

use super::costs::Costs;
use super::statement::Transport;
use crate::common::Adjacency;
use crate::forms::require::require;
use crate::forms::shipping::{
    Duals, TransportCut, TransportOutcome, TransportPlan, audit_cut, audit_plan, marks,
};

pub(super) fn verify(problem: &Transport, outcome: &TransportOutcome) -> Result<(), ProofError> {
    let costs = problem.matrix.costs(problem.maximize)?;
    match outcome {
        TransportOutcome::Optimal(plan) => verify_plan(problem, &costs, plan),
        TransportOutcome::Infeasible(cut) => verify_cut(problem, &costs, cut),
        TransportOutcome::Stopped(_) => Err(ProofError::Stopped),
    }
}

fn verify_plan(problem: &Transport, costs: &Costs, plan: &TransportPlan) -> Result<(), ProofError> {
    let every_cell = |duals: &Duals<Number>| {
        for (row, potential) in duals.rows.iter().enumerate() {
            for column in costs.allowed(row) {
                let holds = costs.get((row, column))? >= Some(potential + &duals.columns[column]);
                require(holds, || ProofError::WrongCell(row, column))?;
            }
        }
        Ok(())
    };
    let cost = |cell| costs.get(cell);
    audit_plan(&problem.weights, plan, problem.maximize, &cost, &every_cell)?;
    let (_, reached) = reach(problem, costs, plan);
    let open = (plan.unmet_columns.iter()).find(|&&(column, _)| reached[column]);
    open.map_or(Ok(()), |&(column, _)| {
        Err(ProofError::NotMaximum(Place::Column(column)))
    })
}

/// Marks the rows and the columns that the supply left over can reach, if shipments make way for it.
pub(super) fn reach(
    problem: &Transport,
    costs: &Costs,
    plan: &TransportPlan,
) -> (Vec<bool>, Vec<bool>) {
    let mut rows = vec![false; problem.weights.supplies.len()];
    let mut columns = vec![false; problem.weights.demands.len()];
    let pairs = plan.shipments.iter().map(|&(row, column, _)| (column, row));
    let senders = Adjacency::new(columns.len(), pairs);
    let mut stack: Vec<usize> = plan.unmet_rows.iter().map(|&(row, _)| row).collect();
    while let Some(row) = stack.pop() {
        if !std::mem::replace(&mut rows[row], true) {
            for column in costs.allowed(row) {
                if !std::mem::replace(&mut columns[column], true) {
                    stack.extend(senders.of(column));
                }
            }
        }
    }
    (rows, columns)
}

fn verify_cut(problem: &Transport, costs: &Costs, cut: &TransportCut) -> Result<(), ProofError> {
    let [rows, columns] = marks(&problem.weights, cut)?;
    let surplus = cut.imbalance == Imbalance::Surplus;
    for row in (0..rows.len()).filter(|&row| rows[row] == surplus) {
        if let Some(column) = costs.allowed(row).find(|&at| columns[at] != surplus) {
            return Err(ProofError::WrongCell(row, column));
        }
    }
    audit_cut(&problem.weights, cut)
}
