//! Solves ever more cells of a matrix, until the answer for those holds for all.

use aggarwal_network::internal::{Monitor, number_at};
use aggarwal_network::{
    Cut, Error, Imbalance, Network, NodeId, Number, Outcome, Place, Plan, Stats,
};

use super::costs::Costs;
use super::margin::Margin;
use super::plateau::{self, Plateau};
use super::pricing::Pricer;
use super::statement::Transport;
use super::{guess, verify};
use crate::Solver;
use crate::common::thresholds::{FIRST_CELLS, LATER_CELLS, PATIENT_ROUNDS};
use crate::forms::price::{close_gaps, priceless};
use crate::forms::shipping::{
    Cell, Duals, Halt, TransportPlan, Weights, favour_warm_start, solve_step, staircase,
};

/// Finds the optimum from potentials that are optimal but for rounding, if it can.
type Settle<'a> =
    &'a dyn Fn(&Duals<f64>, &mut Solver, &mut Monitor) -> Result<Option<TransportPlan>, Halt>;

/// When the rounds may end.
#[derive(Clone, Copy)]
pub(super) enum Precision<'a> {
    /// When no cell is missing.
    Exact,
    /// The same, or once many are missing by rounding alone and this has settled them.
    Settled(Settle<'a>),
    /// When few are missing, which is enough for a guess.
    Rough,
}

/// A network of some cells. Its nodes are the rows, the columns, a hub that makes up the
/// difference in weight for the heavier side, and the node of a [`Plateau`] if there is one.
pub(super) struct Rounds<'a> {
    problem: &'a Transport<'a>,
    costs: &'a Costs<'a>,
    /// There is none if all cells are in the network from the start, as those of a sparse matrix are.
    pricer: Option<Pricer<'a>>,
    network: Network,
    hub: NodeId,
    /// The cells of a plan that is optimal but for rounding, if one is known.
    hint: &'a [(Cell, Number)],
    /// Once the lighter side may fall short too, at a price: a bound on the magnitude of the costs.
    max_cost: Option<Number>,
}

impl<'a> Rounds<'a> {
    pub fn new(problem: &'a Transport, costs: &'a Costs, hint: &'a [(Cell, Number)]) -> Self {
        let mut network = Network::new();
        network.add_nodes(&problem.weights.supplies);
        network.add_nodes(problem.weights.demands.iter().map(|demand| -demand));
        let hub = network.add_node(&problem.weights.total_demand - &problem.weights.total_supply);
        Self {
            problem,
            costs,
            pricer: None,
            network,
            hub,
            hint,
            max_cost: None,
        }
    }

    /// The plan, in the costs that are minimized. Every round but one adds a cell or is the last.
    pub fn run(
        mut self,
        mut precision: Precision,
        solver: &mut Solver,
        monitor: &mut Monitor,
    ) -> Result<TransportPlan, Halt> {
        self.start(solver, monitor)?;
        let Weights {
            total_supply,
            total_demand,
            ..
        } = &self.problem.weights;
        if total_supply != total_demand {
            self.join(self.hub, total_supply > total_demand, &Number::ZERO)?;
        }
        solver.set_basis(None);
        let (mut round, mut count) = (0, LATER_CELLS);
        loop {
            round += 1;
            if round > PATIENT_ROUNDS {
                count = (2 * count).min(self.network.node_count());
            }
            match solve_step(&self.network, solver, monitor)? {
                Outcome::Optimal(plan) => {
                    let duals = self.duals(plan.potentials());
                    let cells = match &self.pricer {
                        Some(pricer) => pricer.violators(&duals, count, monitor)?,
                        None => Vec::new(),
                    };
                    let are_few = cells.len() <= self.network.node_count() / 2;
                    if cells.is_empty() || are_few && matches!(precision, Precision::Rough) {
                        return self.finish(&plan);
                    }
                    if let (Precision::Settled(settle), false) = (precision, are_few)
                        && let Some(rough) = self.optimal_but_for_rounding(&duals, &cells)
                    {
                        if let Some(plan) = settle(&rough, &mut solver.clone(), monitor)? {
                            return Ok(plan);
                        }
                        precision = Precision::Exact;
                    }
                    self.add(cells)?;
                    favour_warm_start(&self.network, solver);
                }
                Outcome::Infeasible(cut) => self.relieve(&cut, count, monitor)?,
                _ => unreachable!("the network has no cycle"),
            }
        }
    }

