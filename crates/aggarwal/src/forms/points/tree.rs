//! Boxes over a cloud, each with a plane, or a parabola on each axis, above the potentials of its points.
//!
//! Where mass travels far, potentials rise steeply across a box, and so do costs. A constant bound on
//! the potentials would prune little there, but against a plane the two slopes cancel.

use std::array::from_fn;
use std::ops::Range;

use aggarwal_network::StopReason;

use super::cost::rounding;
use super::means::Means;
use super::statement::{Metric, Points};
use crate::common::thresholds::FITTED_LEAVES;
use crate::common::vectorised;
use crate::forms::shipping::{greater, lesser};

/// The points in a leaf, and the boxes in a larger box. They are looked at together, as vectors.
pub(super) const WIDTH: usize = 8;
pub(super) type Lanes = [f64; WIDTH];
/// The points that search the tree together. They are neighbours, and need nearly the same boxes.
pub(super) const PACKET: usize = 4;
pub(super) type Packed = [f64; PACKET];

/// What lies above the potentials of a box.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cover {
    /// A plane, for which the rounding of every bound is proved.
    Plane,
    /// For squared distances, a parabola on each axis, which fits far better where mass spreads out or
    /// gathers. A search may then miss a pair by rounding.
    Curved,
}

/// One axis of sibling boxes.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub low: Lanes,
    pub high: Lanes,
    pub slope: Lanes,
    /// The factor of `(y - low)²` in a curved cover, which is below 1.
    bend: Lanes,
    /// `1 / (1 - bend)`.
    reach: Lanes,
    /// `high - low` and `slope / 2`, which every bound would compute.
    width: Lanes,
    half_slope: Lanes,
}

/// Boxes of one size, in groups of siblings.
///
/// Invariant, for planes: no point y of a box has a potential above `top + slope · (y - low)`, with room to spare
/// for the rounding of that product. A box past the last has the top −∞. For the city block, every
/// slope is −1, 0 or 1.
pub(super) struct Tier {
    /// For each group, an extent for each axis.
    pub extents: Vec<Extent>,
    pub tops: Vec<Lanes>,
}

pub(super) struct Tree {
    pub metric: Metric,
    pub dimensions: usize,
    is_curved: bool,
    /// For each leaf, the coordinates of its points on each axis.
    leaves: Vec<Lanes>,
    /// For each leaf, the potentials of its points; −∞ past the last.
    pub duals: Vec<Lanes>,
    /// The boxes of the leaves come first. The last tier is one group.
    pub tiers: Vec<Tier>,
}

#[inline(always)]
fn reduce(lanes: Lanes, join: impl Fn(f64, f64) -> f64) -> f64 {
    let half: [f64; 4] = from_fn(|i| join(lanes[i], lanes[i + 4]));
    join(join(half[0], half[2]), join(half[1], half[3]))
}

impl Tree {
    /// The tree of a cloud that is not empty, in O(n log n) steps for each dimension.
    pub fn new(
        metric: Metric,
        cover: Cover,
        points: &Points,
        duals: &[f64],
        means: &mut Means,
    ) -> Result<Self, StopReason> {
        let (count, dimensions) = (points.len(), points.dimensions());
        let mut tree = Self {
            metric,
            dimensions,
            is_curved: cover == Cover::Curved && metric == Metric::SquaredEuclidean,
            leaves: Vec::with_capacity(count.div_ceil(WIDTH) * dimensions),
            duals: Vec::with_capacity(count.div_ceil(WIDTH)),
            tiers: Vec::new(),
        };
        for first in (0..count).step_by(WIDTH) {
            let members: [usize; WIDTH] = from_fn(|i| (first + i).min(count - 1));
            let along = |axis| members.map(|at| points.at(at)[axis]);
            tree.leaves.extend((0..dimensions).map(along));
            tree.duals.push(members.map(|at| duals[at]));
        }
        let mut span = 1;
        while span * WIDTH < tree.duals.len() {
            span *= WIDTH;
        }
        let mut rest = tree.duals.clone();
        while span > 0 {
            let tier = tree.tier(span, &mut rest, means)?;
            tree.tiers.insert(0, tier);
            span /= WIDTH;
        }
        tree.duals.as_flattened_mut()[count..].fill(f64::NEG_INFINITY);
        Ok(tree)
    }

