//! The network and its edits.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{ArcId, Bounds, Column, List, NodeId};
use crate::internal::Columns;
use crate::number::SealedNumber;
use crate::{Error, IntoNumber, Number, NumberError, Place};

/// What an arc's slot holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArcKind {
    /// An arc with an upper bound.
    Bounded,
    /// An arc without one; its stored upper bound is 0.
    Unlimited,
    /// No arc any more; its stored bounds and cost are 0.
    Removed,
}

/// A minimum-cost-flow problem: nodes with supplies, and arcs with bounds and a cost per unit.
///
/// At every node, outflow minus inflow must equal the supply. Bounds and costs may be negative;
/// self-loops, parallel arcs and disconnected parts are ordinary. Unless a method says otherwise, it
/// takes O(1) amortized time for each node or arc that it adds, changes or reads, and an edit that
/// fails changes nothing.
///
/// Ids stay valid across edits: a removed arc keeps its place as an arc with the bounds `0..=0`,
/// and a removed node as a node without supply. The getters panic on an id that was never added.
///
/// ```
/// use aggarwal_network::Network;
///
/// let mut network = Network::new();
/// let plant = network.add_node(10);
/// let shop = network.add_node(-10);
/// let road = network.add_arc(plant, shop, 0..=15, 2.5)?;
/// assert_eq!(network.cost(road).to_string(), "2.5");
/// # Ok::<(), aggarwal_network::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Network {
    /// An arc whose cost is not the user's.
    pub(crate) artificial_arc: Option<ArcId>,
    pub(super) supplies: Column,
    /// `add_node` cannot fail, so what it was wrongly given waits here for `check`.
    pub(super) bad_supplies: BTreeMap<NodeId, NumberError>,
    pub(super) removed_nodes: BTreeSet<NodeId>,
    pub(super) tails: List<u32>,
    pub(super) heads: List<u32>,
    pub(super) kinds: Vec<ArcKind>,
    pub(super) has_removed_arcs: bool,
    pub(super) lowers: Column,
    pub(super) uppers: Column,
    pub(super) costs: Column,
    /// Set when first asked for, and cleared by every edit.
    pub(super) stamp: OnceLock<u64>,
}

#[inline(always)]
fn usable(value: impl IntoNumber) -> Result<Number, NumberError> {
    let number = value.into_number()?;
    if number.in_range() {
        Ok(number)
    } else {
        Err(NumberError::OutOfRange)
    }
}

/// `value` as a number that a network can hold.
#[inline(always)]
pub fn number_at(place: Place, value: impl IntoNumber) -> Result<Number, Error> {
    usable(value).map_err(|cause| Error::Number(place, cause))
}

#[inline(always)]
pub(super) fn bounds_of(
    arc: ArcId,
    bounds: impl Bounds,
) -> Result<(Number, Number, ArcKind), Error> {
    let (lower, upper) = bounds.into_pair();
    let lower = number_at(Place::Lower(arc), lower)?;
    let Some(upper) = upper.filter(|upper| !SealedNumber::is_unlimited(upper)) else {
        return Ok((lower, Number::ZERO, ArcKind::Unlimited));
    };
    let upper = number_at(Place::Upper(arc), upper)?;
    if lower > upper {
        return Err(Error::CrossedBounds(arc, lower, upper));
    }
    Ok((lower, upper, ArcKind::Bounded))
}

impl Network {
    /// The most nodes in a network.
    pub const MAX_NODES: usize = 1 << 29;
    /// The most arcs in a network.
    pub const MAX_ARCS: usize = 1 << 30;

    /// A network without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// A network of `count` nodes without supplies, in O(1) time and memory.
    #[cfg(feature = "io")]
    pub(crate) fn with_nodes(count: usize) -> Self {
        Self {
            supplies: Column::Zeros(count),
            ..Self::default()
        }
    }

    /// Adds a node. A negative supply is a demand.
    ///
    /// A supply that is NaN, infinite or out of range reads as 0. It is reported by
    /// [`check`](Self::check), and so by every solver, until it is set again.
    pub fn add_node(&mut self, supply: impl IntoNumber) -> NodeId {
        let node = NodeId::new(self.node_count());
        self.stamp.take();
        self.supplies.push(usable(supply).unwrap_or_else(|cause| {
            self.bad_supplies.insert(node, cause);
            Number::ZERO
        }));
        node
    }

    /// Adds a node for each supply, as [`add_node`](Self::add_node) does.
    pub fn add_nodes(&mut self, supplies: impl IntoIterator<Item: IntoNumber>) -> Vec<NodeId> {
        supplies
            .into_iter()
            .map(|supply| self.add_node(supply))
            .collect()
    }

