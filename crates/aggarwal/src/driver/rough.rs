//! The stages of a solve from nothing that work on 64-bit costs: the survey, the starts and the pivots.

use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::budgets::Trial;
use super::flow_start::{FlowResult, FlowStart};
use crate::common::{Budget, End, Int, Iterate, Presolved, Settings, Start, TreeBasis};
use crate::engines::simplex;
use crate::starts::parts::Parts;
use crate::starts::{core, forest, survey};

/// A stage holds whatever it needs besides the basis.
#[derive(Default)]
pub(super) enum RoughStage<F: Int> {
    /// Chooses a start.
    #[default]
    Survey,
    /// Begins a flow from the basis of a similar problem, which pivots could not mend in time.
    Reseed,
    /// Hangs nodes on their shortest paths to the demands.
    Forest,
    /// Pivots from that forest or from the star, for as long as they promise to be quicker than finding a
    /// flow first.
    TrialPivots(Trial),
    /// The stages that find a flow and turn it into a basis.
    Flow(Box<FlowStart<F>>),
    /// All of these stages, on one part of the problem after another.
    Parts(Box<PartSolves<F>>),
    /// Primal pivots.
    Pivots,
}

pub(super) struct PartSolves<F: Int> {
    parts: Parts,
    /// The parts whose bases are not in that of the whole yet.
    left: Range<usize>,
    /// Where the first of those stands, once it has begun.
    present: Option<(RoughStage<F>, Iterate<F, i64>)>,
}

impl<F: Int> RoughStage<F> {
    /// What the log calls the stage.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Survey | Self::Reseed => "survey",
            Self::Forest => "forest",
            Self::TrialPivots(_) => "trial pivots",
            Self::Flow(start) => start.name(),
            Self::Parts(_) => "parts",
            Self::Pivots => "pivots",
        }
    }

    /// Whether a start has ended with a flow that puts the feasibility of `problem` in doubt.
    pub fn is_stuck(&self, problem: &Presolved<F, i64>) -> bool {
        matches!(self, Self::Flow(start) if start.is_stuck(problem))
    }

    fn parts(parts: Parts) -> Self {
        Self::Parts(Box::new(PartSolves {
            left: parts.all(),
            parts,
            present: None,
        }))
    }
}

/// What those stages work on.
pub(super) struct Rough<'a, 'm, F: Int> {
    pub problem: &'a Presolved<'a, F, i64>,
    pub iterate: &'a mut Iterate<F, i64>,
    pub settings: &'a Settings,
    /// For the whole solve from nothing.
    pub budget: Budget,
    pub monitor: &'a mut Monitor<'m>,
}

impl<F: Int> Rough<'_, '_, F> {
    /// Runs one stage to its end, and puts the next in its place. After the last, it says how the solve
    /// ended. A stop leaves the stage ready to go on.
    pub fn advance(&mut self, stage: &mut RoughStage<F>) -> Result<Option<End>, StopReason> {
        *stage = match stage {
            RoughStage::Survey => self.survey()?,
            RoughStage::Reseed => {
                let last =
                    std::mem::replace(self.iterate, Iterate::new(TreeBasis::star(self.problem)));
                RoughStage::Flow(Box::new(FlowStart::new(
                    self.problem,
                    Some(last.basis),
                    self.settings,
                )))
            }
            RoughStage::Forest => self.forest()?,
            RoughStage::TrialPivots(trial) => {
                let Self {
                    problem,
                    iterate,
                    settings,
                    ..
                } = self;
                let pivots = |budget, monitor: &mut Monitor| {
                    simplex::improve(problem, iterate, settings, budget, monitor)
                };
                match trial.run(self.monitor, pivots)? {
                    End::Done => return Ok(Some(End::Done)),
                    End::OverBudget => self.flow_instead(),
                }
            }
            RoughStage::Flow(start) => {
                match start.advance(self.problem, self.settings, self.monitor)? {
                    None => return Ok(None),
                    Some(FlowResult::Parts(parts)) => RoughStage::parts(parts),
                    Some(FlowResult::Infeasible(basis)) => {
                        (*self.iterate, *stage) = (Iterate::new(basis), RoughStage::Pivots);
                        return Ok(Some(End::Done));
                    }
                    Some(FlowResult::Basis(basis)) => {
                        *self.iterate = Iterate::new(basis);
                        RoughStage::Pivots
                    }
                }
            }
            RoughStage::Parts(solves) => self.parts(solves).map(|()| RoughStage::Pivots)?,
            RoughStage::Pivots => {
                return simplex::improve(
                    self.problem,
                    self.iterate,
                    self.settings,
                    self.budget,
                    self.monitor,
                )
                .map(Some);
            }
        };
        Ok(None)
    }

