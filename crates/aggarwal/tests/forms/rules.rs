//! Ranges, two-way arcs, limits at nodes, profits and totals, against a search of every integer flow.

use aggarwal::forms::Model;
use aggarwal::{ArcId, Cut, Cycle, Imbalance, Network, NodeId, Number, Outcome, Plan, Stats};
use aggarwal_network::internal::{CutExt, CycleExt, PlanExt};
use fastrand::Rng;

use crate::{any_solver, by_oracle};

pub fn int(number: &Number) -> i64 {
    number.to_i64().unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Total {
    Cheapest,
    Most,
    Exactly(i64),
}

/// A network and its rules, in plain numbers.
#[derive(Clone)]
pub struct Case {
    pub network: Network,
    /// For each node whether it sends, its least and its most.
    ranges: Vec<Option<(bool, i64, Option<i64>)>>,
    /// For each arc the capacity and the cost of its other direction.
    pub reverses: Vec<Option<(Option<i64>, i64)>>,
    capacities: Vec<Option<i64>>,
    handling: Vec<i64>,
    total: Total,
    /// −1 for profits.
    pub sign: i64,
}

impl Case {
    pub fn new(rng: &mut Rng, nodes: usize, arcs: usize, unlimited: bool) -> Self {
        let (nodes, sign) = (rng.usize(2..=nodes), if rng.u8(..4) == 0 { -1 } else { 1 });
        let limit =
            |rng: &mut Rng, least| (!unlimited || rng.bool()).then(|| least + rng.i64(0..4));
        let mut network = Network::new();
        let ids = network.add_nodes((0..nodes).map(|_| rng.i64(-2..=2) * rng.i64(0..2)));
        let mut reverses = Vec::new();
        for _ in 0..rng.usize(..=arcs) {
            let (lower, cost) = (i64::from(rng.u8(..8) == 0), rng.i64(-2..=5));
            let ends = (ids[rng.usize(..nodes)], ids[rng.usize(..nodes)]);
            (network.add_arc(ends.0, ends.1, (lower, limit(rng, lower)), sign * cost)).unwrap();
            let is_two_way = lower == 0 && rng.u8(..3) == 0;
            reverses.push(is_two_way.then(|| (limit(rng, 0), sign * rng.i64(-cost..=6))));
        }
        let range = |rng: &mut Rng| {
            let least = rng.i64(0..3) / 2;
            let most = (rng.u8(..3) > 0).then(|| least + rng.i64(0..4));
            rng.bool().then(|| (rng.bool(), least, most))
        };
        Self {
            network,
            ranges: ids.iter().map(|_| range(rng)).collect(),
            reverses,
            capacities: (ids
                .iter()
                .map(|_| (rng.u8(..3) == 0).then(|| rng.i64(0..4))))
            .collect(),
            handling: ids.iter().map(|_| rng.i64(0..3) * rng.i64(0..2)).collect(),
            total: [Total::Cheapest, Total::Most, Total::Exactly(rng.i64(0..4))][rng.usize(..3)],
            sign,
        }
    }

    pub fn model(&self) -> Model<'_> {
        let mut model = Model::new(&self.network);
        for node in self.network.nodes() {
            match self.ranges[node.index()] {
                Some((true, least, most)) => model.supply_between(node, (least, most)),
                Some((false, least, most)) => model.demand_between(node, (least, most)),
                None => Ok(&mut model),
            }
            .unwrap();
            if let Some(capacity) = self.capacities[node.index()] {
                model.node_capacity(node, capacity).unwrap();
            }
            if self.handling[node.index()] > 0 {
                (model.handling_cost(node, self.handling[node.index()])).unwrap();
            }
        }
        for (arc, reverse) in self.network.arcs().zip(&self.reverses) {
            if let &Some((capacity, cost)) = reverse {
                model.two_way_with(arc, (0, capacity), cost).unwrap();
            }
        }
        match self.total {
            Total::Cheapest => &mut model,
            Total::Most => model.max_flow(),
            Total::Exactly(amount) => model.ship(amount).unwrap(),
        };
        if self.sign < 0 {
            model.maximize();
        }
        model
    }

    /// What arrives at each node, and what leaves it.
    fn traffic(&self, flows: &[i64]) -> Vec<[i64; 2]> {
        let mut traffic = vec![[0; 2]; self.ranges.len()];
        for (arc, &flow) in self.network.arcs().zip(flows) {
            traffic[self.network.tail(arc).index()][usize::from(flow > 0)] += flow.abs();
            traffic[self.network.head(arc).index()][usize::from(flow < 0)] += flow.abs();
        }
        traffic
    }

    /// The total in the model's own sign.
    pub fn cost(&self, flows: &[i64]) -> Number {
        let on_arcs =
            self.network
                .arcs()
                .zip(flows)
                .map(|(arc, &flow)| match self.reverses[arc.index()] {
                    Some((_, cost)) if flow < 0 => Number::from(-flow * cost),
                    _ => self.network.cost(arc) * Number::from(flow),
                });
        let at_nodes = (self.traffic(flows).into_iter().zip(&self.handling))
            .map(|([arrives, leaves], cost)| arrives.max(leaves) * cost);
        on_arcs.sum::<Number>() + Number::from(self.sign * at_nodes.sum::<i64>())
    }

    /// What is to be least, if the flow keeps the rules.
    fn score(&self, flows: &[i64]) -> Option<(i64, i64)> {
        let mut shipped = 0;
        for (node, [arrives, leaves]) in self.network.nodes().zip(self.traffic(flows)) {
            let supply = int(&self.network.supply(node));
            let least = if self.total == Total::Cheapest {
                supply.abs()
            } else {
                0
            };
            let (sends, least, most) =
                self.ranges[node.index()].unwrap_or((supply > 0, least, Some(supply.abs())));
            let amount = if sends {
                leaves - arrives
            } else {
                arrives - leaves
            };
            let is_over =
                self.capacities[node.index()].is_some_and(|most| arrives.max(leaves) > most);
            if is_over || amount < least || most.is_some_and(|most| amount > most) {
                return None;
            }
            shipped += (leaves - arrives).max(0);
        }
        let cost = self.sign * int(&self.cost(flows));
        match self.total {
            Total::Cheapest => Some((0, cost)),
            Total::Most => Some((-shipped, cost)),
            Total::Exactly(amount) => (shipped == amount).then_some((0, cost)),
        }
    }

    fn all_flows(&self) -> Vec<Vec<i64>> {
        self.network.arcs().fold(vec![Vec::new()], |starts, arc| {
            let back = self.reverses[arc.index()].map_or(0, |(most, _)| most.unwrap());
            let range =
                int(&self.network.lower(arc)) - back..=int(&self.network.upper(arc).unwrap());
            let longer = |flow| (starts.iter()).map(move |start| [&start[..], &[flow]].concat());
            range.flat_map(longer).collect()
        })
    }
}

