//! The subcommands.

mod draw;
mod generate;
mod lp;
mod solve;
mod verify;

use crate::exit::Exit;

#[derive(clap::Subcommand)]
pub enum Command {
    Solve(solve::Args),
    Verify(verify::Args),
    Draw(draw::Args),
    Lp(lp::Args),
    Generate(generate::Args),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Self::Solve(args) => solve::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Draw(args) => draw::run(&args),
            Self::Lp(args) => lp::run(&args),
            Self::Generate(args) => generate::run(&args),
        }
    }
}
