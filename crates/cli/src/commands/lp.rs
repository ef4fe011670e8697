//! `aggarwal lp`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use aggarwal_tardos::{
    Algorithm, Answer, Error, Outcome, Program, Rational, Sense, Stats, StopReason, read_mps, solve,
};
use anyhow::anyhow;
use clap::ValueEnum;

use crate::choice::one_of;
use crate::exit::Exit;
use crate::input::read_file;
use crate::job::Job;
use crate::output::{count, note};
use crate::watch::Watch;

/// Solve a small linear program exactly
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  aggarwal lp roster.mps
  aggarwal lp blend.mps --algorithm primal --format json")]
pub struct LpArgs {
    /// A free or fixed MPS file; may be gzip, or - for standard input
    file: PathBuf,
    /// The method; tardos needs a totally unimodular matrix, the others take any [default: tardos if it can, else primal]
    #[arg(long, value_name = "NAME", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    algorithm: Option<Algorithm>,
    /// Maximise, whatever the file says
    #[arg(long)]
    maximize: bool,
    /// The form of the answer [default: json for an --output that ends in .json, else text]
    #[arg(long, ignore_case = true)]
    format: Option<LpFormat>,
    #[command(flatten)]
    job: Job,
}

#[derive(Clone, Copy, ValueEnum)]
enum LpFormat {
    Text,
    Json,
}

pub fn run(args: &LpArgs) -> anyhow::Result<Exit> {
    let output = args.job.output([args.file.as_path()])?;
    let mut mps = read_file(&args.file, |input| read_mps(input))?;
    for warning in &mps.warnings {
        note(format_args!("warning: {warning}"));
    }
    if args.maximize {
        mps.program.set_sense(Sense::Maximize);
    }
    let program = &mps.program;

    let watch = Watch::start()?;
    let started = Instant::now();
    let mut algorithm = args.algorithm.unwrap_or_default();
    let mut result = solve(program, algorithm, &watch.limits(args.job.time_limit));
    if let (None, Err(error @ (Error::NotUnimodular | Error::TooLarge(..)))) =
        (args.algorithm, &result)
    {
        note(format_args!(
            "note: {error}; going on with the primal simplex"
        ));
        algorithm = Algorithm::Primal;
        let time_left = (args.job.time_limit).map(|limit| limit.saturating_sub(started.elapsed()));
        result = solve(program, algorithm, &watch.limits(time_left));
    }
    let time = started.elapsed();
    drop(watch);
    let Answer { outcome, stats, .. } = result.map_err(|error| match error {
        Error::NotUnimodular | Error::TooLarge(..) => anyhow!("{error}; try --algorithm primal"),
        error => error.into(),
    })?;

    let report = Report::new(program, &outcome);
    output.write(|output| {
        let mut output = BufWriter::new(output);
        match args.job.format(args.format).unwrap_or(LpFormat::Text) {
            LpFormat::Text => report.write_text(&mut output),
            LpFormat::Json => report.write_json(&mut output, algorithm, &stats, time),
        }?;
        output.flush()
    })?;
    note(format_args!(
        "{} ({}, {}, {}, {time:.1?})",
        report.summary,
        count(program.row_names().len(), "row"),
        count(program.column_names().len(), "column"),
        count(stats.pivots, "pivot")
    ));
    Ok(report.exit)
}

/// An outcome in the terms that both formats share.
struct Report<'a> {
    status: &'static str,
    summary: String,
    exit: Exit,
    outcome: &'a Outcome,
    /// Under each title, numbers by the name of their row or column.
    lists: Vec<(&'static str, Vec<(&'a str, &'a Rational)>)>,
}

impl<'a> Report<'a> {
    fn new(program: &'a Program, outcome: &'a Outcome) -> Self {
        let columns =
            |title, list: &'a [Rational]| (title, program.column_names().zip(list).collect());
        let rows = |title, list: &'a [Rational]| (title, program.row_names().zip(list).collect());
        let (status, exit, summary, lists) = match outcome {
            Outcome::Optimal {
                objective,
                values,
                duals,
            } => (
                "optimal",
                Exit::Success,
                format!("optimal: objective {objective}"),
                vec![columns("values", values), rows("duals", duals)],
            ),
            Outcome::Infeasible { farkas } => (
                "infeasible",
                Exit::Infeasible,
                "infeasible: the rows with a Farkas factor cannot all hold".into(),
                vec![rows("farkas", farkas)],
            ),
            Outcome::Unbounded { values, ray } => (
                "unbounded",
                Exit::Unbounded,
                "unbounded: the objective improves without end along the ray".into(),
                vec![columns("values", values), columns("ray", ray)],
            ),
            Outcome::Stopped(reason) => ("stopped", Exit::Stopped, reason.to_string(), Vec::new()),
        };
        Self {
            status,
            summary,
            exit,
            outcome,
            lists,
        }
    }

    fn write_text(&self, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "status {}", self.status)?;
        if let Outcome::Optimal { objective, .. } = self.outcome {
            writeln!(output, "objective {objective}")?;
        }
        for (title, list) in &self.lists {
            writeln!(output, "{title}")?;
            for (name, value) in list.iter().filter(|(_, value)| !value.is_zero()) {
                writeln!(output, "  {name} {value}")?;
            }
        }
        Ok(())
    }

    fn write_json(
        &self,
        output: &mut impl Write,
        algorithm: Algorithm,
        stats: &Stats,
        time: Duration,
    ) -> io::Result<()> {
        write!(output, r#"{{"format": 1, "status": "{}""#, self.status)?;
        match self.outcome {
            Outcome::Optimal { objective, .. } => {
                write!(output, r#", "objective": {}"#, json(objective))?
            }
            Outcome::Stopped(StopReason::TimeLimit) => {
                write!(output, r#", "reason": "time_limit""#)?
            }
            Outcome::Stopped(_) => write!(output, r#", "reason": "cancelled""#)?,
            _ => {}
        }
        if !matches!(self.outcome, Outcome::Optimal { .. }) {
            let explanation = serde_json::Value::from(&*self.summary);
            write!(output, r#", "explanation": {explanation}"#)?;
        }
        for (title, list) in &self.lists {
            let entries = list.iter().map(|&(name, value)| {
                format!("{}: {}", serde_json::Value::from(name), json(value))
            });
            write!(
                output,
                ",\n \"{title}\": {{{}}}",
                entries.collect::<Vec<_>>().join(", ")
            )?;
        }
        writeln!(
            output,
            ",\n \"stats\": {{\"algorithm\": \"{}\", \"solve_seconds\": {}, \"pivots\": {}, \"phases\": {}}}}}",
            algorithm.name(),
            time.as_secs_f64(),
            stats.pivots,
            stats.phases
        )
    }
}

/// A JSON number if the value is a finite decimal, and else a string such as "1/3".
fn json(value: &Rational) -> String {
    match value.to_decimal() {
        Some(decimal) => decimal.to_string(),
        None => format!("\"{value}\""),
    }
}
