//! What a release saved through `serde` must open in every later one. The files are never written again.

use aggarwal::forms::{
    MaxFlow, MaxFlowOutcome, Model, Path, PointTransport, Points, TransportOutcome,
};
use aggarwal::{ArcId, Network, NodeId, Outcome, verify};

type Stored = (Vec<(Network, Outcome)>, Vec<TransportOutcome>, Vec<Path>);

#[test]
fn what_the_first_release_saved_opens_from_text_and_from_bytes() {
    let text = serde_json::from_str(include_str!("../stored/1.json")).unwrap();
    let bytes = postcard::from_bytes(include_bytes!("../stored/1.postcard")).unwrap();
    let both: [Stored; 2] = [text, bytes];
    for (answers, transports, paths) in both {
        let proved = answers
            .iter()
            .map(|(network, outcome)| verify(network, outcome).is_ok());
        assert_eq!(proved.collect::<Vec<_>>(), [true, true, true, false]);
        assert!(matches!(
            answers[..],
            [
                (_, Outcome::Optimal(_)),
                (_, Outcome::Infeasible(_)),
                (_, Outcome::Unbounded(_)),
                (_, Outcome::Stopped(_))
            ]
        ));
        assert_eq!(answers[0].1.plan().unwrap().cost(), 25);
        let [
            TransportOutcome::Optimal(plan),
            TransportOutcome::Infeasible(cut),
        ] = &transports[..]
        else {
            panic!("{transports:?}");
        };
        assert_eq!(plan.pairs().collect::<Vec<_>>(), [(0, 1), (1, 0)]);
        assert_eq!([cut.supply(), cut.demand()], [5, 3]);
        assert_eq!(
            (paths[0].amount().to_i64(), paths[0].nodes().len()),
            (Some(10), 2)
        );
    }
}

/// Networks with their maximum flows from node 0 to node 1; the answer of [`shops`]; and that of [`dock`].
type Second = (Vec<(Network, MaxFlowOutcome)>, TransportOutcome, Outcome);

fn shops() -> PointTransport {
    let [depot, shops] =
        [vec![0.0, 0.0], vec![3.0, 4.0, 0.5, 0.0]].map(|it| Points::new(2, it).unwrap());
    PointTransport::new(depot, shops, [3], [1, 2]).unwrap()
}

/// A model that a node's capacity makes infeasible.
fn dock() -> Model<'static> {
    let mut model =
        Model::from(Network::from_slices(&[0, 1], &[1, 2], &[1, 1], &[9, 0, -9]).unwrap());
    model.node_capacity(NodeId::new(1), 8).unwrap();
    model
}

#[test]
fn what_the_second_release_saved_opens_from_text_and_from_bytes() {
    let text = serde_json::from_str(include_str!("../stored/2/answers.json")).unwrap();
    let bytes = postcard::from_bytes(include_bytes!("../stored/2/answers.postcard")).unwrap();
    let both: [Second; 2] = [text, bytes];
    for (max_flows, moves, cut) in both {
        let proved = max_flows.iter().map(|(network, outcome)| {
            let problem = MaxFlow::new(network, NodeId::new(0), NodeId::new(1)).unwrap();
            problem.verify(outcome).is_ok()
        });
        assert_eq!(proved.collect::<Vec<_>>(), [true, true, true, false]);
        let [
            (_, MaxFlowOutcome::Optimal(plan)),
            (_, MaxFlowOutcome::Infeasible(_)),
            (_, MaxFlowOutcome::Unbounded(_)),
            (_, MaxFlowOutcome::Stopped(_)),
        ] = &max_flows[..]
        else {
            panic!("{max_flows:?}");
        };
        assert_eq!(plan.value().to_f64(), 2.5);
        assert_eq!(plan.flows_f64(), [2.5, 2.5]);
        assert_eq!(plan.min_cut().arcs(), [ArcId::new(1)]);
        assert_eq!(shops().verify(&moves), Ok(()));
        assert_eq!(moves.plan().unwrap().cost().to_f64(), 25.5);
        assert!(matches!(cut, Outcome::Infeasible(_)));
        assert_eq!(dock().verify(&cut), Ok(()));
    }
}
