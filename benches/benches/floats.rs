//! Costs that use every digit of an `f64`, against the same problem in small integers.
#![allow(missing_docs)]

use aggarwal::{Family, generate, solve};
use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};

fn floats(criterion: &mut Criterion) {
    for (family, nodes) in [(Family::Transport, 1 << 11), (Family::Sparse, 1 << 16)] {
        let integers = generate(family, nodes, 1).unwrap();
        let mut doubles = integers.clone();
        for arc in integers.arcs() {
            let fraction = (arc.index() as f64 * std::f64::consts::E).fract();
            doubles
                .set_cost(arc, (integers.cost(arc).to_f64() + fraction) / 1e4)
                .unwrap();
        }
        let mut group = criterion.benchmark_group(family.name());
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        group.bench_function("integers", |bencher| bencher.iter(|| solve(&integers)));
        group.bench_function("doubles", |bencher| bencher.iter(|| solve(&doubles)));
    }
}

criterion_group!(benches, floats);
criterion_main!(benches);
