//! Transport and assignment, from a matrix of costs.
//!
//! An optimal plan uses about one cell for each row and column, so most of a dense matrix never has
//! to become exact arcs. `rounds` solves the few that `guess` finds promising, has `pricing` find
//! those that the potentials say are missing, adds them, and solves again. Most assignments need no
//! network at all, and go to `direct`; most other matrices that fit the cache go to `pivots`. All leave
//! cells that tie but for rounding to `ties`, and a huge value that marks cells to `gate`. `monge` finds
//! the matrices that a sort solves, and `plateau` those that mostly have one cost. `verify` knows nothing of that.

mod costs;
mod direct;
mod gate;
mod guess;
mod margin;
mod monge;
mod pivots;
mod plateau;
mod pricing;
mod rounds;
mod scan;
mod solve;
mod statement;
mod ties;
mod verify;

use aggarwal_network::{Error, IntoNumber, Number, ProofError};

use crate::Solver;
use crate::forms::shipping::{TransportOutcome, Weights, conclude};
pub use costs::Matrix;
use statement::Held;
pub use statement::Transport;

impl Matrix<'static> {
    /// The problem of [`Transport::new`], owning a matrix from [`from_vec`](Self::from_vec) or
    /// [`sparse`](Self::sparse).
    ///
    /// # Errors
    /// Those of [`Transport::new`].
    pub fn into_transport(
        self,
        supplies: impl IntoIterator<Item: IntoNumber>,
        demands: impl IntoIterator<Item: IntoNumber>,
    ) -> Result<Transport<'static>, Error> {
        Transport::weighted(Held::Owned(self.into()), supplies, demands)
    }

    /// The problem of [`Transport::assignment`], owning its matrix in the same way.
    pub fn into_assignment(self) -> Transport<'static> {
        Transport::paired(Held::Owned(self.into()))
    }
}

impl<'a> Transport<'a> {
    /// The problem with a supply for each row and a demand for each column, in O(r + c) time for
    /// r rows and c columns.
    ///
    /// # Errors
    /// Too few or too many weights, or one that is negative, NaN, infinite or out of range.
    pub fn new(
        matrix: &'a Matrix,
        supplies: impl IntoIterator<Item: IntoNumber>,
        demands: impl IntoIterator<Item: IntoNumber>,
    ) -> Result<Self, Error> {
        Self::weighted(Held::Borrowed(matrix), supplies, demands)
    }

    fn weighted(
        matrix: Held<'a>,
        supplies: impl IntoIterator<Item: IntoNumber>,
        demands: impl IntoIterator<Item: IntoNumber>,
    ) -> Result<Self, Error> {
        let weights = Weights::new((matrix.rows, matrix.columns), supplies, demands)?;
        Ok(Self::with_weights(matrix, weights))
    }

    /// The problem of pairing rows with columns, each at most once, until the fewer are all paired.
    /// Takes O(r + c) time.
    ///
    /// ```
    /// use aggarwal::forms::{Matrix, Transport};
    ///
    /// let mut hours = Matrix::dense(2, 3, &[4, 1, 3, 2, 0, 5])?;
    /// hours.forbid(0, 1)?;
    /// let outcome = Transport::assignment(&hours).solve()?;
    /// let plan = outcome.plan().unwrap();
    /// assert_eq!((plan.column_of(0), plan.column_of(1)), (Some(2), Some(1)));
    /// assert_eq!(plan.cost(), 3);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    #[doc(alias("matching", "hungarian", "linear_sum_assignment"))]
    pub fn assignment(matrix: &'a Matrix) -> Self {
        Self::paired(Held::Borrowed(matrix))
    }

    fn paired(matrix: Held<'a>) -> Self {
        let weights = Weights::pairs(matrix.rows, matrix.columns);
        Self::with_weights(matrix, weights)
    }

    /// Looks for the greatest total instead of the least.
    ///
    /// ```
    /// # use aggarwal::forms::{Matrix, Transport};
    /// let scores = Matrix::sparse(2, 2, [(0, 0, 7), (0, 1, 5), (1, 0, 4), (1, 1, 1)])?;
    /// let outcome = Transport::assignment(&scores).maximize().solve()?;
    /// assert_eq!(outcome.plan().unwrap().cost(), 9);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn maximize(&mut self) -> &mut Self {
        self.maximize = true;
        self
    }

    /// Ships or pairs as much as possible, however little that is, so that no problem is infeasible.
    pub fn max_flow(&mut self) -> &mut Self {
        self.weights.needed = Number::ZERO;
        self
    }

    /// Solves the problem. That takes rounds of O(rc) steps and a solve of
    /// some of the cells. There are usually fewer than ten, and never more than rc + 2. An assignment
    /// on a dense matrix is first tried by shortest augmenting paths, in O(rc) to O(r²c) steps, and
    /// other weights by a bounded number of simplex pivots on the matrix itself.
    ///
    /// # Errors
    /// A cost that is NaN, out of range, or infinite in the direction that is sought; or more
    /// cells or larger totals than a [`Network`](crate::Network) can hold.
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

    /// Checks that `outcome` is the answer to the problem, with a few exact operations for each cell.
    ///
    /// # Errors
    /// The first flaw in the proof. A stopped solve has no proof.
    pub fn verify(&self, outcome: &TransportOutcome) -> Result<(), ProofError> {
        verify::verify(self, outcome)
    }

    fn with_weights(matrix: Held<'a>, weights: Weights) -> Self {
        Self {
            matrix,
            weights,
            maximize: false,
        }
    }
}
