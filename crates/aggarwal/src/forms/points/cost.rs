//! The cost of a pair as the solver computes it, and how far doubles can be from the truth.

use super::statement::Metric;
use crate::forms::shipping::{Digits, Grid};

impl Metric {
    /// The cost itself; for the city block, a double near it.
    #[inline]
    pub(super) fn cost(self, x: &[f64], y: &[f64]) -> f64 {
        let gaps = x.iter().zip(y).map(|(x, y)| x - y);
        match self {
            Self::SquaredEuclidean => gaps.fold(0.0, |sum, gap| sum + gap * gap),
            Self::Euclidean => gaps.fold(0.0, |sum, gap| sum + gap * gap).sqrt(),
            Self::CityBlock => gaps.fold(0.0, |sum, gap| sum + gap.abs()),
        }
    }

    /// The cost, rounded down to `grid`. For the city block, that must hold all coordinates.
    pub(super) fn digits(self, grid: Grid, x: &[f64], y: &[f64]) -> Digits {
        match self {
            Self::CityBlock => (x.iter().zip(y)).fold(Digits::ZERO, |sum, (&x, &y)| {
                &(&sum + &grid.floor_of(x.max(y))) - &grid.floor_of(x.min(y))
            }),
            _ => grid.floor_of(self.cost(x, y)),
        }
    }

    /// More than `point` and its `dual` add to the error of a reduced cost near zero, or of a bound
    /// on one, that is computed in doubles. The two points' errors together cover these:
    ///
    /// - The cost of such a pair is at most |u| + |v|. So its own roundings, its shortest decimal, the
    ///   roundings of u and v and those of the subtractions are each at most a [`rounding`] of that.
    /// - Squares that underflow lose less than 10^-300 in all, and a root of them less than 10^-150.
    /// - The city block measures between decimals, each within half a rounding of its coordinate.
    #[inline]
    pub(super) fn error(self, point: &[f64], dual: f64) -> f64 {
        let (size, underflow) = match self {
            Self::SquaredEuclidean => (0.0, 1e-300),
            Self::Euclidean => (0.0, 1e-150),
            Self::CityBlock => (point.iter().map(|it| it.abs()).sum(), 1e-300),
        };
        8.0 * rounding(point.len()) * (dual.abs() + size) + underflow
    }
}

/// Above the relative error of a sum over so many dimensions, with a few more operations.
#[inline]
pub(super) fn rounding(dimensions: usize) -> f64 {
    (dimensions + 8) as f64 * f64::EPSILON / 2.0
}
