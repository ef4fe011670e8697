//! Building and editing a network a whole list at a time.

use super::copies::{self, ends};
use super::network::{bounds_of, number_at};
use super::{ArcId, ArcKind, Bounds, Column, Network, NodeId};
use crate::{Error, IntoNumber, Number, Place};

impl Network {
    /// The network with a node for each supply, and an arc for each tail, head and cost. Tails and
    /// heads are indices of nodes, in any integer type.
    ///
    /// Every arc has the bounds `0..`, until [`set_capacities`](Self::set_capacities) or
    /// [`set_all_bounds`](Self::set_all_bounds) gives it others.
    ///
    /// # Errors
    /// Lists of different lengths, an index that is no node's, a number that is NaN, infinite or out
    /// of range, or too many nodes or arcs.
    ///
    /// ```
    /// # use aggarwal_network::{ArcId, Network};
    /// let mut network = Network::from_slices(&[0, 1], &[1, 2], &[2.5, 1.0], &[4, 0, -4])?;
    /// network.set_capacities(&[9.0, f64::INFINITY])?;
    /// assert_eq!(network.upper(ArcId::new(0)), Some(9.into()));
    /// assert_eq!(network.upper(ArcId::new(1)), None);
    /// # Ok::<(), aggarwal_network::Error>(())
    /// ```
    pub fn from_slices<I: Copy + TryInto<i64>>(
        tails: &[I],
        heads: &[I],
        costs: &[impl IntoNumber + Clone],
        supplies: &[impl IntoNumber + Clone],
    ) -> Result<Self, Error> {
        let (nodes, arcs) = (supplies.len(), tails.len());
        if nodes > Self::MAX_NODES || arcs > Self::MAX_ARCS {
            return Err(Error::TooLarge);
        }
        require_count("heads", heads.len(), arcs)?;
        let mut network = Self {
            supplies: Column::Zeros(nodes),
            tails: ends(tails, nodes, Place::Tail)?,
            heads: ends(heads, nodes, Place::Head)?,
            kinds: vec![ArcKind::Unlimited; arcs],
            lowers: Column::Zeros(arcs),
            uppers: Column::Zeros(arcs),
            ..Self::default()
        };
        network.set_supplies(supplies)?;
        network.set_costs(costs)?;
        Ok(network)
    }

    /// Changes the supply of every node. That of a removed node stays 0.
    ///
    /// # Errors
    /// Not one supply for each node, or one that is NaN, infinite or out of range.
    pub fn set_supplies(&mut self, supplies: &[impl IntoNumber + Clone]) -> Result<(), Error> {
        require_count("supplies", supplies.len(), self.node_count())?;
        self.supplies = Column::collect(supplies.len(), |at| match NodeId::new(at) {
            node if self.contains_node(node) => number_at(Place::Supply(node), &supplies[at]),
            _ => Ok(Number::ZERO),
        })?;
        self.bad_supplies.clear();
        self.stamp.take();
        Ok(())
    }

    /// Changes the cost of every arc. That of a removed arc stays 0.
    ///
    /// # Errors
    /// Not one cost for each arc, or one that is NaN, infinite or out of range.
    pub fn set_costs(&mut self, costs: &[impl IntoNumber + Clone]) -> Result<(), Error> {
        require_count("costs", costs.len(), self.arc_count())?;
        self.costs = match (!self.has_removed_arcs).then(|| copies::column(costs)) {
            Some(Some(column)) => column,
            _ => Column::collect(costs.len(), |at| match self.kinds[at] {
                ArcKind::Removed => Ok(Number::ZERO),
                _ => number_at(Place::Cost(ArcId::new(at)), &costs[at]),
            })?,
        };
        self.stamp.take();
        Ok(())
    }

    /// Changes the upper bound of every arc; `f64::INFINITY` is none. That of a removed arc stays 0.
    ///
    /// # Errors
    /// Not one capacity for each arc, or one that is below its lower bound, NaN or out of range.
    pub fn set_capacities(&mut self, capacities: &[impl IntoNumber + Clone]) -> Result<(), Error> {
        require_count("capacities", capacities.len(), self.arc_count())?;
        // Plain integers over lower bounds of 0 are the usual case, and need no exact comparison.
        if matches!(self.lowers, Column::Zeros(_))
            && !self.has_removed_arcs
            && let Some(uppers) = copies::naturals(capacities)
        {
            self.uppers = Column::Integers(uppers);
            self.kinds.fill(ArcKind::Bounded);
            self.stamp.take();
            return Ok(());
        }
        let mut kinds = self.kinds.clone();
        self.uppers = Column::collect(capacities.len(), |at| {
            let bounds = (self.lowers.get(at), Some(&capacities[at]));
            restate(ArcId::new(at), &mut kinds[at], bounds).map(|(_, upper)| upper)
        })?;
        self.kinds = kinds;
        self.stamp.take();
        Ok(())
    }

    /// Changes both bounds of every arc. Those of a removed arc stay `0..=0`.
    ///
    /// # Errors
    /// Not one item for each arc, crossed bounds, or a number that is NaN, infinite or out of range.
    ///
    /// ```
    /// # use aggarwal_network::{ArcId, Network};
    /// let mut network = Network::from_slices(&[0, 1], &[1, 0], &[3, 1], &[0, 0])?;
    /// let (least, most) = ([2, -1], [5, 4]);
    /// network.set_all_bounds(least.iter().zip(&most).map(|(least, most)| least..=most))?;
    /// assert_eq!(network.lower(ArcId::new(1)), -1);
    /// # Ok::<(), aggarwal_network::Error>(())
    /// ```
    pub fn set_all_bounds(
        &mut self,
        bounds: impl IntoIterator<Item: Bounds, IntoIter: ExactSizeIterator>,
    ) -> Result<(), Error> {
        let (mut bounds, arcs) = (bounds.into_iter(), self.arc_count());
        require_count("bounds", bounds.len(), arcs)?;
        let (mut kinds, mut lowers) = (self.kinds.clone(), Column::default());
        self.uppers = Column::collect(arcs, |at| {
            let bounds = bounds.next().ok_or(Error::Count("bounds", at, arcs))?;
            let (lower, upper) = restate(ArcId::new(at), &mut kinds[at], bounds)?;
            lowers.push(lower);
            Ok(upper)
        })?;
        (self.kinds, self.lowers) = (kinds, lowers);
        self.stamp.take();
        Ok(())
    }
}

fn require_count(what: &'static str, given: usize, needed: usize) -> Result<(), Error> {
    if given == needed {
        Ok(())
    } else {
        Err(Error::Count(what, given, needed))
    }
}

/// The lower and the upper bound to store for an arc, whose `kind` is brought up to date.
#[inline(always)]
fn restate(arc: ArcId, kind: &mut ArcKind, bounds: impl Bounds) -> Result<(Number, Number), Error> {
    if *kind == ArcKind::Removed {
        return Ok((Number::ZERO, Number::ZERO));
    }
    let (lower, upper, new_kind) = bounds_of(arc, bounds)?;
    *kind = new_kind;
    Ok((lower, upper))
}
