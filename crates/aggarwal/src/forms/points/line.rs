//! On a line, costs are convex in the distance, and the best plan keeps the order of the points.

use super::level::{Draft, Level, pair_of};
use crate::forms::shipping::Staircase;

/// The plan in order, for a level in one dimension. There is none if the totals differ by too much.
pub(super) fn draft(level: &Level) -> Option<Draft> {
    let own = [0, 1].map(|side| &level.weights[side][..level.points[side].len()]);
    let stairs = Staircase::new(own, |(row, column)| level.cost([row as u32, column as u32]))?;
    let mut draft = Draft {
        duals: [stairs.duals.rows, stairs.duals.columns],
        shipments: Vec::new(),
        tight: Vec::new(),
        close: Vec::new(),
    };
    for ((row, column), amount) in stairs.steps {
        let pair = [row as u32, column as u32];
        match amount.is_zero() {
            true => draft.tight.push(pair),
            false => draft.shipments.push((pair, amount)),
        }
    }
    if let Some((lighter, keeper)) = level.lighter().zip(stairs.keeper) {
        let (hub, dual) = (own[lighter].len(), -draft.duals[1 - lighter][keeper]);
        draft.duals[lighter].push(dual);
        let pair = pair_of(lighter, hub as u32, keeper as u32);
        (draft.shipments).push((pair, level.weights[lighter][hub].clone()));
    }
    Some(draft)
}
