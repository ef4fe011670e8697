//! The engines that keep all their state when a limit stops them.

use std::any::Any;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::basis::Basis;
use crate::presolve::{Int, Problem};

/// In tests and fuzzing, the invariants are checked after every pivot on networks of up to so many
/// arcs. A check takes O(n + m) or more.
#[cfg(any(test, fuzzing))]
pub(crate) const MOST_CHECKED_ARCS: usize = 200;

/// A solve of one problem, which every call must be given. Making one takes no time: it sets itself
/// up when it runs.
pub(crate) trait Engine<F: Int, C: Int>: Any + Send + Sync {
    /// Goes on from where it was stopped, to an optimal and strongly feasible basis.
    fn run(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Basis<C>, StopReason>;

    /// The basis at which it stands, in O(n + m) quick steps. Its flow may be out of bounds.
    fn basis(&mut self, problem: &Problem<F, C>) -> Basis<C>;

    /// Whether that flow is known to be feasible, in O(n) quick steps.
    fn is_feasible(&self, _problem: &Problem<F, C>) -> bool {
        false
    }
}
