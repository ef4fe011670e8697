//! A basis between solves: in the user's units, and for a network that may since have changed.

use std::fmt;

use aggarwal_network::engine::{BasisParts, Bulky, Ending, Monitor};
use aggarwal_network::{Network, StopReason};

use crate::basis::{Basis, NONE, children_first};
use crate::presolve::{Int, Problem};
use crate::simplex::Paused;
use crate::solver::Algorithm;

/// What a solver keeps from one solve to the next.
#[derive(Default)]
pub(crate) struct Memory {
    pub basis: Option<aggarwal_network::Basis>,
    pub pause: Option<Pause>,
}

/// What a stopped solve knew besides its basis. It is only good for the very same solve.
pub(crate) struct Pause {
    stamp: u64,
    asked: Algorithm,
    /// It differs from the algorithm that was asked for after a hand-over.
    pub running: Algorithm,
    pub state: Bulky<Paused>,
}

impl Pause {
    pub fn new(network: &Network, asked: Algorithm, running: Algorithm, state: Paused) -> Self {
        Self {
            stamp: network.stamp(),
            asked,
            running,
            state: Bulky::new(state, network.arc_count()),
        }
    }

    /// Whether it belongs to a solve of `network`, as it is now, by `algorithm`.
    pub fn is_of(&self, network: &Network, algorithm: Algorithm) -> bool {
        (self.stamp, self.asked) == (network.stamp(), algorithm)
    }
}

impl Memory {
    pub fn of(basis: Option<aggarwal_network::Basis>) -> Self {
        Self { basis, pause: None }
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory")
            .field("basis", &self.basis)
            .finish_non_exhaustive()
    }
}

/// A clone has the basis alone.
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
    let anchors = (0..).zip(basis.parent_arcs.iter().zip(&basis.anchors));
    let anchors = anchors
        .filter(|&(_, (&arc, &anchor))| (arc == NONE) & (anchor != C::ZERO))
        .map(|(node, (_, anchor))| (node, anchor.to_number(problem.cost_decimals)));
    BasisParts {
        anchors: anchors.collect(),
        parent_arcs: basis.parent_arcs,
        at_upper: basis.at_upper,
        ending,
        cold_work,
    }
}

/// Takes as much of `saved` as is a basis of `problem`, whatever it holds, in O(n + m). Its flow may
/// be out of bounds. A stop leaves `saved` as good for `problem` as it was.
pub(crate) fn fit<F: Int, C: Int>(
    problem: &Problem<F, C>,
    saved: &mut BasisParts,
    monitor: &mut Monitor,
) -> Result<Basis<C>, StopReason> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let (limit, decimals) = (problem.anchor_limit(), problem.cost_decimals);
    let highest = limit.to_number(decimals);
    let lowest = -highest.clone();
    let mut anchors = vec![C::ZERO; nodes];
    monitor.sweep(saved.anchors.len(), |part| {
        for (node, anchor) in &saved.anchors[part] {
            if (*node as usize) < nodes && anchor.decimals() <= decimals {
                anchors[*node as usize] = C::from_number(anchor.clamp(&lowest, &highest), decimals);
            }
        }
    })?;
    saved.parent_arcs.resize(nodes, NONE);
    saved.at_upper.resize(arcs, false);
    let mut basis = Basis {
        anchors,
        parent_arcs: std::mem::take(&mut saved.parent_arcs),
        at_upper: std::mem::take(&mut saved.at_upper),
    };
    match prune(problem, &mut basis, monitor) {
        Ok(()) => Ok(basis),
        Err(reason) => {
            (saved.parent_arcs, saved.at_upper) = (basis.parent_arcs, basis.at_upper);
            Err(reason)
        }
    }
}

/// Takes out the arcs that a basis cannot have.
fn prune<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let dead: Vec<usize> = basis
        .full_arcs()
        .filter(|&arc| !problem.is_live(arc))
        .collect();
    dead.into_iter().for_each(|arc| basis.at_upper[arc] = false);

    let parents = monitor.collect(nodes, |node| {
        let arc = basis.parent_arcs[node] as usize;
        match (arc < arcs && problem.is_live(arc)).then(|| problem.ends(arc)) {
            Some((tail, head)) if (tail == node) | (head == node) => {
                basis.at_upper[arc] = false;
                (tail ^ head ^ node) as u32
            }
            _ => {
                basis.parent_arcs[node] = NONE;
                NONE
            }
        }
    })?;
    // Nodes on a cycle of parents never get their turn.
    if children_first(&parents, monitor)?.len() < nodes {
        basis.parent_arcs.fill(NONE);
    }
    Ok(())
}
