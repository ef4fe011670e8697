//! Our side of the race on small networks: `small FAMILY NODES COUNT ROUNDS`.
//!
//! Solves the networks with the seeds below COUNT, and prints their total cost and the
//! seconds of the fastest round. Different networks keep the branch predictor from learning one.

use std::error::Error;
use std::time::{Duration, Instant};

use aggarwal::{Family, Number, generate, solve};

fn main() -> Result<(), Box<dyn Error>> {
    let family: Family = std::env::args().nth(1).unwrap_or_default().parse()?;
    let arguments = std::env::args().skip(2).map(|word| word.parse());
    let [nodes, count, rounds] = arguments.collect::<Result<Vec<usize>, _>>()?[..] else {
        return Err("usage: small FAMILY NODES COUNT ROUNDS".into());
    };
    let networks = (0..count as u64).map(|seed| generate(family, nodes, seed));
    let networks = networks.collect::<Result<Vec<_>, _>>()?;
    let (mut total, mut fastest) = (Number::ZERO, Duration::MAX);
    for _ in 0..rounds {
        let start = Instant::now();
        total = Number::ZERO;
        for network in &networks {
            total += solve(network)?.plan().ok_or("no optimum")?.cost();
        }
        fastest = fastest.min(start.elapsed());
    }
    println!("optimal {total} {}", fastest.as_secs_f64());
    Ok(())
}
