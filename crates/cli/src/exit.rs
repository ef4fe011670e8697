//! Exit codes. Wrong usage is 2, which `clap` reports.

use aggarwal::Outcome;

#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    Failure = 1,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
}

impl From<&Outcome> for Exit {
    fn from(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Optimal(_) => Self::Success,
            Outcome::Infeasible(_) => Self::Infeasible,
            Outcome::Unbounded(_) => Self::Unbounded,
            Outcome::Stopped(_) => Self::Stopped,
        }
    }
}
