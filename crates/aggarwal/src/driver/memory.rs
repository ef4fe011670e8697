//! What a solver keeps from one solve to the next.

use std::fmt;

use aggarwal_network::Basis;
use aggarwal_network::internal::{BasisExt, BasisParts, Bulky};

use super::algorithm::Algorithm;
use super::log::StageStats;
use super::stage::Width;

#[derive(Default)]
pub(crate) struct Memory {
    pub basis: Option<Basis>,
    pub stages: Vec<StageStats>,
    /// The lists of a basis that was given up, whose room the next solve from nothing takes over.
    pub(super) spare: BasisParts,
    pub(super) pause: Option<Pause>,
}

/// What a stopped solve knew besides its basis. It is only good for the very same solve.
pub(super) struct Pause {
    /// The network's stamp, which every edit changes.
    pub stamp: u64,
    pub asked: Algorithm,
    /// After a hand-over this differs from the algorithm that was asked for.
    pub running: Algorithm,
    pub width: Bulky<Width>,
}

impl Memory {
    pub fn set_basis(&mut self, basis: Option<Basis>) {
        if let (Some(last), None) = (&mut self.basis, &basis) {
            self.spare = std::mem::take(last.parts_mut());
        }
        (self.basis, self.pause) = (basis, None);
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory")
            .field("basis", &self.basis)
            .finish_non_exhaustive()
    }
}

/// A clone does not have the pause.
impl Clone for Memory {
    fn clone(&self) -> Self {
        Self {
            basis: self.basis.clone(),
            stages: self.stages.clone(),
            ..Self::default()
        }
    }
}
