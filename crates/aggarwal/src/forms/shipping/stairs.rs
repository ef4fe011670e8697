//! Plans that keep the order of the rows and of the columns. Such a plan is optimal where the costs
//! have the Monge property, as convex functions of a distance on a line do.

use aggarwal_network::Number;

use super::duals::{Cell, Duals};

/// The north-west corner rule: visits each row and column that it joins, in order, with the amount.
/// Each step goes to the next row or to the next column, so an amount may be zero.
pub fn staircase(
    supplies: &[Number],
    demands: &[Number],
    mut visit: impl FnMut(usize, usize, Number),
) {
    let (mut row, mut column) = (0, 0);
    let first = |side: &[Number], at: usize| side.get(at).cloned();
    let (mut supply, mut demand) = (first(supplies, 0), first(demands, 0));
    while let (Some(left), Some(lacking)) = (supply, demand) {
        let is_row_done = left <= lacking && (row + 1 < supplies.len() || left < lacking);
        if is_row_done {
            (supply, demand) = (first(supplies, row + 1), Some(lacking - &left));
            visit(row, column, left);
            row += 1;
        } else {
            (supply, demand) = (Some(left - &lacking), first(demands, column + 1));
            visit(row, column, lacking);
            column += 1;
        }
    }
}

/// A staircase through all rows and columns, and the potentials that make its cells tight.
pub struct Staircase {
    pub steps: Vec<(Cell, Number)>,
    pub duals: Duals<f64>,
    /// If the totals differ, the line of the heavier side that keeps the difference. It is the one
    /// with the highest potential, before its weight is lessened.
    pub keeper: Option<usize>,
}

impl Staircase {
    /// The stairs of sides that are not empty. There are none if the keeper weighs too little.
    pub fn new(weights: [&[Number]; 2], cost: impl Fn(Cell) -> f64) -> Option<Self> {
        let [supply, demand] = weights.map(|side| side.iter().sum::<Number>());
        let first = Self::balanced(weights, &cost);
        if supply == demand {
            return Some(first);
        }
        let heavier = usize::from(demand > supply);
        let duals = [first.duals.rows, first.duals.columns];
        let (keeper, _) = (duals[heavier].iter().enumerate()).max_by(|a, b| a.1.total_cmp(b.1))?;
        let mut lessened = weights[heavier].to_vec();
        lessened[keeper] -= (supply - demand).abs();
        if lessened[keeper].is_negative() {
            return None;
        }
        let mut weights = weights;
        weights[heavier] = &lessened;
        Some(Self {
            keeper: Some(keeper),
            ..Self::balanced(weights, &cost)
        })
    }

    /// If the totals differ after all, the last lines of the heavier side may be left out.
    fn balanced([supplies, demands]: [&[Number]; 2], cost: &impl Fn(Cell) -> f64) -> Self {
        let (mut rows, mut columns) = (vec![0.0], Vec::with_capacity(demands.len()));
        let mut steps = Vec::with_capacity(supplies.len() + demands.len());
        staircase(supplies, demands, |row, column, amount| {
            match row == rows.len() {
                true => rows.push(cost((row, column)) - columns[column]),
                false => columns.push(cost((row, column)) - rows[row]),
            }
            steps.push(((row, column), amount));
        });
        Self {
            steps,
            duals: Duals { rows, columns },
            keeper: None,
        }
    }
}
