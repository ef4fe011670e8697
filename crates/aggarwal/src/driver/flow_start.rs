//! The stages that find a flow near the optimum, and turn it into a basis.

use std::borrow::Cow;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::budgets::Trial;
use super::checks::{check_crossover, check_flow, check_prices};
use crate::common::thresholds::{MOST_CORES, REST_BITS};
use crate::common::{
    AnyPseudoflow, BLOCKED, End, Int, Presolved, Pseudoflow, Settings, Start, TreeBasis, surplus,
    with_pseudoflow,
};
use crate::starts::core::{self, Choice, Review};
use crate::starts::parts::Parts;
use crate::starts::paths::LocalPaths;
use crate::starts::scaling::{self, ScalingState};
use crate::starts::{crossover, hubs, trees, wide_arcs};

/// Where the search for a flow stands.
pub(super) struct FlowStart<F> {
    /// What the core is chosen from; `None` for all arcs.
    choice: Option<Choice>,
    cores_left: u32,
    /// The basis of a similar problem, from whose flow local paths are tried first.
    seed: Option<TreeBasis<i64>>,
    /// `None` until the residual network of the core is built.
    work: Option<(AnyPseudoflow<F>, FlowStage)>,
}

/// A stage that works on a pseudoflow. An `epsilon` says how far its prices may be from proving it
/// optimal, in the problem's units.
enum FlowStage {
    /// Solves a network that is a forest but for its hubs.
    Trees,
    /// Sends flow along shortest paths, while those are local.
    Paths(Box<LocalPaths>, Trial),
    /// Looks for parts that share no arc, of which none has half the nodes.
    Split,
    /// Turns every arc round for a phase at the `next` ε, or else back. It has done so many places.
    Mirror {
        done: usize,
        epsilon: i64,
        next: Option<i64>,
    },
    /// A push-relabel phase. The first phase began with this ε.
    Scaling {
        state: Box<ScalingState>,
        trial: Trial,
        epsilon: i64,
        is_mirrored: bool,
    },
    /// Decides whether another core is needed.
    Review { epsilon: i64 },
    /// Turns the flow into a basis. The flow may have shown that the problem `is_infeasible`.
    Crossover { epsilon: i64, is_infeasible: bool },
}

/// What follows a stage.
enum Then {
    Stage(FlowStage),
    Core(Option<Choice>),
    End(FlowResult),
}

/// What the last stage leaves.
pub(super) enum FlowResult {
    Basis(TreeBasis<i64>),
    /// A basis that routes all that can be routed, which is not all.
    Infeasible(TreeBasis<i64>),
    /// The flow is not local, but the problem falls into parts that are quicker solved alone.
    Parts(Parts),
}

impl<F: Int> FlowStart<F> {
    pub fn new(
        problem: &Presolved<F, i64>,
        seed: Option<TreeBasis<i64>>,
        settings: &Settings,
    ) -> Self {
        let choice = core::first_choice(problem, settings);
        Self {
            seed: seed.filter(|_| choice.is_none()),
            choice,
            cores_left: MOST_CORES,
            work: None,
        }
    }

    /// What the log calls the present stage.
    pub fn name(&self) -> &'static str {
        match self.work.as_ref().map(|(_, stage)| stage) {
            None | Some(FlowStage::Review { .. }) if self.choice.is_some() => "core",
            None | Some(FlowStage::Review { .. }) => "residual network",
            Some(FlowStage::Trees) => "trees",
            Some(FlowStage::Paths(..)) => "local paths",
            Some(FlowStage::Split) => "survey",
            Some(FlowStage::Mirror { .. } | FlowStage::Scaling { .. }) => "scaling",
            Some(FlowStage::Crossover { .. }) => "crossover",
        }
    }

    /// Whether only the crossover is left and feasibility is in doubt: much excess remains, or some that
    /// can reach no demand. What a core still cuts off after its reviews is left to the pivots.
    pub fn is_stuck(&self, problem: &Presolved<F, i64>) -> bool {
        let Some((
            flow,
            FlowStage::Crossover {
                is_infeasible: false,
                ..
            },
        )) = &self.work
        else {
            return false;
        };
        let (excess, prices) = with_pseudoflow!(flow, flow => (&flow.excess[..], &flow.prices));
        let is_cut_off = |(&excess, price): (&F, &i64)| excess != F::ZERO && price.abs() > BLOCKED;
        let [left, supply] =
            [excess, &*problem.supplies].map(|it: &[F]| surplus(it.iter().copied()));
        left > supply >> REST_BITS && supply > F::ZERO
            || self.choice.is_none() && excess.iter().zip(prices).any(is_cut_off)
    }

    /// Runs the present stage to its end. Only the last one returns anything.
    pub fn advance(
        &mut self,
        problem: &Presolved<F, i64>,
        settings: &Settings,
        monitor: &mut Monitor,
    ) -> Result<Option<FlowResult>, StopReason> {
        let Some((flow, stage)) = &mut self.work else {
            let mut flow = match &self.choice {
                None => AnyPseudoflow::new(problem, None, monitor),
                Some(choice) => {
                    let (core, arcs) = core::choose(problem, choice, monitor)?;
                    let reduced = arcs.problem(problem, Cow::Borrowed(&problem.supplies));
                    AnyPseudoflow::new(&reduced, Some(core), monitor)
                }
            }?;
            if let Some(seed) = &self.seed
                && !with_pseudoflow!(&mut flow, flow => flow.copy_basis(problem, seed, monitor))?
            {
                self.seed = None;
                return Ok(None);
            }
            let stage =
                with_pseudoflow!(&mut flow, flow => first_stage(problem, flow, settings, monitor))?;
            (self.work, self.cores_left) = (Some((flow, stage)), self.cores_left.saturating_sub(1));
            return Ok(None);
        };
        let choice = self.choice.as_ref().filter(|_| self.cores_left > 0);
        match with_pseudoflow!(flow, flow => stage.run(problem, flow, choice, settings, monitor))? {
            // The change was not local, and the old flow is no better than none.
            Then::Stage(FlowStage::Split) if self.seed.is_some() => {
                (self.seed, self.work) = (None, None)
            }
            Then::Stage(next) => *stage = next,
            Then::Core(choice) => (self.choice, self.work) = (choice, None),
            Then::End(found) => return Ok(Some(found)),
        }
        Ok(None)
    }
}