fn numbers(values: impl IntoIterator<Item = i64>) -> Vec<Number> {
    values.into_iter().map(Number::from).collect()
}

#[test]
fn every_mix_of_rules_matches_a_search_and_no_forgery_passes() {
    let (mut optimal, mut at_full_nodes) = (0, 0);
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 4, 5, false);
        let (model, flows) = (case.model(), case.all_flows());
        let best = flows.iter().filter_map(|flows| case.score(flows)).min();
        let outcome = model.solve_with(&mut any_solver(rng)).unwrap();
        assert_eq!(model.verify(&outcome), Ok(()), "seed {seed}");
        if let Outcome::Infeasible(cut) = &outcome {
            assert_eq!(best, None, "seed {seed}");
            at_full_nodes += usize::from(!cut.full_nodes().is_empty());
            continue;
        }
        optimal += 1;
        let plan = outcome.plan().unwrap();
        let found: Vec<i64> = plan.flows().iter().map(int).collect();
        assert_eq!(case.score(&found), best, "seed {seed}");
        assert_eq!(*plan.cost(), case.cost(&found), "seed {seed}");

        let mut worse: Vec<_> = flows.iter().filter(|it| case.score(it) != best).collect();
        worse.sort_by_cached_key(|flows| case.score(flows).is_none());
        for flows in worse.into_iter().take(30) {
            let guessed = numbers(case.network.nodes().map(|_| rng.i64(0..4)));
            for potentials in [plan.potentials().to_vec(), guessed] {
                let amounts = numbers(flows.iter().copied());
                let forged = Plan::new(case.cost(flows), amounts, potentials, Stats::default());
                assert!(
                    model.verify(&Outcome::Optimal(forged)).is_err(),
                    "seed {seed}"
                );
            }
        }
        for imbalance in [Imbalance::Surplus, Imbalance::Shortage] {
            let nodes = case.network.nodes().filter(|_| rng.bool()).collect();
            let forged = Cut::new(&case.network, nodes, imbalance, Stats::default());
            let flaw = model.verify(&Outcome::Infeasible(forged)).unwrap_err();
            assert!(
                !matches!(flaw, aggarwal::ProofError::MisstatedCut(..)),
                "seed {seed}"
            );
        }
    }
    assert!(
        optimal > 1000 && at_full_nodes > 100,
        "{optimal}, {at_full_nodes}"
    );
}

