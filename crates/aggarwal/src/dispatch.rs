//! Picks the number width, and runs the engines in it.

use aggarwal_network::engine::{Cause, Ending, Monitor};
use aggarwal_network::{Network, Outcome, Progress, StopReason};

use crate::akot::{self, Akot};
use crate::answer::{self, Answer};
use crate::basis::{Basis, Vertex};
use crate::dual;
use crate::engine::Engine;
use crate::memory::{self, Memory, Pause};
use crate::presolve::{I256, I2560, Int, Problem, Scale};
use crate::simplex::{self, Halt, History, Paused};
use crate::solver::{Algorithm, Solver};

/// One solve, as it passes from width to width and from engine to engine.
struct Run<'a> {
    solver: &'a Solver,
    network: &'a Network,
    quantities: Scale,
    costs: Scale,
    monitor: Monitor<'a>,
    algorithm: Algorithm,
    /// What the last solve or the last engine left.
    memory: &'a mut Memory,
}

/// Why an attempt gave no answer.
enum Retry {
    TooNarrow,
    HandedOver,
    /// With no flow to show.
    Stopped(StopReason),
}

impl From<StopReason> for Retry {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

/// Where an engine ended.
struct End<F, C> {
    halt: Result<(), Halt>,
    basis: Basis<C>,
    /// If it is known, and its flow is within the bounds.
    vertex: Option<Vertex<F, C>>,
    history: History,
}

pub(crate) fn solve(solver: &Solver, network: &Network, memory: &mut Memory) -> Outcome {
    let mut monitor = Monitor::new(&solver.limits);
    let stopped = |reason, stats| Outcome::Stopped(Progress::new(reason, None, stats));
    (memory.pause).take_if(|pause| !pause.is_of(network, solver.algorithm));
    let (quantities, costs) = match Scale::of(network, &mut monitor) {
        Ok(scales) => scales,
        Err(reason) => return stopped(reason, monitor.stats),
    };
    let mut run = Run {
        solver,
        network,
        quantities,
        costs,
        monitor,
        algorithm: (memory.pause.as_ref()).map_or(solver.algorithm, |pause| pause.running),
        memory,
    };
    let widths = [
        Run::attempt::<i64, i64>,
        Run::attempt::<i64, i128>,
        Run::attempt::<i128, i128>,
        Run::attempt::<I256, I256>,
        Run::attempt::<I2560, I2560>,
    ];
    let mut width = solver.tuning.skip_widths.min(widths.len() - 1);
    loop {
        match widths[width](&mut run) {
            Ok(outcome) => return outcome,
            // The widest integers hold every network.
            Err(Retry::TooNarrow) => width += 1,
            Err(Retry::HandedOver) => run.algorithm = Algorithm::Akot,
            Err(Retry::Stopped(reason)) => return stopped(reason, run.monitor.stats),
        }
    }
}

impl Run<'_> {
    /// Runs the present engine, if these widths hold the problem.
    fn attempt<F: Int, C: Int>(&mut self) -> Result<Outcome, Retry> {
        let nodes = self.network.node_count();
        let headroom = match self.algorithm {
            Algorithm::Auto | Algorithm::Simplex => simplex::headroom(nodes),
            Algorithm::Akot => akot::headroom(nodes),
            Algorithm::Dual | Algorithm::DualScaling => dual::headroom(nodes),
        };
        if self.costs.bits.max(1) + headroom >= C::BITS {
            return Err(Retry::TooNarrow);
        }
        let problem =
            Problem::<F, C>::new(self.network, self.quantities, self.costs, &mut self.monitor)?;
        let problem = problem.ok_or(Retry::TooNarrow)?;
        let outcome = self.answer(&problem);
        problem.discard();
        outcome
    }

    fn answer<F: Int, C: Int>(&mut self, problem: &Problem<F, C>) -> Result<Outcome, Retry> {
        if let Some(outcome) = answer::unbalanced(problem, &mut self.monitor)? {
            return Ok(outcome);
        }
        let end = match self.algorithm {
            Algorithm::Auto | Algorithm::Simplex => self.run_simplex(problem),
            Algorithm::Akot => self.run(problem, |run| run.first_basis(problem).map(Akot::new)),
            Algorithm::Dual => self.run(problem, |_| Ok(dual::plain())),
            Algorithm::DualScaling => self.run(problem, |_| Ok(dual::scaling())),
        }?;
        self.conclude(problem, end)
    }

