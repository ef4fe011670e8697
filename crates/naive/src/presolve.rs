//! Restates a network as the papers want it: integers, flows from zero to a finite capacity, and an
//! artificial root that makes the first basis obvious.

use aggarwal_network::{ArcId, Network, Number};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{NumAssignRef, Signed, Zero};

/// An integer type that the methods can run on.
pub trait Int: Clone + Integer + Signed + NumAssignRef + Into<BigInt> + TryFrom<BigInt> {
    /// Panics unless the type is as wide as [`Problem::bits`] asks.
    fn narrow(value: &BigInt) -> Self {
        Self::try_from(value.clone())
            .ok()
            .expect("the width was chosen to fit")
    }
}

impl<T: Clone + Integer + Signed + NumAssignRef + Into<BigInt> + TryFrom<BigInt>> Int for T {}

pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub capacity: BigInt,
    pub cost: BigInt,
    pub flow: BigInt,
    /// `None` for an artificial arc.
    pub origin: Option<ArcId>,
}

/// No self-loops and no arcs without room. Costs are multiples of n + 2, so a flow is optimal once
/// no residual arc has a reduced cost below −1.
pub struct Problem<'a> {
    pub network: &'a Network,
    /// The last node.
    pub root: usize,
    /// Arc `v` joins node `v` and the root; the network's arcs follow.
    pub arcs: Vec<Arc>,
    /// The flow on each of the network's arcs that corresponds to zero here.
    base: Vec<Number>,
    decimals: u32,
}

impl<'a> Problem<'a> {
    /// Unless `priced`, the network's costs count as zero. If it is, the arcs without an upper bound
    /// must form no negative cycle.
    pub fn new(network: &'a Network, priced: bool) -> Self {
        let root = network.node_count();
        let cost = |arc| {
            if priced {
                network.cost(arc)
            } else {
                Number::ZERO
            }
        };
        let is_loop = |arc| network.tail(arc) == network.head(arc);
        let base: Vec<Number> = (network.arcs())
            .map(|arc| match network.upper(arc) {
                Some(upper) if is_loop(arc) && cost(arc).is_negative() => upper,
                _ => network.lower(arc),
            })
            .collect();
        let supplies = crate::proof::excesses(network, &base);
        let kept: Vec<(ArcId, Option<Number>)> = (network.arcs())
            .map(|arc| {
                (
                    arc,
                    network.upper(arc).map(|upper| upper - network.lower(arc)),
                )
            })
            .filter(|(arc, room)| !is_loop(*arc) && *room != Some(Number::ZERO))
            .collect();

        let amounts = || {
            supplies
                .iter()
                .chain(kept.iter().flat_map(|(_, room)| room))
        };
        let decimals = amounts().map(Number::decimals).max().unwrap_or(0);
        // A basic flow is a signed sum of supplies and finite capacities, so it never gets this far.
        let unlimited: BigInt = amounts()
            .map(Number::abs)
            .sum::<Number>()
            .to_scaled_big(decimals)
            + 1;
        let costs = || kept.iter().map(|&(arc, _)| cost(arc));
        let cost_decimals = costs().map(|cost| cost.decimals()).max().unwrap_or(0);
        let dearest = costs().map(|cost| cost.abs()).max().unwrap_or_default();
        // Dearer than any path, so flow stays on artificial arcs only if it has no other way.
        let penalty: BigInt = (dearest.to_scaled_big(cost_decimals) * root + 1) * (root + 2);

        let artificial = supplies.iter().enumerate().map(|(node, supply)| {
            let (tail, head, cost) = if supply.is_negative() {
                (root, node, penalty.clone())
            } else {
                (node, root, BigInt::zero())
            };
            let flow = supply.abs().to_scaled_big(decimals);
            Arc {
                tail,
                head,
                capacity: unlimited.clone(),
                cost,
                flow,
                origin: None,
            }
        });
        let real = kept.iter().map(|(arc, room)| Arc {
            tail: network.tail(*arc).index(),
            head: network.head(*arc).index(),
            capacity: (room.as_ref())
                .map_or_else(|| unlimited.clone(), |room| room.to_scaled_big(decimals)),
            cost: cost(*arc).to_scaled_big(cost_decimals) * (root + 2),
            flow: BigInt::zero(),
            origin: Some(*arc),
        });
        Self {
            network,
            root,
            arcs: artificial.chain(real).collect(),
            base,
            decimals,
        }
    }

    /// Enough bits for the magnitude of every number that a method computes.
    ///
    /// With N nodes and costs up to K, the first ε is at most 2K, and all phases together raise a
    /// premultiplier by at most 3Nε (lemma 3.1.9). In the plain method premultipliers stay within
    /// 2NK of each other. Either way, reduced costs are below 16NK.
    pub fn bits(&self) -> u64 {
        let factor = 16 * (self.root as u64 + 1);
        let bits = |arc: &Arc| arc.capacity.bits().max((&arc.cost * factor).bits());
        self.arcs.iter().map(bits).max().unwrap_or(0)
    }

    /// An amount of flow in the network's units.
    pub fn amount(&self, flow: impl Int) -> Number {
        Number::from_scaled_big(flow.into(), self.decimals)
    }

    /// The flows on the network's arcs, given those on the arcs here.
    pub fn flows<T: Int>(&self, flow: impl Fn(usize) -> T) -> Vec<Number> {
        let mut flows = self.base.clone();
        for (index, arc) in self.arcs.iter().enumerate() {
            if let Some(origin) = arc.origin {
                flows[origin.index()] += self.amount(flow(index));
            }
        }
        flows
    }
}