    /// The boxes of `span` leaves each, below the tiers so far. `rest` is what the covers of the
    /// larger boxes leave unexplained of the potentials.
    fn tier(&self, span: usize, rest: &mut [Lanes], means: &mut Means) -> Result<Tier, StopReason> {
        let groups = self.duals.len().div_ceil(span * WIDTH);
        let mut tier = Tier {
            extents: vec![Extent::default(); groups * self.dimensions],
            tops: vec![[f64::NEG_INFINITY; WIDTH]; groups],
        };
        let size = FITTED_LEAVES.div_ceil(span * WIDTH);
        let parts = (tier.extents.chunks_mut(size * self.dimensions))
            .zip(tier.tops.chunks_mut(size))
            .zip(rest.chunks_mut(size * span * WIDTH));
        means.share(parts.enumerate(), |(at, ((extents, tops), rest))| {
            vectorised(
                #[inline(always)]
                || self.cover(span, at * size, (extents, tops), rest),
            );
            rest.len() * self.dimensions
        })?;
        Ok(tier)
    }

    /// Fills in the groups of such a tier from the `first` on, whose leaves are those of `rest`.
    #[inline(always)]
    fn cover(
        &self,
        span: usize,
        first: usize,
        (extents, tops): (&mut [Extent], &mut [Lanes]),
        rest: &mut [Lanes],
    ) {
        let dimensions = self.dimensions;
        for (at, rest) in (first * WIDTH..).zip(rest.chunks_mut(span)) {
            let (group, lane) = (at / WIDTH, at % WIDTH);
            let leaves = at * span..at * span + rest.len();
            let extents = &mut extents[(group - first) * dimensions..][..dimensions];
            let mut sway = 0.0;
            for (axis, extent) in extents.iter_mut().enumerate() {
                let inherited = self.tiers.first().map_or([0.0; 3], |above| {
                    let outer = &above.extents[group / WIDTH * dimensions + axis];
                    [&outer.low, &outer.slope, &outer.bend].map(|it| it[group % WIDTH])
                });
                let [low, high, slope, bend] = self.fit(leaves.clone(), axis, inherited, rest);
                (extent.low[lane], extent.high[lane], extent.slope[lane]) = (low, high, slope);
                (extent.bend[lane], extent.reach[lane]) = (bend, 1.0 / (1.0 - bend));
                (extent.width[lane], extent.half_slope[lane]) = (high - low, 0.5 * slope);
                // A Euclidean bound also has a product with a unit vector.
                sway += (slope.abs() + f64::from(self.metric == Metric::Euclidean)) * (high - low);
            }
            let mut top = [f64::NEG_INFINITY; WIDTH];
            for leaf in leaves {
                let mut heights = self.duals[leaf];
                for (values, extent) in self.leaf(leaf).iter().zip(&*extents) {
                    let (slope, bend) = (extent.slope[lane], extent.bend[lane]);
                    let offsets: Lanes = from_fn(|i| values[i] - extent.low[lane]);
                    heights = from_fn(|i| heights[i] - (slope + bend * offsets[i]) * offsets[i]);
                }
                top = from_fn(|i| greater(heights[i], top[i]));
            }
            tops[group - first][lane] = reduce(top, greater) + 8.0 * rounding(dimensions) * sway;
        }
    }

