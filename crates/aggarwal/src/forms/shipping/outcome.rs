//! Answers in rows and columns.

use std::fmt;

use aggarwal_network::{Imbalance, Number, Progress, Stats};

/// The result of solving a [`Transport`](crate::forms::Transport) or a
/// [`PointTransport`](crate::forms::PointTransport), which can check its proof.
///
/// No release will add a variant. The methods of an outcome and of its parts take O(1) time unless
/// they say otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[must_use]
pub enum TransportOutcome {
    /// A best plan.
    Optimal(TransportPlan),
    /// Too little can be shipped, or too few rows and columns paired.
    Infeasible(TransportCut),
    /// A limit ended the solve. There is no flow to read.
    Stopped(Progress),
}

impl TransportOutcome {
    /// The plan, if the outcome is optimal.
    pub fn plan(&self) -> Option<&TransportPlan> {
        match self {
            Self::Optimal(plan) => Some(plan),
            _ => None,
        }
    }

    /// What the solve counted, over all its rounds.
    pub fn stats(&self) -> Stats {
        match self {
            Self::Optimal(TransportPlan { stats, .. })
            | Self::Infeasible(TransportCut { stats, .. }) => *stats,
            Self::Stopped(progress) => progress.stats(),
        }
    }
}

impl fmt::Display for TransportOutcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(plan) => write!(f, "optimal: cost {}", plan.cost),
            Self::Infeasible(cut) => cut.fmt(f),
            Self::Stopped(progress) => progress.fmt(f),
        }
    }
}

/// What goes from each row to each column, and the potentials that prove it best.
///
/// The potentials of a row and a column add up to their cost if they are paired, and otherwise to no
/// more than that; to no less, in a problem that maximizes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TransportPlan {
    pub(in crate::forms) cost: Number,
    pub(in crate::forms) shipments: Vec<(usize, usize, Number)>,
    pub(in crate::forms) unmet_rows: Vec<(usize, Number)>,
    pub(in crate::forms) unmet_columns: Vec<(usize, Number)>,
    pub(in crate::forms) row_potentials: Vec<Number>,
    pub(in crate::forms) column_potentials: Vec<Number>,
    pub(in crate::forms) stats: Stats,
}

impl TransportPlan {
    /// The sum of each amount times its cost.
    pub fn cost(&self) -> &Number {
        &self.cost
    }

    /// Each `(row, column, amount)` with a positive amount, by rows and then by columns.
    pub fn shipments(&self) -> &[(usize, usize, Number)] {
        &self.shipments
    }

    /// The rows and columns of the shipments: the pairs of an assignment.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        (self.shipments.iter()).map(|&(row, column, _)| (row, column))
    }

    /// The column that a row is assigned to, or the first that it ships to, in O(log n) time.
    pub fn column_of(&self, row: usize) -> Option<usize> {
        let at = self.shipments.partition_point(|first| first.0 < row);
        let &(found, column, _) = self.shipments.get(at)?;
        (found == row).then_some(column)
    }

    /// The rows that keep some of their supply, in order, and how much: those left unassigned.
    pub fn unmet_rows(&self) -> &[(usize, Number)] {
        &self.unmet_rows
    }

    /// The columns that lack some of their demand, in order, and how much: those left unassigned.
    pub fn unmet_columns(&self) -> &[(usize, Number)] {
        &self.unmet_columns
    }

    /// The potentials of the rows.
    pub fn row_potentials(&self) -> &[Number] {
        &self.row_potentials
    }

    /// The potentials of the columns.
    pub fn column_potentials(&self) -> &[Number] {
        &self.column_potentials
    }
}

/// Rows that supply more than all the columns allowed to them demand, or the other way round.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TransportCut {
    pub(in crate::forms) imbalance: Imbalance,
    pub(in crate::forms) rows: Vec<usize>,
    pub(in crate::forms) columns: Vec<usize>,
    pub(in crate::forms) supply: Number,
    pub(in crate::forms) demand: Number,
    pub(in crate::forms) stats: Stats,
}

impl TransportCut {
    /// A surplus if the rows can use no other columns, and a shortage if the columns can use no
    /// other rows.
    pub fn imbalance(&self) -> Imbalance {
        self.imbalance
    }

    /// The rows, in order.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The columns, in order.
    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// What the rows supply together; in an assignment, how many they are.
    pub fn supply(&self) -> &Number {
        &self.supply
    }

    /// What the columns demand together; in an assignment, how many they are.
    pub fn demand(&self) -> &Number {
        &self.demand
    }
}

impl fmt::Display for TransportCut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (supply, demand) = (&self.supply, &self.demand);
        let (rows, columns) = (listed(&self.rows), listed(&self.columns));
        match self.imbalance {
            Imbalance::Surplus => write!(
                f,
                "infeasible: the rows {rows} supply {supply}, but can use only the columns {columns}, which demand {demand}"
            ),
            Imbalance::Shortage => write!(
                f,
                "infeasible: the columns {columns} demand {demand}, but can use only the rows {rows}, which supply {supply}"
            ),
        }
    }
}

fn listed(indices: &[usize]) -> String {
    const SHOWN: usize = 8;
    match indices.split_at_checked(SHOWN) {
        Some((shown, rest @ [_, ..])) => format!("{shown:?} and {} more", rest.len()),
        _ => format!("{indices:?}"),
    }
}
