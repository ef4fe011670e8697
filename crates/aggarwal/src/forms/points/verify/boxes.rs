//! Checks that no squared or Euclidean distance is below its two potentials.
//!
//! The targets are halved again and again. A source passes over a box, or a target, only if a bound in
//! doubles clears its potential by far more than the sizes of the bound's terms allow it to be wrong.
//! Every other pair is compared exactly.

use std::ops::Range;

use aggarwal_network::{Number, ProofError};

use crate::forms::points::statement::{Metric, PointTransport, Points};
use crate::forms::shipping::Duals;

/// A box of so few targets is not halved.
const FEW: usize = 16;

fn formula(metric: Metric, x: &[f64], y: &[f64]) -> f64 {
    let mut sum = 0.0;
    for axis in 0..x.len() {
        sum += (x[axis] - y[axis]) * (x[axis] - y[axis]);
    }
    if metric == Metric::Euclidean {
        sum.sqrt()
    } else {
        sum
    }
}

pub(super) fn cost(metric: Metric, x: &[f64], y: &[f64]) -> Number {
    Number::try_from(formula(metric, x, y)).expect("no coordinate is large enough to overflow")
}

/// Some targets. The potential of each is at most `top + slopes · (point - lows)`, up to rounding.
struct Region {
    targets: Range<usize>,
    /// The index of the first region that is not inside this one.
    end: usize,
    /// For each axis, the least and the greatest coordinate and the slope.
    axes: Vec<[f64; 3]>,
    top: f64,
    /// At least the magnitudes of the potentials, and of the products that the top and a bound have.
    size: f64,
}

struct Regions<'a> {
    metric: Metric,
    points: &'a Points,
    potentials: Vec<f64>,
    /// Each box comes before its halves.
    list: Vec<Region>,
}

/// Checks the pairs of the listed sources and targets, of which there are some.
pub(super) fn check(
    problem: &PointTransport,
    duals: &Duals<Number>,
    [rows, mut order]: [Vec<usize>; 2],
) -> Result<(), ProofError> {
    let (metric, dimensions) = (problem.metric, problem.sources.dimensions());
    let mut regions = Regions {
        metric,
        points: &problem.targets,
        potentials: duals.columns.iter().map(Number::to_f64).collect(),
        list: Vec::new(),
    };
    regions.add(&mut order, 0, &vec![[0.0; 3]; dimensions]);
    // Each operation errs by half of `EPSILON`, and no value has been through more than 2d + 20.
    let share = 4.0 * (dimensions + 10) as f64 * f64::EPSILON;
    let underflow = if metric == Metric::Euclidean {
        1e-150
    } else {
        1e-300
    };
    // False for NaN, which a potential past the range of doubles leads to.
    let clears = |value: f64, size: f64| value > share * size + underflow;

    for row in rows {
        let exact = &duals.rows[row];
        let (x, own, mut at) = (problem.sources.at(row), exact.to_f64(), 0);
        while let Some(region) = regions.list.get(at) {
            let (bound, size) = regions.bound(region, x);
            if clears(bound - own, size + own.abs()) {
                at = region.end;
                continue;
            }
            at += 1;
            if region.end > at {
                continue;
            }
            for &column in &order[region.targets.clone()] {
                let (y, other) = (problem.targets.at(column), regions.potentials[column]);
                let rough = formula(metric, x, y);
                if !clears(rough - own - other, rough + own.abs() + other.abs())
                    && cost(metric, x, y) < exact + &duals.columns[column]
                {
                    return Err(ProofError::WrongCell(row, column));
                }
            }
        }
    }
    Ok(())
}

