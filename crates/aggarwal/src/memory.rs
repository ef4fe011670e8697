//! A basis between solves: in the user's units, and for a network that may since have changed.

use aggarwal_network::engine::{BasisParts, Ending};
use aggarwal_network::{Network, Number};

use crate::basis::{Basis, NONE, children_first};
use crate::presolve::{Int, Problem};
use crate::simplex::Paused;

/// What a solver keeps from one solve to the next.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    pub basis: Option<aggarwal_network::Basis>,
    paused: Paused,
    /// The stamp of the network that `paused` belongs to.
    stamp: u64,
}

impl Memory {
    pub fn of(basis: Option<aggarwal_network::Basis>) -> Self {
        Self {
            basis,
            ..Self::default()
        }
    }

    /// The interrupted start, if it was that of `network` as it is now.
    pub fn take_paused(&mut self, network: &Network) -> Paused {
        self.paused.take().filter(|_| self.stamp == network.stamp())
    }

    pub fn keep_paused(&mut self, network: &Network, paused: Paused) {
        if paused.is_some() {
            (self.paused, self.stamp) = (paused, network.stamp());
        }
    }
}

/// A clone repeats an interrupted start.
impl Clone for Memory {
    fn clone(&self) -> Self {
        Self::of(self.basis.clone())
    }
}

/// `basis` in the user's units.
pub(crate) fn save<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: Basis<C>,
    ending: Ending,
    cold_work: u64,
) -> BasisParts {
    let anchor = |(&arc, anchor): (&u32, &C)| match arc {
        NONE => anchor.to_number(problem.cost_decimals),
        _ => Number::ZERO,
    };
    BasisParts {
        anchors: (basis.parent_arcs.iter().zip(&basis.anchors).map(anchor)).collect(),
        parent_arcs: basis.parent_arcs,
        at_upper: basis.at_upper,
        ending,
        cold_work,
    }
}

/// As much of `saved` as is a basis of `problem`, whatever it holds, in O(n + m). Its flow may be
/// out of bounds.
pub(crate) fn fit<F: Int, C: Int>(problem: &Problem<F, C>, saved: BasisParts) -> Basis<C> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let (limit, decimals) = (problem.anchor_limit(), problem.cost_decimals);
    let highest = limit.to_number(decimals);
    let lowest = -highest.clone();
    let anchor = |anchor: &Number| {
        if anchor.is_zero() || anchor.decimals() > decimals {
            return C::ZERO;
        }
        C::from_number(anchor.clamp(&lowest, &highest), decimals)
    };
    let mut basis = Basis {
        anchors: saved.anchors.iter().map(anchor).collect(),
        parent_arcs: saved.parent_arcs,
        at_upper: saved.at_upper,
    };
    basis.anchors.resize(nodes, C::ZERO);
    basis.parent_arcs.resize(nodes, NONE);
    basis.at_upper.resize(arcs, false);
    let dead: Vec<usize> = basis
        .full_arcs()
        .filter(|&arc| !problem.is_live(arc))
        .collect();
    dead.into_iter().for_each(|arc| basis.at_upper[arc] = false);

    let mut parents = vec![NONE; nodes];
    for (node, parent_arc) in basis.parent_arcs.iter_mut().enumerate() {
        let arc = *parent_arc as usize;
        match (arc < arcs && problem.is_live(arc)).then(|| problem.ends(arc)) {
            Some((tail, head)) if (tail == node) | (head == node) => {
                parents[node] = (tail ^ head ^ node) as u32;
                basis.at_upper[arc] = false;
            }
            _ => *parent_arc = NONE,
        }
    }
    // Nodes on a cycle of parents never get their turn.
    if children_first(&parents).len() < nodes {
        basis.parent_arcs.fill(NONE);
    }
    basis
}
