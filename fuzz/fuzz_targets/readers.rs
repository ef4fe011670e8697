//! Any bytes give a problem or an error, and writing then reading changes nothing.
//!
//! The first byte sets the options. The rest is a problem, and after a form feed, its node table
//! or its answer.
#![no_main]

use std::time::Duration;

use aggarwal::io::{self, DuplicateNodes, Problem, ReadOptions, Run};
use aggarwal::{Basis, Network, Number, Solver, verify};

/// A short header may declare millions of nodes, which would only slow the search.
const MOST_NODES: usize = 200;

fn options(bits: u8) -> ReadOptions {
    let mut options = ReadOptions::default();
    let pair = |shift: u8| usize::from(bits >> shift & 3);
    options.zero_based = bits & 1 != 0;
    options.unlimited_below_lower = bits & 2 != 0;
    options.arc_capacity = [None, None, Some(None), Some(Some(Number::from(1)))][pair(2)].clone();
    options.duplicate_nodes = [
        None,
        None,
        Some(DuplicateNodes::Sum),
        Some(DuplicateNodes::Last),
    ][pair(4)];
    options.decimal = [
        None,
        None,
        Some(io::DecimalMark::Point),
        Some(io::DecimalMark::Comma),
    ][pair(6)];
    options
}

fn contents(network: &Network) -> impl PartialEq + std::fmt::Debug {
    let supplies: Vec<Number> = network.nodes().map(|node| network.supply(node)).collect();
    let arc = |arc| {
        (
            network.tail(arc),
            network.head(arc),
            network.lower(arc),
            network.upper(arc),
            network.cost(arc),
        )
    };
    (supplies, network.arcs().map(arc).collect::<Vec<_>>())
}

/// Whatever the basis, the solve from it proves its answer.
fn start_from(basis: Basis, network: &Network) {
    let mut solver = Solver::new();
    solver.set_basis(Some(basis));
    assert_eq!(verify(network, &solver.solve(network).unwrap()), Ok(()));
}

fn round_trip(problem: &Problem) {
    let (network, mut text) = (problem.network(), Vec::new());
    io::write_dimacs(&mut text, network).unwrap();
    let again = io::read(&text[..], &ReadOptions::default()).unwrap();
    assert_eq!(contents(again.network()), contents(network));

    let mut solver = Solver::new();
    let outcome = solver.solve(network).unwrap();
    let mut run = Run::new("auto", Duration::ZERO);
    if let Some(basis) = solver.basis() {
        run = run.with_basis(problem, basis);
    }
    text.clear();
    io::write_json_answer(&mut text, problem, &outcome, &run).unwrap();
    assert_eq!(
        io::read_basis(&text[..], problem).ok().as_ref(),
        solver.basis()
    );
    let again = io::read_answer(&text[..], problem).unwrap();
    assert_eq!(verify(network, &again), Ok(()));
    assert_eq!(
        again.plan().map(|plan| plan.flows()),
        outcome.plan().map(|plan| plan.flows())
    );
    io::write_dimacs_answer(std::io::sink(), problem, &outcome).unwrap();
    io::write_csv_answer(std::io::sink(), problem, &outcome).unwrap();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&bits, bytes)) = bytes.split_first() else {
        return;
    };
    let options = options(bits);
    let mut parts = bytes.splitn(2, |&byte| byte == b'\x0c');
    let (first, second) = (
        parts.next().unwrap_or_default(),
        parts.next().unwrap_or_default(),
    );
    let problem = match io::read_nodes(second, &options) {
        Ok(nodes) => io::read_with_nodes(first, nodes, &options),
        Err(_) => io::read(first, &options),
    };
    match problem {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(problem) if problem.network().node_count() > MOST_NODES => {}
        Ok(problem) => {
            round_trip(&problem);
            if let Ok(basis) = io::read_basis(second, &problem) {
                start_from(basis, problem.network());
            }
            if let Ok(claim) = io::read_answer(second, &problem)
                && let Err(flaw) = verify(problem.network(), &claim)
            {
                assert!(!problem.explain_flaw(&flaw).is_empty());
            }
        }
    }
});
