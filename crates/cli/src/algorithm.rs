//! The values of `--algorithm`: the library's own, and those of the crates beside it.

use std::sync::LazyLock;

use aggarwal::{Algorithm, Limits, Network, Outcome, Solver};
use aggarwal_naive as naive;
use clap::ValueEnum;
use clap::builder::PossibleValue;

#[derive(Clone, Copy)]
pub enum Method {
    Library(Algorithm),
    Naive(naive::Algorithm),
    Tardos,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Library(algorithm) => algorithm.name(),
            Self::Naive(algorithm) => algorithm.name(),
            Self::Tardos => "tardos",
        }
    }

    /// The library's methods run in `solver`, which holds their basis before and after.
    pub fn solve(
        self,
        network: &Network,
        limits: Limits,
        solver: &mut Solver,
    ) -> anyhow::Result<Outcome> {
        Ok(match self {
            Self::Library(algorithm) => {
                *solver = std::mem::take(solver).algorithm(algorithm).limits(limits);
                solver.solve(network)?
            }
            Self::Naive(algorithm) => naive::solve(network, algorithm, &limits)?,
            Self::Tardos => aggarwal_tardos::solve_network(network, &limits)?,
        })
    }
}

impl ValueEnum for Method {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Method>> = LazyLock::new(|| {
            let library = Algorithm::ALL.iter().copied().map(Method::Library);
            let naive = naive::Algorithm::ALL.iter().copied().map(Method::Naive);
            library.chain(naive).chain([Method::Tardos]).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(self.name().into())
    }
}
