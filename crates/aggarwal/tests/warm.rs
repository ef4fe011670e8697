//! What a solve from the last basis saves, in pivots.
#![allow(missing_docs)]

use aggarwal::{Family, Network, Number, Solver, generate, solve, verify};

const FAMILIES: [Family; 3] = [Family::Sparse, Family::Grid, Family::Torus];

/// The pivots of a warm and of a cold solve, after `edit` has seen the optimal flows.
fn pivots(family: Family, edit: impl Fn(&mut Network, &[Number])) -> (u64, u64) {
    let (mut network, mut solver) = (generate(family, 4096, 1).unwrap(), Solver::new());
    let first = solver.solve(&network).unwrap();
    edit(&mut network, first.plan().unwrap().flows());
    let (warm, cold) = (solver.solve(&network).unwrap(), solve(&network).unwrap());
    verify(&network, &warm).unwrap();
    assert_eq!(warm.plan().unwrap().cost(), cold.plan().unwrap().cost());
    (warm.stats().pivots, cold.stats().pivots)
}

#[test]
fn an_unchanged_network_needs_no_pivot() {
    for family in FAMILIES {
        assert_eq!(pivots(family, |_, _| {}).0, 0);
    }
}

/// Primal pivots alone would hang most of the network on the deficit, and then back.
#[test]
fn a_lowered_capacity_needs_a_few_dual_pivots() {
    for family in FAMILIES {
        let (warm, cold) = pivots(family, |network, flows| {
            let arc = network
                .arcs()
                .rfind(|&arc| {
                    flows[arc.index()] > 100 && network.upper(arc).unwrap() > flows[arc.index()]
                })
                .unwrap();
            let upper = &flows[arc.index()] - Number::from(2);
            network.set_bounds(arc, (0, Some(upper))).unwrap();
        });
        assert!(0 < warm && 10 * warm < cold, "{family}: {warm} of {cold}");
    }
}

#[test]
fn changed_costs_need_a_few_primal_pivots() {
    for family in FAMILIES {
        let (warm, cold) = pivots(family, |network, flows| {
            let used = network.arcs().filter(|arc| flows[arc.index()] > 0);
            for arc in used.step_by(200) {
                network
                    .set_cost(arc, network.cost(arc) + Number::from(300))
                    .unwrap();
            }
        });
        assert!(0 < warm && 4 * warm < cold, "{family}: {warm} of {cold}");
    }
}

/// Each of the few dual pivots moves a large subtree, so together they take many steps.
#[test]
fn a_few_changed_supplies_get_no_fresh_start() {
    for seed in 1..=3 {
        let (mut network, mut solver) = (
            generate(Family::Grid, 1 << 14, seed).unwrap(),
            Solver::new(),
        );
        assert!(solver.solve(&network).unwrap().plan().is_some());
        let sources: Vec<_> = network
            .nodes()
            .filter(|&node| network.supply(node) > 20)
            .collect();
        for (&from, &to) in sources.iter().zip(sources.iter().rev()).take(6) {
            let change = Number::from(20);
            network
                .set_supply(from, network.supply(from) - &change)
                .unwrap();
            network
                .set_supply(to, network.supply(to) + &change)
                .unwrap();
        }
        verify(&network, &solver.solve(&network).unwrap()).unwrap();
        let stages = solver.stages();
        assert!(
            stages.iter().all(|stage| stage.name != "scaling"),
            "{stages:?}"
        );
    }
}

#[test]
fn another_network_altogether_gets_a_fresh_start() {
    for family in FAMILIES {
        let (warm, cold) = pivots(family, |network, _| {
            *network = generate(family, network.node_count(), 2).unwrap();
        });
        assert!(
            cold <= warm && warm < 3 * cold + 4000,
            "{family}: {warm} of {cold}"
        );
    }
}

/// Local paths leave a basis without trees, which pivots would first have to build.
#[test]
fn a_changed_assignment_is_mended_by_local_paths() {
    let (mut network, mut solver) = (
        generate(Family::Assignment, 1 << 14, 1).unwrap(),
        Solver::new(),
    );
    let searched = |solver: &Solver| {
        solver
            .stages()
            .iter()
            .find(|it| it.name == "local paths")
            .unwrap()
            .steps
    };
    let first = solver.solve(&network).unwrap();
    let cold = searched(&solver);
    let used = network
        .arcs()
        .filter(|&arc| first.plan().unwrap().flow(arc) == 1);
    for arc in used.step_by(100) {
        network
            .set_cost(arc, network.cost(arc) + Number::from(2000))
            .unwrap();
    }
    let again = solver.solve(&network).unwrap();
    verify(&network, &again).unwrap();
    assert!(solver.stages().iter().all(|stage| stage.name != "scaling"));
    assert!(searched(&solver) < cold, "{} of {cold}", searched(&solver));
}
