//! Transport and assignment against a search of every matching, and against whole networks.

use std::time::Duration;

use aggarwal::forms::{Matrix, Model, Transport, TransportOutcome, TransportPlan};
use aggarwal::{Imbalance, IntoNumber, Limits, Network, Number, Solver};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::oracle::matrices_agree;
use crate::{any_solver, random_bytes};

const FORBIDDEN: f64 = f64::INFINITY;

fn proven(problem: &Transport, solver: &mut Solver) -> TransportOutcome {
    let outcome = problem.solve_with(solver).unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()));
    outcome
}

/// The most pairs that the rows can make with the columns not in `used`, negated, and their least cost.
fn search(rows: &[&[f64]], used: u32) -> (i64, i64) {
    let Some((row, rest)) = rows.split_first() else {
        return (0, 0);
    };
    let free = (0..row.len()).filter(|&at| used >> at & 1 == 0 && row[at].is_finite());
    let paired = free.map(|at| {
        let (pairs, cost) = search(rest, used | 1 << at);
        (pairs - 1, cost + row[at] as i64)
    });
    paired.fold(search(rest, used), Ord::min)
}

#[test]
fn assignments_match_a_search() {
    let mut infeasible = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns, holes) = (rng.usize(..6), rng.usize(1..6), rng.u8(..8));
        let cost = |_| {
            if rng.u8(..10) < holes {
                FORBIDDEN
            } else {
                rng.i32(-5..9).into()
            }
        };
        let costs: Vec<f64> = (0..rows * columns).map(cost).collect();
        let (pairs, best) = search(&costs.chunks(columns).collect::<Vec<_>>(), 0);

        let (sign, any_size) = (if rng.bool() { 1 } else { -1 }, rng.bool());
        let given: Vec<f64> = costs.iter().map(|cost| cost * sign as f64).collect();
        let whole: Vec<i8> = given.iter().map(|&cost| cost as i8).collect();
        let cells = (0..costs.len()).map(|at| (at / columns, at % columns, given[at]));
        let mut masked = Matrix::dense(rows, columns, &whole).unwrap();
        for (row, column, _) in cells.clone().filter(|cell| cell.2.is_infinite()) {
            masked.forbid(row, column).unwrap();
        }
        let sparse = Matrix::sparse(rows, columns, cells.rev()).unwrap();
        for matrix in [
            Matrix::dense(rows, columns, &given).unwrap(),
            sparse,
            masked,
        ] {
            let mut problem = Transport::assignment(&matrix);
            if sign < 0 {
                problem.maximize();
            }
            if any_size {
                problem.max_flow();
            }
            let outcome = proven(&problem, &mut any_solver(rng));
            let is_complete = -pairs as usize == rows.min(columns);
            assert_eq!(
                outcome.plan().is_some(),
                any_size || is_complete,
                "seed {seed}"
            );
            infeasible += usize::from(outcome.plan().is_none());
            if let Some(plan) = outcome.plan() {
                assert_eq!(plan.cost(), sign * best, "seed {seed}");
                assert_eq!(plan.pairs().len(), -pairs as usize, "seed {seed}");
                assert!(
                    plan.pairs()
                        .all(|(row, column)| plan.column_of(row) == Some(column))
                );
                assert!((plan.unmet_rows().iter()).all(|row| plan.column_of(row.0).is_none()));
            }
        }
    }
    assert!(infeasible > 100);
}

#[test]
fn matrices_match_the_oracle() {
    let is_complete =
        |&seed: &u64| matrices_agree(&random_bytes(seed), if seed % 8 == 0 { 34 } else { 10 });
    assert!((1000..1200).contains(&(0..1200).filter(is_complete).count()));
}

