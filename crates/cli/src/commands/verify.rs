//! `aggarwal verify`.

use std::path::PathBuf;

use aggarwal::io;
use anyhow::bail;

use crate::exit::Exit;
use crate::input::{Input, read_file, require_one_standard_input};
use crate::output::Output;

/// Check the proof in a JSON answer against the problem, without solving it
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  aggarwal solve network.min --output answer.json
  aggarwal verify network.min answer.json")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// The answer that `solve --format json` wrote, or - for standard input
    #[arg(value_name = "SOLUTION.json", help_heading = None)]
    solution: PathBuf,
}

pub fn run(args: &Args) -> anyhow::Result<Exit> {
    require_one_standard_input(args.input.paths().chain([args.solution.as_path()]))?;
    let problem = args.input.read()?;
    let outcome = read_file(&args.solution, |input| io::read_answer(input, &problem))?;
    if let Err(flaw) = aggarwal::verify(problem.network(), &outcome) {
        bail!("the proof does not hold: {}", problem.explain_flaw(&flaw));
    }
    let verdict = problem.explain(&outcome);
    Output::Standard.write(|output| writeln!(output, "the proof holds: {verdict}"))?;
    Ok(Exit::Success)
}
