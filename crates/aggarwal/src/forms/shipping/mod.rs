//! What matrices and point sets share: the weights of rows and columns, the answer, and the parts of
//! solving and checking that do not depend on where the costs come from.

mod audit;
mod digits;
mod duals;
mod halt;
mod outcome;
mod stairs;
mod weights;

pub(super) use audit::{audit_cut, audit_plan, marks};
pub(super) use digits::{Digits, Grid};
pub(super) use duals::{Cell, Duals, greater, lesser};
pub(super) use halt::{Halt, conclude, favour_warm_start, solve_step};
pub use outcome::{TransportCut, TransportOutcome, TransportPlan};
pub(super) use stairs::{Staircase, staircase};
pub(super) use weights::Weights;
