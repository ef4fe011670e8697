//! One call's attempt at a solve in one width: presolve, the stages, and the basis that is saved.

use aggarwal_network::internal::{BasisExt, BasisParts, Cause, Ending, Monitor, events};
use aggarwal_network::{Basis, Error, Network, Outcome, StopReason};

use super::algorithm::Algorithm;
use super::budgets::Budgets;
use super::log::Log;
use super::solve::Solve;
use super::stage::{Stage, Width};
use super::{answer, footprint, saved};
use crate::common::{Int, Iterate, Presolved, Scale, Settings};
use crate::engines::{akot, dual, simplex};

/// What does not depend on the width.
pub(super) struct Call<'a, 'm> {
    pub network: &'a Network,
    /// The scales of the quantities and of the costs.
    pub scales: (Scale, Scale),
    pub algorithm: Algorithm,
    pub settings: &'a Settings,
    /// The basis that the last solve or the last engine left.
    pub saved: &'a mut Option<Basis>,
    pub spare: &'a mut BasisParts,
    pub log: &'a mut Log,
    pub monitor: &'a mut Monitor<'m>,
}

/// Why an attempt gave no outcome.
pub(super) enum Retry {
    TooNarrow,
    /// `akot` is to begin from the saved basis, in a width that holds its numbers.
    HandedOver,
    /// A limit ended the set-up, and the memory is as good as it was.
    Stopped(StopReason),
    /// The solve would not fit in memory.
    Refused(Error),
}

impl From<StopReason> for Retry {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl Call<'_, '_> {
    pub fn attempt(&mut self, width: &mut Width) -> Result<Outcome, Retry> {
        match width {
            Width::Bits64(stage) => self.presolve(stage),
            Width::Bits64And128(stage) => self.presolve(stage),
            Width::Bits128(stage) => self.presolve(stage),
            Width::Bits256(stage) => self.presolve(stage),
            Width::Bits2560(stage) => self.presolve(stage),
        }
    }

    /// Goes on if these widths hold the problem.
    fn presolve<F: Int, C: Int>(&mut self, stage: &mut Stage<F, C>) -> Result<Outcome, Retry> {
        let (nodes, (quantities, costs)) = (self.network.node_count(), self.scales);
        let headroom = match self.algorithm {
            Algorithm::Auto | Algorithm::Simplex => simplex::headroom(nodes),
            Algorithm::Akot => akot::headroom(nodes),
            Algorithm::Dual | Algorithm::DualScaling => dual::headroom(nodes),
        };
        if costs.bits.max(1) + headroom >= C::BITS {
            return Err(Retry::TooNarrow);
        }
        if matches!(stage, Stage::Begin) {
            footprint::prepare::<F, C>(self.network, self.algorithm).map_err(Retry::Refused)?;
        }
        let problem = Presolved::<F, C>::new(self.network, quantities, costs, self.monitor)?;
        let problem = problem.ok_or(Retry::TooNarrow)?;
        let outcome = self.run(&problem, stage);
        problem.discard();
        outcome
    }

    fn run<F: Int, C: Int>(
        &mut self,
        problem: &Presolved<F, C>,
        stage: &mut Stage<F, C>,
    ) -> Result<Outcome, Retry> {
        if let Some(outcome) = answer::unbalanced(problem, self.monitor)? {
            self.log.close("presolve", self.monitor);
            return Ok(outcome);
        }
        let last = self.saved.as_mut().map(Basis::parts_mut);
        let (ending, cold_steps) = last
            .as_ref()
            .map_or((Ending::Stopped, 0), |it| (it.ending, it.cold_work));
        let (basis, cause) = match last {
            Some(last) => (saved::fit(problem, last, self.monitor)?, Cause::LastBasis),
            None => (saved::star(problem, self.spare), Cause::LowerBounds),
        };
        // The dual methods start from nothing, and a stopped engine holds its own basis.
        let is_dual = matches!(self.algorithm, Algorithm::Dual | Algorithm::DualScaling);
        if !is_dual && !matches!(stage, Stage::Akot(_)) {
            events::flow(self.monitor, cause, || basis.standing(problem));
        }
        self.log.close("presolve", self.monitor);
        let mut solve = Solve {
            problem,
            rounded: None,
            iterate: Iterate::new(basis),
            ending,
            cold_steps,
            algorithm: self.algorithm,
            settings: self.settings,
            budgets: Budgets::new(problem, self.algorithm, self.settings),
            monitor: self.monitor,
        };
        let outcome = solve.run(stage, self.log);
        let parts = saved::save(problem, solve.iterate.basis, solve.ending, solve.cold_steps);
        *self.saved = Some(Basis::new(parts));
        self.log.close(stage.name(), self.monitor);
        outcome.ok_or_else(|| {
            *stage = Stage::Begin;
            Retry::HandedOver
        })
    }
}
