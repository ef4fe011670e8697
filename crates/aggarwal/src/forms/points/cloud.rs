//! The distinct points of a set, in the order of a k-d tree.

use std::cmp::Ordering;
use std::ops::Range;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Network, StopReason};

use super::statement::Points;
use crate::forms::shipping::lesser;

/// Invariant: for every k from 2 on, the points from a multiple of 2^k up to the next are a cell of a k-d tree.
/// In one dimension they are therefore sorted.
pub(super) struct Cloud {
    pub points: Points,
    /// The user's indices, with those of equal points side by side and in order.
    members: Vec<u32>,
    /// For each point, its part of the members.
    spans: Vec<Range<u32>>,
}

impl Cloud {
    /// The cloud of those points of `set` that are `wanted`.
    pub fn new(
        set: &Points,
        wanted: &dyn Fn(usize) -> bool,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let point = |member: u32| set.at(member as usize);
        let members = (0..set.len()).filter(|&at| wanted(at));
        let mut keyed: Vec<_> = members.map(|at| (set.at(at)[0], at as u32)).collect();
        sort(&mut keyed, set, monitor)?;
        let members: Vec<u32> = keyed.iter().map(|&(_, member)| member).collect();

        let (mut spans, mut start) = (Vec::new(), 0);
        for equals in members.chunk_by(|&a, &b| point(a) == point(b)) {
            spans.push(start..start + equals.len() as u32);
            start += equals.len() as u32;
        }
        let gather = |spans: &[Range<u32>]| {
            let firsts = spans.iter().map(|span| members[span.start as usize]);
            set.derived(firsts.flat_map(point).copied().collect())
        };
        let mut points = gather(&spans);
        if set.dimensions() > 1 {
            let mut order: Vec<_> = (0..spans.len() as u64).collect();
            split(&mut order, &points, monitor)?;
            spans = (order
                .iter()
                .map(|key| spans[(key & INDEX) as usize].clone()))
            .collect();
            points = gather(&spans);
        }
        Ok(Self {
            points,
            members,
            spans,
        })
    }

    /// The user's indices of the points that are equal to this one.
    pub fn members(&self, point: usize) -> &[u32] {
        let span = &self.spans[point];
        &self.members[span.start as usize..span.end as usize]
    }
}

/// Sorts points, each with its first coordinate, by all their coordinates. A long list is halved
/// first, so that the limits are looked at now and then.
fn sort(keyed: &mut [(f64, u32)], set: &Points, monitor: &mut Monitor) -> Result<(), StopReason> {
    const AT_ONCE: usize = 1 << 16;
    let order = |a: &(f64, u32), b: &(f64, u32)| {
        let by_all = || set.at(a.1 as usize).partial_cmp(set.at(b.1 as usize));
        match a.0.partial_cmp(&b.0) {
            Some(Ordering::Equal) | None => by_all().unwrap_or(Ordering::Equal).then(a.1.cmp(&b.1)),
            Some(order) => order,
        }
    };
    monitor.pace(keyed.len())?;
    if keyed.len() <= AT_ONCE {
        keyed.sort_unstable_by(order);
        return Ok(());
    }
    let (lower, _, upper) = keyed.select_nth_unstable_by(keyed.len() / 2, order);
    sort(lower, set, monitor)?;
    sort(upper, set, monitor)
}

/// The last bits of a key, which hold the index of its point.
const INDEX: u64 = Network::MAX_NODES as u64 - 1;

/// Halves a cell across its longest side, down to four points. The first half has a power of two of points.
fn split(cell: &mut [u64], points: &Points, monitor: &mut Monitor) -> Result<(), StopReason> {
    if cell.len() <= 4 {
        return Ok(());
    }
    monitor.pace(cell.len())?;
    let along = |axis: usize, key: u64| points.at((key & INDEX) as usize)[axis];
    let (mut longest, mut most) = (0, 0.0);
    for axis in 0..points.dimensions() {
        let values = cell.iter().map(|&key| along(axis, key));
        let (low, minus_high) = values.fold((f64::MAX, f64::MAX), |(low, minus_high), value| {
            (lesser(value, low), lesser(-value, minus_high))
        });
        if -minus_high - low > most {
            (longest, most) = (axis, -minus_high - low);
        }
    }
    // Offsets from one of the points need few bits, wherever the cell lies.
    let origin = along(longest, cell[cell.len() / 2]);
    for key in cell.iter_mut() {
        let bits = (along(longest, *key) - origin).to_bits();
        let rising = bits ^ ((bits as i64 >> 63) as u64 | 1 << 63);
        // Ties go by the sorted order, so that a line of a grid is cut in one place.
        *key = rising & !INDEX | *key & INDEX;
    }
    let half = cell.len().next_power_of_two() / 2;
    cell.select_nth_unstable(half);
    let (first, second) = cell.split_at_mut(half);
    split(first, points, monitor)?;
    split(second, points, monitor)
}
