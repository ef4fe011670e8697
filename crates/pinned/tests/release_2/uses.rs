//! Programs as a user of the second release wrote them.

use aggarwal::forms::{Matrix, MaxFlow, Metric, Model, PointTransport, Points};
use aggarwal::io::{self, ReadOptions, Role};
use aggarwal::{ArcId, Error, Network, NodeId, Outcome, Place, Solver};
use aggarwal_draw::{Format, Part, draw};
use serde_json::json;

type Ran = Result<(), Box<dyn std::error::Error>>;

/// Four units from node 0 to node 2, by way of node 1 or directly.
fn triangle() -> Result<Network, Error> {
    let mut network = Network::from_slices(&[0, 1, 0], &[1, 2, 2], &[1, 1, 5], &[4, 0, -4])?;
    network.set_capacities(&[3, 9, 2]).map(|()| network)
}

#[test]
fn lists_go_in_and_come_out() -> Ran {
    let (network, mut solver) = (triangle()?, Solver::new());
    let outcome = solver.solve(&network)?;
    let plan = outcome.plan().unwrap();
    assert_eq!(plan.flows_i64(), Some(&[3, 3, 1][..]));
    assert_eq!(plan.flows_f64(), [3.0, 3.0, 1.0]);
    assert_eq!(plan.reduced_cost(&network, ArcId::new(0)), -3);
    assert!(!solver.stages().is_empty());
    let many = aggarwal::solve_many(&[Network::new(), network]);
    assert_eq!(many[1].clone()?.plan().unwrap().cost(), 11);
    let refusal = Network::from_slices(&[0], &[-1], &[1], &[0]).unwrap_err();
    assert_eq!(refusal, Error::NotANode(Place::Head(ArcId::new(0)), 1));
    Ok(())
}

#[test]
fn a_maximum_flow_has_its_cut_and_its_keys() -> Ran {
    let problem = MaxFlow::new(&triangle()?, NodeId::new(0), NodeId::new(2))?;
    let outcome = problem.solve()?;
    problem.verify(&outcome)?;
    let saved = &serde_json::to_value(&outcome)?["optimal"];
    assert_eq!(saved["value"], "5");
    assert_eq!(saved["flows"], json!(["3", "3", "2"]));
    assert_eq!(saved["min_cut"]["nodes"], json!([0]));
    assert_eq!(saved["min_cut"]["arcs"], json!([0, 2]));
    Ok(())
}

#[test]
fn a_model_keeps_its_rules() -> Ran {
    let (dock, direct) = (NodeId::new(1), ArcId::new(2));
    let mut model = Model::from(triangle()?);
    let outcome = model.handling_cost(dock, 1)?.solve()?;
    let plan = outcome.plan().unwrap();
    assert_eq!(plan.cost(), 14);
    assert_eq!(model.throughputs(plan), [4, 3, 4]);
    let sensitivity = model.sensitivity(plan)?;
    assert_eq!(sensitivity.cost_range(direct), (Some(&3.into()), None));
    assert_eq!(&sensitivity.prices()[2] - &sensitivity.prices()[0], 5);

    let Outcome::Infeasible(cut) = model.node_capacity(dock, 1)?.solve()? else {
        panic!("three units at most can pass");
    };
    assert_eq!(cut.full_nodes(), [dock]);
    assert_eq!(
        model.ship(2)?.maximize().solve()?.plan().unwrap().cost(),
        10
    );
    Ok(())
}

#[test]
fn points_and_owned_matrices_are_solved() -> Ran {
    let (depot, shops) = (
        Points::grid(&[1, 1])?,
        Points::new(2, [3.0, 4.0, 0.0, 1.0])?,
    );
    let mut problem = PointTransport::new(depot, shops, [3], [1, 2])?;
    assert_eq!(problem.solve()?.plan().unwrap().cost(), 27);
    for (name, cost) in [("sqeuclidean", 27), ("euclidean", 7), ("cityblock", 9)] {
        let outcome = problem.metric(name.parse::<Metric>()?).threads(2).solve()?;
        problem.verify(&outcome)?;
        assert_eq!(outcome.plan().unwrap().cost(), cost);
    }
    let assignment = Matrix::from_vec(2, 2, vec![4, 1, 2, 7])?.into_assignment();
    assert_eq!(assignment.solve()?.plan().unwrap().cost(), 3);
    Ok(())
}

#[test]
fn a_table_is_read_by_its_roles_and_drawn() -> Ran {
    let mut options = ReadOptions::default();
    options.columns = vec![(Role::Profit, Some("eta".into())), (Role::Gain, None)];
    (options.rules, options.skip_missing) = (true, true);
    let nodes = io::read_nodes(&b"node,supply\nMill,2\nShop,-2\n"[..], &options)?;
    let arcs = "from,to,eta\nMill,Shop,3\nMill,Shop,NA\nMill,Shop,4\n";
    let problem = io::read_with_nodes(arcs.as_bytes(), nodes, &options)?;
    let outcome = Model::of(&problem).solve()?;
    assert_eq!(outcome.plan().unwrap().cost(), 8);
    assert!(!problem.notes().is_empty());
    assert!(draw(&problem, &outcome, Part::Whole, Format::Svg)?.contains("<svg"));
    assert!(draw(&problem, &outcome, Part::Answer, Format::Dot)?.contains("digraph"));
    Ok(())
}

#[test]
fn every_role_has_its_name() {
    use Role::*;
    let roles = [
        From,
        To,
        Cost,
        Profit,
        Capacity,
        Lower,
        TwoWay,
        OneWay,
        Direction,
        ReverseCost,
        ReverseCapacity,
        Currency,
        Gain,
        Node,
        Supply,
        Demand,
        MinSupply,
        MaxSupply,
        MinDemand,
        MaxDemand,
        NodeCapacity,
        HandlingCost,
    ];
    let names = "from to cost profit capacity lower two-way one-way direction reverse-cost reverse-capacity currency \
                 gain node supply demand min-supply max-supply min-demand max-demand node-capacity handling-cost";
    assert_eq!(roles.map(Role::name).join(" "), names);
    assert!(
        roles
            .iter()
            .all(|role| Role::ALL.contains(role) && role.name().parse() == Ok(*role))
    );
}