#[test]
fn assignments_need_no_pivot_however_they_tie() {
    let families: [fn(&mut Rng, f64, f64) -> f64; 8] = [
        |rng, _, _| rng.f64(),
        |_, x, y| (x - y).abs(),
        |_, x, y| x * y,
        |_, x, y| ((x - y + 3.0) * 1000.0).round().powi(2),
        |rng, _, _| (rng.f64() * 70.0).min(0.7),
        |rng, _, _| (rng.f64() * 70.0).min(1.0) - 1.0,
        |rng, _, _| if rng.u8(..) < 3 { rng.f64() } else { 1e5 },
        |rng, _, _| if rng.u8(..) < 3 { rng.f64() } else { 1e300 },
    ];
    for (seed, family) in (0..24).zip(families.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let counts = [[120, 120], [90, 130], [130, 90]][seed as usize / 8];
        let [xs, ys] = counts.map(|count| Vec::from_iter((0..count).map(|_| rng.f64())));
        let cells = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
        let costs: Vec<f64> = cells.map(|(&x, &y)| family(rng, x, y)).collect();
        let matrix = Matrix::dense(xs.len(), ys.len(), &costs).unwrap();
        let outcome = proven(&Transport::assignment(&matrix), &mut Solver::new());
        assert_eq!(outcome.stats().pivots, 0, "seed {seed}");
    }
}

