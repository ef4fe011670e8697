//! Point sets and matrices, made from bytes, against the network of all their pairs as the oracle
//! solves it. The tests and the fuzzer share this.

use aggarwal::forms::{Matrix, Metric, PointTransport, Points, Transport, TransportOutcome};
use aggarwal::{Algorithm, Network, Number, Solver};
use arbitrary::Unstructured;

fn below(bytes: &mut Unstructured, end: usize) -> usize {
    bytes.int_in_range(0..=end - 1).unwrap()
}

/// The kinds of number that make ties, near ties, underflow and wide integers.
const KINDS: usize = 12;

/// How much time a problem may take.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The most points, rows or columns on a side.
    pub most: usize,
    /// Whether the kinds of number that need the widest integers are drawn.
    pub has_extremes: bool,
    /// Whether the answer is compared with the oracle's, besides being verified.
    pub has_oracle: bool,
}

impl Effort {
    fn full(most: usize) -> Self {
        Self {
            most,
            has_extremes: true,
            has_oracle: true,
        }
    }

    fn kind(self, bytes: &mut Unstructured) -> usize {
        match below(bytes, KINDS) {
            kind @ (8 | 9 | 11) if !self.has_extremes => kind - 6,
            kind => kind,
        }
    }
}

fn double(bytes: &mut Unstructured, kind: usize) -> f64 {
    let mut small = |end| below(bytes, end) as f64;
    match kind {
        0 => small(4),
        1 => small(200) - 100.0,
        2 => small(30) / 10.0,
        3 => small(12) / 7.0,
        4 | 5 => small(60_000) / 7919.0 - 3.0,
        6 => 1.0 + small(6) * f64::EPSILON,
        7 => 1e15 + small(40) / 8.0,
        8 => small(50) / 3.0 * 1e-160,
        9 => (small(50) - 25.0) / 3.0 * 1e98,
        10 => small(250) / 251.0 * [1.0, 1.0, 1.0, 1e9][small(4) as usize],
        _ => small(9) / 3.0 * [1.0, 1e-20, -1e20, 5e-324][small(4) as usize],
    }
}

fn weights(bytes: &mut Unstructured, counts: [usize; 2], effort: Effort) -> [Vec<f64>; 2] {
    let kind = below(bytes, 5 + usize::from(effort.has_extremes));
    counts.map(|count| {
        let mut weight = |_| match kind {
            0 | 1 => 1.0,
            2 | 3 => below(bytes, 4) as f64,
            4 => below(bytes, 250) as f64,
            _ => [0.0, 1e-30, 0.1, 1e12][below(bytes, 4)],
        };
        let weights: Vec<f64> = (0..count).map(&mut weight).collect();
        let total = weights.iter().sum::<f64>().max(1.0);
        let divisor = if [1, 3, 4].contains(&kind) {
            total
        } else {
            1.0
        };
        weights.iter().map(|weight| weight / divisor).collect()
    })
}

fn solver(bytes: &mut Unstructured) -> Solver {
    let choice = Algorithm::ALL.get(below(bytes, 4 * Algorithm::ALL.len()));
    Solver::new().algorithm(choice.copied().unwrap_or_default())
}

fn exact(double: f64) -> Number {
    double.try_into().unwrap()
}

/// The cost of a pair as the manual defines it.
pub fn distance(metric: Metric, x: &[f64], y: &[f64]) -> Number {
    let axes = || x.iter().zip(y);
    let squared = axes().fold(0.0, |sum, (x, y)| sum + (x - y) * (x - y));
    match metric {
        Metric::SquaredEuclidean => exact(squared),
        Metric::Euclidean if x.len() > 1 => exact(f64::sqrt(squared)),
        _ => axes().map(|(&x, &y)| (exact(x) - exact(y)).abs()).sum(),
    }
}

/// The least cost of shipping the smaller total, if that can be shipped.
fn least_cost(
    [supplies, demands]: &[Vec<f64>; 2],
    cost: impl Fn(usize, usize) -> Option<Number>,
) -> Option<Number> {
    let mut network = Network::new();
    let rows = network.add_nodes(supplies);
    let columns = network.add_nodes(demands.iter().map(|demand| -demand));
    let surplus: Number = network.nodes().map(|node| network.supply(node)).sum();
    let hub = network.add_node(-&surplus);
    for (row, &tail) in rows.iter().enumerate() {
        for (column, &head) in columns.iter().enumerate() {
            if let Some(cost) = cost(row, column) {
                network.add_arc(tail, head, 0.., cost).unwrap();
            }
        }
    }
    let spare: Vec<_> = match surplus.is_positive() {
        true => rows.iter().map(|&row| (row, hub, 0.., 0)).collect(),
        false => columns
            .iter()
            .map(|&column| (hub, column, 0.., 0))
            .collect(),
    };
    network.add_arcs(spare).unwrap();
    let outcome = aggarwal_naive::solve(
        &network,
        aggarwal_naive::Algorithm::Naive,
        &Default::default(),
    );
    outcome.unwrap().plan().map(|plan| plan.cost().clone())
}

/// Compares a problem of up to `most` points a side. Returns whether it has a plan.
pub fn points_agree(bytes: &[u8], most: usize) -> bool {
    points_hold(bytes, Effort::full(most))
}

