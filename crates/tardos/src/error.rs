//! Why a program cannot be built or solved.

use crate::program::MAX_WIDTH;
use crate::{Program, ProofError};

/// Why a program cannot be built or solved. An infeasible or unbounded program is no error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The row or column of this name admits no value.
    #[error("the lower bound of `{0}` is above its upper bound")]
    CrossedBounds(String),
    /// A row names a column that has not been added.
    #[error("there is no column {0}")]
    UnknownColumn(usize),
    /// The tableau would have at least these rows and columns, which is past [`Program::MAX_CELLS`].
    #[error(
        "too large for the dense method: a tableau of {0} rows and {1} columns is past the limit of {cells} cells and {MAX_WIDTH} columns",
        cells = Program::MAX_CELLS
    )]
    TooLarge(usize, usize),
    /// Tardos' algorithm met a subdeterminant other than -1, 0 and 1.
    #[error("the matrix is not totally unimodular, which Tardos' algorithm needs")]
    NotUnimodular,
    /// The network is not valid.
    #[error(transparent)]
    Network(#[from] aggarwal_network::Error),
    /// An answer failed its own check, and is withheld. This is a bug in the solver.
    #[error("internal error: the answer failed its check: {0}")]
    Unproven(#[from] ProofError),
}