fn normalised(rng: &mut Rng, count: usize) -> Vec<f64> {
    let weights: Vec<f64> = (0..count)
        .map(|at| rng.f64() * f64::from(at % 7 != 6))
        .collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// Compares with the most that a network of every cell can ship, and its least cost.
fn check<T: IntoNumber + Clone + Sync>(costs: &[T], supplies: &[f64], demands: &[f64]) {
    let mut network = Network::new();
    let rows = network.add_nodes(supplies.iter().copied());
    let columns = network.add_nodes(demands.iter().map(|demand| -demand));
    for (at, cost) in costs.iter().enumerate() {
        let (row, column) = (rows[at / columns.len()], columns[at % columns.len()]);
        // An infinite cost is refused, which leaves the arc out.
        let _ = network.add_arc(row, column, 0.., cost.clone());
    }
    let expected = Model::new(&network).max_flow().solve().unwrap();
    let matrix = Matrix::dense(rows.len(), columns.len(), costs).unwrap();
    let mut problem = Transport::new(&matrix, supplies.to_vec(), demands.to_vec()).unwrap();
    let outcome = proven(problem.max_flow(), &mut Solver::new());
    assert_eq!(
        outcome.plan().unwrap().cost(),
        expected.plan().unwrap().cost()
    );
}

#[test]
fn transport_matches_the_whole_network_however_close_the_ties() {
    type Family = fn(&mut Rng, f64, f64) -> f64;
    let families: [Family; 10] = [
        |rng, _, _| rng.f64(),
        |_, x, y| (x - y).abs(),
        |_, x, y| (x - y + 0.5).powi(2),
        |_, x, y| x + y,
        |rng, _, _| f64::from(rng.u8(..3)) / 10.0,
        |rng, _, _| 1.0 + f64::from(rng.u8(..4)) * f64::EPSILON,
        |rng, x, y| {
            if (x - y).abs() > 0.3 {
                FORBIDDEN
            } else {
                rng.f64()
            }
        },
        |rng, x, y| if x < y { 1e18 } else { -rng.f64() },
        |rng, _, _| rng.f64() * 1e-320,
        |_, x, y| (x * y - 0.5) * f64::MAX,
    ];
    for (seed, family) in (0..30).zip(families.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        // From a hundred lines on, a smaller problem chooses the first cells.
        let sizes = if seed < 20 { 20..70 } else { 100..130 };
        let [xs, ys] = [(); 2].map(|()| {
            (0..rng.usize(sizes.clone()))
                .map(|_| rng.f64())
                .collect::<Vec<_>>()
        });
        let cells = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
        let costs: Vec<f64> = cells.map(|(&x, &y)| family(rng, x, y)).collect();
        let [supplies, demands] = [xs.len(), ys.len()].map(|count| match seed / 10 {
            0 => vec![1.0; count],
            _ => normalised(rng, count),
        });
        check(&costs, &supplies, &demands);
        if seed % 10 < 7 {
            let singles: Vec<f32> = costs.iter().map(|&cost| cost as f32).collect();
            check(&singles, &supplies, &demands);
        }
    }
}

fn on_a_line(rng: &mut Rng, counts: [usize; 2], cost: fn(f64, f64) -> f64) -> Vec<f64> {
    let [xs, ys] = counts.map(|count| Vec::from_iter((0..count).map(|_| rng.f64())));
    let cells = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
    cells.map(|(&x, &y)| cost(x, y)).collect()
}

#[test]
fn a_matrix_that_can_be_sorted_is_exact_even_with_a_cell_out_of_order() {
    let families: [fn(f64, f64) -> f64; 5] = [
        |x, y| (x - y).abs(),
        |x, y| (x - y + 2.0).abs(),
        |x, y| (x - y).powi(2),
        |x, y| x * y,
        |x, y| ((20.0 * x).round() - (20.0 * y).round()).abs(),
    ];
    for (seed, &family) in (0..60).zip(families.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let counts = [[40, 40], [30, 60], [37, 36], [45, 33]][seed as usize / 15];
        let [supplies, demands] = counts.map(|count| match seed / 15 {
            0 | 2 => vec![1.0; count],
            1 => vec![1.0 / count as f64; count],
            _ => normalised(rng, count),
        });
        let mut costs = on_a_line(rng, counts, family);
        let at = rng.usize(..costs.len());
        costs[at] -= [0.0, 1e-14, 0.5][seed as usize / 5 % 3];
        check(&costs, &supplies, &demands);
    }
}

#[test]
fn weights_on_a_sorted_matrix_take_few_pivots() {
    let rng = &mut Rng::with_seed(3);
    let costs = on_a_line(rng, [200, 200], |x, y| (x - y).powi(2));
    let matrix = Matrix::dense(200, 200, &costs).unwrap();
    let problem = Transport::new(&matrix, normalised(rng, 200), normalised(rng, 200)).unwrap();
    let pivots = proven(&problem, &mut Solver::new()).stats().pivots;
    assert!(pivots < 800, "{pivots}");
}

/// Most cells tie but for rounding, which leaves a second matrix to solve.
#[test]
fn weights_on_a_line_or_a_circle_are_exact() {
    let families: [fn(f64, f64) -> f64; 3] = [
        |x, y| (3.0 * x.ln() - y * y).abs(),
        |x, y| (x - y).abs().min(1.0 - (x - y).abs()),
        |x, y| {
            if (x - y).abs() > 0.4 {
                FORBIDDEN
            } else {
                (x - y).abs()
            }
        },
    ];
    for (seed, &family) in (0..18).zip(families.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let counts = [rng.usize(25..70), rng.usize(25..70)];
        let [supplies, demands] = counts.map(|count| match seed / 6 {
            0 => Vec::from_iter((0..count).map(|_| f64::from(rng.u8(..4)))),
            _ => normalised(rng, count),
        });
        check(&on_a_line(rng, counts, family), &supplies, &demands);
    }
}

#[test]
fn cells_of_the_highest_cost_are_paired_through_one_node() {
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        // The lower cells are all in the first round, or so many that they are priced.
        let (counts, share) = [([30, 40], 0.03), ([90, 80], 0.35)][seed as usize % 2];
        let height = [0.0, 0.7, 1e5][seed as usize % 3];
        let cost = |_| height - f64::from(rng.f64() < share) * rng.f64();
        let mut costs = Vec::from_iter((0..counts[0] * counts[1]).map(cost));
        // A row that is dearer, or forbidden, must not use that node.
        if let Some(higher) = [height + 1.0, FORBIDDEN].get(seed as usize / 6) {
            costs[counts[1]..][..counts[1] - 1].fill(*higher);
        }
        let [supplies, demands] = counts.map(|count| match seed / 6 {
            3 => Vec::from_iter((0..count).map(|_| f64::from(rng.u8(..4)))),
            _ => normalised(rng, count),
        });
        check(&costs, &supplies, &demands);
    }
}

