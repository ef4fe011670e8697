//! The proof that a problem is infeasible.

use std::fmt;

use super::Stats;
use super::outcome::Listed;
use crate::internal::{Monitor, sweep, unlimited};
use crate::{ArcId, Network, NodeId, Number, StopReason};

/// The way in which a set of nodes cannot be balanced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
pub enum Imbalance {
    /// The nodes supply more than can leave them.
    Surplus,
    /// The nodes demand more than can reach them.
    Shortage,
}

/// A set of nodes whose supply exceeds what can leave it, or whose demand exceeds what can enter.
///
/// If the supplies do not sum to zero, the set holds every node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cut {
    nodes: Vec<NodeId>,
    imbalance: Imbalance,
    required: Number,
    available: Number,
    arcs: Vec<ArcId>,
    /// Like `arcs` this is no part of the proof. It is left out so that stored cuts keep their form.
    #[cfg_attr(feature = "serde", serde(skip))]
    full_nodes: Vec<NodeId>,
    pub(super) stats: Stats,
}

/// A cut with the required and available amounts, and the bottleneck, that a model has measured.
pub fn stated_cut(
    nodes: Vec<NodeId>,
    imbalance: Imbalance,
    (required, available): (Number, Number),
    (arcs, full_nodes): (Vec<ArcId>, Vec<NodeId>),
    stats: Stats,
) -> Cut {
    Cut {
        nodes,
        imbalance,
        required,
        available,
        arcs,
        full_nodes,
        stats,
    }
}

impl Cut {
    /// Measures the cut around `nodes`. Unknown nodes and unlimited arcs, which no valid cut has,
    /// count for nothing here and are left to the verifier.
    pub(crate) fn new(
        network: &Network,
        nodes: Vec<NodeId>,
        imbalance: Imbalance,
        stats: Stats,
    ) -> Self {
        unlimited(|monitor| {
            monitor.stats = stats;
            Self::measure(network, nodes, imbalance, monitor)
        })
    }

    /// The same, within the limits of `monitor` and with its counts.
    pub(crate) fn measure(
        network: &Network,
        nodes: Vec<NodeId>,
        imbalance: Imbalance,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let mut inside = vec![false; network.node_count()];
        for node in nodes
            .iter()
            .filter(|node| node.index() < network.node_count())
        {
            inside[node.index()] = true;
        }
        let members = network.nodes().filter(|node| inside[node.index()]);
        let supply: Number = members.map(|node| network.supply(node)).sum();
        let surplus = imbalance == Imbalance::Surplus;
        let (mut available, mut arcs) = (Number::ZERO, Vec::new());
        let columns = network.columns();
        sweep(monitor, network.arc_count(), |part| {
            let ends = (columns.tails[part.clone()].iter()).zip(&columns.heads[part.clone()]);
            for (arc, (&tail, &head)) in part.map(ArcId::new).zip(ends) {
                let leaves = inside[tail as usize];
                if leaves == inside[head as usize] || !network.contains_arc(arc) {
                    continue;
                }
                if leaves == surplus {
                    available += network.upper(arc).unwrap_or_default();
                    arcs.push(arc);
                } else if !network.lower(arc).is_zero() {
                    available -= network.lower(arc);
                    arcs.push(arc);
                }
            }
        })?;
        let required = if surplus { supply } else { -supply };
        Ok(Self {
            nodes,
            imbalance,
            required,
            available,
            arcs,
            full_nodes: Vec::new(),
            stats: monitor.stats,
        })
    }

    /// The nodes of the set.
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes
    }

    /// Whether flow cannot get out of the set, or cannot get in.
    pub fn imbalance(&self) -> Imbalance {
        self.imbalance
    }

    /// The net flow that must leave the set (a surplus) or enter it (a shortage).
    pub fn required(&self) -> &Number {
        &self.required
    }

    /// The most net flow that can: less than [`required`](Self::required).
    pub fn available(&self) -> &Number {
        &self.available
    }

    /// The bottleneck: the arcs that cross in the required direction, all full, and those whose
    /// lower bound is not zero in the other.
    pub fn arcs(&self) -> &[ArcId] {
        &self.arcs
    }

    /// The rest of the bottleneck, where a model gives nodes capacities: the nodes of the set that
    /// let no more through. `serde` does not keep these.
    pub fn full_nodes(&self) -> &[NodeId] {
        &self.full_nodes
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            required,
            available,
            ..
        } = self;
        let (must, can) = match self.imbalance {
            Imbalance::Surplus => ("send out", "leave"),
            Imbalance::Shortage => ("receive", "enter"),
        };
        let nodes = Listed(&self.nodes);
        write!(
            f,
            "infeasible: {nodes} must {must} {required}, but at most {available} can {can}"
        )?;
        let (arcs, nodes) = (Listed(&self.arcs), Listed(&self.full_nodes));
        match (self.arcs.is_empty(), self.full_nodes.is_empty()) {
            (true, true) => Ok(()),
            (false, true) => write!(f, "; the bottleneck is {arcs}"),
            (true, false) => write!(f, "; the bottleneck is the capacity of {nodes}"),
            (false, false) => write!(f, "; the bottleneck is {arcs} and the capacity of {nodes}"),
        }
    }
}
