//! The answers to a problem, each with its proof.

mod cut;
mod outcome;
mod verify;

pub use cut::{Cut, Imbalance};
pub use outcome::{Cycle, Outcome, Plan, Progress, Stats};
pub use verify::{ProofError, verify};