impl Regions<'_> {
    /// Adds the box of `targets`, which begin at `first` in the order, and those inside it.
    fn add(&mut self, targets: &mut [usize], first: usize, outer: &[[f64; 3]]) {
        let mut axes = outer.to_vec();
        let along = |target: usize, axis: usize| self.points.at(target)[axis];
        for (axis, [low, high, _]) in axes.iter_mut().enumerate() {
            *low = (targets.iter().map(|&it| along(it, axis))).fold(f64::MAX, f64::min);
            *high = (targets.iter().map(|&it| along(it, axis))).fold(f64::MIN, f64::max);
        }
        let heights = |axes: &[[f64; 3]]| -> Vec<f64> {
            let rise = |target| -> f64 {
                let terms = axes.iter().zip(self.points.at(target));
                terms.map(|([low, _, slope], y)| slope * (y - low)).sum()
            };
            targets
                .iter()
                .map(|&it| self.potentials[it] - rise(it))
                .collect()
        };
        // The slopes only decide how much is passed over. Each is corrected by a regression.
        let (mut residuals, count) = (heights(&axes), targets.len() as f64);
        for (axis, [.., slope]) in axes.iter_mut().enumerate() {
            let mean = targets.iter().map(|&it| along(it, axis)).sum::<f64>() / count;
            let offsets = || targets.iter().map(|&it| along(it, axis) - mean);
            let moment: f64 = offsets()
                .zip(&residuals)
                .map(|(a, b)| a * (b - residuals[0]))
                .sum();
            let change = moment / offsets().map(|it| it * it).sum::<f64>();
            if change.abs() < 1e102 {
                *slope += change;
                (residuals.iter_mut().zip(offsets()))
                    .for_each(|(it, offset)| *it -= change * offset);
            }
        }
        let largest = (targets.iter().map(|&it| self.potentials[it].abs())).fold(0.0, f64::max);
        let reach = |[low, high, slope]: &[f64; 3]| match self.metric {
            Metric::Euclidean => (slope.abs() + 1.0) * (high - low),
            _ => slope.abs() * (high - low),
        };
        let at = self.list.len();
        self.list.push(Region {
            targets: first..first + targets.len(),
            end: at + 1,
            top: heights(&axes).into_iter().fold(f64::NEG_INFINITY, f64::max),
            size: largest + 2.0 * axes.iter().map(reach).sum::<f64>(),
            axes: axes.clone(),
        });
        if targets.len() > FEW {
            let width = |axis: usize| axes[axis][1] - axes[axis][0];
            let widest = (0..axes.len())
                .max_by(|&a, &b| width(a).total_cmp(&width(b)))
                .unwrap_or(0);
            let half = targets.len() / 2;
            targets.select_nth_unstable_by(half, |&a, &b| {
                along(a, widest).total_cmp(&along(b, widest))
            });
            let (lower, upper) = targets.split_at_mut(half);
            self.add(lower, first, &axes);
            self.add(upper, first + half, &axes);
            self.list[at].end = self.list.len();
        }
    }

    /// A lower bound on the cost from `x` less the potential, over a box, and the size of its terms.
    ///
    /// Only a pair whose cost is below its potentials must not be passed over. So the rounding of its
    /// cost is a share of those, which the size covers.
    fn bound(&self, region: &Region, x: &[f64]) -> (f64, f64) {
        let (mut bound, mut size) = (-region.top, region.size);
        let axes = region.axes.iter().zip(x);
        if self.metric == Metric::Euclidean {
            // For a vector w no longer than 1, the distance is at least w · (y - x), which is linear.
            let to_middle = |(&[low, high, _], x): (&[f64; 3], &f64)| (low + high) / 2.0 - x;
            let length =
                (axes.clone().map(|it| to_middle(it).powi(2)).sum::<f64>() + 1e-300).sqrt();
            for axis @ (&[low, high, slope], x) in axes {
                let w = to_middle(axis) / length;
                bound += w * (low - x) + ((w - slope) * (high - low)).min(0.0);
                size += (low - x).abs();
            }
        } else {
            // A parabola over the doubles is least at the one nearest to its vertex.
            for (&[low, high, slope], x) in axes {
                let y = (x + slope / 2.0).clamp(low, high);
                bound += (y - x).powi(2) - slope * (y - low);
                size += (y - x).powi(2);
            }
        }
        (bound, size)
    }
}
