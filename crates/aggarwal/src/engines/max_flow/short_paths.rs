//! Incremental breadth-first search (Goldberg, Hed, Kaplan, Tarjan and Werneck, ESA 2011), for as long as its
//! paths are short. It grows one forest from the excesses and one from the deficits, and sends a unit wherever
//! they meet. It has finished when either can grow no more, so most of a well-connected network is never seen.
//!
//! It keeps no basis, and so is only for networks whose arcs each carry one unit: every flow there is basic.

use std::collections::VecDeque;
use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect};

use super::edges::{Edges, Neighbour};
use crate::common::thresholds::{SHORT_PATH_BITS, SHORT_PATH_STEPS};
use crate::common::{Direction, Int, NONE};

/// The parent of a node with an excess or a deficit.
const ROOT: u32 = NONE - 1;

/// One of the two forests. Flow runs down that of the excesses, and up that of the deficits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flank {
    Excesses,
    Deficits,
}

impl Flank {
    /// Turns a depth in this forest into a label, or back. A label of the other gives a negative depth.
    #[inline]
    fn signed(self, depth: i32) -> i32 {
        match self {
            Self::Excesses => depth,
            Self::Deficits => -depth,
        }
    }

    /// The direction that must have room if this forest is to grow along `way`.
    #[inline]
    fn along(self, way: Direction) -> Direction {
        match self {
            Self::Excesses => way,
            Self::Deficits => way.reversed(),
        }
    }

    #[inline]
    fn other(self) -> Self {
        match self {
            Self::Excesses => Self::Deficits,
            Self::Deficits => Self::Excesses,
        }
    }
}

#[derive(Clone, Copy)]
struct Twig {
    /// The [signed](Flank::signed) depth, which is one at a root; zero outside both forests.
    label: i32,
    /// `NONE` for an orphan, which has lost its parent and waits for another.
    parent: u32,
    /// The way from the parent.
    down: Direction,
    /// So many of the node's first ways lead to no parent at its present depth.
    tried: u32,
}

/// Invariant: depths are distances from the roots, once no orphan waits. All room that would let a forest
/// grow is at its rim, or at the nodes that are `growing`.
pub(super) struct ShortPaths {
    twigs: Vec<Twig>,
    /// For each side, the greatest depth, and a list that has every node of that depth.
    depths: [i32; 2],
    rims: [Vec<u32>; 2],
    /// For each side, the nodes that have been in a rim that grew.
    grown: [usize; 2],
    /// The side that is growing, what is left of its last rim, and the places to come of the last node of that.
    side: Flank,
    growing: Vec<u32>,
    places: Option<Range<usize>>,
    orphans: VecDeque<u32>,
    most_depth: i32,
    steps_left: u64,
}

impl ShortPaths {
    /// Makes a root of every node with an excess or a deficit, in a network of so many nodes and arcs together.
    pub fn new<F: Int>(excess: &[F], size: u64, monitor: &mut Monitor) -> Result<Self, StopReason> {
        let mut rims = [Vec::new(), Vec::new()];
        let twigs = collect(monitor, excess.len(), |node| {
            let label = excess[node].cmp(&F::ZERO) as i32;
            if label != 0 {
                rims[usize::from(label < 0)].push(node as u32);
            }
            Twig {
                label,
                parent: ROOT,
                down: Direction::ARTIFICIAL,
                tried: 0,
            }
        })?;
        Ok(Self {
            twigs,
            depths: [1; 2],
            rims,
            grown: [0; 2],
            side: Flank::Excesses,
            growing: Vec::new(),
            places: None,
            orphans: VecDeque::new(),
            most_depth: (SHORT_PATH_BITS * size.ilog2()) as i32,
            steps_left: SHORT_PATH_STEPS * size,
        })
    }

    /// Routes what it can in O(n + m) steps, and says whether that is all that can be routed. After a stop,
    /// another call goes on.
    pub fn run<F: Int>(
        &mut self,
        edges: &mut Edges<F>,
        excess: &mut [F],
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        while self.steps_left > 0 {
            let steps = if let Some(orphan) = self.orphans.pop_front() {
                self.adopt(orphan, edges)
            } else if let Some(&node) = self.growing.last() {
                self.grow(node, edges, excess)
            } else if self.rims.iter().any(Vec::is_empty) {
                return Ok(true);
            } else if self.depths.iter().sum::<i32>() > self.most_depth {
                break;
            } else {
                self.turn();
                0
            };
            self.steps_left = self.steps_left.saturating_sub(steps as u64);
            monitor.tick(steps)?;
        }
        Ok(false)
    }

