//! The rules that a planner's tables bring: ranges, two-way arcs, limits at nodes, profits and totals.

use aggarwal_network::internal::{bounds_at, number_at};
use aggarwal_network::{ArcId, Bounds, Error, IntoNumber, NodeId, Number, Place};

use super::statement::{Model, Range, Reverse, Total};
use crate::forms::require::{quantity, require};

impl<'a> Model<'a> {
    /// The problem that a file states, with any rules of its own. Read the file with
    /// [`ReadOptions::rules`](crate::io::ReadOptions::rules). Needs the feature `io`.
    ///
    /// ```
    /// use aggarwal::{forms::Model, io};
    ///
    /// let mut options = io::ReadOptions::default();
    /// options.rules = true;
    /// let problem = io::read(&b",Cut,Sew,Pack\nAda,9,2,7\nBo,6,4,3\n"[..], &options)?;
    /// assert_eq!(Model::of(&problem).solve()?.plan().unwrap().cost(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "io")]
    pub fn of(problem: &'a crate::io::Problem) -> Self {
        let (mut model, rules) = (
            Self::new(problem.network()),
            aggarwal_network::internal::rules(problem),
        );
        model.maximizes = rules.maximize;
        for (&node, rule) in &rules.nodes {
            if let Some((sends, span)) = rule.range.clone() {
                let (least, most) = (span.least, span.most);
                model.ranges.insert(node, Range { sends, least, most });
            }
            if rule.is_limited() {
                let (capacity, cost) = (rule.capacity.clone(), rule.handling_cost.clone());
                model
                    .passages
                    .insert(node, super::statement::Passage { capacity, cost });
            }
        }
        model
    }

