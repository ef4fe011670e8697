//! The simplex method on a dense tableau, with bounded variables.
//!
//! Each row gets a logical variable that equals its activity, so all equations are homogeneous and
//! all the data but the matrix is in the bounds. Pivots follow Dantzig's rule. After a long run of
//! degenerate ones they follow Bland's, which cannot cycle, until the objective moves again.

mod dual;
mod line;
mod primal;
mod tableau;

pub use dual::dual;
pub use primal::primal;
pub use tableau::Tableau;

use crate::{Error, Rational, StopReason};

/// What ends a solve before it has a feasible point to show.
pub enum Halt {
    /// With a Farkas vector.
    Infeasible(Vec<Rational>),
    Stopped(StopReason),
    Failed(Error),
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
