//! Picks the number width, and runs the engines in it.

use aggarwal_network::engine::Monitor;
use aggarwal_network::{Network, Number, Outcome};

use crate::akot;
use crate::answer::{self, Answer};
use crate::basis::Basis;
use crate::dual;
use crate::presolve::{I256, I2560, Int, Problem, Scale};
use crate::simplex::{self, Halt};
use crate::solver::{Algorithm, Solver};

/// One solve, as it passes from width to width and from engine to engine.
struct Run<'a> {
    solver: &'a Solver,
    network: &'a Network,
    quantities: Scale,
    costs: Scale,
    monitor: Monitor<'a>,
    algorithm: Algorithm,
    /// What the last engine left, with anchors in the user's units.
    handed_over: Option<Basis<Number>>,
}

pub(crate) fn solve(solver: &Solver, network: &Network) -> Outcome {
    let (quantities, costs) = Scale::of(network);
    let monitor = Monitor::new(&solver.limits);
    let algorithm = solver.algorithm;
    let mut run = Run {
        solver,
        network,
        quantities,
        costs,
        monitor,
        algorithm,
        handed_over: None,
    };
    let widths = [
        Run::attempt::<i64, i64>,
        Run::attempt::<i64, i128>,
        Run::attempt::<i128, i128>,
        Run::attempt::<I256, I256>,
        Run::attempt::<I2560, I2560>,
    ];
    let widths = &widths[solver.tuning.skip_widths.min(widths.len() - 1)..];
    // A hand-over tries its width again, which may be too narrow for the next engine.
    (widths
        .iter()
        .flat_map(|attempt| [attempt; 2])
        .find_map(|attempt| attempt(&mut run)))
    .expect("the widest integers hold every network")
}

impl Run<'_> {
    /// Runs the present engine. Returns `None` if the width is too narrow, or after a hand-over.
    fn attempt<F: Int, C: Int>(&mut self) -> Option<Outcome> {
        let nodes = self.network.node_count();
        let headroom = match self.algorithm {
            Algorithm::Auto | Algorithm::Simplex => simplex::headroom(nodes),
            Algorithm::Akot => akot::headroom(nodes),
            Algorithm::Dual | Algorithm::DualScaling => dual::headroom(nodes),
        };
        if self.costs.bits.max(1) + headroom >= C::BITS {
            return None;
        }
        let problem = Problem::<F, C>::new(self.network, self.quantities, self.costs)?;
        if let Some(outcome) = answer::unbalanced(self.network, &problem) {
            return Some(outcome);
        }

        let mut basis = match self.handed_over.take() {
            Some(basis) => basis.map(|anchor| C::from_number(&anchor, problem.cost_decimals)),
            None => Basis::star(&problem),
        };
        let ending = match self.algorithm {
            Algorithm::Akot => akot::solve(&problem, &mut basis, &mut self.monitor),
            Algorithm::Dual => dual::solve(&problem, &mut basis, &mut self.monitor),
            Algorithm::DualScaling => {
                dual::solve_by_scaling(&problem, &mut basis, &mut self.monitor)
            }
            Algorithm::Auto | Algorithm::Simplex => {
                match simplex::solve(&problem, &mut basis, self.solver, &mut self.monitor) {
                    Ok(()) => Ok(()),
                    Err(Halt::Stopped(reason)) => Err(reason),
                    Err(Halt::OverBudget) => {
                        self.algorithm = Algorithm::Akot;
                        self.handed_over =
                            Some(basis.map(|anchor| anchor.to_number(problem.cost_decimals)));
                        return None;
                    }
                }
            }
        };
        let answer = Answer::new(self.network, &problem, &basis, self.monitor.stats);
        Some(match ending {
            Ok(()) => answer.finished(),
            Err(reason) => answer.stopped(reason),
        })
    }
}
