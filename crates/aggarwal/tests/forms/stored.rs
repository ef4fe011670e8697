//! What a release saved through `serde` must open in every later one. The files are never written again.

use aggarwal::forms::{Path, TransportOutcome};
use aggarwal::{Network, Outcome, verify};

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
