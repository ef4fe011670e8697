//! The generators' shapes and seeds. `aggarwal-naive` tests that their networks are feasible.

use aggarwal_network::{Family, Number, generate};

#[test]
fn every_size_is_balanced_and_near_the_one_asked_for() {
    for &family in Family::ALL {
        for nodes in (4..70).chain([300]) {
            let network = generate(family, nodes, 7).unwrap();
            let count = network.node_count();
            assert!(
                count <= nodes && nodes - count <= nodes.isqrt(),
                "{family} {nodes}"
            );
            let supply: Number = network.nodes().map(|node| network.supply(node)).sum();
            assert!(supply.is_zero(), "{family} {nodes}");
            assert!(
                network
                    .nodes()
                    .any(|node| network.supply(node).is_positive())
            );
            assert!(
                network
                    .arcs()
                    .all(|arc| network.lower(arc).is_zero() && network.upper(arc).is_some())
            );
        }
    }
}

#[test]
fn the_seed_alone_decides_the_network() {
    for &family in Family::ALL {
        let text = |seed| format!("{:?}", generate(family, 50, seed).unwrap());
        assert_eq!(text(1), text(1));
        assert_eq!(text(1) == text(2), family == Family::Zadeh, "{family}");
    }
}

#[test]
fn names_and_sizes_are_checked() {
    for &family in Family::ALL {
        assert_eq!(family.name().parse(), Ok(family));
        assert!(generate(family, 3, 0).is_err() && generate(family, usize::MAX, 0).is_err());
    }
    assert!(
        "mesh"
            .parse::<Family>()
            .unwrap_err()
            .to_string()
            .contains("long-grid")
    );
    let error = generate(Family::Zadeh, 4096, 0).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a zadeh network has 4 to 2000 nodes, not 4096"
    );
}
