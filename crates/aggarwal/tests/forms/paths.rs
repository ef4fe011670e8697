//! Paths and cycles add up to the flow that they came from.

use aggarwal::forms::paths;
use aggarwal::{Network, Number};
use fastrand::Rng;

#[test]
fn any_flow_is_the_sum_of_simple_paths_and_cycles() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let mut network = Network::new();
        let nodes = network.add_nodes(vec![0; rng.usize(1..9)]);
        let (mut flows, mut sent) = (Vec::new(), vec![Number::ZERO; nodes.len()]);
        for _ in 0..rng.usize(..20) {
            let [tail, head] = [(); 2].map(|()| nodes[rng.usize(..nodes.len())]);
            network.add_arc(tail, head, -9.., 0).unwrap();
            let flow = Number::try_from(f64::from(rng.i32(-3..9)) / 4.0).unwrap();
            sent[tail.index()] += &flow;
            sent[head.index()] -= &flow;
            flows.push(flow);
        }
        let found = paths(&network, &flows).unwrap();
        assert!(found.len() <= nodes.len() + flows.len());
        assert!(found.is_sorted_by_key(|path| path.is_cycle()));
        let mut sums = vec![Number::ZERO; flows.len()];
        for path in &found {
            let stops = path.nodes();
            assert!(path.amount().is_positive() && stops.len() == path.arcs().len() + 1);
            let mut distinct = stops[usize::from(path.is_cycle())..].to_vec();
            distinct.sort();
            assert!(distinct.windows(2).all(|pair| pair[0] != pair[1]));
            let (first, last) = (
                &sent[stops[0].index()],
                &sent[stops[stops.len() - 1].index()],
            );
            assert!(path.is_cycle() || (first.is_positive() && last.is_negative()));
            for (&arc, ends) in path.arcs().iter().zip(stops.windows(2)) {
                let (tail, head) = (network.tail(arc), network.head(arc));
                if flows[arc.index()].is_positive() {
                    assert_eq!(ends, [tail, head]);
                    sums[arc.index()] += path.amount();
                } else {
                    assert_eq!(ends, [head, tail]);
                    sums[arc.index()] -= path.amount();
                }
            }
        }
        assert_eq!(sums, flows, "seed {seed}");
    }
}

#[test]
fn a_long_path_is_one_path_and_the_flows_are_counted() {
    let mut network = Network::new();
    let nodes = network.add_nodes(vec![0; 200_000]);
    (network.add_arcs(nodes.windows(2).map(|ends| (ends[0], ends[1], 0.., 0)))).unwrap();
    let found = paths(&network, &vec![1.into(); nodes.len() - 1]).unwrap();
    assert!(found.len() == 1 && found[0].nodes() == nodes);
    let error = paths(&network, &[]).unwrap_err().to_string();
    assert_eq!(error, "there are 0 flows, but 199999 are needed");
}
