//! A basis of a transport problem, in preorder. A pivot takes O(n) steps, but nearly all run on vectors, so it
//! costs about as much as pricing a row of the matrix.

use std::hint::select_unpredictable;

use crate::common::Peeling;

/// A row, a column or the hub. Sixteen fit a vector.
pub(super) type Line = u16;
/// Short parts of the order are copied in runs of this length, for which the lists have room at their ends.
const RUN: usize = 16;

/// A tree whose root is the last line, and whose lines alternate between *senders* and receivers. The root
/// receives.
///
/// Invariant: a subtree is the `sizes[top]` lines of the `order` from `places[top]` on. No amount is negative.
pub(super) struct Spanning {
    pub parents: Vec<Line>,
    /// What goes between each line and its parent.
    pub amounts: Vec<i128>,
    pub order: Vec<Line>,
    places: Vec<Line>,
    sizes: Vec<Line>,
    /// The ways up to the apex from the sender and the receiver of the entering cell.
    sides: [Vec<Line>; 2],
    moved: Vec<Line>,
}

impl Spanning {
    /// The tree of `links` with their amounts, which must span one line more than they are.
    pub fn new(links: &[([usize; 2], i128)]) -> Self {
        let (root, count) = (links.len(), links.len() + 1);
        let mut tree = Self {
            parents: vec![root as Line; count],
            amounts: vec![0; count],
            order: vec![root as Line; count + RUN],
            places: vec![0; count],
            sizes: vec![1; count],
            sides: [Vec::new(), Vec::new()],
            moved: vec![0; count + RUN],
        };
        let (mut peeling, mut lines) = (Peeling::new(count), Vec::new());
        (0..)
            .zip(links)
            .for_each(|(at, link)| peeling.add(link.0, at));
        peeling.peel(root, |line, parent, at| {
            (tree.parents[line], tree.amounts[line]) = (parent as Line, links[at as usize].1);
            // Until the parent has its place, this one counts from there.
            tree.places[line] = tree.sizes[parent];
            tree.sizes[parent] += tree.sizes[line];
            lines.push(line);
        });
        for &line in lines.iter().rev() {
            tree.places[line] += tree.places[tree.parents[line] as usize];
            tree.order[tree.places[line] as usize] = line as Line;
        }
        tree
    }

    /// Lets the cell between a sender and a receiver enter, and returns the steps of its cycle. `shift` gets
    /// the lines on the smaller side of that cell, part by part, and whether the sender is among them.
    ///
    /// The last cell from the apex that runs empty leaves, so a strongly feasible tree stays so.
    #[inline(always)]
    pub fn pivot(&mut self, ends: [Line; 2], mut shift: impl FnMut(&[Line], bool)) -> usize {
        let mut sides = std::mem::take(&mut self.sides);
        let (parents, places, sizes) = (&self.parents[..], &self.places[..], &self.sizes[..]);
        let (mut apex, other) = (ends[0], places[ends[1] as usize]);
        sides.iter_mut().for_each(Vec::clear);
        while other.wrapping_sub(places[apex as usize]) >= sizes[apex as usize] {
            sides[0].push(apex);
            apex = parents[apex as usize];
        }
        let mut line = ends[1];
        while line != apex {
            sides[1].push(line);
            line = parents[line as usize];
        }

        // On either side the first cell loses, the next gains, and so on.
        let (amounts, mut amount, mut leaving) = (&mut self.amounts[..], i128::MAX, (0, 0));
        for (side, lines) in sides.iter().enumerate() {
            for at in (0..lines.len()).step_by(2) {
                let own = amounts[lines[at] as usize];
                (amount, leaving) = select_unpredictable(
                    own - (side as i128) < amount,
                    (own, (side, at)),
                    (amount, leaving),
                );
            }
        }
        for lines in sides.iter().filter(|_| amount > 0) {
            let (pairs, rest) = lines.as_chunks::<2>();
            for &[losing, gaining] in pairs {
                amounts[losing as usize] -= amount;
                amounts[gaining as usize] += amount;
            }
            rest.iter()
                .for_each(|&losing| amounts[losing as usize] -= amount);
        }

        let (side, at) = leaving;
        let (stem, above) = sides[side].split_at(at + 1);
        let size = self.sizes[stem[at] as usize];
        above
            .iter()
            .for_each(|&line| self.sizes[line as usize] -= size);
        sides[1 - side]
            .iter()
            .for_each(|&line| self.sizes[line as usize] += size);
        self.rehang(stem, ends[1 - side], amount);
        let (first, count) = (self.places[stem[0] as usize] as usize, self.parents.len());
        let (before, rest) = self.order[..count].split_at(first);
        let (inside, after) = rest.split_at(size.into());
        if 2 * inside.len() <= count {
            shift(inside, side == 0);
        } else {
            shift(before, side != 0);
            shift(after, side != 0);
        }
        self.sides = sides;
        self.sides[0].len() + self.sides[1].len()
    }

    /// Makes the first line of the `stem` the top of the last one's subtree, and hangs that on `parent`.
    #[inline(always)]
    fn rehang(&mut self, stem: &[Line], mut parent: Line, mut amount: i128) {
        let top = stem[stem.len() - 1] as usize;
        let (from, size) = (self.places[top], self.sizes[top]);
        let (behind, first) = (
            self.places[parent as usize] + 1,
            self.places[stem[0] as usize],
        );
        // Each line of the stem keeps what its subtree had around that of the one before.
        let mut inner = first as usize..first as usize;
        let (order, moved, mut len) = (&self.order[..], &mut self.moved[..], 0);
        for &line in stem {
            let at = line as usize;
            let own = self.places[at] as usize..(self.places[at] + self.sizes[at]) as usize;
            for part in [own.start..inner.start, inner.end..own.end] {
                moved[len..len + RUN].copy_from_slice(&order[part.start..part.start + RUN]);
                if part.len() > RUN {
                    moved[len..len + part.len()].copy_from_slice(&order[part.clone()]);
                }
                len += part.len();
            }
            self.sizes[at] = size - inner.len() as Line;
            (self.parents[at], parent, inner) = (parent, line, own);
            amount = std::mem::replace(&mut self.amounts[at], amount);
        }

        let (between, change, to) = match behind <= from {
            true => (behind..from, size, behind),
            false => (from + size..behind, size.wrapping_neg(), behind - size),
        };
        let start = between.start.wrapping_add(change) as usize;
        (self.order).copy_within(between.start as usize..between.end as usize, start);
        for place in &mut self.places {
            let is_between = place.wrapping_sub(between.start) < between.end - between.start;
            *place = place.wrapping_add(if is_between { change } else { 0 });
        }
        let (places, moved) = (&mut self.places[..], &self.moved[..len]);
        self.order[to as usize..][..len].copy_from_slice(moved);
        let ((runs, rest), mut next) = (moved.as_chunks::<4>(), to);
        let mut place = |&line: &Line| (places[line as usize], next) = (next, next + 1);
        runs.iter().for_each(|run| run.iter().for_each(&mut place));
        rest.iter().for_each(place);
    }
}
