//! Finds pairs whose reduced costs are negative exactly, and misses none of them all.
//!
//! The search runs in doubles, on potentials that are raised by their [errors](Metric::error). So it
//! reaches every pair that is truly negative, and a few more, which exact arithmetic turns away.

use aggarwal_network::StopReason;
use aggarwal_network::internal::collect;

use super::means::Means;
use super::search::{Hit, Judge, Query};
use super::statement::{Metric, Points};
use super::tree::{Cover, Tree, WIDTH};
use crate::common::thresholds::LATER_PAIRS;
use crate::forms::shipping::{Digits, Grid};

/// A cloud with exact potentials. One more potential, the hub's, is ignored.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub points: &'a Points,
    pub duals: &'a [Digits],
}

impl Side<'_> {
    pub fn raised(self, metric: Metric, grid: Grid) -> Vec<f64> {
        let raise = |at: usize| {
            let dual = grid.double(&self.duals[at]);
            dual + metric.error(self.points.at(at), dual)
        };
        (0..self.points.len()).map(raise).collect()
    }
}

/// A few of the most negative pairs of each asker that has any.
pub(super) fn violators(
    metric: Metric,
    grid: Grid,
    askers: Side,
    members: Side,
    means: &mut Means,
) -> Result<Vec<Hit>, StopReason> {
    let fewer = askers.points.len().min(members.points.len());
    let [duals, raised] = &means.each_side(fewer, |side, _| {
        Ok([askers, members][side].raised(metric, grid))
    })?;
    let tree = &Tree::new(metric, Cover::Plane, members.points, raised, means)?;
    let mut judge = Exactly {
        tree,
        grid,
        askers,
        members,
        places: Default::default(),
        tops: Vec::new(),
        corners: Vec::new(),
        doubt: 0.0,
    };
    if metric == Metric::CityBlock {
        judge.measure_boxes(means)?;
    }
    let search = Query {
        tree,
        askers: askers.points,
        duals,
        count: LATER_PAIRS,
        ceiling: 0.0,
        judge: Some(&judge),
    };
    search.run(means)
}

struct Exactly<'a> {
    tree: &'a Tree,
    grid: Grid,
    askers: Side<'a>,
    members: Side<'a>,
    /// For the city block, the coordinates of the askers and of the members. Where doubles are blind, most
    /// pairs are judged, and converting them each time would take far longer than comparing them.
    places: [Vec<Digits>; 2],
    /// In the city block whole boxes tie, and only an exact bound can pass over them. For each box
    /// of each tier, this has the greatest `potential - slope · point`.
    tops: Vec<Vec<Digits>>,
    /// For each of those boxes, its least and its greatest coordinate on each axis.
    corners: Vec<Vec<[Digits; 2]>>,
    /// A rough bound further below zero than this is not worth an exact one.
    doubt: f64,
}

impl Exactly<'_> {
    fn measure_boxes(&mut self, means: &mut Means) -> Result<(), StopReason> {
        let Side { points, duals } = self.members;
        for (side, places) in [self.askers, self.members].iter().zip(&mut self.places) {
            let given = side.points.coordinates();
            *places = collect(means.monitor, given.len(), |at| {
                self.grid.floor_of(given[at])
            })?;
        }
        self.tops = vec![Vec::new(); self.tree.tiers.len()];
        self.corners = vec![Vec::new(); self.tree.tiers.len()];
        for (at, dual) in duals.iter().enumerate().take(points.len()) {
            means.monitor.pace(1)?;
            let point = &self.places[1][at * points.dimensions()..];
            let size =
                points.at(at).iter().map(|y| y.abs()).sum::<f64>() + self.grid.double(dual).abs();
            self.doubt = self.doubt.max(size * 1e-11);
            let mut index = at;
            for (tier, tops) in self.tops.iter_mut().enumerate() {
                index /= WIDTH;
                let (extents, lane) = (self.tree.extents(tier, index / WIDTH), index % WIDTH);
                let height = extents
                    .iter()
                    .zip(point)
                    .fold(dual.clone(), |sum, (axis, y)| {
                        less(sum, axis.slope[lane], y)
                    });
                match tops.get_mut(index) {
                    Some(top) if *top < height => *top = height,
                    Some(_) => {}
                    None => {
                        tops.push(height);
                        let ends = extents.iter().map(|it| [it.low[lane], it.high[lane]]);
                        self.corners[tier].extend(ends.map(|it| it.map(|y| self.grid.floor_of(y))));
                    }
                }
            }
        }
        Ok(())
    }

    /// The exact coordinates of an asker, on side 0, or of a member.
    fn place(&self, side: usize, point: usize) -> &[Digits] {
        &self.places[side][point * self.tree.dimensions..][..self.tree.dimensions]
    }

    fn signed_double(&self, value: &Digits) -> f64 {
        match value.is_negative() {
            true => self.grid.double(value).min(-f64::MIN_POSITIVE),
            false => 0.0,
        }
    }
}

fn gap(x: &Digits, y: &Digits) -> Digits {
    if x < y { y - x } else { x - y }
}

/// `sum - slope × value`, for a slope of −1, 0 or 1.
fn less(sum: Digits, slope: f64, value: &Digits) -> Digits {
    match slope {
        0.0 => sum,
        1.0 => &sum - value,
        _ => &sum + value,
    }
}

impl Judge for Exactly<'_> {
    /// The potentials are on the grid, so the cost is below their sum just if its floor is.
    fn reduced_cost(&self, asker: usize, member: usize) -> f64 {
        let (x, y) = (self.askers.points.at(asker), self.members.points.at(member));
        let sum = &self.askers.duals[asker] + &self.members.duals[member];
        let cost = match self.tree.metric {
            Metric::CityBlock => {
                let axes = self.place(0, asker).iter().zip(self.place(1, member));
                axes.fold(Digits::ZERO, |sum, (x, y)| &sum + &gap(x, y))
            }
            metric => metric.digits(self.grid, x, y),
        };
        self.signed_double(&(&cost - &sum))
    }

    fn bound(&self, asker: usize, tier: usize, index: usize, rough: f64) -> f64 {
        let Some(tops) = self.tops.get(tier).filter(|_| rough > -self.doubt) else {
            return rough;
        };
        let (lane, mut sum) = (
            index % WIDTH,
            &Digits::ZERO - &(&tops[index] + &self.askers.duals[asker]),
        );
        let corners = &self.corners[tier][index * self.tree.dimensions..];
        let axes = self.tree.extents(tier, index / WIDTH).iter().zip(corners);
        for ((extent, [low, high]), x) in axes.zip(self.place(0, asker)) {
            let nearest = x.clamp(low, high);
            sum = less(&sum + &gap(x, nearest), extent.slope[lane], nearest);
        }
        self.signed_double(&sum)
    }
}