    /// The least and the greatest coordinate of some leaves on an axis, and a slope and a bend by least
    /// squares. Any would be sound. They begin as those of the larger box, whose least coordinate is `outer`.
    #[inline(always)]
    fn fit(
        &self,
        leaves: Range<usize>,
        axis: usize,
        [outer, old_slope, old_bend]: [f64; 3],
        rest: &mut [Lanes],
    ) -> [f64; 4] {
        let (origin, level) = (self.leaf(leaves.start)[axis][0], rest[0][0]);
        let (mut low, mut high, mut sums) = ([origin; WIDTH], [origin; WIDTH], [[0.0; WIDTH]; 7]);
        for (leaf, rest) in leaves.clone().zip(&*rest) {
            for (i, &value) in self.leaf(leaf)[axis].iter().enumerate() {
                (low[i], high[i]) = (lesser(value, low[i]), greater(value, high[i]));
                let (x, y) = (value - origin, rest[i] - level);
                let q = x * x;
                for (sums, term) in sums.iter_mut().zip([x, y, q, x * y, q * x, q * q, q * y]) {
                    sums[i] += term;
                }
            }
        }
        let [x, y, q, xy, qx, qq, qy] = from_fn(|at| reduce(sums[at], |a, b| a + b));
        let share = 1.0 / (leaves.len() * WIDTH) as f64;
        let centred = |products: f64, one: f64, other: f64| products - one * share * other;
        let (xx, mut xy) = (centred(q, x, x), centred(xy, x, y));
        let (qx, qq, qy) = (centred(qx, q, x), centred(qq, q, q), centred(qy, q, y));
        let (determinant, mut bend) = (qq * xx - qx * qx, old_bend);
        let change = (qy * xx - xy * qx) / determinant;
        // Two distinct coordinates decide no parabola.
        if self.is_curved && determinant > 1e-6 * qq * xx && change.is_finite() {
            // A cost less its cover must stay convex.
            bend = (old_bend + change).clamp(-1e6, 0.999);
            xy -= (bend - old_bend) * qx;
        }
        let (old_slope, change) = (old_slope + 2.0 * old_bend * (origin - outer), xy / xx);
        let slope = old_slope + if change.is_finite() { change } else { 0.0 };
        let slope = match self.metric {
            // No cost is steeper, and the limit keeps every product finite.
            Metric::SquaredEuclidean => slope.clamp(-4e100, 4e100),
            Metric::Euclidean => slope.clamp(-1.0, 1.0),
            Metric::CityBlock => f64::from(slope > 0.5) - f64::from(slope < -0.5),
        };
        for (leaf, rest) in leaves.zip(rest) {
            let offsets: Lanes = from_fn(|i| self.leaf(leaf)[axis][i] - origin);
            let rise = |offset: f64| (slope - old_slope + (bend - old_bend) * offset) * offset;
            *rest = from_fn(|i| rest[i] - rise(offsets[i]));
        }
        let low = reduce(low, lesser);
        [
            low,
            reduce(high, greater),
            slope + 2.0 * bend * (low - origin),
            bend,
        ]
    }

    #[inline(always)]
    pub fn leaf(&self, leaf: usize) -> &[Lanes] {
        &self.leaves[leaf * self.dimensions..][..self.dimensions]
    }

    #[inline(always)]
    pub fn extents(&self, tier: usize, group: usize) -> &[Extent] {
        &self.tiers[tier].extents[group * self.dimensions..][..self.dimensions]
    }

    /// For each point of a leaf, its cost to the points of a packet, given by `axes`, less its potential.
    #[inline(always)]
    pub fn values(&self, axes: &[Packed], leaf: usize) -> [Packed; WIDTH] {
        let (mut sums, axes) = ([[0.0; PACKET]; WIDTH], self.leaf(leaf).iter().zip(axes));
        if self.metric == Metric::CityBlock {
            for (values, own) in axes {
                for (sums, value) in sums.iter_mut().zip(values) {
                    *sums = from_fn(|i| sums[i] + (value - own[i]).abs());
                }
            }
        } else {
            for (values, own) in axes {
                for (sums, value) in sums.iter_mut().zip(values) {
                    let gaps: Packed = from_fn(|i| value - own[i]);
                    *sums = from_fn(|i| sums[i] + gaps[i] * gaps[i]);
                }
            }
        }
        if self.metric == Metric::Euclidean {
            (sums.iter_mut()).for_each(|sums| *sums = from_fn(|i| sums[i].sqrt()));
        }
        for (sums, dual) in sums.iter_mut().zip(&self.duals[leaf]) {
            *sums = from_fn(|i| sums[i] - dual);
        }
        sums
    }

