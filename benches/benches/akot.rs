//! The premultiplier method on dynamic trees against the same method on arrays.
#![allow(missing_docs)]

use aggarwal::{Algorithm, Family, Limits, Solver, generate};
use aggarwal_naive::Algorithm as Oracle;
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

fn premultipliers(criterion: &mut Criterion) {
    for nodes in [256, 1024, 4096] {
        let network = generate(Family::Sparse, nodes, 1).unwrap();
        let mut group = criterion.benchmark_group(format!("sparse/{nodes}"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        let solver = Solver::new().algorithm(Algorithm::Akot);
        group.bench_function("akot", |bencher| {
            bencher.iter(|| solver.clone().solve(&network))
        });
        group.bench_function("naive", |bencher| {
            bencher.iter(|| aggarwal_naive::solve(&network, Oracle::Naive, &Limits::new()));
        });
    }
}

criterion_group!(benches, premultipliers);
criterion_main!(benches);
