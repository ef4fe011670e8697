//! The greatest flow from a source to a sink, with a minimum cut.
//!
//! It is solved as a circulation: a *return arc* leads from the sink to the source, at the cost −1.

use std::fmt;

#[doc(inline)]
pub use aggarwal_network::internal::MinCut;
use aggarwal_network::internal::{
    Column, CycleExt, NetworkExt, PlanExt, ProgressExt, bounds_only, circulate, min_cut,
    source_side,
};
use aggarwal_network::{
    ArcId, Cut, Cycle, Error, Network, NodeId, Number, Outcome, Plan, Progress, ProofError, Stats,
    verify,
};

use crate::Solver;
use crate::forms::require::{require, require_count};

/// The problem of sending as much as possible from a source to a sink, within the bounds of the arcs.
///
/// Costs and supplies play no part; for the cheapest maximum flow, see
/// [`Model::send_maximum`](super::Model::send_maximum). Lower bounds may leave no feasible flow, or force a
/// negative value.
///
/// ```
/// use aggarwal::{Network, forms::MaxFlow};
///
/// let mut network = Network::new();
/// let [well, pump, town] = [0; 3].map(|supply| network.add_node(supply));
/// network.add_arc(well, pump, 0.., 0)?;
/// let main = network.add_arc(pump, town, 0..=7, 0)?;
///
/// let problem = MaxFlow::new(&network, well, town)?;
/// let outcome = problem.solve()?;
/// problem.verify(&outcome)?;
/// let plan = outcome.plan().unwrap();
/// assert_eq!(plan.value(), 7);
/// assert_eq!(plan.min_cut().nodes(), [well, pump]);
/// assert_eq!(plan.min_cut().arcs(), [main]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MaxFlow {
    circulation: Network,
    /// The last arc of the circulation.
    return_arc: ArcId,
}

/// The answer to a [`MaxFlow`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[must_use]
pub enum MaxFlowOutcome {
    /// A maximum flow and a minimum cut.
    Optimal(MaxFlowPlan),
    /// The lower bounds cannot all be met.
    Infeasible(Cut),
    /// The arcs of the [`Cycle`] lead from the source to the sink, and have no upper bounds. Its cost is −1.
    Unbounded(Cycle),
    /// A limit ended the solve. The cost of a feasible flow is minus its value.
    Stopped(Progress),
}

/// A maximum flow, and a minimum cut that proves it. Unless they say otherwise, its methods take O(1) time.
#[derive(Clone, Debug, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "SavedFlow", into = "SavedFlow"))]
pub struct MaxFlowPlan {
    value: Number,
    /// The plan of the circulation, whose last flow is on the return arc. Only its flows are read.
    plan: Plan,
    min_cut: MinCut,
    stats: Stats,
}

impl PartialEq for MaxFlowPlan {
    fn eq(&self, other: &Self) -> bool {
        (&self.value, &self.min_cut, self.stats) == (&other.value, &other.min_cut, other.stats)
            && self.flows() == other.flows()
    }
}

/// A [`MaxFlowPlan`] as it is stored, with no trace of the circulation.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "MaxFlowPlan")]
struct SavedFlow {
    value: Number,
    flows: Vec<Number>,
    min_cut: MinCut,
    stats: Stats,
}

#[cfg(feature = "serde")]
impl From<MaxFlowPlan> for SavedFlow {
    fn from(plan: MaxFlowPlan) -> Self {
        Self {
            flows: plan.flows().to_vec(),
            value: plan.value,
            min_cut: plan.min_cut,
            stats: plan.stats,
        }
    }
}

#[cfg(feature = "serde")]
impl From<SavedFlow> for MaxFlowPlan {
    fn from(mut saved: SavedFlow) -> Self {
        saved.flows.push(saved.value.clone());
        Self {
            plan: Plan::new(-&saved.value, saved.flows, Vec::new(), saved.stats),
            value: saved.value,
            min_cut: saved.min_cut,
            stats: saved.stats,
        }
    }
}

impl MaxFlow {
    /// Copies the arcs of `network`, in O(n + m) time. Nodes and arcs keep their ids.
    ///
    /// # Errors
    /// The source or the sink is not in the network, or they are the same node.
    pub fn new(network: &Network, source: NodeId, sink: NodeId) -> Result<Self, Error> {
        let mut circulation = bounds_only(network);
        // No flow has so low a value, so this bound is in no cut.
        let least = match network.columns().lowers {
            Column::Zeros(_) => Number::ZERO,
            _ => -network
                .arcs()
                .map(|arc| network.lower(arc).abs())
                .sum::<Number>(),
        };
        let return_arc = circulation.add_arc(sink, source, least.., -1)?;
        require(source != sink, || Error::SourceIsSink(source))?;
        Ok(Self {
            circulation,
            return_arc,
        })
    }

    /// Solves by the default algorithm, which is the pseudoflow method here.
    ///
    /// # Errors
    /// Too little memory. [`new`](Self::new) has checked the problem.
    pub fn solve(&self) -> Result<MaxFlowOutcome, Error> {
        self.solve_with(&mut Solver::new())
    }

