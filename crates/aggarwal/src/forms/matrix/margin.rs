//! How near to tight a cell must be, in doubles, for its exact cost to matter.

use super::costs::Dense;
use crate::forms::shipping::{Digits, Duals, Grid, greater};

/// Potentials up to this size can be added without overflow.
pub(super) const SAFE_SIZE: f64 = 1e300;

/// Shares of the largest potential.
///
/// A cell whose reduced cost is near zero costs at most twice that potential. So rounding its cost to a
/// double and computing its reduced cost err by less than `near / 32`, and further from zero the error
/// grows far more slowly than the reduced cost.
#[derive(Clone, Copy)]
pub(super) struct Margin {
    /// Up to this, a reduced cost must be computed exactly.
    pub near: f64,
    /// Up to this, it is probably rounding alone.
    pub tight: f64,
}

impl Margin {
    /// There is none for potentials that are NaN or too large.
    pub fn of(dense: &Dense, duals: &Duals<f64>) -> Option<Self> {
        let (mut size, mut is_safe) = (0.0, true);
        for dual in duals.all() {
            (size, is_safe) = (
                greater(dual.abs(), size),
                is_safe & (dual.abs() <= SAFE_SIZE),
            );
        }
        // Other costs are at least as near to their doubles as an `f32` is to its decimal.
        let near = match dense.is_faithful() {
            true => size * 8192.0 * f64::EPSILON + f64::MIN_POSITIVE,
            false => size * f64::from(128.0 * f32::EPSILON) + f64::from(f32::MIN_POSITIVE),
        };
        let tight = near / 64.0;
        is_safe.then_some(Self { near, tight })
    }

    /// A reduced cost that is negative by less than this is left to the matrix of rounding errors.
    pub fn slight(self) -> f64 {
        self.near / 16.0
    }

    /// A multiple that is within `tight` of a potential, if the grid is fine enough to have one.
    #[inline]
    pub fn place(self, grid: Grid, dual: f64) -> Option<Digits> {
        let digits = grid.nearest(dual);
        ((grid.double(&digits) - dual).abs() <= self.tight).then_some(digits)
    }
}