    /// Adds an arc from `tail` to `head`.
    ///
    /// # Errors
    /// An unknown node, crossed bounds, a number that is NaN, infinite or out of range, or too many arcs.
    #[inline]
    pub fn add_arc(
        &mut self,
        tail: NodeId,
        head: NodeId,
        bounds: impl Bounds,
        cost: impl IntoNumber,
    ) -> Result<ArcId, Error> {
        if self.arc_count() == Self::MAX_ARCS {
            return Err(Error::TooLarge);
        }
        let arc = ArcId::new(self.arc_count());
        self.require_node(tail)?;
        self.require_node(head)?;
        let (lower, upper, kind) = bounds_of(arc, bounds)?;
        let cost = number_at(Place::Cost(arc), cost)?;
        self.push_ends(tail, head, kind);
        self.lowers.push(lower);
        self.uppers.push(upper);
        self.costs.push(cost);
        Ok(arc)
    }

    /// A quicker [`add_arc`](Self::add_arc) for integers. `None` leaves the error to that.
    #[cfg(feature = "io")]
    #[inline(always)]
    pub(crate) fn add_integer_arc(
        &mut self,
        tail: NodeId,
        head: NodeId,
        (lower, upper): (i64, Option<i64>),
        cost: i64,
    ) -> Option<()> {
        let has_ends = self.contains_node(tail) && self.contains_node(head);
        let kind = match upper {
            _ if !has_ends || self.arc_count() == Self::MAX_ARCS => return None,
            Some(upper) if upper < lower => return None,
            Some(_) => ArcKind::Bounded,
            None => ArcKind::Unlimited,
        };
        self.push_ends(tail, head, kind);
        self.lowers.push_integer(lower);
        self.uppers.push_integer(upper.unwrap_or(0));
        self.costs.push_integer(cost);
        Some(())
    }

    #[inline(always)]
    fn push_ends(&mut self, tail: NodeId, head: NodeId, kind: ArcKind) {
        self.stamp.take();
        self.tails.push(tail.0);
        self.heads.push(head.0);
        self.kinds.push(kind);
    }

    /// Adds an arc for each `(tail, head, bounds, cost)`.
    ///
    /// # Errors
    /// The first error of [`add_arc`](Self::add_arc). The arcs before it stay.
    ///
    /// ```
    /// # use aggarwal_network::Network;
    /// let (supplies, roads) = (vec![4, 0, -4], vec![(0, 1, 9, 2.5), (1, 2, 5, 1.0)]);
    /// let mut network = Network::new();
    /// let nodes = network.add_nodes(&supplies);
    /// let arcs = network.add_arcs(
    ///     roads.iter().map(|&(tail, head, most, cost)| (nodes[tail], nodes[head], 0..=most, cost)),
    /// )?;
    /// assert_eq!(network.head(arcs[1]), nodes[2]);
    /// # Ok::<(), aggarwal_network::Error>(())
    /// ```
    pub fn add_arcs(
        &mut self,
        arcs: impl IntoIterator<Item = (NodeId, NodeId, impl Bounds, impl IntoNumber)>,
    ) -> Result<Vec<ArcId>, Error> {
        arcs.into_iter()
            .map(|(tail, head, bounds, cost)| self.add_arc(tail, head, bounds, cost))
            .collect()
    }

    /// Changes a node's supply.
    ///
    /// # Errors
    /// An unknown node, or a number that is NaN, infinite or out of range.
    pub fn set_supply(&mut self, node: NodeId, supply: impl IntoNumber) -> Result<(), Error> {
        self.require_node(node)?;
        self.stamp.take();
        self.supplies
            .set(node.index(), number_at(Place::Supply(node), supply)?);
        self.bad_supplies.remove(&node);
        Ok(())
    }

    /// Changes an arc's bounds.
    ///
    /// # Errors
    /// An unknown arc, crossed bounds, or a number that is NaN, infinite or out of range.
    pub fn set_bounds(&mut self, arc: ArcId, bounds: impl Bounds) -> Result<(), Error> {
        self.require_arc(arc)?;
        self.stamp.take();
        let (lower, upper, kind) = bounds_of(arc, bounds)?;
        self.lowers.set(arc.index(), lower);
        self.uppers.set(arc.index(), upper);
        self.kinds[arc.index()] = kind;
        Ok(())
    }

    /// Changes an arc's cost.
    ///
    /// # Errors
    /// An unknown arc, or a number that is NaN, infinite or out of range.
    pub fn set_cost(&mut self, arc: ArcId, cost: impl IntoNumber) -> Result<(), Error> {
        self.require_arc(arc)?;
        self.stamp.take();
        self.costs
            .set(arc.index(), number_at(Place::Cost(arc), cost)?);
        Ok(())
    }