#[test]
fn costs_that_no_double_tells_apart_are_exact() {
    let rng = &mut Rng::with_seed(1);
    let large: Vec<u128> = (0..1600).map(|_| (1 << 100) + rng.u128(..1000)).collect();
    check(&large, &[1.0; 40], &[1.0; 40]);
    let huge = |_| format!("{}e310", rng.i32(-999..999)).parse().unwrap();
    check::<Number>(
        &(0..900).map(huge).collect::<Vec<_>>(),
        &[1.0; 30],
        &[1.0; 30],
    );
}

#[test]
fn a_large_matrix_is_proven_on_every_cell() {
    let rng = &mut Rng::with_seed(2);
    let [xs, ys] = [(300, 0.0), (340, 0.7)].map(|(count, shift)| {
        (0..count)
            .map(|_| [rng.f64() + shift, rng.f64()])
            .collect::<Vec<_>>()
    });
    let distances = |x: [f64; 2]| ys.iter().map(move |y| (x[0] - y[0]).hypot(x[1] - y[1]));
    let costs: Vec<f64> = xs.into_iter().flat_map(distances).collect();
    let matrix = Matrix::dense(300, 340, &costs).unwrap();
    let transport = Transport::new(&matrix, normalised(rng, 300), normalised(rng, 340)).unwrap();
    for problem in [transport, Transport::assignment(&matrix)] {
        assert!(proven(&problem, &mut Solver::new()).plan().is_some());
        let mut hurried = Solver::new().limits(Limits::new().time_limit(Duration::ZERO));
        assert!(matches!(
            problem.solve_with(&mut hurried),
            Ok(TransportOutcome::Stopped(_))
        ));
    }
}

fn left_over(plan: &TransportPlan) -> [String; 2] {
    [plan.unmet_rows(), plan.unmet_columns()].map(|unmet| format!("{unmet:?}"))
}

#[test]
fn rounding_may_leave_a_millionth_and_integers_nothing() {
    let blocks = Matrix::dense(2, 2, &[1.0, FORBIDDEN, FORBIDDEN, 2.0]).unwrap();
    let solve = |supplies: [f64; 2], demands: [f64; 2]| {
        proven(
            &Transport::new(&blocks, supplies, demands).unwrap(),
            &mut Solver::new(),
        )
    };
    let outcome = solve([0.5, 0.5], [0.5, 0.499999]);
    assert_eq!(
        left_over(outcome.plan().unwrap()),
        ["[(1, 0.000001)]", "[]"]
    );
    let outcome = solve([0.5, 0.5], [0.5000001, 0.4999999]);
    assert_eq!(
        left_over(outcome.plan().unwrap()),
        ["[(1, 0.0000001)]", "[(0, 0.0000001)]"]
    );
    assert!(solve([0.5, 0.5], [0.5, 0.4999989]).plan().is_none());
    assert!(solve([0.5, 0.5], [0.500002, 0.499998]).plan().is_none());
    let TransportOutcome::Infeasible(cut) = solve([1e9, 1.0], [1e9, 2.0]) else {
        panic!("a unit is missing");
    };
    assert_eq!(cut.imbalance(), Imbalance::Shortage);
    assert_eq!(
        cut.to_string(),
        "infeasible: the columns [0, 1] demand 1000000002, but can use only the rows [0, 1], which supply 1000000001"
    );
}

