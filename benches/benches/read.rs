//! How fast files are read: a sparse random network of 2^19 arcs, held in memory.

use std::fmt::Write;
use std::time::Duration;

use aggarwal::io::{self, ReadOptions};
use aggarwal::{Family, Network, generate};
use criterion::{Criterion, Throughput};

fn dimacs(network: &Network) -> Vec<u8> {
    let mut bytes = Vec::new();
    io::write_dimacs(&mut bytes, network).unwrap();
    bytes
}

/// The network with costs of 16 or 17 digits, and without capacities.
fn with_doubles(mut network: Network) -> Network {
    for arc in network.arcs() {
        network
            .set_cost(arc, network.cost(arc).to_f64().sqrt())
            .unwrap();
        network.set_bounds(arc, 0..).unwrap();
    }
    network
}

fn table(network: &Network) -> Vec<u8> {
    let mut text = String::from("from,to,cost,capacity\n");
    for arc in network.arcs() {
        let (tail, head) = (network.tail(arc), network.head(arc));
        writeln!(
            text,
            "{tail},{head},{},{}",
            network.cost(arc),
            network.upper(arc).unwrap()
        )
        .unwrap();
    }
    text.into_bytes()
}

fn main() {
    let network = generate(Family::Sparse, 1 << 16, 1).unwrap();
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut group = criterion.benchmark_group("read");
    for (name, bytes) in [
        ("dimacs", dimacs(&network)),
        ("csv", table(&network)),
        ("dimacs-doubles", dimacs(&with_doubles(network))),
    ] {
        group.throughput(Throughput::BytesDecimal(bytes.len() as u64));
        group.bench_function(name, |bencher| {
            bencher.iter(|| io::read(&bytes[..], &ReadOptions::default()).unwrap());
        });
    }
    group.finish();
}
