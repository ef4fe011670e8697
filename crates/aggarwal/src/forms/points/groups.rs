//! Gathers neighbours into the groups that become the points of a coarser level.
//!
//! A group that spans a gap has its centre where no point is, and misleads the finer level. So groups
//! differ in size: an outlier stays alone, and a dense place makes up for that.

use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::statement::Points;
use crate::common::thresholds::{GROUPED_POINTS, MERGED_POINTS};

/// Invariant: every point is in one group, and no group is empty.
pub(super) struct Groups {
    members: Vec<u32>,
    /// Where each group begins among the members, and where the last ends.
    starts: Vec<u32>,
}

/// Some members of a cell, and where they would be cut.
struct Piece {
    span: Range<usize>,
    axis: usize,
    mean: f64,
    /// The squared deviations on the axis, times the members: a large piece also blurs much weight.
    urgency: f64,
}

impl Groups {
    /// So many points in their order, `size` at a time.
    pub fn runs(count: usize, size: usize) -> Self {
        Self {
            members: (0..count as u32).collect(),
            starts: (0..count as u32)
                .step_by(size)
                .chain([count as u32])
                .collect(),
        }
    }

    /// A group for every [`MERGED_POINTS`] points. Each cell of the k-d tree gets its share of them, by
    /// cutting its widest piece again and again, so the groups are nearly in the order of such a tree too.
    pub fn new(points: &Points, monitor: &mut Monitor) -> Result<Self, StopReason> {
        let mut members: Vec<u32> = (0..points.len() as u32).collect();
        let (mut starts, mut pieces) = (Vec::new(), Vec::new());
        for first in (0..points.len()).step_by(GROUPED_POINTS) {
            let cell = first..points.len().min(first + GROUPED_POINTS);
            monitor.pace(cell.len() * points.dimensions())?;
            pieces.push(Piece::new(points, &members, cell.clone()));
            while pieces.len() < cell.len().div_ceil(MERGED_POINTS) {
                let by_urgency =
                    |&a: &usize, &b: &usize| f64::total_cmp(&pieces[a].urgency, &pieces[b].urgency);
                let widest = (0..pieces.len()).max_by(by_urgency).unwrap_or(0);
                let (span, cut) = (
                    pieces[widest].span.clone(),
                    pieces[widest].cut(points, &mut members),
                );
                pieces[widest] = Piece::new(points, &members, span.start..cut);
                pieces.insert(widest + 1, Piece::new(points, &members, cut..span.end));
            }
            starts.extend(pieces.drain(..).map(|piece| piece.span.start as u32));
        }
        starts.push(points.len() as u32);
        Ok(Self { members, starts })
    }

    /// Adds a group of one more point.
    pub fn push_single(&mut self) {
        self.members.push(self.members.len() as u32);
        self.starts.push(self.members.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn members(&self, group: usize) -> &[u32] {
        &self.members[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

impl Piece {
    fn new(points: &Points, members: &[u32], span: Range<usize>) -> Self {
        let own = &members[span.clone()];
        let (mut piece, count) = (
            Self {
                span,
                axis: 0,
                mean: 0.0,
                urgency: -1.0,
            },
            own.len() as f64,
        );
        if own.len() == 1 {
            return piece;
        }
        for (axis, origin) in points.at(own[0] as usize).iter().enumerate() {
            let offsets = own.iter().map(|&at| points.at(at as usize)[axis] - origin);
            let (sum, squares) = offsets.fold((0.0, 0.0), |(sum, squares), it| {
                (sum + it, squares + it * it)
            });
            let spread = (squares - sum * sum / count).max(0.0);
            if spread > piece.urgency {
                (piece.axis, piece.mean, piece.urgency) = (axis, origin + sum / count, spread);
            }
        }
        piece.urgency *= count;
        piece
    }

    /// Puts the members below the mean first. Returns where the others begin, which leaves some on each side.
    fn cut(&self, points: &Points, members: &mut [u32]) -> usize {
        let mut cut = self.span.start;
        for at in self.span.clone() {
            let is_below = points.at(members[at] as usize)[self.axis] < self.mean;
            members.swap(cut, at);
            cut += usize::from(is_below);
        }
        cut.clamp(self.span.start + 1, self.span.end - 1)
    }
}

#[cfg(test)]
mod tests {
    use aggarwal_network::internal::unlimited;

    use super::{Groups, Points};

    fn groups(coordinates: Vec<f64>) -> Vec<Vec<u32>> {
        let points = Points::new(1, coordinates).unwrap();
        let groups = unlimited(|monitor| Groups::new(&points, monitor));
        Vec::from_iter((0..groups.len()).map(|group| groups.members(group).to_vec()))
    }

    #[test]
    fn outliers_are_kept_apart() {
        let mut found = groups(vec![-190.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 40.0, 41.0]);
        found.iter_mut().for_each(|group| group.sort_unstable());
        assert_eq!(found, [vec![0], vec![1, 2, 3, 4, 5, 6], vec![7, 8]]);
    }

    #[test]
    fn equal_points_are_shared_out_all_the_same() {
        let found = groups(vec![0.1; 150]);
        assert!(found.len() == 38 && found.iter().all(|group| !group.is_empty()));
        let mut members = found.concat();
        members.sort_unstable();
        assert!(members.into_iter().eq(0..150));
    }
}
