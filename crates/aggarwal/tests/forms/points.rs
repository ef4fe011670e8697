//! Transport between point sets against the oracle and against matrices, and its verifier against forgeries.

use std::time::Duration;

use aggarwal::forms::{
    Matrix, Metric, PointTransport, Points, Transport, TransportOutcome, TransportPlan,
};
use aggarwal::{Algorithm, CancelToken, Limits, Number, ProofError, Solver, StopReason};
use fastrand::Rng;
use serde_json::json;

use crate::oracle::{distance, points_agree};
use crate::random_bytes;

fn proven(problem: &PointTransport) -> TransportPlan {
    let outcome = problem.solve().unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()));
    outcome.plan().unwrap().clone()
}

fn cloud(rng: &mut Rng, count: usize, dimensions: usize, shift: f64) -> Points {
    Points::new(
        dimensions,
        Vec::from_iter((0..count * dimensions).map(|_| rng.f64() + shift)),
    )
    .unwrap()
}

fn even(sources: &Points, targets: &Points, metric: Metric) -> PointTransport {
    let [supplies, demands] = [sources, targets].map(|set| vec![1.0 / set.len() as f64; set.len()]);
    let mut problem =
        PointTransport::new(sources.clone(), targets.clone(), supplies, demands).unwrap();
    problem.metric(metric);
    problem
}

#[test]
fn point_sets_match_the_oracle() {
    let has_plan =
        |&seed: &u64| points_agree(&random_bytes(seed), if seed % 8 == 0 { 34 } else { 9 });
    assert!((600..790).contains(&(0..800).filter(has_plan).count()));
}

#[test]
fn larger_sets_match_their_matrices() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (metric, dimensions) = (
            Metric::ALL[seed as usize % 3],
            [1, 2, 3, 20][seed as usize % 4],
        );
        let [sources, targets] = [(rng.usize(100..130), 0.0), (rng.usize(40..130), rng.f64())]
            .map(|(count, shift)| cloud(rng, count, dimensions, shift));
        let [supplies, demands] =
            [&sources, &targets].map(|set| Vec::from_iter((0..set.len()).map(|_| rng.u8(..5))));
        let cost = |at| {
            distance(
                metric,
                sources.get(at / targets.len()).unwrap(),
                targets.get(at % targets.len()).unwrap(),
            )
        };
        let costs: Vec<Number> = (0..sources.len() * targets.len()).map(cost).collect();
        let matrix = Matrix::dense(sources.len(), targets.len(), &costs).unwrap();
        let mut by_matrix = Transport::new(&matrix, &supplies, &demands).unwrap();
        let mut by_points = PointTransport::new(sources, targets, supplies, demands).unwrap();
        let plan = proven(by_points.metric(metric).max_flow());
        assert_eq!(
            by_matrix
                .max_flow()
                .verify(&TransportOutcome::Optimal(plan)),
            Ok(()),
            "seed {seed}"
        );
    }
}

/// Assignments have a method of their own, and the plain simplex does without it.
#[test]
fn equal_weights_need_few_pivots_and_match_the_simplex() {
    type Shape = fn(&mut Rng, usize) -> f64;
    let shapes: [Shape; 5] = [
        |rng, _| rng.f64(),
        |rng, _| (6.0 * rng.f64()).exp(),
        |rng, _| f64::from(rng.u8(..3)) + rng.f64() / 50.0,
        |rng, at| f64::from(rng.u8(..9)) + (at / 2 * 9) as f64,
        |rng, at| if at < 2 { 1e8 } else { rng.f64() },
    ];
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed as u64);
        let (count, dimensions) = (rng.usize(100..450), 2 + seed / 15);
        let [sources, targets] = [seed, seed + seed / 5].map(|shape| {
            let coordinates = (0..count * dimensions).map(|at| shapes[shape % 5](rng, at));
            Points::new(dimensions, Vec::from_iter(coordinates)).unwrap()
        });
        let problem = even(&sources, &targets, Metric::ALL[seed % 2]);
        let (plan, mut simplex) = (
            proven(&problem),
            Solver::new().algorithm(Algorithm::Simplex),
        );
        let other = problem.solve_with(&mut simplex).unwrap();
        assert_eq!(plan.cost(), other.plan().unwrap().cost(), "seed {seed}");
        let pivots = TransportOutcome::Optimal(plan).stats().pivots;
        assert!(
            seed % 2 == 1 || pivots < count as u64,
            "seed {seed}: {pivots}"
        );
    }
}

