//! Turns any bytes into a hard small problem and the settings to solve it with. The fuzzer shares
//! this file, so its findings replay here.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use aggarwal::internal::{Start, Tuning};
use aggarwal::{Algorithm, Limits, Network, NodeId, Number, Outcome, PivotRule, Solver, verify};
use aggarwal_naive::Algorithm as Oracle;
use aggarwal_network::internal::{LimitsExt, NumberExt};
use arbitrary::Unstructured;

const MOST_NODES: usize = 24;
const MOST_ARCS: usize = 100;

/// Bytes that are read as choices. Once they run out, every choice is the first.
pub struct Choices<'a> {
    bytes: Unstructured<'a>,
    /// How many of the five widths the numbers and the settings may call for.
    widths: usize,
}

/// Whether an input is among a `share` that get a slow treatment. A fuzzer keeps what reaches new code, and
/// would soon keep little else if a byte chose this, so a hash of all bytes does.
pub fn is_one_in(share: u64, treatment: &str, bytes: &[u8]) -> bool {
    hash(treatment, bytes).is_multiple_of(share)
}

pub fn hash(purpose: &str, bytes: &[u8]) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one((purpose, bytes))
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self {
            bytes: Unstructured::new(bytes),
            widths: 5,
        }
    }

    /// The same, but few inputs get the two widest integers, which are up to a hundred times slower.
    pub fn quick(bytes: &'a [u8]) -> Self {
        let widths = 3
            + usize::from(is_one_in(8, "wide", bytes))
            + usize::from(is_one_in(64, "wide", bytes));
        Self {
            widths,
            ..Self::new(bytes)
        }
    }

    /// Other bytes with the same widths. If a part of an input chose its own, a fuzzer could keep it wide.
    pub fn part(&self, bytes: &'a [u8]) -> Self {
        Self {
            widths: self.widths,
            ..Self::new(bytes)
        }
    }

    /// How many widths a solve passes over.
    fn skipped_widths(&mut self) -> usize {
        if self.one_in(4) {
            self.below(5) % self.widths
        } else {
            0
        }
    }

    pub fn is_spent(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.bytes.choose_index(count).unwrap_or(0)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// Most often the default.
    pub fn algorithm(&mut self) -> Algorithm {
        match self.one_in(3) {
            true => self.pick(Algorithm::ALL),
            false => Algorithm::Auto,
        }
    }

    /// The thresholds that let small inputs reach the code that large ones use.
    pub fn solver(&mut self) -> Solver {
        use {PivotRule::*, Start::*};
        let tuning = Tuning {
            start: self.pick(&[
                None,
                Some(Star),
                Some(Forest),
                Some(Flow),
                Some(Flow),
                Some(Scaling),
                Some(Parts),
            ]),
            trial: self.one_in(3).then(|| 4 * self.below(256) as u64),
            hub_arcs: self.one_in(2).then(|| self.below(12)),
            core_arcs: self.one_in(3).then(|| self.below(4)),
            search_steps: self.one_in(2).then(|| self.below(16)),
            allowance: self.one_in(2).then(|| self.below(256) as u64),
            walks: self.one_in(2).then(|| self.below(12) as u64),
            tour_block: self.pick(&[None, Some(2), Some(3), Some(5), Some(9)]),
            working_set: self.one_in(2).then(|| self.below(12)),
            step_budget: self.one_in(2).then(|| 40 * self.below(48) as u64),
            skip_widths: self.skipped_widths(),
            portable: self.one_in(2),
        };
        Solver::new().tuning(tuning).pivot_rule(self.pick(&[
            Candidates,
            Candidates,
            FirstEligible,
            Dantzig,
            Block,
        ]))
    }

    /// The default thresholds, under which `auto` looks for a maximum flow.
    fn max_flow_solver(&mut self) -> Solver {
        Solver::new().tuning(Tuning {
            skip_widths: self.skipped_widths(),
            step_budget: self.one_in(8).then(|| self.below(400) as u64),
            ..Tuning::default()
        })
    }

    /// A problem that `auto` takes for a maximum flow: one cost at most, on some arcs at one node.
    pub fn penalised_network(&mut self) -> Network {
        let penalty = Palette::new(self).draw(self);
        let [is_circulation, is_bypassed, leaves] = [(); 3].map(|()| self.one_in(2));
        let (share, ends) = (
            self.pick(&[1, 2, 1000]),
            [0; 2].map(|_| self.below(MOST_NODES)),
        );
        let mut network = self.network();
        let [hub, other] = ends.map(|end| NodeId::new(end % network.node_count()));
        let penalty = if leaves { -penalty } else { penalty };
        for arc in network.arcs() {
            let is_priced = !is_bypassed && (arc.index() + 1) % share == 0;
            let sign = i32::from(network.head(arc) == hub) - i32::from(network.tail(arc) == hub);
            let cost = &penalty * Number::from(sign * i32::from(is_priced));
            network.set_cost(arc, cost).unwrap();
        }
        for node in network.nodes().filter(|_| is_circulation) {
            network.set_supply(node, 0).unwrap();
        }
        if is_bypassed {
            network.add_arc(other, hub, 0.., penalty).unwrap();
        }
        network
    }

    /// Supplies come from a flow within the bounds, so the problem is feasible until it is spoiled.
    pub fn network(&mut self) -> Network {
        let nodes = 1 + self.below(MOST_NODES);
        let (amounts, costs) = (Palette::new(self), Palette::new(self));
        let [unlimited, shifted, negative] = [(); 3].map(|()| self.pick(&[256, 256, 12, 3]));
        let mut supplies = vec![Number::ZERO; nodes];
        if self.one_in(5) {
            let amount = amounts.draw(self);
            supplies[self.below(nodes)] += &amount;
            if !self.one_in(8) {
                supplies[self.below(nodes)] -= &amount;
            }
        }
        let mut network = Network::new();
        network.add_nodes(&supplies);
        while !self.is_spent() && network.arc_count() < MOST_ARCS {
            let (tail, head) = (self.below(nodes), self.below(nodes));
            let lower = if self.one_in(shifted) {
                amounts.signed(self, 2)
            } else {
                Number::ZERO
            };
            let upper = &lower + amounts.draw(self);
            let flow = self.pick(&[&lower, &lower, &upper]);
            supplies[tail] += flow;
            supplies[head] -= flow;
            let bounds = (lower, (!self.one_in(unlimited)).then_some(upper));
            network
                .add_arc(
                    NodeId::new(tail),
                    NodeId::new(head),
                    bounds,
                    costs.signed(self, negative),
                )
                .unwrap();
        }
        for (node, supply) in network.nodes().zip(supplies) {
            network.set_supply(node, supply).unwrap();
        }
        network
    }
}

