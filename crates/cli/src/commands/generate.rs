//! `aggarwal generate`.

use std::path::PathBuf;

use aggarwal::{Family, generate, io};

use crate::choice::one_of;
use crate::exit::Exit;
use crate::output::Output;

/// Write a feasible network of a known family as a DIMACS file
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  aggarwal generate sparse --nodes 65536 --seed 1 --output sparse.min")]
pub struct GenerateArgs {
    /// The kind of network
    #[arg(value_parser = one_of(Family::ALL, Family::name))]
    family: Family,
    /// How many nodes; fewer if the shape calls for it
    #[arg(long, value_name = "N")]
    nodes: usize,
    /// The same seed gives the same network on every machine
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Write the network here, replacing the file only once all is written
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &GenerateArgs) -> anyhow::Result<Exit> {
    let GenerateArgs {
        family,
        nodes,
        seed,
        ..
    } = *args;
    let output = Output::prepare(args.output.as_deref(), [])?;
    let network = generate(family, nodes, seed)?;
    output.write(|output| {
        writeln!(
            output,
            "c aggarwal generate {family} --nodes {nodes} --seed {seed}"
        )?;
        io::write_dimacs(output, &network)
    })?;
    Ok(Exit::Success)
}