    /// The same, with the settings and the memory of `solver`.
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve).
    pub fn solve_with(&self, solver: &mut Solver) -> Result<MaxFlowOutcome, Error> {
        let outcome = solver.solve(&self.circulation)?;
        let stats = outcome.stats();
        Ok(match outcome {
            Outcome::Optimal(plan) => MaxFlowOutcome::Optimal(MaxFlowPlan {
                value: -plan.cost(),
                min_cut: self.cut(&source_side(&self.circulation, self.return_arc, &plan)),
                plan,
                stats,
            }),
            Outcome::Infeasible(cut) => MaxFlowOutcome::Infeasible(cut),
            Outcome::Unbounded(cycle) => {
                let mut parts = cycle.arcs().split(|&arc| arc == self.return_arc);
                let (last, first) = (parts.next(), parts.next());
                let path = first.into_iter().chain(last).flatten().copied().collect();
                let flows = own(cycle.flows()).to_vec();
                MaxFlowOutcome::Unbounded(Cycle::new(path, cycle.cost().clone(), flows, stats))
            }
            Outcome::Stopped(progress) => {
                let flows = progress.flows().map(|flows| own(flows).to_vec());
                let feasible = progress.cost().cloned().zip(flows);
                MaxFlowOutcome::Stopped(Progress::new(progress.reason(), feasible, stats))
            }
        })
    }

    /// Checks that `outcome` is the answer, exactly, in O(n + m) operations. A maximum flow must be
    /// feasible, have the value that it states, and fill its cut.
    ///
    /// # Errors
    /// The first flaw in the proof. A stopped solve has no proof.
    pub fn verify(&self, outcome: &MaxFlowOutcome) -> Result<(), ProofError> {
        let claim = match outcome {
            MaxFlowOutcome::Optimal(plan) => Outcome::Optimal(self.with_potentials(plan)?),
            MaxFlowOutcome::Infeasible(cut) => Outcome::Infeasible(cut.clone()),
            MaxFlowOutcome::Unbounded(path) => {
                let arcs = [path.arcs(), &[self.return_arc]].concat();
                let flows = self.circulating(path.flows())?;
                Outcome::Unbounded(Cycle::new(
                    arcs,
                    path.cost().clone(),
                    flows,
                    Stats::default(),
                ))
            }
            MaxFlowOutcome::Stopped(_) => return Err(ProofError::Stopped),
        };
        verify(&self.circulation, &claim)
    }

    /// The plan of the circulation in which the source's side has the potential 1, and the rest 0.
    fn with_potentials(&self, plan: &MaxFlowPlan) -> Result<Plan, ProofError> {
        let (network, cut) = (&self.circulation, plan.min_cut());
        let mut inside = vec![false; network.node_count()];
        for &node in cut.nodes() {
            require(network.contains_node(node), || Error::UnknownNode(node))?;
            inside[node.index()] = true;
        }
        let true_cut = self.cut(&inside);
        require_count("arcs in the cut", cut.arcs().len(), true_cut.arcs().len())?;
        for (&stated, crossing) in cut.arcs().iter().zip(true_cut.arcs()) {
            require(stated == *crossing, || Error::UnknownArc(stated))?;
        }
        let flows = self.circulating(plan.flows())?;
        let potentials = inside.into_iter().map(|it| u8::from(it).into()).collect();
        Ok(Plan::new(-plan.value(), flows, potentials, plan.stats))
    }

    fn cut(&self, inside: &[bool]) -> MinCut {
        min_cut(&self.circulation, self.return_arc, inside)
    }

    /// The `flows`, and then on the return arc whatever reaches the sink.
    fn circulating(&self, flows: &[Number]) -> Result<Vec<Number>, ProofError> {
        require_count("flows", flows.len(), self.return_arc.index())?;
        Ok(circulate(
            &self.circulation,
            self.return_arc,
            flows.to_vec(),
        ))
    }
}

/// A list for the arcs of the circulation, without the return arc.
fn own<T>(list: &[T]) -> &[T] {
    list.split_last().map_or(list, |(_, rest)| rest)
}

impl MaxFlowPlan {
    /// How much leaves the source, less what enters it.
    pub fn value(&self) -> &Number {
        &self.value
    }

    /// The flow on an arc. Panics if the network had no such arc.
    pub fn flow(&self, arc: ArcId) -> &Number {
        &self.flows()[arc.index()]
    }

    /// The flows, in the order of the arcs.
    pub fn flows(&self) -> &[Number] {
        own(self.plan.flows())
    }

    /// The flows, if they and the value are all integers that fit.
    pub fn flows_i64(&self) -> Option<&[i64]> {
        self.plan.flows_i64().map(own)
    }

    /// The nearest `f64` to each flow, in O(m) time.
    pub fn flows_f64(&self) -> Vec<f64> {
        let mut flows = self.plan.flows_f64();
        flows.pop();
        flows
    }

    /// A minimum cut. The default algorithm, solving from nothing, gives the one with the fewest nodes
    /// on the source's side.
    pub fn min_cut(&self) -> &MinCut {
        &self.min_cut
    }
}

impl MaxFlowOutcome {
    /// The maximum flow, if there is one.
    pub fn plan(&self) -> Option<&MaxFlowPlan> {
        match self {
            Self::Optimal(plan) => Some(plan),
            _ => None,
        }
    }

    /// What the solve counted.
    pub fn stats(&self) -> Stats {
        match self {
            Self::Optimal(plan) => plan.stats,
            Self::Infeasible(cut) => Outcome::Infeasible(cut.clone()).stats(),
            Self::Unbounded(path) => Outcome::Unbounded(path.clone()).stats(),
            Self::Stopped(progress) => progress.stats(),
        }
    }
}

impl fmt::Display for MaxFlowOutcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Optimal(plan) => write!(f, "optimal: flow value {}", plan.value),
            Self::Infeasible(cut) => cut.fmt(f),
            Self::Unbounded(_) => {
                f.write_str("unbounded: a path from the source to the sink has no upper bound")
            }
            Self::Stopped(progress) => match progress.cost() {
                Some(cost) => write!(f, "{}, with a flow of value {}", progress.reason(), -cost),
                None => progress.fmt(f),
            },
        }
    }
}