/// Doubles cannot tell the pairs of such sets apart, and exact rounds would take some fifty pivots a point.
#[test]
fn a_set_that_dwarfs_the_other_takes_few_pivots_in_the_city_block() {
    let rng = &mut Rng::with_seed(6);
    let huge = Points::new(
        2,
        Vec::from_iter((0..300).map(|_| (rng.f64() - 0.5) * 1e98)),
    )
    .unwrap();
    let small = cloud(rng, 150, 2, 0.0);
    for [sources, targets] in [[&huge, &small], [&small, &huge]] {
        let plan = proven(&even(sources, targets, Metric::CityBlock));
        let pivots = TransportOutcome::Optimal(plan).stats().pivots;
        assert!(pivots < 10 * 150, "{pivots}");
    }
    // The far point is not shipped, however the others lie.
    let [sources, targets] = [&[-1e9, 4.0][..], &[1.0]].map(|it| Points::new(1, it).unwrap());
    let mut problem = PointTransport::new(sources, targets, [1, 1], [1]).unwrap();
    assert_eq!(
        proven(problem.metric(Metric::CityBlock).max_flow()).cost(),
        3
    );
}

#[test]
fn a_shifted_image_costs_its_shift() {
    let pixels = Points::grid(&[40, 50]).unwrap();
    let image = |down: usize, right: usize| {
        let mass =
            move |at: usize| match ((at / 50).wrapping_sub(down), (at % 50).wrapping_sub(right)) {
                (row @ ..30, column @ ..30) => 1 + row * column % 7,
                _ => 0,
            };
        (0..2000).map(mass)
    };
    let total = image(0, 0).sum::<usize>() as i64;
    let mut problem =
        PointTransport::new(pixels.clone(), pixels, image(0, 0), image(6, 8)).unwrap();
    assert_eq!(proven(&problem).cost(), 100 * total);
    assert_eq!(proven(problem.metric(Metric::CityBlock)).cost(), 14 * total);
    // Some other ways along the same lines round to a little less.
    let cost = proven(problem.metric(Metric::Euclidean)).cost().to_f64();
    assert!((cost / (10 * total) as f64 - 1.0).abs() < 1e-14);
}

#[test]
fn a_line_is_sorted_without_a_pivot() {
    let rng = &mut Rng::with_seed(1);
    let [sources, targets] = [0.0, 0.3].map(|shift| cloud(rng, 3000, 1, shift));
    for &metric in Metric::ALL {
        let outcome = even(&sources, &targets, metric).solve().unwrap();
        let mut ends = Vec::from_iter(
            (outcome.plan().unwrap().pairs())
                .map(|(row, column)| (sources.get(row), targets.get(column))),
        );
        ends.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert!(ends.is_sorted_by_key(|it| it.1));
        assert_eq!(outcome.stats().pivots, 0);
    }
}

/// Merged with its neighbours, an outlier would mislead every level.
#[test]
fn an_outlier_takes_few_pivots() {
    let rng = &mut Rng::with_seed(5);
    let targets = cloud(rng, 1499, 2, 0.0);
    let mut coordinates = Vec::from_iter((0..3000).map(|_| rng.f64()));
    for far in [1e3, 1e8] {
        coordinates[..2].fill(far);
        let sources = Points::new(2, coordinates.clone()).unwrap();
        let plan = proven(&even(&sources, &targets, Metric::SquaredEuclidean));
        let pivots = TransportOutcome::Optimal(plan).stats().pivots;
        assert!(pivots < 10 * 1500, "{far}: {pivots}");
    }
}

