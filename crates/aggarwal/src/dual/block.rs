//! The block pivot: a run of dual pivots that ends when flow can move, in O(m log n) together.
//!
//! Each pivot hangs the *cut-off* part of the tree (T^N in the texts) below the next leaving arc, so
//! that part only grows. Its ways are therefore priced once, as in Dijkstra's algorithm, and the
//! tree and the potentials change once, at the end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use aggarwal_network::StopReason;
use aggarwal_network::engine::{Cause, Monitor};

use super::Dual;
use super::residual::ends;
use super::tree::Link;
use crate::basis::{NONE, artificial_capacity};
use crate::presolve::Int;

/// One pivot of a block.
#[derive(Clone, Copy)]
struct Exchange<F> {
    /// The node below the leaving arc.
    top: usize,
    leaving: Option<usize>,
    /// The end of the entering arc that is cut off, and that arc as its link.
    inner: usize,
    entering: Link<F>,
}

/// The state of one block pivot; between them, all labels are `MAX`.
///
/// Until the block ends, a cut-off node's true potential is its stored one plus `rise`. So a way's
/// reduced cost under the stored potentials is the rise at which it may enter, and never changes.
#[derive(Default)]
pub(super) struct Block<F, C: Ord> {
    /// The node whose excess began the block that is under way.
    blocked: Option<usize>,
    /// The node below the next leaving arc, unless all have been found.
    top: Option<usize>,
    /// The sum of θ over the pivots so far.
    rise: C,
    cut_off: Vec<u32>,
    /// How many of `cut_off` have had their children added, and how many their ways priced.
    marked: usize,
    priced: usize,
    /// For each node, the least of cost − potential(start) over the priced ways to it; `-MAX` if it
    /// is cut off.
    labels: Vec<C>,
    labelled: Vec<u32>,
    /// Ways as (rise at which it enters, end, direction). Those into `cut_off` are stale.
    exits: BinaryHeap<Reverse<(C, u32, u32)>>,
    /// The highest potential among the priced nodes, and its node, whose escape is the cheapest.
    highest: (C, usize),
    exchanges: Vec<Exchange<F>>,
}

impl<F: Int, C: Int> Block<F, C> {
    pub fn build(&mut self, nodes: usize, monitor: &mut Monitor) -> Result<(), StopReason> {
        monitor.extend(&mut self.labels, nodes, |_| C::MAX)
    }

    #[inline]
    fn is_cut_off(&self, node: usize) -> bool {
        self.labels[node] == -C::MAX
    }

    fn lengthen(&mut self, top: Option<usize>) {
        self.top = top;
        self.cut_off.extend(top.map(|top| top as u32));
    }
}

impl<F: Int, C: Int> Dual<'_, '_, F, C> {
    /// Begins a block pivot for the excess of `blocked`, whose link has no room.
    pub(super) fn begin_block(&mut self, blocked: usize) {
        self.report_flow(Cause::Pushes);
        let block = &mut *self.block;
        block.exchanges.clear();
        block.exits.clear();
        (block.rise, block.marked, block.priced) = (C::ZERO, 0, 0);
        (block.highest, block.blocked) = ((-C::MAX, 0), Some(blocked));
        block.lengthen(Some(blocked));
    }

    /// Steps 2 to 4 of procedure 3.2, if a block has begun. Pivots until the excess of its node has a
    /// path to the root or across an arc that `obstructs`, given the excess of its parent. After a
    /// stop, another call goes on.
    ///
    /// Returns that node. The caller then pushes flow along the path, which makes the tree strongly
    /// dual feasible again, and calls [`Self::report_pivot`].
    pub(super) fn block_pivot(
        &mut self,
        obstructs: impl Fn(&Link<F>, F) -> bool,
    ) -> Result<Option<usize>, StopReason> {
        if self.block.blocked.is_none() {
            return Ok(None);
        }
        while let Some(top) = self.block.top {
            self.cut_off()?;
            let (inner, entering) = self.choose_entering()?;
            self.block.exchanges.push(Exchange {
                top,
                leaving: self.tree.links[top].arc(),
                inner,
                entering,
            });
            #[cfg(any(test, fuzzing))]
            self.check_potentials(|node| match self.block.is_cut_off(node) {
                true => self.potentials[node] + self.block.rise,
                false => self.potentials[node],
            });
            let next = self.next_leaving(entering, &obstructs);
            self.block.lengthen(next);
        }
        self.update_potentials()?;
        self.update_tree();
        for index in 0..self.block.exchanges.len() - 1 {
            self.report(self.block.exchanges[index], F::ZERO);
        }
        Ok(self.block.blocked.take())
    }

    /// Reports the last pivot of the block, with the flow that has since crossed its entering arc.
    pub(super) fn report_pivot(&mut self) {
        if let Some(last) = self.block.exchanges.pop() {
            self.report(last, self.tree.links[last.inner].down);
        }
    }

    fn report(&mut self, exchange: Exchange<F>, amount: F) {
        let [entering, leaving] =
            [exchange.entering.arc(), exchange.leaving].map(|arc| arc.unwrap_or(usize::MAX));
        self.monitor.pivot(|| {
            let flows = self.problem.flows(self.at_upper, self.tree.flows());
            self.problem.describe(entering, leaving, amount, &flows)
        });
    }

