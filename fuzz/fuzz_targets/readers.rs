//! Any bytes give a problem or an error, and writing then reading changes nothing.
//!
//! The first two bytes set the options. The rest is a problem, and after a form feed, its node table
//! or its answer. A problem with rules is solved as a model, and its sensitivity worked out. Tables
//! may first be put on the sheets of a workbook.
#![no_main]

use std::time::Duration;

use aggarwal::forms::Model;
use aggarwal::io::{self, DuplicateNodes, Problem, ReadOptions, Role, Run};
use aggarwal::{Basis, Network, Number, Solver, verify};
use aggarwal_network::internal::{PointOptions, read_points};

/// A short header may declare millions of nodes, which would only slow the search.
const MOST_NODES: usize = 200;

fn options([bits, more]: [u8; 2]) -> ReadOptions {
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
    options.rules = more & 1 == 0;
    options.two_way = more & 2 != 0;
    options.skip_missing = more & 4 != 0;
    options.maximize = more & 8 != 0;
    if more & 16 != 0 {
        options.columns = vec![(Role::Capacity, None), (Role::Cost, Some("x".into()))];
    }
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

/// The rules of the file, and a total, have a proven answer that reads back as written.
fn follow_the_rules(problem: &Problem, amount: Option<u8>) {
    let mut model = Model::of(problem);
    if let Some(amount) = amount {
        model.ship(amount).unwrap();
    }
    // Totals may be too large, and lower bounds negative at a node with a capacity.
    let Ok(outcome) = model.solve() else { return };
    assert_eq!(model.verify(&outcome), Ok(()));
    assert!(!problem.explain(&outcome).is_empty());
    if let Some((plan, Ok(report))) = outcome.plan().map(|it| (it, model.sensitivity(it))) {
        for arc in problem.network().arcs() {
            let (cost, (lowest, highest)) = (problem.network().cost(arc), report.cost_range(arc));
            assert!(lowest.is_none_or(|it| *it <= cost) && highest.is_none_or(|it| cost <= *it));
        }
        assert_eq!(report.prices().len(), plan.potentials().len());
    }
    if amount.is_none() {
        let (mut text, run) = (Vec::new(), Run::new("auto", Duration::ZERO));
        io::write_json_answer(&mut text, problem, &outcome, &run).unwrap();
        assert_eq!(
            model.verify(&io::read_answer(&text[..], problem).unwrap()),
            Ok(())
        );
    }
}

/// A sheet for each text. Commas separate its cells, and numbers are stored as numbers.
fn workbook(texts: [&[u8]; 2]) -> Option<Vec<u8>> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for text in texts {
        let sheet = book.add_worksheet();
        for (row, line) in (0..).zip(String::from_utf8_lossy(text).lines()) {
            for (column, cell) in (0..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).ok()?,
                    Err(_) => sheet.write(row, column, cell).ok()?,
                };
            }
        }
    }
    book.save_to_buffer().ok()
}

/// Any table of points that is read has as many coordinates, weights and names as points.
fn read_as_points(bytes: &[u8], options: &ReadOptions) {
    let options = PointOptions {
        is_grid: options.zero_based,
        decimal: options.decimal,
        ..PointOptions::default()
    };
    if let Ok(table) = read_points(bytes, &options) {
        let count = table.coordinates.len() / table.axes.len();
        assert!(count > 0 && count * table.axes.len() == table.coordinates.len());
        assert!(
            [0, count].contains(&table.weights.len()) && [0, count].contains(&table.names.len())
        );
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&bits, bytes)) = bytes.split_first_chunk() else {
        return;
    };
    let options = options(bits);
    let mut parts = bytes.splitn(2, |&byte| byte == b'\x0c');
    let (first, second) = (
        parts.next().unwrap_or_default(),
        parts.next().unwrap_or_default(),
    );
    read_as_points(first, &options);
    let problem = match io::read_nodes(second, &options) {
        _ if bits[1] >> 5 == 7 => {
            io::read(&workbook([first, second]).unwrap_or_default()[..], &options)
        }
        Ok(nodes) => io::read_with_nodes(first, nodes, &options),
        Err(_) => io::read(first, &options),
    };
    match problem {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(problem) if problem.network().node_count() > MOST_NODES => {}
        Ok(problem) => {
            problem.warnings();
            follow_the_rules(&problem, (bits[1] >> 5 == 1).then_some(bits[0] % 8));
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
