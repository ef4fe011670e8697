//! Checks that no city-block distance is below its two potentials.
//!
//! If all sources lie to one side of all targets on an axis, that axis adds a term for the source and
//! one for the target, which can be taken off their potentials. So the points are split at a median,
//! and the pairs across it are checked with one axis fewer. With no axis left, the highest potentials
//! decide. That takes O(n log^d n) exact operations, however many pairs tie.

use aggarwal_network::{Number, ProofError};

use crate::forms::points::statement::{PointTransport, Points};
use crate::forms::shipping::Duals;

fn decimal(coordinate: f64) -> Number {
    Number::try_from(coordinate).expect("coordinates are finite")
}

pub(super) fn cost(x: &[f64], y: &[f64]) -> Number {
    (x.iter()
        .zip(y)
        .map(|(&x, &y)| (decimal(x) - decimal(y)).abs()))
    .sum()
}

/// A point, with its potential less the terms of the axes that are done.
#[derive(Clone)]
struct Entry {
    index: usize,
    potential: Number,
}

/// Checks the pairs of the listed sources and targets.
pub(super) fn check(
    problem: &PointTransport,
    duals: &Duals<Number>,
    [rows, columns]: [Vec<usize>; 2],
) -> Result<(), ProofError> {
    let [mut rows, mut columns] =
        [(rows, &duals.rows), (columns, &duals.columns)].map(|(listed, side)| {
            let entry = |index: usize| Entry {
                index,
                potential: side[index].clone(),
            };
            Vec::from_iter(listed.into_iter().map(entry))
        });
    let sets = [&problem.sources, &problem.targets];
    check_from(sets, 0, [&mut rows, &mut columns])
}

/// Checks the pairs of these sources and targets, on the axes from `axis` on.
fn check_from(
    sets: [&Points; 2],
    mut axis: usize,
    mut sides: [&mut [Entry]; 2],
) -> Result<(), ProofError> {
    let (fewer, dimensions) = (sides[0].len().min(sides[1].len()), sets[0].dimensions());
    if fewer == 0 {
        return Ok(());
    }
    let along = |side: usize, entry: &Entry, axis: usize| sets[side].at(entry.index)[axis];
    // Whoever calls this has no more use for the potentials of these entries.
    while axis < dimensions {
        let [first, second] = [0, 1].map(|side| {
            let values = sides[side].iter().map(|entry| along(side, entry, axis));
            values.fold((f64::MAX, f64::MIN), |(low, high), it| {
                (low.min(it), high.max(it))
            })
        });
        let Some(lower) = [first.1 <= second.0, second.1 <= first.0]
            .iter()
            .position(|&it| it)
        else {
            break;
        };
        for (side, entries) in sides.iter_mut().enumerate() {
            for entry in entries.iter_mut() {
                let coordinate = along(side, entry, axis);
                entry.potential += decimal(if side == lower {
                    coordinate
                } else {
                    -coordinate
                });
            }
        }
        axis += 1;
    }
    if axis == dimensions {
        let [row, column] = sides.map(|side| {
            side.iter()
                .max_by_key(|it| &it.potential)
                .expect("not empty")
        });
        return match (&row.potential + &column.potential).is_positive() {
            true => Err(ProofError::WrongCell(row.index, column.index)),
            false => Ok(()),
        };
    }
    // Each axis that is left halves the points at least twice before splitting saves anything.
    if fewer.ilog2() as usize <= 2 * (dimensions - axis) + 1 {
        return check_each(sets, axis, [sides[0], sides[1]]);
    }

    let mut all = Vec::new();
    for (side, entries) in sides.iter_mut().enumerate() {
        entries.sort_by(|a, b| along(side, a, axis).total_cmp(&along(side, b, axis)));
        all.extend(
            entries
                .iter()
                .map(|entry| (along(side, entry, axis) + 0.0, side)),
        );
    }
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let lower = &all[..all.len() / 2];
    let [rows, columns] = sides;
    let (low_rows, high_rows) = rows.split_at_mut(lower.iter().filter(|it| it.1 == 0).count());
    let (low_columns, high_columns) = columns.split_at_mut(lower.len() - low_rows.len());
    check_from(
        sets,
        axis,
        [&mut low_rows.to_vec(), &mut high_columns.to_vec()],
    )?;
    check_from(
        sets,
        axis,
        [&mut high_rows.to_vec(), &mut low_columns.to_vec()],
    )?;
    check_from(sets, axis, [low_rows, low_columns])?;
    check_from(sets, axis, [high_rows, high_columns])
}

/// The same pair by pair, in doubles where those leave no doubt.
fn check_each(sets: [&Points; 2], axis: usize, sides: [&[Entry]; 2]) -> Result<(), ProofError> {
    let share = 4.0 * (sets[0].dimensions() + 10) as f64 * f64::EPSILON;
    let [rows, columns] = [0, 1].map(|side| {
        let raised = |entry: &Entry| {
            let (point, potential) = (
                &sets[side].at(entry.index)[axis..],
                entry.potential.to_f64(),
            );
            let size = point
                .iter()
                .fold(potential.abs(), |size, it| size + it.abs());
            (point, potential + share * size + 1e-300)
        };
        Vec::from_iter(sides[side].iter().map(raised))
    });
    for (row, (x, own)) in sides[0].iter().zip(rows) {
        for (column, &(y, other)) in sides[1].iter().zip(&columns) {
            // False for NaN, which a potential past the range of doubles leads to.
            let is_clear = x.iter().zip(y).map(|(x, y)| (x - y).abs()).sum::<f64>() > own + other;
            if !is_clear && cost(x, y) < &row.potential + &column.potential {
                return Err(ProofError::WrongCell(row.index, column.index));
            }
        }
    }
    Ok(())
}