    /// The potentials as doubles, if the `missing` cells are so by rounding alone.
    fn optimal_but_for_rounding(
        &self,
        duals: &Duals<Number>,
        missing: &[Cell],
    ) -> Option<Duals<f64>> {
        let (Costs::Dense(dense), None) = (self.costs, &self.max_cost) else {
            return None;
        };
        let rough = duals.map(Number::to_f64);
        let least = -Margin::of(dense, &rough)?.slight();
        let is_slight = |&(row, column): &Cell| {
            dense.row(row)[column] - rough.rows[row] - rough.columns[column] > least
        };
        missing.iter().all(is_slight).then_some(rough)
    }

    /// Adds the first cells.
    fn start(&mut self, solver: &mut Solver, monitor: &mut Monitor) -> Result<(), Halt> {
        let dense = match self.costs {
            Costs::Sparse(cells) => {
                return Ok((cells.iter()).try_for_each(|(cell, cost)| self.add_arc(*cell, cost))?);
            }
            Costs::Dense(dense) => dense,
        };
        let mut limit = f64::INFINITY;
        if let Some(Plateau { height, lower }) = Plateau::of(dense, monitor)? {
            let node = self.network.add_node(0);
            self.join(node, true, &number_at(Place::Amount, height)?)?;
            self.join(node, false, &Number::ZERO)?;
            if let Some(cells) = lower {
                return Ok(
                    (cells.iter()).try_for_each(|&cell| self.add_arc(cell, &dense.exact(cell)?))?
                );
            }
            limit = height;
        }
        let pricer = self.pricer.insert(Pricer::new(dense, limit));
        let roughly = |smaller: &Transport, monitor: &mut Monitor| {
            let costs = smaller.matrix.costs(false)?;
            Rounds::new(smaller, &costs, &[]).run(Precision::Rough, solver, monitor)
        };
        let roughly = self.hint.is_empty().then_some(roughly);
        let duals = guess::potentials(self.problem, dense, roughly, monitor)?;
        let mut cells = pricer.least(&duals, FIRST_CELLS, f64::INFINITY, monitor)?;
        // A staircase can ship everything, unless some of its cells are forbidden.
        let Weights {
            supplies, demands, ..
        } = &self.problem.weights;
        match self.hint {
            [] => staircase(supplies, demands, |row, column, _| {
                cells.push((row, column))
            }),
            steps => cells.extend(steps.iter().map(|step| step.0)),
        }
        Ok(self.add(cells)?)
    }

    fn add(&mut self, cells: Vec<Cell>) -> Result<(), Error> {
        let new = self.pricer.as_mut().map(|pricer| pricer.take(cells));
        for cell in new.unwrap_or_default() {
            if let Some(cost) = self.costs.get(cell)? {
                self.add_arc(cell, &cost)?;
            }
        }
        Ok(())
    }

    fn add_arc(&mut self, (row, column): Cell, cost: &Number) -> Result<(), Error> {
        let head = NodeId::new(self.problem.weights.supplies.len() + column);
        (self.network.add_arc(NodeId::new(row), head, 0.., cost)).map(drop)
    }

    /// Gives the rows an arc to `other`, or the columns one from it. With the hub, they may then fall short.
    fn join(&mut self, other: NodeId, rows: bool, price: &Number) -> Result<(), Error> {
        let first_column = self.problem.weights.supplies.len();
        let side = if rows {
            0..first_column
        } else {
            first_column..self.hub.index()
        };
        side.map(NodeId::new).try_for_each(|node| {
            let (tail, head) = if rows { (node, other) } else { (other, node) };
            self.network.add_arc(tail, head, 0.., price).map(drop)
        })
    }

    fn duals(&self, potentials: &[Number]) -> Duals<Number> {
        let (rows, columns) =
            potentials[..self.hub.index()].split_at(self.problem.weights.supplies.len());
        let level = &potentials[self.hub.index()];
        Duals {
            rows: rows.iter().map(|potential| potential - level).collect(),
            columns: columns.iter().map(|potential| level - potential).collect(),
        }
    }

