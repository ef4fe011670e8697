//! The settings of a solve.

use aggarwal_network::{Basis, Error, Limits, Network, Outcome};

use crate::dispatch;
use crate::memory::Memory;
use crate::tuning::Tuning;

/// A method of solving. All give the same objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// [`Simplex`](Self::Simplex) under a budget of work, then [`Akot`](Self::Akot) if that runs
    /// out: the speed of the one and the bound of the other.
    #[default]
    Auto,
    /// The primal network simplex, which has no polynomial bound.
    Simplex,
    /// The premultiplier simplex of Aggarwal, Kaplan, Orlin and Tarjan: O(nm log n) a phase, and
    /// O(log nC) phases.
    Akot,
    /// The dual network simplex of Armstrong and Jin, with block pivots. Its bound grows with the
    /// supplies, so it may take exponential time.
    Dual,
    /// The scaling form of [`Dual`](Self::Dual), which is strongly polynomial: O(nm log n) block
    /// pivots of O(m log n) each.
    DualScaling,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Simplex,
        Self::Akot,
        Self::Dual,
        Self::DualScaling,
    ];

    /// The name on the command line, which `Display` writes and `FromStr` reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Simplex => "simplex",
            Self::Akot => "akot",
            Self::Dual => "dual",
            Self::DualScaling => "dual-scaling",
        }
    }
}

aggarwal_network::by_name!(Algorithm, "algorithm");

/// How the primal simplex chooses the entering arc.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PivotRule {
    /// The best of a short list of candidates, refilled from the most promising arcs.
    #[default]
    Candidates,
    /// The next eligible arc, in cyclic order.
    FirstEligible,
    /// The most negative reduced cost of all.
    Dantzig,
    /// The most negative reduced cost in the next block of √m arcs that has one.
    Block,
}

/// Solves networks with chosen settings, each time starting from where the last solve ended.
///
/// The settings take O(1) time. A clone has the settings and the basis, but not the rest of a
/// stopped solve.
///
/// ```
/// use std::time::Duration;
/// use aggarwal::{Algorithm, Limits, Network, Solver};
///
/// let limits = Limits::new().time_limit(Duration::from_secs(10));
/// let mut solver = Solver::new().algorithm(Algorithm::Akot).limits(limits);
/// assert!(solver.solve(&Network::new())?.plan().is_some());
/// # Ok::<(), aggarwal::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Solver {
    pub(crate) algorithm: Algorithm,
    pub(crate) pivot_rule: PivotRule,
    pub(crate) limits: Limits,
    pub(crate) tuning: Tuning,
    memory: Memory,
}

impl Solver {
    /// The default algorithm, without limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = algorithm;
        self
    }

    /// Sets the pivot rule of [`Algorithm::Simplex`] and [`Algorithm::Auto`].
    #[must_use]
    pub fn pivot_rule(mut self, rule: PivotRule) -> Self {
        self.pivot_rule = rule;
        self
    }

    /// Sets the time limit, the cancel token and the progress callback.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    #[doc(hidden)]
    #[must_use]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.tuning = tuning;
        self
    }

    /// Changes the limits between solves, as for resuming with more time.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Sets the basis that the next solve starts from, such as a saved one. `None` starts from nothing.
    pub fn set_basis(&mut self, basis: Option<Basis>) {
        self.memory = Memory::of(basis);
    }

    /// Where the last solve ended, and the next will start.
    pub fn basis(&self) -> Option<&Basis> {
        self.memory.basis.as_ref()
    }

    /// Solves `network`, within the bound of the [`Algorithm`].
    ///
    /// After a few edits to the network, this is usually much quicker than the first time, except
    /// with the dual methods, which start from nothing. After a stop, it resumes, though each call
    /// repeats a few O(n + m) passes. Any other network will do as well: the last basis may decide
    /// which of several right answers is found, and nothing else.
    ///
    /// ```
    /// use aggarwal::{Network, Solver};
    ///
    /// let mut network = Network::new();
    /// let (plant, shop) = (network.add_node(10), network.add_node(-10));
    /// let road = network.add_arc(plant, shop, 0..=15, 3)?;
    /// network.add_arc(plant, shop, 0.., 5)?;
    /// let mut solver = Solver::new();
    /// assert_eq!(solver.solve(&network)?.plan().unwrap().cost(), 30);
    ///
    /// network.set_bounds(road, 0..=6)?;
    /// assert_eq!(solver.solve(&network)?.plan().unwrap().cost(), 38);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Network::check`].
    pub fn solve(&mut self, network: &Network) -> Result<Outcome, Error> {
        network.check()?;
        let mut memory = std::mem::take(&mut self.memory);
        let outcome = dispatch::solve(self, network, &mut memory);
        self.memory = memory;
        Ok(outcome)
    }
}

/// Solves `network` with [`Algorithm::Auto`], in O(nm log n log nC) time at worst.
///
/// # Errors
/// Those of [`Network::check`]. A problem without an optimum is an [`Outcome`], not an error.
///
/// ```
/// use aggarwal::{Network, Outcome};
///
/// let mut network = Network::new();
/// let (plant, shop) = (network.add_node(10), network.add_node(-10));
/// let road = network.add_arc(plant, shop, 0..=4, 3)?;
///
/// let outcome = aggarwal::solve(&network)?;
/// aggarwal::verify(&network, &outcome)?;
/// let Outcome::Infeasible(cut) = outcome else { panic!() };
/// assert_eq!(cut.arcs(), [road]);
/// assert_eq!(cut.required() - cut.available(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(network: &Network) -> Result<Outcome, Error> {
    Solver::new().solve(network)
}
