//! `aggarwal solve`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use aggarwal::io::{self, Run};
use clap::ValueEnum;

use crate::algorithm::Method;
use crate::exit::Exit;
use crate::input::Input;
use crate::output::{Output, note};
use crate::watch::Watch;

/// Find a cheapest flow, or explain why there is none
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  aggarwal solve network.min.gz --algorithm akot --time-limit 60
  aggarwal solve routes.csv --nodes sites.csv --output flows.csv")]
pub struct Args {
    /// The method; all give the same objective
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: Method,
    /// The form of the answer; only JSON holds the proof [default: by the extension of --output, else dimacs]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write the answer here, replacing the file only once all is written
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop solving after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Dimacs,
    Json,
    Csv,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse() {
        Ok(seconds @ 0.0..) => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds, 0 or more"),
    }
}

impl Args {
    fn format(&self) -> Format {
        let by_extension =
            || Format::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        self.format.or_else(by_extension).unwrap_or(Format::Dimacs)
    }
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    let output = Output::prepare(args.output.as_deref(), args.input.paths())?;
    let problem = args.input.read()?;
    let network = problem.network();

    let watch = Watch::start()?;
    let started = Instant::now();
    let outcome = args
        .algorithm
        .solve(network, watch.limits(args.time_limit))?;
    let time = started.elapsed();
    drop(watch);

    let run = Run::new(args.algorithm.name(), time);
    output.write(|output| match args.format() {
        Format::Dimacs => io::write_dimacs_answer(output, &problem, &outcome),
        Format::Json => io::write_json_answer(output, &problem, &outcome, &run),
        Format::Csv => io::write_csv_answer(output, &problem, &outcome),
    })?;
    let explanation = problem.explain(&outcome);
    if outcome.plan().is_some() {
        let (nodes, pivots) = (network.node_count(), outcome.stats().pivots);
        let arcs = network.arc_count() - usize::from(problem.return_arc().is_some());
        note(format_args!(
            "{explanation} ({nodes} nodes, {arcs} arcs, {pivots} pivots, {time:.1?})"
        ));
    } else {
        note(explanation);
    }
    Ok(Exit::from(&outcome))
}
