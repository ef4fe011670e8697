//! A problem of transport, as data.

use std::ops::Deref;
use std::sync::Arc;

use super::costs::Matrix;
use crate::forms::shipping::Weights;

/// Ships the supplies of the rows of a [`Matrix`] to meet the demands of its columns, at the least cost.
///
/// # Weights that do not quite balance
/// No weight is changed or exceeded. The plan ships as much as can be shipped, and says
/// [what is left](crate::forms::TransportPlan::unmet_rows). If all weights are integers, nothing may be left.
/// Otherwise up to a millionth of the larger total may be, so weights that were normalised in
/// floating point just work. Any more is infeasible, unless [`max_flow`](Self::max_flow) allows it.
///
/// ```
/// use aggarwal::forms::{Matrix, Transport};
///
/// let costs = Matrix::dense(3, 2, &[1.0, 4.0, 2.0, 2.5, 6.0, 3.0])?;
/// let transport = Transport::new(&costs, [1.0 / 3.0; 3], [0.5, 0.5])?;
/// let outcome = transport.solve()?;
/// let plan = outcome.plan().unwrap();
/// assert!((plan.cost().to_f64() - 25.0 / 12.0).abs() < 1e-12);
/// assert!(plan.pairs().eq([(0, 0), (1, 0), (1, 1), (2, 1)]));
/// transport.verify(&outcome)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transport<'a> {
    pub(super) matrix: Held<'a>,
    pub(super) weights: Weights,
    pub(super) maximize: bool,
}

/// The owned matrix is `'static`, so that dropping a problem is no use of what it borrows.
#[derive(Clone, Debug)]
pub(super) enum Held<'a> {
    Borrowed(&'a Matrix<'a>),
    Owned(Arc<Matrix<'static>>),
}

impl<'a> Deref for Held<'a> {
    type Target = Matrix<'a>;

    fn deref(&self) -> &Matrix<'a> {
        match self {
            Self::Borrowed(matrix) => matrix,
            Self::Owned(matrix) => matrix,
        }
    }
}
