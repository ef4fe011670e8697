//! `linkcut` against the `lctree` crate, on the operations that both have.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use lctree::{FindMax, LinkCutTree};
use linkcut::{Arc, ArcForest, Direction};

const OPERATIONS: usize = 1000;

fn random_below(bound: usize) -> impl FnMut() -> usize {
    let mut state = 1u64;
    move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) as usize % bound
    }
}

/// Both forests get the same tree, in which node `i` hangs on `parent(i)`, and the same requests.
fn race(
    criterion: &mut Criterion,
    shape: &str,
    nodes: usize,
    mut parent: impl FnMut(usize) -> usize,
) {
    let parents: Vec<usize> = (0..nodes)
        .map(|node| if node == 0 { 0 } else { parent(node) })
        .collect();
    let arc = |node: usize| Arc {
        up: (node * 7919 % 1000) as i64,
        down: 0,
        label: (),
    };
    let (mut ours, mut theirs) = (ArcForest::new(), LinkCutTree::<FindMax>::new());
    let ids: Vec<_> = (0..nodes).map(|_| ours.make_tree()).collect();
    let _ = theirs.extend_forest(
        &(0..nodes)
            .map(|node| arc(node).up as f64)
            .collect::<Vec<_>>(),
    );
    for node in 1..nodes {
        ours.link(ids[node], ids[parents[node]], arc(node)).unwrap();
        theirs.link(node, parents[node]);
    }

    let mut group = criterion.benchmark_group(format!("{shape}/{nodes}"));
    let mut time = |name: &str, operation: &mut dyn FnMut(usize, usize) -> usize| {
        let mut random = random_below(nodes - 1);
        group.bench_function(name, |bencher| {
            bencher
                .iter(|| (0..OPERATIONS).fold(0, |sum, _| sum ^ operation(1 + random(), random())));
        });
    };
    time("root/linkcut", &mut |v, _| ours.find_root(ids[v]).index());
    time("root/lctree", &mut |v, _| theirs.findroot(v));
    time("connected/linkcut", &mut |v, w| {
        ours.find_common_ancestor(ids[v], ids[w]).is_some().into()
    });
    time("connected/lctree", &mut |v, w| {
        theirs.connected(v, w).into()
    });
    time("path/linkcut", &mut |v, w| {
        ours.evert(ids[v]);
        ours.find_min_value(ids[w], ids[v], Direction::Up)
            .unwrap()
            .map_or(0, |(node, _)| node.index())
    });
    time("path/lctree", &mut |v, w| theirs.path(v, w).idx);
    time("relink/linkcut", &mut |v, _| {
        ours.evert(ids[parents[v]]);
        let arc = ours.cut(ids[v]).unwrap();
        ours.link(ids[v], ids[parents[v]], arc).is_ok().into()
    });
    time("relink/lctree", &mut |v, _| {
        (theirs.cut(v, parents[v]) && theirs.link(v, parents[v])).into()
    });
}

fn forests(criterion: &mut Criterion) {
    for nodes in [1 << 10, 1 << 16] {
        let mut random = random_below(1 << 30);
        race(criterion, "random", nodes, |node| random() % node);
        race(criterion, "path", nodes, |node| node - 1);
    }
}

criterion_group!(benches, forests);
criterion_main!(benches);