    /// Removes an arc.
    ///
    /// # Errors
    /// An unknown arc.
    pub fn remove_arc(&mut self, arc: ArcId) -> Result<(), Error> {
        self.set_bounds(arc, 0..=0)?;
        self.set_cost(arc, 0)?;
        self.kinds[arc.index()] = ArcKind::Removed;
        self.has_removed_arcs = true;
        Ok(())
    }

    /// Removes a node, its supply and its arcs, in O(m) time.
    ///
    /// # Errors
    /// An unknown node.
    pub fn remove_node(&mut self, node: NodeId) -> Result<(), Error> {
        self.set_supply(node, 0)?;
        for arc in self.arcs() {
            if (self.tail(arc) == node || self.head(arc) == node) && self.contains_arc(arc) {
                self.remove_arc(arc)?;
            }
        }
        self.removed_nodes.insert(node);
        Ok(())
    }

    /// Reports what [`add_node`](Self::add_node) could not.
    ///
    /// # Errors
    /// The first supply that is NaN, infinite or out of range, or too many nodes.
    pub fn check(&self) -> Result<(), Error> {
        match self.bad_supplies.first_key_value() {
            Some((&node, &cause)) => Err(Error::Number(Place::Supply(node), cause)),
            None if self.node_count() > Self::MAX_NODES => Err(Error::TooLarge),
            None => Ok(()),
        }
    }

    /// How many nodes were added, removed ones included.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    /// How many arcs were added, removed ones included.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.kinds.len()
    }

    /// Every node id in order, removed ones included.
    pub fn nodes(
        &self,
    ) -> impl ExactSizeIterator<Item = NodeId> + DoubleEndedIterator + Clone + use<> {
        (0..self.node_count()).map(NodeId::new)
    }

    /// Every arc id in order, removed ones included.
    pub fn arcs(
        &self,
    ) -> impl ExactSizeIterator<Item = ArcId> + DoubleEndedIterator + Clone + use<> {
        (0..self.arc_count()).map(ArcId::new)
    }

    /// Whether the node was added and not removed.
    #[inline]
    pub fn contains_node(&self, node: NodeId) -> bool {
        node.index() < self.node_count() && !self.removed_nodes.contains(&node)
    }

    /// Whether the arc was added and not removed.
    pub fn contains_arc(&self, arc: ArcId) -> bool {
        self.kinds
            .get(arc.index())
            .is_some_and(|&kind| kind != ArcKind::Removed)
    }

    /// A node's supply; negative for a demand.
    #[inline]
    pub fn supply(&self, node: NodeId) -> Number {
        self.supplies.get(node.index())
    }

    /// The node that an arc leaves.
    #[inline]
    pub fn tail(&self, arc: ArcId) -> NodeId {
        NodeId(self.tails[arc.index()])
    }

    /// The node that an arc enters.
    #[inline]
    pub fn head(&self, arc: ArcId) -> NodeId {
        NodeId(self.heads[arc.index()])
    }

    /// The least flow on an arc.
    #[inline]
    pub fn lower(&self, arc: ArcId) -> Number {
        self.lowers.get(arc.index())
    }

    /// The most flow on an arc, or `None` if there is no limit.
    #[inline]
    pub fn upper(&self, arc: ArcId) -> Option<Number> {
        (self.kinds[arc.index()] != ArcKind::Unlimited).then(|| self.uppers.get(arc.index()))
    }

    /// The cost of a unit of flow on an arc.
    #[inline]
    pub fn cost(&self, arc: ArcId) -> Number {
        self.costs.get(arc.index())
    }

    /// A number that only this network and its clones have, and only until they are edited.
    pub(crate) fn stamp(&self) -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        *(self.stamp).get_or_init(|| NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// The stored lists themselves, for solvers.
    pub(crate) fn columns(&self) -> Columns<'_> {
        let Self {
            supplies,
            tails,
            heads,
            kinds,
            lowers,
            uppers,
            costs,
            ..
        } = self;
        Columns {
            supplies,
            tails,
            heads,
            kinds,
            lowers,
            uppers,
            costs,
        }
    }

    /// Leaves the cost of `arc` out of traced objectives.
    pub(crate) fn mark_artificial(&mut self, arc: ArcId) {
        self.artificial_arc = Some(arc);
    }

    #[inline]
    fn require_node(&self, node: NodeId) -> Result<(), Error> {
        if self.contains_node(node) {
            Ok(())
        } else {
            Err(Error::UnknownNode(node))
        }
    }

    fn require_arc(&self, arc: ArcId) -> Result<(), Error> {
        if self.contains_arc(arc) {
            Ok(())
        } else {
            Err(Error::UnknownArc(arc))
        }
    }
}