/// The same, with perhaps less effort.
pub fn points_hold(bytes: &[u8], effort: Effort) -> bool {
    let (bytes, most) = (&mut Unstructured::new(bytes), effort.most);
    let (kind, metric) = (effort.kind(bytes), Metric::ALL[below(bytes, 3)]);
    let dimensions = [1, 2, 2, 2, 3, 9][below(bytes, 6)];
    let (mut solver, is_partial) = (solver(bytes), below(bytes, 4) > 0);
    let rows = below(bytes, most + 1);
    let counts = [rows, [rows, below(bytes, most + 1)][below(bytes, 2)]];
    // One set in eight is of another kind, and may dwarf the first.
    let other = [effort.kind(bytes), kind][usize::from(below(bytes, 8) < 7)];
    let [sources, targets] = [(counts[0], kind), (counts[1], other)].map(|(count, kind)| {
        // One shape in four lies along a diagonal, where every metric has ties.
        let (shift, repeats) = (
            double(bytes, kind) * 0.1,
            [1, 1, 1, dimensions][below(bytes, 4)],
        );
        let values = (0..count * dimensions / repeats)
            .map(|_| double(bytes, kind) + shift * f64::from(kind == 5));
        Points::new(
            dimensions,
            Vec::from_iter(values.flat_map(|it| vec![it; repeats])),
        )
        .unwrap()
    });
    let weights = weights(bytes, counts, effort);
    let mut problem =
        PointTransport::new(sources.clone(), targets.clone(), &weights[0], &weights[1]).unwrap();
    if is_partial {
        problem.max_flow();
    }
    let outcome = problem.metric(metric).solve_with(&mut solver).unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()));
    let TransportOutcome::Optimal(plan) = outcome else {
        assert!(!is_partial);
        return false;
    };
    if !effort.has_oracle {
        return true;
    }
    let cost = |row, column| Some(distance(metric, sources.get(row)?, targets.get(column)?));
    assert_eq!(Some(plan.cost().clone()), least_cost(&weights, cost));
    for (row, own) in plan.row_potentials().iter().enumerate() {
        for (column, other) in plan.column_potentials().iter().enumerate() {
            assert!(cost(row, column) >= Some(own + other), "{row}, {column}");
        }
    }
    true
}

/// Compares a matrix of up to `most` rows and columns. Returns whether the smaller total is shipped.
pub fn matrices_agree(bytes: &[u8], most: usize) -> bool {
    matrices_hold(bytes, Effort::full(most))
}

/// The same, with perhaps less effort.
pub fn matrices_hold(bytes: &[u8], effort: Effort) -> bool {
    let (bytes, most) = (&mut Unstructured::new(bytes), effort.most);
    let (kind, shape, mut solver) = (effort.kind(bytes), below(bytes, 7), solver(bytes));
    let (sign, is_assignment, is_single) = (
        [1.0, -1.0][below(bytes, 2)],
        below(bytes, 4) > 0,
        below(bytes, 6) == 0,
    );
    let rows = below(bytes, most + 1);
    let counts = [rows, [rows, below(bytes, most + 1)][below(bytes, 2)]];
    let huge = if effort.has_extremes { f64::MAX } else { 1e12 };
    let filler = [0.0, 0.7, 1e5, 1e18, huge, f64::INFINITY][below(bytes, 6)];
    let [xs, ys] = counts.map(|count| Vec::from_iter((0..count).map(|_| double(bytes, kind))));
    let cost = |(x, y): (f64, f64)| match shape {
        0 => double(bytes, kind),
        1 | 2 => (x - y).abs(),
        3 => x * y,
        4 => x + y,
        5 if below(bytes, 4) == 0 => double(bytes, kind),
        6 if (x - y).abs() < 1.0 => (x - y).powi(2),
        _ => filler,
    };
    let costs: Vec<f64> = (xs
        .iter()
        .flat_map(|&x| ys.iter().map(move |&y| (x, y)))
        .map(cost))
    .collect();
    let given: Vec<f64> = costs.iter().map(|cost| cost * sign).collect();
    let singles: Vec<f32> = costs
        .iter()
        .map(|&cost| ((cost as f32).max(f32::MIN)) * sign as f32)
        .collect();
    let matrix = match is_single {
        true => Matrix::dense(counts[0], counts[1], &singles).unwrap(),
        false => Matrix::dense(counts[0], counts[1], &given).unwrap(),
    };
    let weights = match is_assignment {
        true => counts.map(|count| vec![1.0; count]),
        false => weights(bytes, counts, effort),
    };
    let mut problem = Transport::new(&matrix, &weights[0], &weights[1]).unwrap();
    if sign < 0.0 {
        problem.maximize();
    }
    let outcome = problem.max_flow().solve_with(&mut solver).unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()));
    let plan = outcome.plan().unwrap();
    let cost = |row, column| match row * counts[1] + column {
        at if is_single => Number::try_from(singles[at] * sign as f32).ok(),
        at => Number::try_from(costs[at]).ok(),
    };
    let is_complete = plan.unmet_rows().is_empty() || plan.unmet_columns().is_empty();
    if effort.has_oracle {
        let total = is_complete.then(|| plan.cost() * exact(sign));
        assert_eq!(total, least_cost(&weights, cost));
    }
    if !is_single && costs.iter().all(|cost| cost.fract() == 0.0) {
        let mut potentials = plan.row_potentials().iter().chain(plan.column_potentials());
        assert!(potentials.all(|it| it.decimals() == 0));
    }
    is_complete
}
