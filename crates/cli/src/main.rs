//! The `aggarwal` command. Each subcommand is a file in `commands`.
#![forbid(unsafe_code)]

mod algorithm;
mod choice;
mod commands;
mod exit;
mod form;
mod input;
mod job;
mod last_resort;
mod output;
mod trace;
mod warm;
mod watch;
mod workbook;

use std::process::ExitCode;

use clap::Parser;

use exit::Exit;

/// Finds minimum-cost flows: exactly, and with a proof for every answer.
#[derive(Parser)]
#[command(
    name = "aggarwal",
    version,
    after_help = "\
Examples:
  aggarwal solve network.min
  aggarwal solve routes.csv --nodes sites.csv --output answer.json
  aggarwal verify routes.csv answer.json --nodes sites.csv
  aggarwal generate grid --nodes 4096 --seed 7 | aggarwal solve -
  aggarwal draw network.min --output network.svg
  aggarwal transport depots.csv shops.csv --draw plan.svg

Exit codes:
  0  optimal, or the proof holds     3  infeasible
  1  bad input, I/O or proof         4  unbounded
  2  wrong usage                     5  stopped by a limit or Ctrl-C"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    last_resort::install();
    let exit = Cli::parse().command.run().unwrap_or_else(|error| {
        output::note(format_args!("error: {error:#}"));
        Exit::Failure
    });
    ExitCode::from(exit as u8)
}
