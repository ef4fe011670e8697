//! The subcommands.

mod draw;
mod generate;
mod lp;
mod solve;
mod transport;
mod verify;

use crate::exit::Exit;

#[derive(clap::Subcommand)]
pub enum Command {
    Solve(solve::SolveArgs),
    Verify(verify::VerifyArgs),
    Draw(draw::DrawArgs),
    Transport(transport::TransportArgs),
    Lp(lp::LpArgs),
    Generate(generate::GenerateArgs),
}

impl Command {
    pub fn run(self) -> anyhow::Result<Exit> {
        match self {
            Self::Solve(args) => solve::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Draw(args) => draw::run(&args),
            Self::Transport(args) => transport::run(&args),
            Self::Lp(args) => lp::run(&args),
            Self::Generate(args) => generate::run(&args),
        }
    }
}
