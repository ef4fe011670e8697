//! In the city block, the way from a point to the box around the other set is part of all its pairs. If the
//! point's whole weight is shipped, that way decides nothing, and the point may as well lie on the box.
//!
//! That is done where the way is so long that doubles would no longer resolve the other set. Every pair
//! would then need exact arithmetic, round after round.

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Number, StopReason};

use super::statement::{PointTransport, Points};
use crate::common::thresholds::FAR_WIDTHS;
use crate::forms::shipping::{TransportPlan, greater, lesser};

/// The sources and the targets, whose far coordinates are moved to the other's box unless the set is the heavier.
pub(super) fn sets(problem: &PointTransport) -> [Points; 2] {
    let weights = &problem.weights;
    let moved = |points: &Points, others: &Points, is_heavier: bool| {
        let (mut coordinates, dimensions) = (points.coordinates().to_vec(), points.dimensions());
        if !is_heavier && !others.is_empty() {
            let span = |axis: usize| {
                let along = || {
                    others.coordinates()[axis..]
                        .iter()
                        .step_by(dimensions)
                        .copied()
                };
                (
                    along().fold(f64::MAX, lesser),
                    along().fold(f64::MIN, greater),
                )
            };
            let spans = Vec::from_iter((0..dimensions).map(span));
            let far = FAR_WIDTHS
                * spans
                    .iter()
                    .map(|(low, high)| high - low)
                    .fold(0.0, greater);
            for (coordinate, &(low, high)) in coordinates.iter_mut().zip(spans.iter().cycle()) {
                let nearest = coordinate.clamp(low, high);
                if (*coordinate - nearest).abs() > far {
                    *coordinate = nearest;
                }
            }
        }
        points.derived(coordinates)
    };
    let order = weights.total_supply.cmp(&weights.total_demand);
    let sources = moved(&problem.sources, &problem.targets, order.is_gt());
    let targets = moved(&problem.targets, &sources, order.is_lt());
    [sources, targets]
}

/// Adds the ways by which the points were `moved` to their potentials, and to the cost.
pub(super) fn restore(
    problem: &PointTransport,
    moved: &[Points; 2],
    plan: &mut TransportPlan,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let exact = |double: f64| Number::try_from(double).expect("the coordinate is finite");
    let sides = [
        (
            &problem.sources,
            &problem.weights.supplies,
            &mut plan.row_potentials,
        ),
        (
            &problem.targets,
            &problem.weights.demands,
            &mut plan.column_potentials,
        ),
    ];
    for ((given, weights, potentials), moved) in sides.into_iter().zip(moved) {
        for (at, (weight, potential)) in weights.iter().zip(potentials).enumerate() {
            monitor.pace(1)?;
            let axes = given
                .at(at)
                .iter()
                .zip(moved.at(at))
                .filter(|(x, y)| x != y);
            let way: Number = axes.map(|(&x, &y)| (exact(x) - exact(y)).abs()).sum();
            plan.cost += &way * weight;
            *potential += way;
        }
    }
    Ok(())
}
