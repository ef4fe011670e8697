//! Finds pairs whose reduced costs are negative exactly, and misses none of them all.
//!
//! The search runs in doubles, on potentials that are raised by their [errors](Metric::error). So it
//! reaches every pair that is truly negative, and a few more, which exact arithmetic turns away.

use aggarwal_network::StopReason;

use super::means::Means;
use super::search::{Hit, Judge, Query};
use super::statement::{Metric, Points};
use super::tree::{Cover, Extent, Tree, WIDTH};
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
    let tree = &Tree::new(
        metric,
        Cover::Plane,
        members.points,
        &members.raised(metric, grid),
        means.monitor,
    )?;
    let duals = &askers.raised(metric, grid);
    let mut judge = Exactly {
        tree,
        grid,
        askers,
        members,
        tops: Vec::new(),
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
        nearby: None,
    };
    search.run(means.threads, means.monitor)
}

struct Exactly<'a> {
    tree: &'a Tree,
    grid: Grid,
    askers: Side<'a>,
    members: Side<'a>,
    /// In the city block whole boxes tie, and only an exact bound can pass over them. For each box
    /// of each tier, this has the greatest `potential - slope · point`.
    tops: Vec<Vec<Digits>>,
    /// A rough bound further below zero than this is not worth an exact one.
    doubt: f64,
}

impl Exactly<'_> {
    fn measure_boxes(&mut self, means: &mut Means) -> Result<(), StopReason> {
        let Side { points, duals } = self.members;
        self.tops = vec![Vec::new(); self.tree.tiers.len()];
        for (at, dual) in duals.iter().enumerate().take(points.len()) {
            means.monitor.pace(1)?;
            let point: Vec<Digits> = points
                .at(at)
                .iter()
                .map(|&y| self.grid.floor_of(y))
                .collect();
            let size =
                points.at(at).iter().map(|y| y.abs()).sum::<f64>() + self.grid.double(dual).abs();
            self.doubt = self.doubt.max(size * 1e-11);
            let mut index = at;
            for (tier, tops) in self.tops.iter_mut().enumerate() {
                index /= WIDTH;
                let axes = self.tree.extents(tier, index / WIDTH).iter().zip(&point);
                let height = axes.fold(dual.clone(), |sum, (axis, y)| {
                    less(sum, axis.slope[index % WIDTH], y)
                });
                match tops.get_mut(index) {
                    Some(top) if *top < height => *top = height,
                    Some(_) => {}
                    None => tops.push(height),
                }
            }
        }
        Ok(())
    }

    fn signed_double(&self, value: &Digits) -> f64 {
        match value.is_negative() {
            true => self.grid.double(value).min(-f64::MIN_POSITIVE),
            false => 0.0,
        }
    }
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
        self.signed_double(&(&self.tree.metric.digits(self.grid, x, y) - &sum))
    }

    fn bound(&self, asker: usize, tier: usize, index: usize, rough: f64) -> f64 {
        let Some(tops) = self.tops.get(tier).filter(|_| rough > -self.doubt) else {
            return rough;
        };
        let (lane, mut sum) = (
            index % WIDTH,
            &Digits::ZERO - &(&tops[index] + &self.askers.duals[asker]),
        );
        let axes = self.tree.extents(tier, index / WIDTH).iter();
        for (
            Extent {
                low, high, slope, ..
            },
            &x,
        ) in axes.zip(self.askers.points.at(asker))
        {
            // Doubles are in the order of their decimals, so this is the nearest place in the box.
            let y = x.clamp(low[lane], high[lane]);
            let [exact_x, exact_y] = [x, y].map(|it| self.grid.floor_of(it));
            let gap = if x < y {
                &exact_y - &exact_x
            } else {
                &exact_x - &exact_y
            };
            sum = less(&sum + &gap, slope[lane], &exact_y);
        }
        self.signed_double(&sum)
    }
}
