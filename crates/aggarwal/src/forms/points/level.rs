//! A balanced problem between two clouds, and the coarser one that it gives.

use std::ops::Range;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Network, Number, Outcome, Plan};

use super::statement::{Metric, Points};
use crate::Solver;
use crate::common::thresholds::MERGED_POINTS;
use crate::forms::shipping::{Halt, solve_step};

/// A source and a target, by their indices in a level.
pub(super) type Pair = [u32; 2];

/// The sources and the targets.
///
/// Invariant: all weights are positive, and both sides have the same total. For that the lighter
/// side has one more weight than it has points: that of the *hub*, whose pairs cost nothing.
pub(super) struct Level {
    pub metric: Metric,
    pub points: [Points; 2],
    pub weights: [Vec<Number>; 2],
}

/// A plan for a level, and potentials that nearly prove it best.
pub(super) struct Draft {
    pub duals: [Vec<f64>; 2],
    pub shipments: Vec<(Pair, Number)>,
    /// Other pairs whose reduced costs are probably zero.
    pub tight: Vec<Pair>,
    /// Pairs whose reduced costs are so small that rounding may have hidden their signs.
    pub close: Vec<Pair>,
}

/// What the steps of a solve have in common.
pub(super) struct Means<'a, 'm> {
    pub solver: &'a mut Solver,
    pub monitor: &'a mut Monitor<'m>,
    pub threads: usize,
}

impl Means<'_, '_> {
    /// Solves some pairs of a level, among which are those of a plan.
    pub fn solve(&mut self, network: &Network) -> Result<Plan, Halt> {
        match solve_step(network, self.solver, self.monitor)? {
            Outcome::Optimal(plan) => Ok(plan),
            _ => unreachable!("the pairs hold a plan, and form no directed cycle"),
        }
    }
}

impl Level {
    /// The coordinates of a pair, unless it has the hub.
    #[inline]
    pub fn ends(&self, [row, column]: Pair) -> Option<(&[f64], &[f64])> {
        self.points[0]
            .get(row as usize)
            .zip(self.points[1].get(column as usize))
    }

    #[inline]
    pub fn cost(&self, pair: Pair) -> f64 {
        self.ends(pair).map_or(0.0, |(x, y)| self.metric.cost(x, y))
    }

    /// The side of the hub, if there is one.
    pub fn lighter(&self) -> Option<usize> {
        (0..2).find(|&side| self.weights[side].len() > self.points[side].len())
    }

    pub fn hub_pairs(&self) -> impl Iterator<Item = Pair> {
        self.lighter().into_iter().flat_map(|side| {
            let hub = self.points[side].len() as u32;
            (0..self.points[1 - side].len() as u32).map(move |other| pair_of(side, hub, other))
        })
    }

    /// The nodes of a pair in a network. The sources come first.
    #[inline]
    pub fn nodes(&self, [row, column]: Pair) -> [usize; 2] {
        [row as usize, self.weights[0].len() + column as usize]
    }

    pub fn node_count(&self) -> usize {
        self.weights[0].len() + self.weights[1].len()
    }

    /// The network of some pairs.
    pub fn network(&self, pairs: &[Pair], costs: &[i64]) -> Result<Network, Halt> {
        let demands = self.weights[1].iter().map(|demand| -demand);
        let supplies: Vec<Number> = self.weights[0].iter().cloned().chain(demands).collect();
        let [tails, heads]: [Vec<u32>; 2] = [0, 1].map(|end| {
            pairs
                .iter()
                .map(|&pair| self.nodes(pair)[end] as u32)
                .collect()
        });
        Ok(Network::from_slices(&tails, &heads, costs, &supplies)?)
    }

    /// Merges neighbours on the larger side, and on the other too unless it is far smaller. Also
    /// returns how many points of each side became one.
    pub fn coarser(&self) -> (Self, [usize; 2]) {
        let larger = self.points[0].len().max(self.points[1].len());
        let fans = (self.points.each_ref()).map(|side| {
            if 2 * side.len() > larger {
                MERGED_POINTS
            } else {
                1
            }
        });
        let mut weights = [Vec::new(), Vec::new()];
        let points = [0, 1].map(|side| {
            let (points, fan) = (&self.points[side], fans[side]);
            let (own, hub) = self.weights[side].split_at(points.len());
            let mut centres = Vec::new();
            for (group, members) in own.chunks(fan).enumerate() {
                let first = points.at(group * fan);
                centres.extend(first);
                let (start, mut total) = (centres.len() - first.len(), 0.0);
                for (at, weight) in members.iter().enumerate() {
                    // A running mean stays between the points, whatever the weights.
                    let weight = weight.to_f64().clamp(1e-300, 1e300);
                    total += weight;
                    for (centre, x) in centres[start..].iter_mut().zip(points.at(group * fan + at))
                    {
                        *centre += (x - *centre) * (weight / total);
                    }
                }
                weights[side].push(members.iter().sum());
            }
            weights[side].extend_from_slice(hub);
            points.derived(centres)
        });
        let metric = self.metric;
        (
            Self {
                metric,
                points,
                weights,
            },
            fans,
        )
    }

    /// The points of a side that were merged, `fan` at a time, into the one at `coarse`.
    pub fn children(&self, side: usize, fan: usize, coarse: u32) -> Range<u32> {
        let (count, first) = (self.points[side].len() as u32, coarse * fan as u32);
        match first < count {
            true => first..count.min(first + fan as u32),
            false => count..count + 1,
        }
    }
}

/// The pair of a point on `side` and one on the other side.
#[inline]
pub(super) fn pair_of(side: usize, own: u32, other: u32) -> Pair {
    if side == 0 {
        [own, other]
    } else {
        [other, own]
    }
}
