//! Balances the nodes of a forest, along the arcs whose reduced costs are zero.

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::{Int, NONE, Pseudoflow};

/// `order` has each node with its parent, children first. Optimal prices leave every node balanced.
pub(super) fn balance<F: Int, R: Int>(
    flow: &mut Pseudoflow<F, R>,
    order: &[(u32, u32)],
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    // For each node, the least and the most that its subtree can send to the parent.
    let mut ranges: Vec<[F; 2]> = flow.excess.iter().map(|&excess| [excess; 2]).collect();
    let mut parents = vec![NONE; ranges.len()];
    for &(node, parent) in order {
        let node = node as usize;
        let ([mut least, mut most], mut rooms) = (ranges[node], [F::ZERO; 2]);
        for place in flow
            .network
            .span(node)
            .filter(|&place| flow.reduced_cost(node, place) == 0)
        {
            let (head, (out, back)) = (
                flow.network.arcs[place].head,
                flow.network.rooms::<F>(place),
            );
            if flow.grounds.contains(&head) {
                (least, most) = (least - out, most + back);
            } else if head == parent {
                rooms = [rooms[0] - back, rooms[1] + out];
            }
        }
        (ranges[node], parents[node]) =
            ([least, most].map(|it| it.clamp(rooms[0], rooms[1])), parent);
        let range = ranges[node];
        if let Some(above) = ranges.get_mut(parent as usize) {
            *above = [above[0] + range[0], above[1] + range[1]];
        }
        monitor.pace(1 + flow.network.span(node).len())?;
    }
    for node in order.iter().rev().map(|&(node, _)| node as usize) {
        // First each child sends what it must, and then the grounds and the children take what is left.
        for is_forced in [true, false] {
            for place in flow.network.span(node) {
                let head = flow.network.arcs[place].head;
                let wanted = if is_forced {
                    F::ZERO
                } else {
                    flow.excess[node]
                };
                if flow.reduced_cost(node, place) != 0 {
                    continue;
                }
                if flow.grounds.contains(&head) {
                    flow.push(node, place, wanted);
                } else if parents[head as usize] == node as u32 {
                    let (range, before) = (&mut ranges[head as usize], flow.excess[node]);
                    flow.push(node, place, wanted.clamp(-range[1], -range[0]));
                    *range = range.map(|it| it + before - flow.excess[node]);
                }
            }
        }
        assert!(!cfg!(fuzzing) || flow.excess[node] == F::ZERO);
        monitor.pace(1 + flow.network.span(node).len())?;
    }
    Ok(())
}