    /// Adds the subtree of the latest top to the cut-off part.
    fn cut_off(&mut self) -> Result<(), StopReason> {
        let block = &mut self.block;
        while let Some(&node) = block.cut_off.get(block.marked) {
            self.monitor.tick(1)?;
            block.marked += 1;
            block.labels[node as usize] = -C::MAX;
            self.potentials[node as usize] -= block.rise;
            for child in self.tree.children(node as usize) {
                if !block.is_cut_off(child) {
                    block.cut_off.push(child as u32);
                }
            }
        }
        Ok(())
    }

    /// Formula 3.1: the way out of the cut-off part of least reduced cost θ, and the node that it
    /// starts at. Raises that part by θ.
    fn choose_entering(&mut self) -> Result<(usize, Link<F>), StopReason> {
        let cheapest = self.cheapest_exit()?;
        let block = &mut self.block;
        let (highest, node) = block.highest;
        let escape = self.problem.penalty() - highest;
        let Some((rise, to, direction)) = cheapest.filter(|exit| exit.0 <= escape) else {
            block.rise = escape;
            return Ok((node, Link::to_root(artificial_capacity())));
        };
        block.rise = rise;
        let link = Link {
            parent: to,
            direction,
            up: self.problem.capacities[direction as usize / 2],
            down: F::ZERO,
        };
        Ok((ends(self.problem, direction).0, link))
    }

    /// Prices the cut-off nodes, but only until a way out has θ = 0, which none can beat.
    fn cheapest_exit(&mut self) -> Result<Option<(C, u32, u32)>, StopReason> {
        loop {
            let block = &mut self.block;
            let cheapest = block.exits.peek().map(|exit| exit.0);
            if cheapest.is_some_and(|(_, to, _)| block.is_cut_off(to as usize)) {
                block.exits.pop();
                self.monitor.tick(4)?;
            } else if block.priced == block.cut_off.len()
                || cheapest.is_some_and(|(rise, ..)| rise == block.rise)
            {
                return Ok(cheapest);
            } else {
                self.price_next()?;
            }
        }
    }

    #[inline]
    fn price_next(&mut self) -> Result<(), StopReason> {
        let block = &mut self.block;
        let node = block.cut_off[block.priced] as usize;
        block.priced += 1;
        let (potential, ways) = (self.potentials[node], self.residual.leaving(node));
        if potential > block.highest.0 {
            block.highest = (potential, node);
        }
        for way in ways {
            let (to, label) = (way.head as usize, way.cost - potential);
            if label < block.labels[to] {
                block.labels[to] = label;
                block.labelled.push(way.head);
                let rise = label + self.potentials[to];
                block.exits.push(Reverse((rise, way.head, way.direction)));
            }
        }
        self.monitor.tick(1 + ways.len())
    }

    /// The node below the first arc without room on the path from the entering arc to the root,
    /// unless an arc before it obstructs.
    fn next_leaving(
        &mut self,
        mut link: Link<F>,
        obstructs: impl Fn(&Link<F>, F) -> bool,
    ) -> Option<usize> {
        while let Some(node) = link.parent()
            && !obstructs(&link, self.excesses[node])
        {
            self.monitor.count(1);
            link = self.tree.links[node];
            if link.up == F::ZERO {
                return Some(node);
            }
        }
        None
    }

    /// Also takes off all labels.
    fn update_potentials(&mut self) -> Result<(), StopReason> {
        let block = &mut *self.block;
        while let Some(node) = block.cut_off.pop() {
            self.potentials[node as usize] += block.rise;
            block.labels[node as usize] = C::MAX;
            self.monitor.pace(1)?;
        }
        while let Some(node) = block.labelled.pop() {
            block.labels[node as usize] = C::MAX;
            self.monitor.pace(1)?;
        }
        Ok(())
    }

    /// Makes all exchanges, in O(n). The leaving arcs cut the tree into pieces, and each entering
    /// arc joins the next piece to an earlier one. Taken last to first, each hangs one whole piece.
    fn update_tree(&mut self) {
        for exchange in &self.block.exchanges {
            let link = self.tree.cut(exchange.top);
            if let Some(arc) = link.arc() {
                self.at_upper[arc] = link.direction.is_multiple_of(2);
                self.residual.open(self.problem, link.direction ^ 1);
            }
        }
        // The pieces by their former tops: the one that the present arc leads to, and the last one
        // that was hung in the direction of its entering arc.
        let (mut outer, mut hung) = (NONE as usize, NONE as usize);
        for exchange in self.block.exchanges.iter().rev() {
            self.monitor.count(9);
            let (inner, link) = (exchange.inner, exchange.entering);
            if let Some(arc) = link.arc() {
                self.at_upper[arc] = false;
                self.residual.close(arc, inner);
            }
            if outer == hung {
                hung = self.tree.hang(inner, link);
            } else {
                self.tree.hang(link.parent as usize, link.reversed(inner));
            }
            outer = exchange.top;
        }
    }
}