#[test]
fn unlimited_arcs_get_the_same_proven_answer_from_the_oracle() {
    let mut unbounded = 0;
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 6, 12, true);
        let model = case.model();
        let ours = model.solve_with(&mut any_solver(rng)).unwrap();
        let theirs = model.solve_by::<aggarwal::Error>(|network| Ok(by_oracle(network)));
        let theirs = theirs.unwrap();
        let verdicts = (model.verify(&ours), model.verify(&theirs));
        assert_eq!(verdicts, (Ok(()), Ok(())), "seed {seed}");
        assert_eq!(ours.plan().map(Plan::cost), theirs.plan().map(Plan::cost));
        unbounded += usize::from(matches!(ours, Outcome::Unbounded(_)));
        let Some(plan) = ours.plan() else { continue };
        for (arc, cost) in case
            .network
            .arcs()
            .flat_map(|arc| (-2..=2).map(move |cost| (arc, cost)))
        {
            let forged = Cycle::new(
                vec![arc],
                cost.into(),
                plan.flows().to_vec(),
                Stats::default(),
            );
            assert!(
                model.verify(&Outcome::Unbounded(forged)).is_err(),
                "seed {seed}"
            );
        }
    }
    assert!(unbounded > 200, "{unbounded}");
}

#[test]
fn a_full_node_is_named_in_the_cut() {
    let mut network = Network::new();
    let [plant, dock, shop] = [10, 0, -10].map(|supply| network.add_node(supply));
    (network.add_arcs([(plant, dock, 0.., 1), (dock, shop, 0.., 1)])).unwrap();
    let outcome = (Model::new(&network).node_capacity(dock, 8).unwrap().solve()).unwrap();
    let text = outcome.to_string();
    assert!(
        text.contains("at most 8") && text.ends_with("the capacity of node 1"),
        "{text}"
    );
}

#[test]
fn rules_that_conflict_are_errors_that_name_the_place() {
    let mut network = Network::new();
    let [plant, shop] = [0, 0].map(|supply| network.add_node(supply));
    (network.add_arcs([(plant, shop, 0..=1, 3), (plant, shop, -1..=1, 3)])).unwrap();
    let (road, signed) = (ArcId::new(0), ArcId::new(1));
    type Rule<'a> =
        &'a dyn for<'m, 'n> Fn(&'m mut Model<'n>) -> Result<&'m mut Model<'n>, aggarwal::Error>;
    let cases: [(Rule, &str); 9] = [
        (
            &|it| it.two_way(signed),
            "the lower bound of arc 1 must be 0",
        ),
        (
            &|it| it.two_way_with(road, 0.., -4),
            "the cost of arc 0 makes it pay",
        ),
        (
            &|it| it.maximize().two_way(road),
            "the cost of arc 0 makes it pay",
        ),
        (
            &|it| it.maximize().convex_cost(road, [(1, 4)]),
            "the cost of arc 0 is convex",
        ),
        (
            &|it| it.node_capacity(shop, 1),
            "the lower bound of arc 1 is negative at a node",
        ),
        (
            &|it| it.handling_cost(shop, -1),
            "the handling cost of node 1 is negative",
        ),
        (
            &|it| it.node_capacity(NodeId::new(2), 1),
            "node 2 is not in the network",
        ),
        (
            &|it| it.demand_between(shop, (3, Some(2))),
            "the supply of node 1 has a least above",
        ),
        (
            &|it| it.ship(f64::NAN),
            "the amount to send is not a number",
        ),
    ];
    for (rule, text) in cases {
        let error = rule(&mut Model::new(&network))
            .and_then(|it| it.solve())
            .unwrap_err();
        assert!(error.to_string().starts_with(text), "{error}");
    }
}
