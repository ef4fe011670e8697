//! The public face of the solver.

use aggarwal_network::{Basis, Error, Limits, Network, Outcome};

use crate::common::{PivotRule, Settings, Tuning};
use crate::driver::{self, Algorithm, Memory, StageStats};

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
    settings: Settings,
    pub(crate) limits: Limits,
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
        self.settings.pivot_rule = rule;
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
        self.settings.tuning = tuning;
        self
    }

    /// Changes the limits between solves, as for resuming with more time.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// Sets the basis that the next solve starts from, such as a saved one. `None` starts from nothing.
    pub fn set_basis(&mut self, basis: Option<Basis>) {
        self.memory.set_basis(basis);
    }

    /// Where the last solve ended, and the next will start.
    pub fn basis(&self) -> Option<&Basis> {
        self.memory.basis.as_ref()
    }

    /// The stages that the last call of [`solve`](Self::solve) went through, in their order, with the
    /// time and the steps of each.
    ///
    /// ```
    /// let mut solver = aggarwal::Solver::new();
    /// let _ = solver.solve(&aggarwal::generate(aggarwal::Family::Grid, 1000, 1)?)?;
    /// for stage in solver.stages() {
    ///     println!("{}: {} steps in {:?}", stage.name, stage.steps, stage.time);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stages(&self) -> &[StageStats] {
        &self.memory.stages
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
    /// Those of [`Network::check`], and [`Error::OutOfMemory`].
    pub fn solve(&mut self, network: &Network) -> Result<Outcome, Error> {
        network.check()?;
        let Self {
            algorithm,
            settings,
            limits,
            memory,
        } = self;
        driver::solve(network, *algorithm, settings, limits, memory)
    }
}

/// Solves `network` with [`Algorithm::Auto`], in O(nm log n min(log nC, m log n)) time at worst.
///
/// # Errors
/// Those of [`Solver::solve`]. A problem without an optimum is an [`Outcome`], not an error.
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
