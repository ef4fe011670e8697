//! Runs a solve: it picks the width of the integers, goes from stage to stage, sets every budget, and
//! fills the solver's memory.

mod algorithm;
mod answer;
mod attempt;
mod budgets;
mod checks;
mod cut;
mod flow_start;
mod footprint;
mod log;
mod max_flow;
mod memory;
mod rough;
mod rounding;
mod saved;
mod solve;
mod stage;

use aggarwal_network::internal::{Bulky, Monitor, NetworkExt, ProgressExt};
use aggarwal_network::{Error, Limits, Network, Outcome, Progress};

use crate::common::{Scale, Settings};
pub use algorithm::Algorithm;
use attempt::{Call, Retry};
use log::Log;
pub use log::StageStats;
pub(crate) use memory::Memory;
use memory::Pause;
use stage::Width;

/// Solves `network`, from where `memory` says that the last solve ended.
pub(crate) fn solve(
    network: &Network,
    algorithm: Algorithm,
    settings: &Settings,
    limits: &Limits,
    memory: &mut Memory,
) -> Result<Outcome, Error> {
    let (mut monitor, stamp) = (Monitor::new(limits), network.stamp());
    let mut log = Log::start(std::mem::take(&mut memory.stages));
    let resumed = (memory.pause.take()).filter(|it| (it.stamp, it.asked) == (stamp, algorithm));
    let mut pause = resumed.unwrap_or_else(|| Pause {
        stamp,
        asked: algorithm,
        running: algorithm,
        width: Bulky::new(
            Width::after(settings.tuning.skip_widths),
            network.arc_count(),
        ),
    });
    let ending = Scale::of(network, &mut monitor).and_then(|scales| {
        loop {
            let mut call = Call {
                network,
                scales,
                algorithm: pause.running,
                settings,
                saved: &mut memory.basis,
                spare: &mut memory.spare,
                log: &mut log,
                monitor: &mut monitor,
            };
            match call.attempt(&mut pause.width) {
                Ok(outcome) => return Ok(Ok(outcome)),
                Err(Retry::Refused(error)) => return Ok(Err(error)),
                Err(Retry::TooNarrow) => *pause.width = pause.width.wider(),
                Err(Retry::HandedOver) => pause.running = Algorithm::Akot,
                Err(Retry::Stopped(reason)) => return Err(reason),
            }
        }
    });
    let outcome = ending.unwrap_or_else(|reason| {
        log.close("presolve", &monitor);
        Ok(Outcome::Stopped(Progress::new(reason, None, monitor.stats)))
    });
    memory.stages = log.finish();
    memory.pause = matches!(outcome, Ok(Outcome::Stopped(_))).then_some(pause);
    outcome
}
