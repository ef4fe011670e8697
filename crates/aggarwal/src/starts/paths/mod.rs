//! Successive shortest paths, by searches that stay near their source.
//!
//! Each node with an excess or a deficit searches for the nearest that it can trade with. A search that
//! grows too large is put off to the next round, which allows larger ones. No reduced cost is ever
//! negative, so the flow is optimal once every node is balanced. Where the flow is not local, the
//! searches soon use up their credit, and another start goes on from their flow and prices.

mod search;

use std::collections::VecDeque;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::{
    EARNED_CREDIT, FIRST_CREDIT, FIRST_SEARCH, LOCAL_SEARCH, MOST_CREDIT, NODE_CREDIT,
    SEARCH_GROWTH,
};
use crate::common::{Budget, End, Int, NONE, Pseudoflow, Settings};
use search::{Found, Searcher};

/// The searches so far. After a stop, they go on.
#[derive(Default)]
pub(crate) struct LocalPaths {
    searcher: Searcher,
    /// The nodes that may be out of balance.
    pending: VecDeque<u32>,
    /// How many of those belong to the present round.
    in_round: usize,
    /// The most steps of a search in this round; zero before the first.
    most_steps: usize,
    /// The steps that the searches may still take, besides what the next node will earn.
    credit: i64,
}

impl LocalPaths {
    /// Balances all nodes that can be, unless the budget or the credit runs out first.
    pub fn run<F: Int, R: Int>(
        &mut self,
        flow: &mut Pseudoflow<F, R>,
        settings: &Settings,
        budget: Budget,
        monitor: &mut Monitor,
    ) -> Result<End, StopReason> {
        if self.most_steps == 0 {
            flow.fill_negative_arcs(monitor)?;
            self.begin(flow, settings);
        }
        let local = (LOCAL_SEARCH * flow.size().isqrt()) as i64;
        loop {
            let Some(&root) = self.pending.front() else {
                match std::mem::replace(&mut flow.grounds[1], NONE) {
                    NONE => return Ok(End::Done),
                    second => self.pending.push_back(second),
                }
                continue;
            };
            if budget.is_spent(monitor) {
                return Ok(End::OverBudget);
            }
            if self.in_round == 0 {
                self.in_round = self.pending.len();
                self.most_steps = self.most_steps.saturating_mul(SEARCH_GROWTH);
            }
            let is_put_off = flow.excess[root as usize] != F::ZERO
                && self.take_turn(flow, root as usize, settings, monitor)?;
            self.pending.pop_front();
            self.pending.extend(is_put_off.then_some(root));
            self.in_round -= 1;
            if is_put_off && self.is_overdrawn(flow.size(), settings) {
                return Ok(End::OverBudget);
            }
            if !is_put_off && settings.tuning.allowance.is_none() {
                let (size, nodes) = (flow.size(), flow.prices.len() as u64);
                let most_earned = local.max(self.earnings(NODE_CREDIT * nodes));
                let credit = self.credit + self.earnings(size).min(most_earned);
                self.credit = credit.min((size * MOST_CREDIT / 100) as i64);
            }
        }
    }

    fn begin<F: Int, R: Int>(&mut self, flow: &Pseudoflow<F, R>, settings: &Settings) {
        let nodes = flow.prices.len();
        let is_pending =
            |node: &u32| flow.excess[*node as usize] != F::ZERO && !flow.grounds.contains(node);
        self.pending = (0..nodes as u32).filter(is_pending).collect();
        self.in_round = self.pending.len();
        let credit = settings
            .tuning
            .allowance
            .unwrap_or(flow.size() * FIRST_CREDIT / 100);
        self.credit = credit.try_into().unwrap_or(i64::MAX);
        if !self.pending.is_empty() || flow.grounds[1] != NONE {
            let grounds = flow.grounds.into_iter().filter(|&ground| ground != NONE);
            self.searcher = Searcher::new(nodes, self.pending.iter().copied().chain(grounds));
        }
        let usual = FIRST_SEARCH * (1 + flow.network.arcs.len() / nodes.max(1));
        self.most_steps = settings.tuning.search_steps.unwrap_or(usual).max(1);
    }

    /// Searches from `root` until it is balanced or has had its share. Returns whether it needs a later turn.
    fn take_turn<F: Int, R: Int>(
        &mut self,
        flow: &mut Pseudoflow<F, R>,
        root: usize,
        settings: &Settings,
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        let turn = Budget::of(
            self.most_steps.saturating_mul(SEARCH_GROWTH) as u64,
            monitor,
        );
        loop {
            let before = monitor.steps;
            let found = self.searcher.search(flow, root, self.most_steps, monitor);
            self.credit -= (monitor.steps - before) as i64;
            if found != Ok(Found::Flow) {
                return Ok(found? == Found::NothingNear);
            }
            if flow.excess[root] == F::ZERO
                || turn.is_spent(monitor)
                || self.is_overdrawn(flow.size(), settings)
            {
                return Ok(flow.excess[root] != F::ZERO);
            }
        }
    }

    /// The steps that a node earns when it is balanced.
    fn earnings(&self, size: u64) -> i64 {
        (size * EARNED_CREDIT / 100).div_ceil(self.pending.len() as u64 + 1) as i64
    }

    /// Whether the credit is used up, and with it an advance on two nodes. Only a few nodes, which cannot
    /// show their progress by their number, gain much from that.
    fn is_overdrawn(&self, size: u64, settings: &Settings) -> bool {
        self.credit < 0
            && (settings.tuning.allowance.is_some() || self.credit < -2 * self.earnings(size))
    }
}
