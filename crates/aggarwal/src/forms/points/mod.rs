//! Transport between point sets, with no matrix of costs.
//!
//! `cloud` merges equal points and orders them so that neighbours in the list are close together.
//! `level` merges `groups` of those into ever smaller problems, and `rough` solves each, in the costs of
//! `rounding`, on the few pairs that the one before suggests and those that are `missing`. It leaves
//! assignments to `even`; on a line, `line` sorts instead. `exact` then takes the rounding out, and `proof`
//! checks all pairs. They have `search` find the pairs that the potentials ask for, with the boxes of
//! `tree`. In the city block, far points are `clamped` first. `verify` knows nothing of all that.

mod clamped;
mod cloud;
mod cost;
mod even;
mod exact;
mod groups;
mod level;
mod line;
mod means;
mod missing;
mod proof;
mod rough;
mod rounding;
mod search;
mod solve;
mod statement;
mod tree;
mod verify;

use aggarwal_network::{Error, IntoNumber, Network, Number, ProofError};

use crate::Solver;
use crate::forms::require::require;
use crate::forms::shipping::{TransportOutcome, Weights, conclude};
pub use statement::{Metric, PointTransport, Points};

impl PointTransport {
    /// The problem with a supply for each source and a demand for each target, by squared Euclidean
    /// distance. Takes O(n) time for n points.
    ///
    /// # Errors
    /// Sets of different dimensions, more points than a network has nodes, too few or too many
    /// weights, or a weight that is negative, NaN, infinite or out of range.
    pub fn new(
        sources: Points,
        targets: Points,
        supplies: impl IntoIterator<Item: IntoNumber>,
        demands: impl IntoIterator<Item: IntoNumber>,
    ) -> Result<Self, Error> {
        let (given, needed) = (targets.dimensions(), sources.dimensions());
        require(given == needed, || {
            Error::Count("coordinates of a target", given, needed)
        })?;
        let counts = (sources.len(), targets.len());
        require(counts.0 + counts.1 < Network::MAX_NODES, || Error::TooLarge)?;
        Ok(Self {
            sources,
            targets,
            weights: Weights::new(counts, supplies, demands)?,
            metric: Metric::default(),
            threads: 1,
        })
    }

    /// Sets the cost of a pair.
    pub fn metric(&mut self, metric: Metric) -> &mut Self {
        self.metric = match metric {
            Metric::Euclidean if self.sources.dimensions() == 1 => Metric::CityBlock,
            metric => metric,
        };
        self
    }

    /// Ships the smaller of the two totals, however far apart they are.
    pub fn max_flow(&mut self) -> &mut Self {
        self.weights.needed = Number::ZERO;
        self
    }

    /// Lets the sorting of points and the searches for pairs run on up to `count` threads, of which the caller's is one. The
    /// default is 1. The answer is the same with any number.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        self.threads = count.max(1);
        self
    }

    /// Solves the problem, in a few dozen rounds of a search and a solve of O(n) pairs. A search
    /// usually takes O(n log n) steps in few dimensions, and at most O(n²) for each dimension.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], or more pairs or larger totals than a [`Network`] can hold.
    pub fn solve(&self) -> Result<TransportOutcome, Error> {
        self.solve_with(&mut Solver::new())
    }

    /// The same, with the algorithm of `solver`, whose limits hold for all the rounds together. It
    /// neither starts from the basis of `solver` nor keeps it, so a stopped solve is not resumed.
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve).
    pub fn solve_with(&self, solver: &mut Solver) -> Result<TransportOutcome, Error> {
        conclude(solver, |solver, monitor| {
            solve::solve(self, solver, monitor)
        })
    }

    /// Checks that `outcome` is the answer to the problem, for all pairs. Its bounds on time are
    /// those of a search.
    ///
    /// # Errors
    /// A flaw in the proof. A stopped solve has no proof.
    pub fn verify(&self, outcome: &TransportOutcome) -> Result<(), ProofError> {
        verify::verify(self, outcome)
    }
}