    /// Ends the rounds if a cut that no cell crosses lets too little be shipped.
    fn require_enough(
        &self,
        imbalance: Imbalance,
        is_inside: impl Fn(usize) -> bool,
    ) -> Result<(), Halt> {
        let inside: Vec<bool> = (0..self.hub.index()).map(is_inside).collect();
        let (rows, columns) = inside.split_at(self.problem.weights.supplies.len());
        let cut = self.problem.weights.cut(imbalance, rows, columns);
        if self.problem.weights.bound(&cut) >= self.problem.weights.needed {
            return Ok(());
        }
        Err(Halt::Infeasible(cut.into()))
    }

    /// Adds cells that cross `cut`. If there are none, lets every row and column fall short.
    fn relieve(&mut self, cut: &Cut, count: usize, monitor: &mut Monitor) -> Result<(), Halt> {
        let mut inside = vec![false; self.network.node_count()];
        (cut.nodes().iter()).for_each(|node| inside[node.index()] = true);
        let surplus = cut.imbalance() == Imbalance::Surplus;
        if let Some(pricer) = &self.pricer {
            let (rows, columns) =
                inside[..self.hub.index()].split_at(self.problem.weights.supplies.len());
            let mask = |side: &[bool], wanted: bool| {
                let dual = |&inside: &bool| {
                    if inside == wanted {
                        0.0
                    } else {
                        f64::NEG_INFINITY
                    }
                };
                side.iter().map(dual).collect()
            };
            let (rows, columns) = (mask(rows, surplus), mask(columns, !surplus));
            let cells = pricer.least(&Duals { rows, columns }, count, f64::INFINITY, monitor)?;
            if !cells.is_empty() {
                return Ok(self.add(cells)?);
            }
        }
        let flipped = inside[self.hub.index()];
        let imbalance = if surplus == flipped {
            Imbalance::Shortage
        } else {
            Imbalance::Surplus
        };
        self.require_enough(imbalance, |node| inside[node] != flipped)?;

        let max_cost = self.costs.magnitude()?;
        let price = priceless(self.network.node_count(), &max_cost);
        let Weights {
            total_supply,
            total_demand,
            ..
        } = &self.problem.weights;
        if total_supply == total_demand {
            self.join(self.hub, false, &Number::ZERO)?;
        }
        self.join(self.hub, total_supply <= total_demand, &price)?;
        self.max_cost = Some(max_cost);
        Ok(())
    }

    fn finish(&self, solved: &Plan) -> Result<TransportPlan, Halt> {
        let (problem, network) = (self.problem, &self.network);
        let (mut shipments, mut unmet_rows, mut unmet_columns) =
            (Vec::new(), Vec::new(), Vec::new());
        let (mut cost, mut sent, mut received) = (Number::ZERO, Vec::new(), Vec::new());
        for (arc, flow) in network.arcs().zip(solved.flows()) {
            if flow.is_zero() {
                continue;
            }
            let (tail, head) = (network.tail(arc), network.head(arc));
            let (row, column) = (tail.index(), head.index() - problem.weights.supplies.len());
            if head == self.hub {
                unmet_rows.push((row, flow.clone()));
            } else if tail == self.hub {
                unmet_columns.push((column, flow.clone()));
            } else if tail.index() > self.hub.index() {
                received.push((column, flow.clone()));
            } else {
                match head.index() > self.hub.index() {
                    true => sent.push((row, flow.clone())),
                    false => shipments.push((row, column, flow.clone())),
                }
                cost += network.cost(arc) * flow;
            }
        }
        shipments.extend(plateau::shipments(sent, received));
        shipments.sort_unstable();
        let mut potentials = solved.potentials().to_vec();
        if let Some(max_cost) = &self.max_cost {
            close_gaps(&mut potentials, max_cost);
        }
        let duals = self.duals(&potentials);
        let plan = TransportPlan {
            cost,
            shipments,
            unmet_rows,
            unmet_columns,
            row_potentials: duals.rows,
            column_potentials: duals.columns,
            stats: Stats::default(),
        };
        if self.max_cost.is_some() {
            let (rows, columns) = verify::reach(problem, self.costs, &plan);
            let inside = [rows, columns].concat();
            self.require_enough(Imbalance::Surplus, |node| inside[node])?;
        }
        Ok(plan)
    }
}
