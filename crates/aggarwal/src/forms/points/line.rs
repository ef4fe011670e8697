//! On a line, costs are convex in the distance, and the best plan keeps the order of the points.

use aggarwal_network::Number;

use super::level::{Draft, Level, pair_of};
use crate::forms::shipping::staircase;

/// The plan in order, for a level in one dimension. If the totals differ, the point with the highest
/// potential keeps the difference; there is no draft if it weighs too little.
pub(super) fn draft(level: &Level) -> Option<Draft> {
    let own = |side: usize| &level.weights[side][..level.points[side].len()];
    let Some(lighter) = level.lighter() else {
        return Some(in_order(level, [own(0), own(1)]));
    };
    let (heavier, hub) = (1 - lighter, level.points[lighter].len());
    let excess = &level.weights[lighter][hub];
    let first = in_order(level, [own(0), own(1)]);
    let duals = first.duals[heavier].iter().enumerate();
    let (keeper, _) = duals.max_by(|a, b| a.1.total_cmp(b.1))?;
    let mut lessened = own(heavier).to_vec();
    lessened[keeper] -= excess;
    if !lessened[keeper].is_positive() {
        return None;
    }
    let mut weights = [own(0), own(1)];
    weights[heavier] = &lessened;
    let mut draft = in_order(level, weights);
    draft.duals[lighter].push(-draft.duals[heavier][keeper]);
    let pair = pair_of(lighter, hub as u32, keeper as u32);
    draft.shipments.push((pair, excess.clone()));
    Some(draft)
}

fn in_order(level: &Level, weights: [&[Number]; 2]) -> Draft {
    let mut draft = Draft {
        duals: weights.map(|side| Vec::with_capacity(side.len() + 1)),
        shipments: Vec::new(),
        tight: Vec::new(),
        close: Vec::new(),
    };
    draft.duals[0].push(0.0);
    staircase(weights[0], weights[1], |row, column, amount| {
        let (pair, [rows, columns]) = ([row as u32, column as u32], &mut draft.duals);
        match row == rows.len() {
            true => rows.push(level.cost(pair) - columns[column]),
            false => columns.push(level.cost(pair) - rows[row]),
        }
        match amount.is_zero() {
            true => draft.tight.push(pair),
            false => draft.shipments.push((pair, amount)),
        }
    });
    draft
}