    /// Takes the last basis from the memory, or else makes the star.
    fn first_basis<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
    ) -> Result<Basis<C>, StopReason> {
        let (basis, cause) = match &mut self.memory.basis {
            Some(saved) => (
                memory::fit(problem, saved.parts_mut(), &mut self.monitor)?,
                Cause::LastBasis,
            ),
            None => (Basis::star(problem), Cause::LowerBounds),
        };
        self.monitor.flow(cause, || basis.standing(problem));
        Ok(basis)
    }

    /// Takes what the memory holds besides the basis.
    fn history(&mut self) -> History {
        let saved = self.memory.basis.as_mut().map(|basis| &*basis.parts_mut());
        History {
            ending: saved.map(|saved| saved.ending),
            cold_work: saved.map_or(0, |saved| saved.cold_work),
            paused: self.take_paused(),
        }
    }

    fn take_paused(&mut self) -> Paused {
        self.memory.pause.take()?.state.take()
    }

    fn run_simplex<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
    ) -> Result<End<F, C>, StopReason> {
        let (mut basis, mut vertex) = (self.first_basis(problem)?, None);
        let mut history = self.history();
        let halt = simplex::solve(
            problem,
            &mut basis,
            &mut vertex,
            &mut history,
            self.solver,
            &mut self.monitor,
        );
        Ok(End {
            halt,
            basis,
            vertex,
            history,
        })
    }

    /// Runs the engine that a stop left in the memory, or else a `new` one.
    fn run<F: Int, C: Int, E: Engine<F, C>>(
        &mut self,
        problem: &Problem<F, C>,
        new: impl FnOnce(&mut Self) -> Result<E, StopReason>,
    ) -> Result<End<F, C>, StopReason> {
        let mut engine = match self.take_paused().and_then(|state| state.downcast().ok()) {
            Some(engine) => engine,
            None => Box::new(new(self)?),
        };
        let (halt, basis, vertex) = match engine.run(problem, &mut self.monitor) {
            Ok(basis) => (Ok(()), basis, None),
            Err(reason) => {
                let basis = engine.basis(problem);
                let vertex = (engine.is_feasible(problem)).then(|| basis.vertex_now(problem));
                (Err(reason.into()), basis, vertex)
            }
        };
        let history = History {
            ending: None,
            paused: Some(engine),
            ..self.history()
        };
        Ok(End {
            halt,
            basis,
            vertex,
            history,
        })
    }

    /// Derives the answer, and fills the memory.
    fn conclude<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
        end: End<F, C>,
    ) -> Result<Outcome, Retry> {
        let End {
            halt,
            basis,
            mut vertex,
            history,
        } = end;
        let (monitor, mut ending) = (&mut self.monitor, history.ending.unwrap_or(Ending::Stopped));
        let finished = halt.and_then(|()| {
            let vertex = match &mut vertex {
                Some(vertex) => vertex,
                none => none.insert(basis.vertex(problem, monitor)?),
            };
            ending = match vertex.is_feasible() {
                true => Ending::Feasible,
                false => Ending::Infeasible,
            };
            Ok(Answer {
                problem,
                basis: &basis,
                vertex,
            }
            .finished(monitor)?)
        });
        let outcome = match (finished, &vertex) {
            (Ok(outcome), _) => Ok(outcome),
            (Err(Halt::Stopped(reason)), Some(vertex)) => Ok(Answer {
                problem,
                basis: &basis,
                vertex,
            }
            .stopped(reason, monitor.stats)),
            (Err(Halt::Stopped(reason)), None) => Err(Retry::Stopped(reason)),
            (Err(Halt::OverBudget), _) => Err(Retry::HandedOver),
        };
        let saved = memory::save(problem, basis, ending, history.cold_work);
        self.memory.basis = Some(aggarwal_network::Basis::new(saved));
        if history.paused.is_some() {
            // A pause that is not kept frees the state without delay.
            let pause = Pause::new(
                self.network,
                self.solver.algorithm,
                self.algorithm,
                history.paused,
            );
            let is_stopped = matches!(outcome, Ok(Outcome::Stopped(_)) | Err(Retry::Stopped(_)));
            self.memory.pause = is_stopped.then_some(pause);
        }
        outcome
    }
}