    /// Lets a node send any amount within `bounds`, in place of its own supply.
    ///
    /// # Errors
    /// An unknown node, or bounds that are crossed, negative, NaN or out of range.
    ///
    /// ```
    /// # use aggarwal::{Network, forms::Model};
    /// let mut network = Network::new();
    /// let (plant, shop) = (network.add_node(0), network.add_node(0));
    /// let road = network.add_arc(plant, shop, 0.., 3)?;
    /// let mut model = Model::new(&network);
    /// let outcome = model.supply_between(plant, 4..)?.demand_between(shop, 2..=9)?.solve()?;
    /// assert_eq!(outcome.plan().unwrap().flow(road), 4);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn supply_between(
        &mut self,
        node: NodeId,
        bounds: impl Bounds,
    ) -> Result<&mut Self, Error> {
        self.between(node, true, bounds)
    }

    /// Lets a node take any amount within `bounds`, in place of its own supply.
    ///
    /// # Errors
    /// Those of [`supply_between`](Self::supply_between).
    pub fn demand_between(
        &mut self,
        node: NodeId,
        bounds: impl Bounds,
    ) -> Result<&mut Self, Error> {
        self.between(node, false, bounds)
    }

    fn between(
        &mut self,
        node: NodeId,
        sends: bool,
        bounds: impl Bounds,
    ) -> Result<&mut Self, Error> {
        self.require_node(node)?;
        let place = Place::Supply(node);
        let (least, most) = bounds_at(place, bounds)?;
        require(!least.is_negative(), || Error::Negative(place))?;
        require(most.as_ref().is_none_or(|most| least <= *most), || {
            Error::Conflict(place, "has a least above its most")
        })?;
        self.ranges.insert(node, Range { sends, least, most });
        Ok(self)
    }

    /// Ships `amount` in all, from any supplies to any demands. Every supply and demand that has no
    /// other rule becomes [at most](Self::at_most).
    ///
    /// # Errors
    /// An amount that is negative, NaN, infinite or out of range.
    ///
    /// ```
    /// # use aggarwal::{Network, forms::Model};
    /// let mut network = Network::new();
    /// let [near, far, shop] = [5, 5, -8].map(|supply| network.add_node(supply));
    /// network.add_arcs([(near, shop, 0.., 1), (far, shop, 0.., 4)])?;
    /// let outcome = Model::new(&network).ship(6)?.solve()?;
    /// assert_eq!(outcome.plan().unwrap().cost(), 5 + 4);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn ship(&mut self, amount: impl IntoNumber) -> Result<&mut Self, Error> {
        let amount = quantity(Place::Amount, amount)?;
        self.max_flow().total = Total::Exactly(amount);
        Ok(self)
    }

    /// Takes the arcs' costs for profits, and seeks the greatest total. That total is the answer's
    /// cost. Handling costs are subtracted from it, and the signs of the reduced costs are reversed:
    /// an arc with a positive one is full. No arc may have a [convex cost](Self::convex_cost).
    pub fn maximize(&mut self) -> &mut Self {
        self.maximizes = true;
        self
    }

    /// Lets an arc be used from its head to its tail too, with the same capacity and cost. Its flow
    /// is then negative.
    ///
    /// # Errors
    /// Those of [`two_way_with`](Self::two_way_with).
    ///
    /// ```
    /// # use aggarwal::{Network, forms::Model};
    /// let mut network = Network::new();
    /// let (plant, shop) = (network.add_node(4), network.add_node(-4));
    /// let road = network.add_arc(shop, plant, 0..=5, 3)?;
    /// let outcome = Model::new(&network).two_way(road)?.solve()?;
    /// assert_eq!(outcome.plan().unwrap().flow(road), -4);
    /// assert_eq!(outcome.plan().unwrap().cost(), 12);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn two_way(&mut self, arc: ArcId) -> Result<&mut Self, Error> {
        require(self.network.contains_arc(arc), || Error::UnknownArc(arc))?;
        self.two_way_with(arc, (0, self.network.upper(arc)), self.network.cost(arc))
    }

    /// Makes an arc [two-way](Self::two_way), with these bounds and this cost from its head to its tail.
    /// One direction is used at a time, so going there and back must not pay: solving is an error if it does.
    ///
    /// # Errors
    /// An unknown arc, a lower bound other than 0 in either direction, or a number that is NaN or
    /// out of range.
    pub fn two_way_with(
        &mut self,
        arc: ArcId,
        bounds: impl Bounds,
        cost: impl IntoNumber,
    ) -> Result<&mut Self, Error> {
        require(self.network.contains_arc(arc), || Error::UnknownArc(arc))?;
        let (lower, capacity) = bounds_at(Place::Upper(arc), bounds)?;
        require(lower.is_zero() && self.network.lower(arc).is_zero(), || {
            Error::Conflict(Place::Lower(arc), "must be 0, since the arc is two-way")
        })?;
        let capacity = (capacity.map(|it| quantity(Place::Upper(arc), it))).transpose()?;
        let cost = number_at(Place::Cost(arc), cost)?;
        self.reverses.insert(arc, Reverse { capacity, cost });
        Ok(self)
    }

    /// Limits a node's throughput: what arrives there, and what it supplies itself. No arc at the
    /// node may have a negative lower bound.
    ///
    /// # Errors
    /// An unknown node, or a capacity that is negative, NaN, infinite or out of range.
    ///
    /// ```
    /// # use aggarwal::{Network, forms::Model};
    /// let mut network = Network::new();
    /// let [plant, dock, shop] = [10, 0, -10].map(|supply| network.add_node(supply));
    /// network.add_arcs([(plant, dock, 0.., 1), (dock, shop, 0.., 1), (plant, shop, 0.., 9)])?;
    /// let mut model = Model::new(&network);
    /// let outcome = model.node_capacity(dock, 8)?.handling_cost(dock, 0.5)?.solve()?;
    /// assert_eq!(outcome.plan().unwrap().cost(), 20 + 2 * 9);
    /// assert_eq!(model.throughputs(outcome.plan().unwrap())[dock.index()], 8);
    /// # Ok::<(), aggarwal::Error>(())
    /// ```
    pub fn node_capacity(
        &mut self,
        node: NodeId,
        capacity: impl IntoNumber,
    ) -> Result<&mut Self, Error> {
        self.require_node(node)?;
        let capacity = quantity(Place::NodeCapacity(node), capacity)?;
        self.passages.entry(node).or_default().capacity = Some(capacity);
        Ok(self)
    }

    /// Charges for each unit of a node's [throughput](Self::node_capacity).
    ///
    /// # Errors
    /// An unknown node, or a cost that is negative, NaN, infinite or out of range.
    pub fn handling_cost(
        &mut self,
        node: NodeId,
        cost: impl IntoNumber,
    ) -> Result<&mut Self, Error> {
        self.require_node(node)?;
        self.passages.entry(node).or_default().cost = quantity(Place::HandlingCost(node), cost)?;
        Ok(self)
    }

    /// Refuses rules that cannot hold together. The model must be one that minimises.
    pub(super) fn check(&self) -> Result<(), Error> {
        let network = &*self.network;
        network.check()?;
        for (&arc, reverse) in &self.reverses {
            let forward = self.slope(arc, &Number::ZERO, true);
            require(!(forward + &reverse.cost).is_negative(), || {
                Error::Conflict(
                    Place::Cost(arc),
                    "makes it pay to go there and back; state each direction as an arc",
                )
            })?;
        }
        let is_limited = |node| self.passages.contains_key(&node);
        let mut arcs = network.arcs().filter(|_| !self.passages.is_empty());
        let backwards = arcs.find(|&arc| {
            network.lower(arc).is_negative()
                && (is_limited(network.tail(arc)) || is_limited(network.head(arc)))
        });
        backwards.map_or(Ok(()), |arc| {
            let cause = "is negative at a node with a capacity or a handling cost; make the arc two-way instead";
            Err(Error::Conflict(Place::Lower(arc), cause))
        })
    }
}