fn first_stage<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &mut Pseudoflow<F, R>,
    settings: &Settings,
    monitor: &mut Monitor,
) -> Result<FlowStage, StopReason> {
    if settings.tuning.start == Some(Start::Scaling) {
        return FlowStage::scaling(problem, flow, monitor);
    }
    Trial::wide_arcs(flow.size()).run(monitor, |budget, monitor| {
        wide_arcs::price(problem, flow, budget, monitor)
    })?;
    hubs::set_aside(flow, settings, monitor).map(|()| FlowStage::Trees)
}

impl FlowStage {
    fn scaling<F: Int, R: Int>(
        problem: &Presolved<F, i64>,
        flow: &mut Pseudoflow<F, R>,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        flow.fill_negative_arcs(monitor)?;
        let epsilon = scaling::first_epsilon(problem, flow);
        Ok(match scaling::prefers_mirror(flow) {
            true => Self::mirror(epsilon, Some(epsilon)),
            false => Self::phase(flow, (epsilon, epsilon), false),
        })
    }

    fn mirror(epsilon: i64, next: Option<i64>) -> Self {
        Self::Mirror {
            done: 0,
            epsilon,
            next,
        }
    }

    fn phase<F: Int, R: Int>(
        flow: &Pseudoflow<F, R>,
        (epsilon, present): (i64, i64),
        is_mirrored: bool,
    ) -> Self {
        Self::Scaling {
            state: Box::new(ScalingState::new(flow, present)),
            trial: Trial::scaling(flow.size(), flow.prices.len()),
            epsilon,
            is_mirrored,
        }
    }

    /// `choice` is that of the core, if another may follow it.
    fn run<F: Int, R: Int>(
        &mut self,
        problem: &Presolved<F, i64>,
        flow: &mut Pseudoflow<F, R>,
        choice: Option<&Choice>,
        settings: &Settings,
        monitor: &mut Monitor,
    ) -> Result<Then, StopReason> {
        Ok(Then::Stage(match self {
            Self::Trees => {
                check_flow(problem, flow);
                trees::solve(flow, monitor)?;
                Self::Paths(Box::default(), Trial::paths(flow.size()))
            }
            Self::Paths(paths, trial) => {
                let end = trial.run(monitor, |budget, monitor| {
                    paths.run(flow, settings, budget, monitor)
                })?;
                flow.release_hubs();
                check_flow(problem, flow);
                match end {
                    End::Done => Self::Review {
                        epsilon: (flow.unscaled(1) - 1).max(0),
                    },
                    End::OverBudget => Self::Split,
                }
            }
            Self::Split if flow.core.is_some() => Self::scaling(problem, flow, monitor)?,
            Self::Split => match Parts::of(problem, problem.node_count() / 2, monitor)? {
                Some(parts) => return Ok(Then::End(FlowResult::Parts(parts))),
                None => Self::scaling(problem, flow, monitor)?,
            },
            Self::Mirror {
                done,
                epsilon,
                next,
            } => {
                flow.mirror(done, monitor)?;
                match *next {
                    None => Self::Review {
                        epsilon: flow.unscaled(*epsilon),
                    },
                    Some(next) => Self::phase(flow, (*epsilon, next), true),
                }
            }
            Self::Scaling {
                state,
                trial,
                epsilon,
                is_mirrored,
            } => {
                trial.run(monitor, |budget, monitor| {
                    scaling::run(flow, state, budget, monitor)
                })?;
                check_prices(flow, state.epsilon);
                match is_mirrored {
                    true => Self::mirror(*epsilon, None),
                    false if scaling::needs_mirror(flow) => {
                        Self::mirror(*epsilon, Some(state.epsilon))
                    }
                    false => Self::Review {
                        epsilon: flow.unscaled(*epsilon),
                    },
                }
            }
            &mut Self::Review { epsilon } => {
                match choice.map(|last| core::review(problem, flow, last, epsilon, settings)) {
                    Some(Review::Again(choice)) => return Ok(Then::Core(choice)),
                    _ => Self::Crossover {
                        epsilon,
                        is_infeasible: flow.core.is_none() && flow.is_stranded(monitor)?,
                    },
                }
            }
            &mut Self::Crossover {
                epsilon,
                is_infeasible,
            } => {
                let basis = crossover::cross_over(problem, flow, epsilon, settings, monitor)?;
                check_crossover(problem, flow, &basis);
                return Ok(Then::End(match is_infeasible {
                    true => FlowResult::Infeasible(basis),
                    false => FlowResult::Basis(basis),
                }));
            }
        }))
    }
}
