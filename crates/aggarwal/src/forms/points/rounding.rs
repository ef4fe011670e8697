//! The costs that a level is solved in.
//!
//! The network has reduced costs by guessed potentials. Those are small, so that few bits resolve them
//! well, and the solver's starts see which pairs are promising.

use std::cmp::Ordering;

use aggarwal_network::Number;

use super::level::{Level, Pair};
use super::statement::Metric;
use crate::common::sample;
use crate::common::thresholds::RESOLVED_BITS;
use crate::engines::simplex::headroom;

/// A potential for each source and each target.
pub(super) type Guess = [Vec<f64>; 2];

#[inline]
pub(super) fn reduced(level: &Level, duals: &Guess, pair: Pair) -> f64 {
    level.cost(pair) - duals[0][pair[0] as usize] - duals[1][pair[1] as usize]
}

/// Reduced costs as whole numbers of a unit.
pub(super) struct Rounding<'a> {
    pub level: &'a Level,
    /// Multiples of the unit.
    pub guess: Guess,
    /// A power of two.
    unit: f64,
}

impl<'a> Rounding<'a> {
    /// The finest unit that keeps the solver in 64 bits, unless that blurs the typical pair.
    pub fn new(level: &'a Level, mut guess: Guess, pairs: &[Pair]) -> Self {
        let size = |&pair: &Pair| reduced(level, &guess, pair).abs();
        let largest = pairs.iter().map(size).fold(0.0, f64::max);
        let noise = |pair: &Pair| {
            (level.cost(*pair) + guess[0][pair[0] as usize].abs()) * 256.0 * f64::EPSILON
        };
        let sampled = sample(pairs.len(), 256).map(|at| &pairs[at]);
        let sizes = sampled.filter(|it| size(it) > noise(it)).map(size);
        let typical = middling(sizes, f64::total_cmp).unwrap_or(largest);
        // One bit is left for the pairs to come, and one for the rounding of the unit.
        let bits = (i64::BITS - headroom(level.node_count())).saturating_sub(3);
        let mut unit = largest / (1u64 << bits) as f64;
        if typical < unit * f64::from(1 << RESOLVED_BITS) {
            unit =
                (typical / f64::from(1 << (2 * RESOLVED_BITS))).max(largest / (1u64 << 60) as f64);
        }
        // Clearing the mantissa rounds down to a power of two.
        let unit = f64::from_bits(unit.max(1e-300).to_bits() >> 52 << 52);
        for dual in guess.iter_mut().flatten() {
            *dual = snap(*dual, unit);
        }
        Self { level, guess, unit }
    }

    #[inline]
    pub fn cost(&self, pair: Pair) -> i64 {
        let cost = match (self.level.metric, self.level.ends(pair)) {
            // Rounding the points keeps their many ties, among which rounding the costs would choose.
            (Metric::CityBlock, Some((x, y))) => (x.iter().zip(y))
                .map(|(&x, &y)| (snap(x, self.unit) - snap(y, self.unit)).abs())
                .sum(),
            _ => self.level.cost(pair),
        };
        let reduced = cost - self.guess[0][pair[0] as usize] - self.guess[1][pair[1] as usize];
        (reduced / self.unit + 0.5f64.copysign(reduced)).clamp(-4e18, 4e18) as i64
    }

    /// More than rounding changes a cost by.
    pub fn tolerance(&self) -> f64 {
        match self.level.metric {
            Metric::CityBlock => (self.level.points[0].dimensions() + 1) as f64 * self.unit,
            _ => self.unit,
        }
    }

    /// The potentials of a plan for the network, in the level's own costs.
    pub fn duals(&self, potentials: &[f64]) -> Guess {
        let (rows, columns) = potentials.split_at(self.guess[0].len());
        let moved = |guess: &[f64], potentials: &[f64], unit: f64| {
            let both = guess.iter().zip(potentials);
            both.map(|(guess, it)| guess + it * unit).collect()
        };
        [
            moved(&self.guess[0], rows, self.unit),
            moved(&self.guess[1], columns, -self.unit),
        ]
    }
}

/// The nearest multiple of `unit`.
#[inline]
fn snap(value: f64, unit: f64) -> f64 {
    // Adding so large a number rounds; a larger value is nearly a multiple already.
    let rounder = (unit / f64::EPSILON).copysign(value);
    if value.abs() < rounder.abs() {
        value + rounder - rounder
    } else {
        value
    }
}

/// The potentials of a network less a typical one of its first so many `rows`, so that an outlier takes no
/// precision from the rest.
pub(super) fn centred(potentials: &[Number], rows: usize) -> Vec<f64> {
    let median = middle_of(&potentials[..rows], Ord::cmp);
    potentials.iter().map(|it| (it - median).to_f64()).collect()
}

/// A typical one of some potentials, of which there is at least one.
pub(super) fn middle_of<T>(potentials: &[T], order: fn(&T, &T) -> Ordering) -> &T {
    let some = sample(potentials.len(), 64).map(|at| &potentials[at]);
    middling(some, |a, b| order(a, b)).unwrap_or(&potentials[0])
}

/// The median of a sample.
pub(super) fn middling<T>(
    some: impl Iterator<Item = T>,
    order: impl Fn(&T, &T) -> Ordering,
) -> Option<T> {
    let mut some = Vec::from_iter(some);
    let middle = (!some.is_empty()).then_some(some.len() / 2)?;
    some.select_nth_unstable_by(middle, order);
    Some(some.swap_remove(middle))
}