    /// For each box of a group, a lower bound on the [`values`](Self::values) of its points.
    ///
    /// Each bound is a sum over the axes, whose terms are taken at the double in the box that makes
    /// them least. Their magnitudes add up to at most the cost of any pair in the box and three
    /// times the sway that the top allows for, so that covers their rounding with [`Metric::error`].
    #[inline(always)]
    pub fn bounds(&self, axes: &[Packed], tier: usize, group: usize) -> [Packed; WIDTH] {
        let extents = self.extents(tier, group);
        let sums = match self.metric {
            _ if self.is_curved => add_up(
                extents,
                axes,
                #[inline(always)]
                |it, x, _, i| {
                    let (gap, slope) = (it.low[i] - x, it.slope[i]);
                    let vertex = (it.half_slope[i] - gap) * it.reach[i];
                    let offset = lesser(greater(vertex, 0.0), it.width[i]);
                    (offset + gap) * (offset + gap) - (slope + it.bend[i] * offset) * offset
                },
            ),
            // The nearest double to the vertex of a parabola is the lowest.
            Metric::SquaredEuclidean => add_up(
                extents,
                axes,
                #[inline(always)]
                |it, x, _, i| {
                    let y = lesser(greater(x + it.half_slope[i], it.low[i]), it.high[i]);
                    (y - x) * (y - x) - it.slope[i] * (y - it.low[i])
                },
            ),
            // No slope outweighs a step away from the point.
            Metric::CityBlock => add_up(
                extents,
                axes,
                #[inline(always)]
                |it, x, _, i| {
                    let y = lesser(greater(x, it.low[i]), it.high[i]);
                    (y - x).abs() - it.slope[i] * (y - it.low[i])
                },
            ),
            // A distance is at least its projection on the direction of the box.
            Metric::Euclidean => {
                let towards = |it: &Extent, x: f64, i: usize| 0.5 * (it.low[i] + it.high[i]) - x;
                let mut scales = add_up(
                    extents,
                    axes,
                    #[inline(always)]
                    |it, x, _, i| towards(it, x, i).powi(2),
                );
                for scale in scales.as_flattened_mut() {
                    // The constant makes up for squares that underflow.
                    *scale = 1.0 / (*scale + 1e-300).sqrt();
                }
                add_up(
                    extents,
                    axes,
                    #[inline(always)]
                    |it, x, point, i| {
                        let (unit, low, high) =
                            (towards(it, x, i) * scales[i][point], it.low[i], it.high[i]);
                        let y = if unit > it.slope[i] { low } else { high };
                        unit * (y - x) - it.slope[i] * (y - low)
                    },
                )
            }
        };
        let tops = &self.tiers[tier].tops[group];
        from_fn(|i| from_fn(|point| sums[i][point] - tops[i]))
    }
}

/// Sums a `term` over the axes. It gets an extent, a coordinate, the lane of that point and that of a box.
#[inline(always)]
fn add_up(
    extents: &[Extent],
    axes: &[Packed],
    term: impl Fn(&Extent, f64, usize, usize) -> f64,
) -> [Packed; WIDTH] {
    let mut sums = [[0.0; PACKET]; WIDTH];
    for (extent, coordinates) in extents.iter().zip(axes) {
        for (i, sums) in sums.iter_mut().enumerate() {
            *sums = from_fn(|point| sums[point] + term(extent, coordinates[point], point, i));
        }
    }
    sums
}
