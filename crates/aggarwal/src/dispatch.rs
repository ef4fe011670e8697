//! Picks the number width, and runs the engines in it.

use aggarwal_network::engine::{Cause, Ending, Monitor};
use aggarwal_network::{Network, Outcome};

use crate::akot;
use crate::answer::{self, Answer};
use crate::basis::Basis;
use crate::dual;
use crate::memory::{self, Memory};
use crate::presolve::{I256, I2560, Int, Problem, Scale};
use crate::simplex::{self, Halt, History};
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
}

pub(crate) fn solve(solver: &Solver, network: &Network, memory: &mut Memory) -> Outcome {
    let monitor = Monitor::new(&solver.limits);
    let (quantities, costs) = Scale::of(network);
    let mut run = Run {
        solver,
        network,
        quantities,
        costs,
        monitor,
        algorithm: solver.algorithm,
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
        }
    }
}

impl Run<'_> {
    /// Runs the present engine.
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
        let problem = Problem::<F, C>::new(self.network, self.quantities, self.costs)
            .ok_or(Retry::TooNarrow)?;
        if let Some(outcome) = answer::unbalanced(self.network, &problem) {
            return Ok(outcome);
        }

        let is_primal = !matches!(self.algorithm, Algorithm::Dual | Algorithm::DualScaling);
        let saved = self
            .memory
            .basis
            .take()
            .map(|basis| basis.0)
            .filter(|_| is_primal);
        let mut history = History {
            ending: saved.as_ref().map(|saved| saved.ending),
            cold_work: saved.as_ref().map_or(0, |saved| saved.cold_work),
            paused: self.memory.take_paused(self.network),
        };
        let mut basis = saved.map_or_else(
            || Basis::star(&problem),
            |saved| memory::fit(&problem, saved),
        );
        let monitor = &mut self.monitor;
        let cause = history
            .ending
            .map_or(Cause::LowerBounds, |_| Cause::LastBasis);
        monitor.flow(cause, || basis.standing(&problem));
        let mut vertex = None;
        let halt = match self.algorithm {
            Algorithm::Auto | Algorithm::Simplex => simplex::solve(
                &problem,
                &mut basis,
                &mut vertex,
                &mut history,
                self.solver,
                monitor,
            ),
            Algorithm::Akot => {
                basis.repair(&problem);
                akot::solve(&problem, &mut basis, monitor).map_err(Halt::from)
            }
            Algorithm::Dual => dual::solve(&problem, &mut basis, monitor).map_err(Halt::from),
            Algorithm::DualScaling => {
                dual::solve_by_scaling(&problem, &mut basis, monitor).map_err(Halt::from)
            }
        };

        let vertex = vertex.unwrap_or_else(|| basis.vertex(&problem));
        let answer = Answer::new(self.network, &problem, &basis, vertex, monitor.stats);
        let outcome = match halt {
            Ok(()) => Ok(answer.finished()),
            Err(Halt::Stopped(reason)) => Ok(answer.stopped(reason)),
            Err(Halt::OverBudget) => Err(Retry::HandedOver),
        };
        let ending = match outcome {
            Ok(Outcome::Optimal(_) | Outcome::Unbounded(_)) => Ending::Feasible,
            Ok(Outcome::Infeasible(_)) => Ending::Infeasible,
            _ => history
                .ending
                .filter(|_| matches!(self.algorithm, Algorithm::Auto | Algorithm::Simplex))
                .unwrap_or(Ending::Stopped),
        };
        self.memory.basis = Some(aggarwal_network::Basis(memory::save(
            &problem,
            basis,
            ending,
            history.cold_work,
        )));
        self.memory.keep_paused(self.network, history.paused);
        outcome
    }
}
