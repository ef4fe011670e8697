//! Stopping and resuming.

use std::sync::mpsc;

use aggarwal::internal::{Start, Tuning};
use aggarwal::{
    Algorithm, CancelToken, Family, Limits, Network, Outcome, Solver, StopReason, generate,
};
use aggarwal_network::internal::{BasisExt, LimitsExt};

use super::cases::{Choices, proved};
use super::edits::check_progress;
use super::{bytes, check};

/// Solves in slices of `steps`, checks the answer, and returns the slices and their pivots.
fn in_slices(solver: &Solver, network: &Network, steps: u64) -> (u64, u64) {
    let mut solver = solver.clone().limits(Limits::new().step_limit(steps));
    let mut pivots = 0;
    for slices in 1..1000 {
        let outcome = solver.solve(network).unwrap();
        pivots += outcome.stats().pivots;
        match &outcome {
            Outcome::Stopped(progress) => check_progress(network, progress),
            _ => {
                proved(network, &outcome, &solver);
                return (slices, pivots);
            }
        }
    }
    panic!("slices of {steps} steps get nowhere");
}

/// Panics unless slices of `steps` take at most half as many steps and pivots again as one solve. A stop
/// changes the course of scaling, after which one network may need half the pivots or twice, so those are summed.
fn resumes(solver: &Solver, networks: &[Network], steps: u64) {
    let (mut sliced, mut whole) = (0, 0);
    for network in networks {
        let (slices, pivots) = in_slices(solver, network, steps);
        let at_once = |steps| {
            let mut solver = solver.clone().limits(Limits::new().step_limit(steps));
            solver.solve(network).unwrap()
        };
        let too_few = (slices - 1) * steps * 2 / 3;
        assert!(
            slices > 2 && matches!(at_once(too_few), Outcome::Stopped(_)),
            "{solver:?}: {slices} slices"
        );
        sliced += pivots;
        whole += at_once(u64::MAX).stats().pivots;
    }
    assert!(
        2 * sliced <= 3 * whole,
        "{solver:?}: {sliced} pivots against {whole}"
    );
}

/// A slice of the primal simplex must outlast the passes that it repeats.
fn a_few_passes(network: &Network) -> u64 {
    6 * (network.node_count() + network.arc_count()) as u64
}

#[test]
fn short_slices_take_little_more_work_than_one_solve() {
    for family in [Family::Sparse, Family::Grid] {
        let networks = Vec::from_iter((1..=8).map(|seed| generate(family, 600, seed).unwrap()));
        for &algorithm in Algorithm::ALL {
            let steps = match algorithm {
                Algorithm::Auto | Algorithm::Simplex => a_few_passes(&networks[0]),
                _ => 5000,
            };
            resumes(&Solver::new().algorithm(algorithm), &networks, steps);
        }
    }
}

#[test]
fn the_scaling_start_goes_on_after_a_stop() {
    let network = generate(Family::Sparse, 4000, 1).unwrap();
    let steps = a_few_passes(&network);
    let solver = Solver::new().tuning(Tuning {
        start: Some(Start::Scaling),
        ..Tuning::default()
    });
    let mut sliced = solver.clone().limits(Limits::new().step_limit(steps));
    let first = sliced.solve(&network).unwrap();
    assert!(first.plan().is_none() && first.stats().pivots == 0);
    resumes(&solver, &[network], steps);
}

#[test]
fn a_solve_that_resumes_late_does_not_start_again() {
    // Few enough paths for the forest start, which scaling then replaces.
    let network = generate(Family::LongGrid, 4096, 1).unwrap();
    let solver =
        |slices| Solver::new().limits(Limits::new().step_limit(slices * a_few_passes(&network)));
    let pivoting = (1..100).map(solver).find_map(|mut solver| {
        let pivots = solver.solve(&network).unwrap().stats().pivots;
        solver.basis().filter(|_| pivots > 0).cloned()
    });
    let (mut basis, mut solver) = (pivoting.unwrap(), solver(1));
    basis.parts_mut().cold_work = 1 << 40;
    solver.set_basis(Some(basis));
    assert!(solver.solve(&network).unwrap().stats().pivots > 0);
}

#[test]
fn auto_stays_with_akot_once_it_has_handed_over() {
    let solver = Solver::new().tuning(Tuning {
        step_budget: Some(15_000),
        ..Tuning::default()
    });
    let network = generate(Family::Sparse, 200, 1).unwrap();
    let steps = a_few_passes(&network);
    resumes(&solver, &[network], steps);
}

#[test]
fn a_stop_inside_any_linear_pass_does_no_harm() {
    check(100, bytes(), |bytes| {
        let network = Choices::new(&bytes).network();
        let expected = proved(&network, &aggarwal::solve(&network).unwrap(), &"auto");
        let is_final = |outcome: Outcome| match &outcome {
            Outcome::Stopped(progress) => {
                check_progress(&network, progress);
                false
            }
            _ => {
                assert_eq!(proved(&network, &outcome, &"a resumed solve"), expected);
                true
            }
        };
        let limits = || {
            (0..)
                .step_by(7)
                .map(|items| Limits::new().pass_limit(items))
        };
        for &algorithm in Algorithm::ALL {
            let mut solver = Solver::new().algorithm(algorithm);
            limits().find(|limits| {
                solver = std::mem::take(&mut solver).limits(limits.clone());
                is_final(solver.solve(&network).unwrap())
            });
        }
        let naive = |limits| aggarwal_naive::solve(&network, Default::default(), &limits).unwrap();
        limits()
            .take(400)
            .step_by(13)
            .any(|limits| is_final(naive(limits)));
    });
}

#[test]
fn another_thread_cancels_and_the_solve_resumes() {
    // Large enough that every algorithm is still at work when the first report comes.
    let network = generate(Family::Sparse, 1 << 15, 1).unwrap();
    for &algorithm in Algorithm::ALL {
        let (token, (report, reports)) = (CancelToken::new(), mpsc::channel());
        let watched = token.clone();
        let limits = Limits::new().cancel_token(token.clone());
        let limits = limits.on_progress(move |_, _| {
            report.send(()).unwrap();
            while !watched.is_cancelled() {
                std::thread::yield_now();
            }
        });
        let (mut solver, network) = (Solver::new().algorithm(algorithm).limits(limits), &network);
        let (outcome, solver) = std::thread::scope(|scope| {
            let solving = scope.spawn(move || (solver.solve(network).unwrap(), solver));
            reports.recv().unwrap();
            token.cancel();
            solving.join().unwrap()
        });
        assert!(matches!(outcome, Outcome::Stopped(it) if it.reason() == StopReason::Cancelled));
        if algorithm == Algorithm::Auto {
            let mut solver = solver.limits(Limits::new());
            proved(network, &solver.solve(network).unwrap(), &"a resumed solve");
        }
    }
}
