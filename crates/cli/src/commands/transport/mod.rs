//! `aggarwal transport`.

mod answer;
mod sets;

use std::io::{BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use aggarwal::Solver;
use aggarwal::forms::{Metric, PointTransport, TransportOutcome};
use aggarwal_draw::draw_points;
use anyhow::{Context, ensure};
use clap::ValueEnum;

use crate::choice::one_of;
use crate::exit::Exit;
use crate::job::Job;
use crate::output::{Output, count, note};
use crate::watch::Watch;
use answer::Answer;
use sets::Files;

/// Move the weights of one set of points to another, at the least cost
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  aggarwal transport depots.csv shops.csv --metric euclidean --draw plan.svg
  aggarwal transport before.csv after.csv --grid --normalize --output plan.json")]
pub struct TransportArgs {
    #[command(flatten)]
    files: Files,
    /// The cost of a unit between two points
    #[arg(long, value_name = "NAME", value_parser = one_of(Metric::ALL, Metric::name), default_value_t)]
    metric: Metric,
    /// Ship the smaller of the two totals, however far apart they are
    #[arg(long)]
    max_flow: bool,
    /// The threads that search for pairs [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Check the answer's proof for all pairs, with code that the solver does not share
    #[arg(long)]
    verify: bool,
    /// Also draw the plan, if the points lie in the plane
    #[arg(long, value_name = "FILE.svg")]
    draw: Option<PathBuf>,
    /// The form of the answer [default: json for an --output that ends in .json, else csv]
    #[arg(long, ignore_case = true)]
    format: Option<TransportFormat>,
    #[command(flatten)]
    job: Job,
}

#[derive(Clone, Copy, ValueEnum)]
enum TransportFormat {
    Csv,
    Json,
}

pub fn run(args: &TransportArgs) -> anyhow::Result<Exit> {
    ensure!(
        args.format.is_some() || !args.job.has_extension(&["svg", "xlsx"]),
        "the answer is CSV or JSON; a picture goes to --draw FILE.svg"
    );
    if let Some(extension) = args.draw.as_ref().and_then(|path| path.extension()) {
        ensure!(
            extension.eq_ignore_ascii_case("svg"),
            "cannot draw a .{} file; write .svg and convert it",
            extension.display()
        );
    }
    let output = args.job.output(args.files.paths())?;
    let picture = args
        .draw
        .as_deref()
        .map(|path| Output::prepare(Some(path), args.files.paths()));
    let picture = picture.transpose()?;
    ensure!(
        picture.as_ref() != Some(&output),
        "the answer and the picture would go to the same place"
    );
    let sets = args.files.read()?;
    let ([sources, targets], dimensions) = (&sets, sets[0].points.dimensions());
    ensure!(
        picture.is_none() || dimensions == 2,
        "only points in the plane can be drawn, but these have {}",
        count(dimensions, "coordinate")
    );
    let mut problem = PointTransport::new(
        sources.points.clone(),
        targets.points.clone(),
        &sources.weights,
        &targets.weights,
    )?;
    let threads = args.threads.or(std::thread::available_parallelism().ok());
    problem
        .metric(args.metric)
        .threads(threads.map_or(1, usize::from));
    if args.max_flow {
        problem.max_flow();
    }

    let (watch, started) = (Watch::start()?, Instant::now());
    let outcome =
        problem.solve_with(&mut Solver::new().limits(watch.limits(args.job.time_limit)))?;
    let time = started.elapsed();
    drop(watch);
    let exit = match outcome {
        TransportOutcome::Optimal(_) => Exit::Success,
        TransportOutcome::Infeasible(_) => Exit::Infeasible,
        TransportOutcome::Stopped(_) => Exit::Stopped,
    };
    if args.verify && !matches!(exit, Exit::Stopped) {
        problem
            .verify(&outcome)
            .context("the proof does not hold")?;
        note("the proof holds");
    }

    let answer = Answer {
        sets: &sets,
        outcome: &outcome,
    };
    output.write(|output| {
        let mut output = BufWriter::new(output);
        match args.job.format(args.format).unwrap_or(TransportFormat::Csv) {
            TransportFormat::Csv => answer.write_csv(&mut output),
            TransportFormat::Json => answer.write_json(&mut output, args.metric, time),
        }?;
        output.flush()
    })?;
    if let Some(picture) = picture {
        match outcome
            .plan()
            .and_then(|plan| draw_points(&sources.points, &targets.points, plan))
        {
            Some(svg) => picture.write(|output| output.write_all(svg.as_bytes()))?,
            None => note("note: there is no plan to draw"),
        }
    }
    note(format_args!(
        "{} ({}, {}, {}, {time:.1?})",
        answer.summary(),
        count(sources.points.len(), "source"),
        count(targets.points.len(), "target"),
        args.metric
    ));
    Ok(exit)
}
