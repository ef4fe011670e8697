//! Maximum flows, and the problems that are maximum flows in disguise.
//!
//! The core routes as much supply to demand as possible and ignores costs. It is the pseudoflow method
//! (Hochbaum, *Operations Research* 56, 2008), and takes O(n²m) steps. Alone, it is a test of feasibility.
//! Where every arc carries one unit, a search for [`ShortPaths`] comes before it.
//!
//! Two rounds of it solve a problem whose only costs are [`Penalties`]. The first uses the free arcs, and
//! strands some excess behind a minimum cut. The nodes on that side get the penalty as their potential.
//! The second round may cross the cut only by penalties, which now have a reduced cost of zero. In a plain
//! maximum flow the penalty is the return arc, taken backwards, and that round returns excess to the source.
//!
//! The method's forest holds every arc that is at neither bound, so it ends with a basis and needs no crossover.

mod basis;
mod edges;
mod forest;
mod method;
mod overload;
mod penalties;
mod short_paths;
mod terminals;
#[cfg(test)]
mod tests;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::{BLIND_RETURN, TWIN_SAMPLES};
use crate::common::{Budget, Direction, End, Int, NONE, Presolved, sample};
use edges::Edges;
use method::Hochbaum;
pub(crate) use overload::has_overloaded_node;
pub(crate) use penalties::Penalties;
use short_paths::ShortPaths;
use terminals::{Role, Terminals};

/// The engine, with all that it needs to go on after a stop. It is only good for one problem.
pub(crate) struct Routing<F> {
    penalties: Penalties,
    terminals: Terminals,
    method: Hochbaum<F>,
    /// The search that comes before the method, until it has ended.
    search: Option<ShortPaths>,
    /// For each node, what it can give back to the source or spill to the sink, until the second round.
    exits: Vec<F>,
    /// After the first round, the nodes that stranded excess can reach.
    stranded: Option<Vec<bool>>,
    /// The directions that are kept out of use, each with its room.
    closed: Vec<(Direction, F)>,
    /// The steps that the second round takes before it makes its labels exact.
    patience: u64,
}

impl<F: Int> Routing<F> {
    /// Builds the residual network, in O(n + m).
    pub fn new<C: Int>(
        problem: &Presolved<F, C>,
        penalties: Penalties,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let mut excess = penalties.excess(problem);
        let terminals = Terminals::find(problem, &penalties, &excess);
        let has_exits = terminals.sink != NONE && !penalties.directions.is_empty();
        let mut exits = vec![F::ZERO; usize::from(has_exits) * excess.len()];
        let fill = |arc| match (
            terminals.role(problem, &penalties, arc),
            problem.capacities[arc],
        ) {
            (Role::Feeds(node), capacity) => {
                excess[node] += capacity;
                exits[node] += capacity;
            }
            (Role::Drains(node), capacity) => excess[node] -= capacity,
            (Role::Spills(node, _), capacity) => exits[node] += capacity,
            (Role::Full | Role::Bypass | Role::Idle, _) => {}
        };
        let mut edges = Edges::new(problem, |arc| terminals.leave(problem, arc), fill, monitor)?;
        for terminal in [terminals.source, terminals.sink]
            .into_iter()
            .filter(|&it| it != NONE)
        {
            excess[terminal as usize] = F::ZERO;
        }
        if edges.has_twins(sample(problem.arc_count(), TWIN_SAMPLES).map(|arc| problem.ends(arc))) {
            edges.merge(|arc| has_exits || !penalties.include(problem, arc), monitor)?;
        }
        let mut closed = Vec::new();
        for &direction in penalties.directions.iter().filter(|_| !has_exits) {
            edges.set_room(Direction::new(direction.arc(), false), F::ZERO);
            closed.push((direction, problem.capacities[direction.arc()]));
        }
        edges.serve_neighbours(&mut excess, monitor)?;
        let mut method = Hochbaum::new(edges, excess);
        let search = match method.edges.is_unit && method.has_excess() {
            true => Some(ShortPaths::new(&method.excess, problem.size(), monitor)?),
            false => method.begin(false, monitor).map(|()| None)?,
        };
        monitor.steps += problem.size();
        Ok(Self {
            penalties,
            terminals,
            method,
            search,
            exits,
            stranded: None,
            closed,
            patience: BLIND_RETURN * problem.size(),
        })
    }

    /// Routes all that can be routed, at the least cost in penalties. After a stop, another call goes on.
    pub fn run(&mut self, budget: Budget, monitor: &mut Monitor) -> Result<End, StopReason> {
        if let Some(search) = &mut self.search {
            let method = &mut self.method;
            let is_stranded = search.run(&mut method.edges, &mut method.excess, monitor)?;
            method.begin(is_stranded, monitor)?;
            self.search = None;
        }
        if self.stranded.is_none() {
            if self.method.run(budget, monitor)? == End::OverBudget {
                return Ok(End::OverBudget);
            }
            let sources = (0..).zip(&self.method.excess).filter(|it| *it.1 > F::ZERO);
            let stranded =
                (self.method.edges).closure(sources.map(|it| it.0).collect(), monitor)?;
            if !self.penalties.directions.is_empty() {
                self.allow_penalties(&stranded);
            }
            self.stranded = Some(stranded);
        }
        self.method.run(budget, monitor)
    }

    /// After a run, whether all supply is routed.
    pub fn is_feasible(&self) -> bool {
        !self.method.has_excess()
    }

    /// Prepares the second round, in which only directions of zero reduced cost are open.
    fn allow_penalties(&mut self, stranded: &[bool]) {
        let edges = &mut self.method.edges;
        if self.terminals.sink == NONE {
            let penalties = self.closed.drain(..);
            penalties.for_each(|(direction, room)| edges.set_room(direction, room));
            for node in 0..stranded.len() {
                for place in edges.span(node) {
                    let way = edges.way(place);
                    let sides = (stranded[node], stranded[way.head as usize]);
                    let is_penalty = || {
                        self.penalties
                            .directions
                            .binary_search(&way.direction)
                            .is_ok()
                    };
                    if sides == (false, true) || sides != (true, false) && is_penalty() {
                        self.closed.push((way.direction, edges.room(way.direction)));
                        edges.set_room(way.direction, F::ZERO);
                    }
                }
            }
        }
        self.method.exits = std::mem::take(&mut self.exits);
        self.method.restart(stranded, self.patience);
    }
}