#[test]
fn a_point_without_weight_gets_the_highest_potential() {
    let [sources, targets] = [[0.0, 10.0], [1.0, 7.0]].map(|it| Points::new(1, it).unwrap());
    let plan = proven(&PointTransport::new(sources, targets, [2, 0], [2, 0]).unwrap());
    let (rows, columns) = (plan.row_potentials(), plan.column_potentials());
    assert_eq!(&rows[1] + &columns[0], 81);
    assert_eq!(&rows[1] + &columns[1], 9);
}

#[test]
fn threads_change_nothing() {
    let rng = &mut Rng::with_seed(2);
    for (dimensions, count) in [(2, 2100), (3, 1500), (12, 700)] {
        let [sources, targets] = [(count + 200 * (1 - dimensions % 2), 0.0), (count, 2.0)]
            .map(|(count, shift)| cloud(rng, count, dimensions, shift));
        let mut problem = even(&sources, &targets, Metric::SquaredEuclidean);
        assert_eq!(proven(&problem), proven(problem.threads(3)));
    }
}

#[test]
fn limits_stop_a_solve() {
    let points = cloud(&mut Rng::with_seed(3), 2000, 2, 0.0);
    let (problem, token) = (
        even(&points, &points, Metric::Euclidean),
        CancelToken::new(),
    );
    token.cancel();
    for (limits, reason) in [
        (
            Limits::new().time_limit(Duration::ZERO),
            StopReason::TimeLimit,
        ),
        (Limits::new().cancel_token(token), StopReason::Cancelled),
    ] {
        let outcome = problem
            .solve_with(&mut Solver::new().limits(limits))
            .unwrap();
        assert!(matches!(&outcome, TransportOutcome::Stopped(it) if it.reason() == reason));
        assert_eq!(problem.verify(&outcome), Err(ProofError::Stopped));
    }
}

/// A point without weight is in no shipment, so only the check of all pairs can see its potential.
#[test]
fn a_potential_that_is_too_high_by_a_hair_is_refused() {
    let hair: Number = "1e-40".parse().unwrap();
    for seed in 0..9 {
        let rng = &mut Rng::with_seed(seed);
        let (metric, dimensions) = (Metric::ALL[seed as usize % 3], 1 + seed as usize / 3);
        let [sources, targets] = [0.0, 0.4].map(|shift| cloud(rng, 400, dimensions, shift));
        let weights = || (0..400).map(|at| u8::from(at % 50 > 0));
        let mut problem =
            PointTransport::new(sources.clone(), targets.clone(), weights(), weights()).unwrap();
        let plan = proven(problem.metric(metric));
        for column in (0..400).step_by(50) {
            let room = |(row, own)| {
                distance(
                    metric,
                    sources.get(row).unwrap(),
                    targets.get(column).unwrap(),
                ) - own
            };
            let highest = plan
                .row_potentials()
                .iter()
                .enumerate()
                .map(room)
                .min()
                .unwrap();
            let verdicts = [highest.clone(), highest + &hair].map(|potential| {
                let mut answer = json!(TransportOutcome::Optimal(plan.clone()));
                answer["optimal"]["column_potentials"][column] = json!(potential);
                problem.verify(&serde_json::from_value(answer).unwrap())
            });
            assert!(
                matches!(verdicts, [Ok(()), Err(ProofError::WrongCell(_, at))] if at == column),
                "seed {seed}: {verdicts:?}"
            );
        }
    }
}

/// Every pair ties here, and there are 400 million.
#[test]
fn equal_points_are_checked_once_by_their_highest_potential() {
    let rng = &mut Rng::with_seed(4);
    let (heap, spread) = (
        Points::new(2, [0.5; 40_000]).unwrap(),
        cloud(rng, 20_000, 2, 0.0),
    );
    proven(&even(&heap, &spread, Metric::SquaredEuclidean));

    let twins = Points::new(2, [0.0; 6]).unwrap();
    let mut problem = PointTransport::new(twins.clone(), twins, [1, 0, 0], [1, 0, 0]).unwrap();
    for &metric in Metric::ALL {
        let plan = proven(problem.metric(metric));
        for side in ["row_potentials", "column_potentials"] {
            let mut answer = json!(TransportOutcome::Optimal(plan.clone()));
            answer["optimal"][side][1] = json!(1);
            let verdict = problem.verify(&serde_json::from_value(answer).unwrap());
            assert!(matches!(verdict, Err(ProofError::WrongCell(..))));
        }
    }
}