    fn survey(&mut self) -> Result<RoughStage<F>, StopReason> {
        let forced = self.settings.tuning.start;
        let start = forced.unwrap_or_else(|| survey::choose_start(self.problem));
        let is_dense = || core::first_choice(self.problem, self.settings).is_some();
        Ok(match start {
            Start::Star => self.pivots(),
            _ if forced.is_none() && survey::has_cheap_pivots(self.problem) && !is_dense() => {
                RoughStage::TrialPivots(Trial::star(self.problem.size()))
            }
            Start::Forest if forced.is_some() || !is_dense() => RoughStage::Forest,
            Start::Forest | Start::Flow | Start::Scaling => self.flow(),
            Start::Parts => Parts::of(self.problem, usize::MAX, self.monitor)?
                .map_or(RoughStage::Pivots, RoughStage::parts),
        })
    }

    fn forest(&mut self) -> Result<RoughStage<F>, StopReason> {
        let hops = forest::add_forest(self.problem, &mut self.iterate.basis, self.monitor)?;
        Ok(match self.settings.tuning.start {
            Some(_) => self.pivots(),
            None if survey::is_crowded(self.problem, hops) => self.flow_instead(),
            None => RoughStage::TrialPivots(Trial::forest(self.problem.size())),
        })
    }

    fn pivots(&self) -> RoughStage<F> {
        Trial::forced(self.settings).map_or(RoughStage::Pivots, RoughStage::TrialPivots)
    }

    fn flow_instead(&mut self) -> RoughStage<F> {
        *self.iterate = Iterate::new(TreeBasis::star(self.problem));
        self.flow()
    }

    fn flow(&self) -> RoughStage<F> {
        RoughStage::Flow(Box::new(FlowStart::new(self.problem, None, self.settings)))
    }

    /// Solves the parts that are left, or until the budget is spent. The basis was the star before the first.
    fn parts(&mut self, solves: &mut PartSolves<F>) -> Result<(), StopReason> {
        let PartSolves {
            parts,
            left,
            present,
        } = solves;
        // A part is connected, and so is never split again.
        let mut settings = *self.settings;
        settings
            .tuning
            .start
            .take_if(|start| *start == Start::Parts);
        while left.start < left.end && !self.budget.is_spent(self.monitor) {
            let (arcs, supplies) = parts.load(self.problem, left.start, self.monitor)?;
            let problem = &arcs.problem(self.problem, supplies.into());
            let star = || (RoughStage::Survey, Iterate::new(TreeBasis::star(problem)));
            let (stage, iterate) = present.get_or_insert_with(star);
            self.monitor.is_muted = true;
            let mut part = Rough {
                problem,
                iterate,
                settings: &settings,
                budget: self.budget,
                monitor: self.monitor,
            };
            let end = std::iter::repeat_with(|| part.advance(stage)).find(|end| *end != Ok(None));
            self.monitor.is_muted = false;
            end.transpose()?;
            parts.store(left.start, &iterate.basis, &mut self.iterate.basis);
            (*present, left.start) = (None, left.start + 1);
        }
        Ok(())
    }
}
