//! How late a solve returns after its time limit: `stop LOG2_NODES SECONDS [ALGORITHM...]`.
//!
//! On a sparse network, each algorithm is given limits from 0 up, first with a new solver each time
//! and then with one that resumes, for about SECONDS each. Then the same resumed calls are made on a
//! problem that is feasible from the start, whose stopped answers hold a flow. Prints the worst
//! overshoot of each series and the longest silence of the progress callback, in milliseconds.

use std::error::Error;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use aggarwal::{Algorithm, Family, Limits, Network, Outcome, Solver, generate};
use aggarwal_naive as naive;

/// The last report of progress, and the longest wait for one.
type Silence = Arc<Mutex<(Duration, Duration)>>;

/// The worst overshoot of `solve` under `limits`, until it finishes or has had `total`.
fn series(
    limits: impl Iterator<Item = Duration>,
    total: Duration,
    silence: &Silence,
    mut solve: impl FnMut(Limits) -> Outcome,
) -> Duration {
    let (mut worst, mut spent) = (Duration::ZERO, Duration::ZERO);
    for limit in limits {
        silence.lock().unwrap().0 = Duration::ZERO;
        let silence = silence.clone();
        let limits = Limits::new().time_limit(limit).on_progress(move |_, now| {
            let (last, longest) = &mut *silence.lock().unwrap();
            *longest = (now - std::mem::replace(last, now)).max(*longest);
        });
        let started = Instant::now();
        let outcome = solve(limits);
        let time = started.elapsed();
        (worst, spent) = (worst.max(time.saturating_sub(limit)), spent + time);
        if spent >= total || !matches!(outcome, Outcome::Stopped(_)) {
            break;
        }
    }
    worst
}

/// The network without supplies, and with every eighth cost negated.
fn circulation(mut network: Network) -> Result<Network, aggarwal::Error> {
    (network.nodes()).try_for_each(|node| network.set_supply(node, 0))?;
    (network.arcs().step_by(8)).try_for_each(|arc| network.set_cost(arc, -network.cost(arc)))?;
    Ok(network)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [size, seconds, chosen @ ..] = &arguments[..] else {
        return Err("usage: stop LOG2_NODES SECONDS [ALGORITHM...]".into());
    };
    let sparse = generate(Family::Sparse, 1 << size.parse::<u32>()?, 1)?;
    let feasible = circulation(sparse.clone())?;
    let total = Duration::try_from_secs_f64(seconds.parse()?)?;
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|it| it == name);
    let rising = || (0..).map(|step| Duration::from_secs_f64(0.02 * (1.5f64.powi(step) - 1.0)));
    let slices = || (0..).map(|step| Duration::from_millis(400 + step * 137 % 300));
    let print = |name: &str, overshoots: &[Duration], silence: &Silence| {
        let cell =
            |time: Option<&Duration>| time.map_or("-".into(), |it| it.as_millis().to_string());
        let [fresh, resumed, feasible] = [0, 1, 2].map(|at| cell(overshoots.get(at)));
        let silence = silence.lock().unwrap().1.as_millis();
        println!("{name:<14}{fresh:>8}{resumed:>9}{feasible:>10}{silence:>9}");
    };

    println!("algorithm        fresh  resumed  feasible  silence");
    for &algorithm in Algorithm::ALL.iter().filter(|it| is_chosen(it.name())) {
        let (new, silence) = (|| Solver::new().algorithm(algorithm), &Silence::default());
        let fresh = series(rising(), total, silence, |limits| {
            new().limits(limits).solve(&sparse).unwrap()
        });
        let [resumed, feasible] = [&sparse, &feasible].map(|network| {
            let mut solver = new();
            series(slices(), total, silence, |limits| {
                solver = std::mem::take(&mut solver).limits(limits);
                solver.solve(network).unwrap()
            })
        });
        print(algorithm.name(), &[fresh, resumed, feasible], silence);
    }
    for &algorithm in (naive::Algorithm::ALL.iter()).filter(|it| is_chosen(it.name())) {
        let silence = &Silence::default();
        // Its set-up alone takes seconds.
        let limits = rising().step_by(3).map(|limit| 3 * limit);
        let fresh = series(limits, total, silence, |limits| {
            naive::solve(&sparse, algorithm, &limits).unwrap()
        });
        print(algorithm.name(), &[fresh], silence);
    }
    Ok(())
}