/// The numbers of one kind: few small ones, for ties, and perhaps some just around a power of two.
pub struct Palette {
    small: usize,
    edge: Option<Number>,
    edge_one_in: usize,
    unit: Number,
    /// Whether some numbers are whole all the same, and must be scaled up to the others.
    mixed: bool,
}

impl Palette {
    pub fn new(choices: &mut Choices) -> Self {
        let small = choices.pick(&[2, 4, 16, 256]);
        // Headroom depends on the engine and the size, so every power up to a width is an edge of it.
        let bits = match choices.below(16) {
            0..8 => None,
            8..11 => Some(choices.below(66)),
            11 => Some(choices.pick(&[31, 32, 62, 63, 64, 127, 128])),
            12..15 => Some(64 + choices.below(66)),
            _ => Some(200 + choices.below(60)),
        };
        let most_bits = [0, 0, 66, 130, usize::MAX][choices.widths - 1];
        let bits = bits.map(|bits| bits % most_bits);
        let edge = bits.map(|bits| (0..bits).fold(Number::from(1), |power, _| &power + &power));
        let decimals = if choices.one_in(4) {
            choices.pick(&[1, 2, 9, 18, 20, 30]) % (most_bits / 4).min(31) as u32
        } else {
            0
        };
        Self {
            small,
            edge,
            edge_one_in: choices.pick(&[1, 2, 8]),
            unit: Number::from_scaled(1, decimals),
            mixed: decimals > 0 && choices.one_in(2),
        }
    }

    pub fn draw(&self, choices: &mut Choices) -> Number {
        let small = Number::from(choices.below(self.small));
        let digits = match &self.edge {
            Some(edge) if choices.one_in(self.edge_one_in) => (edge - small).abs(),
            _ => small,
        };
        if self.mixed && choices.one_in(2) {
            digits
        } else {
            digits * &self.unit
        }
    }

    pub fn signed(&self, choices: &mut Choices, negative_one_in: usize) -> Number {
        let size = self.draw(choices);
        if choices.one_in(negative_one_in) {
            -size
        } else {
            size
        }
    }
}

/// What every correct solver says about a network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Optimal(Number),
    Infeasible,
    Unbounded,
}

/// Panics unless the proof holds.
pub fn proved(network: &Network, outcome: &Outcome, solver: &dyn std::fmt::Debug) -> Verdict {
    assert_eq!(
        verify(network, outcome),
        Ok(()),
        "{solver:?} on {network:?}"
    );
    match outcome {
        Outcome::Optimal(plan) => Verdict::Optimal(plan.cost().clone()),
        Outcome::Infeasible(_) => Verdict::Infeasible,
        _ => Verdict::Unbounded,
    }
}

/// Panics unless every algorithm proves the oracle's verdict on the problem in `bytes`.
pub fn all_agree(bytes: &[u8]) -> Verdict {
    let mut choices = Choices::new(bytes);
    agree(&choices.solver(), &choices.network(), Algorithm::ALL)
}

/// The same for the maximum-flow engine, in a width that the bytes choose.
pub fn max_flow_agrees(bytes: &[u8]) -> Verdict {
    let mut choices = Choices::new(bytes);
    agree(
        &choices.max_flow_solver(),
        &choices.penalised_network(),
        &[Algorithm::Auto],
    )
}

/// Panics unless one algorithm, most often the default, proves its answer. The oracle sees a share of them.
pub fn one_proves(bytes: &[u8]) -> Verdict {
    let mut choices = Choices::quick(bytes);
    let algorithm = choices.algorithm();
    let (solver, network) = match choices.one_in(6) {
        true => (choices.max_flow_solver(), choices.penalised_network()),
        false => (choices.solver(), choices.network()),
    };
    if is_one_in(32, "oracle", bytes) {
        return agree(&solver, &network, &[algorithm]);
    }
    let mut solver = solver.algorithm(algorithm).limits(patience());
    proved(&network, &solver.solve(&network).unwrap(), &solver)
}

/// Far more than a solve needs: it turns a cycling engine into a failure. A limit on time would also end a
/// solve on a busy machine.
pub fn patience() -> Limits {
    Limits::new().step_limit(1 << 30)
}

fn agree(solver: &Solver, network: &Network, algorithms: &[Algorithm]) -> Verdict {
    let limits = patience();
    let [expected, plain] = [Oracle::Naive, Oracle::Premultiplier].map(|method| {
        proved(
            network,
            &aggarwal_naive::solve(network, method, &limits).unwrap(),
            &method,
        )
    });
    assert_eq!(plain, expected);
    for &algorithm in algorithms {
        let mut solver = solver.clone().algorithm(algorithm).limits(limits.clone());
        let outcome = solver.solve(network).unwrap();
        assert_eq!(proved(network, &outcome, &solver), expected);
    }
    expected
}
