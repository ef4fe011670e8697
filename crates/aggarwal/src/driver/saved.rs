//! A basis between solves: in the user's units, and for a network that may since have changed.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{BasisParts, Ending, Monitor, collect, sweep};

use crate::common::{Int, NONE, Presolved, TreeBasis, children_first};

/// `basis` in the user's units.
pub(super) fn save<F: Int, C: Int>(
    problem: &Presolved<F, C>,
    basis: TreeBasis<C>,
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

/// The star, in the room of a `spare` basis, of which nothing else is kept.
pub(super) fn star<F: Int, C: Int>(
    problem: &Presolved<F, C>,
    spare: &mut BasisParts,
) -> TreeBasis<C> {
    let BasisParts {
        mut parent_arcs,
        mut at_upper,
        ..
    } = std::mem::take(spare);
    parent_arcs.clear();
    parent_arcs.resize(problem.node_count(), NONE);
    at_upper.clear();
    at_upper.resize(problem.arc_count(), false);
    TreeBasis {
        parent_arcs,
        at_upper,
        anchors: vec![C::ZERO; problem.node_count()],
    }
}

/// Takes as much of `saved` as is a basis of `problem`, whatever it holds, in O(n + m). Its flow may
/// be out of bounds. A stop leaves `saved` as good for `problem` as it was.
pub(super) fn fit<F: Int, C: Int>(
    problem: &Presolved<F, C>,
    saved: &mut BasisParts,
    monitor: &mut Monitor,
) -> Result<TreeBasis<C>, StopReason> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let (limit, decimals) = (problem.anchor_limit(), problem.cost_decimals);
    let highest = limit.to_number(decimals);
    let lowest = -highest.clone();
    let mut anchors = vec![C::ZERO; nodes];
    sweep(monitor, saved.anchors.len(), |part| {
        for (node, anchor) in &saved.anchors[part] {
            if (*node as usize) < nodes && anchor.decimals() <= decimals {
                anchors[*node as usize] = C::from_number(anchor.clamp(&lowest, &highest), decimals);
            }
        }
    })?;
    saved.parent_arcs.resize(nodes, NONE);
    saved.at_upper.resize(arcs, false);
    let mut basis = TreeBasis {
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
    problem: &Presolved<F, C>,
    basis: &mut TreeBasis<C>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let dead: Vec<usize> = basis
        .full_arcs()
        .filter(|&arc| !problem.is_live(arc))
        .collect();
    dead.into_iter().for_each(|arc| basis.at_upper[arc] = false);

    let parents = collect(monitor, nodes, |node| {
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