#[test]
fn empty_sets_may_have_any_number_of_dimensions() {
    let none = Points::new(usize::MAX, []).unwrap();
    for &metric in Metric::ALL {
        assert_eq!(proven(&even(&none, &none, metric)).cost(), 0);
    }
}

#[test]
fn the_answer_to_another_problem_is_refused() {
    let points = |values: [f64; 2]| Points::new(1, values).unwrap();
    let problem = |last: f64, demands: [i32; 2]| {
        PointTransport::new(points([0.0, 4.0]), points([1.0, last]), [1, 1], demands).unwrap()
    };
    let flaw = |problem: &PointTransport, outcome: &TransportOutcome| {
        problem.verify(outcome).unwrap_err().to_string()
    };
    let outcome = problem(5.0, [1, 1]).solve().unwrap();
    assert!(flaw(&problem(6.0, [1, 1]), &outcome).contains("row 1, column 1"));
    assert!(flaw(&problem(5.0, [2, 0]), &outcome).contains("demand of column 0"));
    let blocked = problem(5.0, [1, 2]).solve().unwrap();
    assert_eq!(problem(5.0, [1, 2]).verify(&blocked), Ok(()));
    assert!(flaw(&problem(5.0, [1, 1]), &blocked).contains("proves nothing"));

    let stats = json!({"pivots": 0, "phases": 0});
    let idle = json!({"optimal": {"cost": 0, "shipments": [], "unmet_rows": [[0, 1], [1, 1]], "stats": stats,
        "unmet_columns": [[0, 1], [1, 1]], "row_potentials": [0, 0], "column_potentials": [0, 0]}});
    let open = json!({"infeasible": {"imbalance": "surplus", "rows": [0], "columns": [], "supply": 1, "demand": 0, "stats": stats}});
    let [idle, open] = [idle, open].map(|it| serde_json::from_value(it).unwrap());
    assert!(flaw(problem(5.0, [1, 1]).max_flow(), &idle).contains("more can be shipped"));
    assert!(flaw(&problem(5.0, [1, 1]), &open).contains("row 0, column 0"));
}

#[test]
fn bad_points_are_errors_that_name_the_place() {
    let says = |dimensions, coordinates: &[f64]| {
        Points::new(dimensions, coordinates)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(says(0, &[]), "there are 0 dimensions, but 1 are needed");
    assert_eq!(
        says(2, &[1.0; 3]),
        "there are 3 coordinates, but 4 are needed"
    );
    assert_eq!(
        says(2, &[0.0, 0.0, 0.0, f64::NAN]),
        "coordinate 1 of point 1 is not a number"
    );
    assert_eq!(
        says(1, &[f64::NEG_INFINITY]),
        "coordinate 0 of point 0 is infinite"
    );
    assert_eq!(
        says(1, &[0.0, -2e100]),
        "coordinate 0 of point 1 is larger than 1e100 in magnitude"
    );
    assert!(Points::grid(&[usize::MAX, 2]).is_err() && Points::grid(&[]).is_err());
    assert!(Points::grid(&[3, 0]).unwrap().is_empty());

    let says = |shape: &[usize], demand: f64| {
        let [sources, targets] = [&[1], shape].map(|shape| Points::grid(shape).unwrap());
        PointTransport::new(sources, targets, [1], [demand])
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        says(&[1, 1], 1.0),
        "there are 2 coordinates of a target, but 1 are needed"
    );
    assert_eq!(says(&[2], 1.0), "there are 1 demands, but 2 are needed");
    assert_eq!(says(&[1], -1.0), "the demand of column 0 is negative");
    assert!(
        "manhattan"
            .parse::<Metric>()
            .unwrap_err()
            .to_string()
            .contains("cityblock")
    );
}