#[test]
fn a_forged_answer_is_refused() {
    let matrix = Matrix::dense(2, 3, &[1.0, 2.0, 9.0, 1.0, 4.0, FORBIDDEN]).unwrap();
    let problem = Transport::assignment(&matrix);
    let refused = |problem: &Transport, answer: Value, flaw: &str| {
        let error = problem.verify(&serde_json::from_value(answer).unwrap());
        assert!(
            error.clone().unwrap_err().to_string().contains(flaw),
            "{error:?}"
        );
    };
    let stats = json!({"pivots": 0, "phases": 0});
    let plan = |cost: i32, shipments: Value, unmet: [Value; 2], rows: &[i32], columns: [i32; 3]| {
        json!({"optimal": {"cost": cost, "shipments": shipments, "unmet_rows": unmet[0], "stats": stats,
            "unmet_columns": unmet[1], "row_potentials": rows, "column_potentials": columns}})
    };
    let (best, spare) = (json!([[0, 1, 1], [1, 0, 1]]), |column| {
        [json!([]), json!([[column, 1]])]
    });
    let honest = plan(3, best.clone(), spare(2), &[2, 2], [-1, 0, 0]);
    assert_eq!(
        problem.verify(&serde_json::from_value(honest).unwrap()),
        Ok(())
    );
    let one_pair = [json!([[1, 1]]), json!([[1, 1], [2, 1]])];
    let too_few = plan(1, json!([[0, 0, 1]]), one_pair, &[1, 1], [0; 3]);
    for (answer, flaw) in [
        (
            plan(2, best.clone(), spare(2), &[2, 2], [-1, 0, 0]),
            "but it is 3",
        ),
        (
            plan(3, best.clone(), spare(2), &[2], [-1, 0, 0]),
            "1 row potentials",
        ),
        (
            plan(3, best.clone(), spare(2), &[0, 0], [0; 3]),
            "row 0, column 1",
        ),
        (
            plan(3, best, spare(1), &[2, 2], [-1, 0, 0]),
            "keep to the demand of column 2",
        ),
        (
            plan(5, json!([[0, 0, 1], [1, 1, 1]]), spare(2), &[1, 4], [0; 3]),
            "row 1, column 0",
        ),
        (
            plan(
                10,
                json!([[0, 2, 1], [1, 0, 1]]),
                spare(1),
                &[1, 1],
                [0, 0, 8],
            ),
            "use of the demand of column 1",
        ),
        (
            plan(2, json!([[0, 0, 1], [1, 0, 1]]), spare(2), &[1, 1], [0; 3]),
            "keep to the demand of column 0",
        ),
        (
            plan(0, json!([[1, 2, 1]]), spare(2), &[0, 0], [0; 3]),
            "row 1, column 2",
        ),
        (too_few.clone(), "ships 1, but 2 must"),
    ] {
        refused(&problem, answer, flaw);
    }
    refused(problem.clone().max_flow(), too_few, "more can be shipped");
    for (columns, flaw) in [
        (json!([0]), "row 0, column 1"),
        (json!([0, 1, 2]), "proves nothing"),
    ] {
        let cut = json!({"infeasible": {"imbalance": "surplus", "rows": [0, 1], "columns": columns,
            "supply": 2, "demand": 1, "stats": stats}});
        refused(&problem, cut, flaw);
    }
}

#[test]
fn bad_matrices_are_errors_that_name_the_place() {
    fn says<T: std::fmt::Debug>(result: Result<T, aggarwal::Error>, text: &str) {
        assert_eq!(result.unwrap_err().to_string(), text);
    }
    says(
        Matrix::dense(2, 2, &[1, 2, 3]),
        "there are 3 costs, but 4 are needed",
    );
    says(
        Matrix::sparse(1, 1, [(0, 1, 5)]),
        "row 0, column 1 is not in the matrix",
    );
    says(
        Matrix::sparse(1, 1, [(0, 0, 5); 2]),
        "row 0, column 0 is listed twice",
    );
    let matrix = Matrix::dense(1, 2, &[f64::INFINITY, f64::NAN]).unwrap();
    let mut problem = Transport::assignment(&matrix);
    says(
        problem.solve(),
        "the cost in row 0, column 1 is not a number",
    );
    says(
        problem.maximize().solve(),
        "the cost in row 0, column 0 is infinite",
    );
    says(
        Transport::new(&matrix, [1], [1]),
        "there are 1 demands, but 2 are needed",
    );
    says(
        Transport::new(&matrix, [1], [2, -1]),
        "the demand of column 1 is negative",
    );
}

#[test]
fn a_matrix_without_rows_or_columns_has_an_empty_plan() {
    for (rows, columns) in [(0, 0), (3, 0), (0, 3)] {
        let matrix = Matrix::dense::<f64>(rows, columns, &[]).unwrap();
        let outcome = proven(&Transport::assignment(&matrix), &mut Solver::new());
        assert_eq!(outcome.plan().unwrap().unmet_rows().len(), rows);
    }
}
