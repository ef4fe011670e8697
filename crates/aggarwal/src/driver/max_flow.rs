//! The stage in which `auto` leaves a problem to the maximum-flow engine: to solve it if costs decide nothing
//! or little, and to test whether it is feasible if that is in doubt.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Cause, Monitor, events};

use super::rough::RoughStage;
use crate::common::thresholds::MANY_ARCS;
use crate::common::{Budget, End, Int, Iterate, Presolved};
use crate::engines::max_flow::{Penalties, Routing, has_overloaded_node};

/// Where the engine stands.
pub(super) struct MaxFlowStage<F: Int> {
    penalties: Penalties,
    /// `None` until the residual network is built.
    routing: Option<Routing<F>>,
    /// In a test of feasibility, the stage that goes on if the test is passed.
    waiting: Option<RoughStage<F>>,
}

/// What follows the stage.
pub(super) enum AfterMaxFlow<F: Int> {
    /// The basis is optimal, or shows that the problem is infeasible.
    Answer,
    Feasible(RoughStage<F>),
    OverBudget,
}

impl<F: Int> MaxFlowStage<F> {
    /// The stage for a problem whose only costs are penalties, or that is plainly infeasible.
    pub fn recognise<C: Int>(
        problem: &Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Option<Box<Self>>, StopReason> {
        Ok(match Penalties::of(problem, monitor)? {
            Some(penalties) => Some(Self::new(penalties, None)),
            // Among many arcs the look would cost as much as a first core, which shows the same.
            None if problem.size() >= MANY_ARCS * problem.node_count() as u64 => None,
            None => has_overloaded_node(problem, monitor)?.then(|| Self::test(RoughStage::Survey)),
        })
    }

    /// A test of feasibility, for which another stage is `waiting`.
    pub fn test(waiting: RoughStage<F>) -> Box<Self> {
        Self::new(Penalties::ignored(), Some(waiting))
    }

    fn new(penalties: Penalties, waiting: Option<RoughStage<F>>) -> Box<Self> {
        Box::new(Self {
            penalties,
            routing: None,
            waiting,
        })
    }

    /// What the log calls the stage.
    pub fn name(&self) -> &'static str {
        match self.waiting {
            Some(_) => "feasibility",
            None => "maximum flow",
        }
    }

    /// Runs the engine, and changes `iterate` only if the answer follows. After a stop, another call goes on.
    pub fn run<C: Int>(
        &mut self,
        problem: &Presolved<F, C>,
        iterate: &mut Iterate<F, C>,
        budget: Budget,
        monitor: &mut Monitor,
    ) -> Result<AfterMaxFlow<F>, StopReason> {
        let routing = match &mut self.routing {
            Some(routing) => routing,
            none => none.insert(Routing::new(problem, self.penalties.clone(), monitor)?),
        };
        if routing.run(budget, monitor)? == End::OverBudget {
            return Ok(AfterMaxFlow::OverBudget);
        }
        if let Some(stage) = self.waiting.take_if(|_| routing.is_feasible()) {
            return Ok(AfterMaxFlow::Feasible(stage));
        }
        *iterate = routing.basis(problem, monitor)?;
        events::flow(monitor, Cause::MaxFlow, || iterate.basis.standing(problem));
        Ok(AfterMaxFlow::Answer)
    }
}