    /// Lets the forest grow by a level that has then had the less work.
    fn turn(&mut self) {
        let work = |side: Flank| self.grown[side as usize] + self.rims[side as usize].len();
        self.side = match work(Flank::Excesses) <= work(Flank::Deficits) {
            true => Flank::Excesses,
            false => Flank::Deficits,
        };
        let at = self.side as usize;
        std::mem::swap(&mut self.growing, &mut self.rims[at]);
        self.growing.reverse();
        self.grown[at] += self.growing.len();
        self.depths[at] += 1;
    }

    /// Gives `node` its free neighbours as children, until it meets the other forest. Returns the steps.
    #[inline]
    fn grow<F: Int>(&mut self, node: u32, edges: &mut Edges<F>, excess: &mut [F]) -> usize {
        let (side, depth) = (self.side, self.depths[self.side as usize]);
        let places = (self.places.take()).unwrap_or_else(|| edges.span(node as usize));
        if self.twigs[node as usize].label != side.signed(depth - 1) {
            self.growing.pop();
            return 1;
        }
        for place in places.clone() {
            let Neighbour { head, direction } = edges.way(place);
            let twig = &mut self.twigs[head as usize];
            if side.signed(twig.label) > 0 || !edges.is_open(side.along(direction)) {
                continue;
            }
            if twig.label != 0 {
                self.places = Some(place..places.end);
                edges.push(side.along(direction), F::ONE);
                let path = self.send(side, node, edges, excess)
                    + self.send(side.other(), head, edges, excess);
                return place - places.start + path;
            }
            *twig = Twig {
                label: side.signed(depth),
                parent: node,
                down: direction,
                tried: 0,
            };
            self.rims[side as usize].push(head);
        }
        self.growing.pop();
        1 + places.len()
    }

    /// Sends a unit between `node` and its root. Those that lose their parent become orphans, the highest
    /// first in the queue. Returns the steps.
    #[inline]
    fn send<F: Int>(
        &mut self,
        side: Flank,
        mut node: u32,
        edges: &mut Edges<F>,
        excess: &mut [F],
    ) -> usize {
        let steps = side.signed(self.twigs[node as usize].label) as usize;
        while node != ROOT {
            let twig = &mut self.twigs[node as usize];
            let is_lost = if twig.parent == ROOT {
                let excess = &mut excess[node as usize];
                *excess += if *excess > F::ZERO { -F::ONE } else { F::ONE };
                *excess == F::ZERO
            } else {
                edges.push(side.along(twig.down), F::ONE);
                !edges.is_open(side.along(twig.down))
            };
            let parent = twig.parent;
            if is_lost {
                twig.parent = NONE;
                self.orphans.push_front(node);
            }
            node = parent;
        }
        steps
    }

    /// Gives an orphan the shallowest parent that it can have, or takes it out of its forest. Unless its depth
    /// stays the same, its children become orphans. Returns the steps.
    #[inline]
    fn adopt<F: Int>(&mut self, orphan: u32, edges: &Edges<F>) -> usize {
        let Twig { label, tried, .. } = self.twigs[orphan as usize];
        let side = match label > 0 {
            true => Flank::Excesses,
            false => Flank::Deficits,
        };
        let (depth, rim) = (side.signed(label), self.depths[side as usize]);
        let span = edges.span(orphan as usize);
        let may_adopt = |way: Neighbour| edges.is_open(side.along(way.direction.reversed()));
        let under = |place: usize, depth: i32| {
            let Neighbour { head, direction } = edges.way(place);
            Twig {
                label: side.signed(depth + 1),
                parent: head,
                down: direction.reversed(),
                tried: (place - span.start) as u32,
            }
        };

        let untried = if depth > 1 {
            span.start + tried as usize
        } else {
            span.end
        }..span.end;
        let keeps_depth = |&place: &usize| {
            let way = edges.way(place);
            self.twigs[way.head as usize].label == side.signed(depth - 1) && may_adopt(way)
        };
        if let Some(place) = untried.clone().find(keeps_depth) {
            self.twigs[orphan as usize] = under(place, depth - 1);
            return 1 + place - untried.start;
        }

        // A node of the rim has no children, and can go no deeper.
        let (places, mut best) = (span.start..if depth < rim { span.end } else { 0 }, (rim, 0));
        for place in places.clone() {
            let way = edges.way(place);
            let twig = &mut self.twigs[way.head as usize];
            if twig.parent == orphan {
                twig.parent = NONE;
                self.orphans.push_back(way.head);
            }
            let depth = side.signed(twig.label);
            if (1..best.0).contains(&depth) && may_adopt(way) {
                best = (depth, place);
            }
        }
        match best {
            (depth, place) if depth < rim => self.twigs[orphan as usize] = under(place, depth),
            _ => self.twigs[orphan as usize].label = 0,
        }
        if best.0 + 1 == rim {
            self.rims[side as usize].push(orphan);
        }
        1 + untried.len() + places.len()
    }
}
