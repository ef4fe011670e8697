//! `aggarwal::forms`.

use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;

use aggarwal::forms::{
    Matrix, MaxFlow, MaxFlowOutcome, MaxFlowPlan, Metric, MinCut, Model, Petgraph, PointTransport,
    Points, Sensitivity, Transport, TransportOutcome,
};
use aggarwal::io::Problem;
use aggarwal::{
    ArcId, Bounds, Cut, Cycle, Error, IntoNumber, NameError, Network, NodeId, Number, Plan,
    Progress, ProofError, Solver, Stats,
};
use petgraph::graph::DiGraph;
use serde::Serialize;
use serde::de::DeserializeOwned;

signatures! {
    MaxFlow::new => fn(&Network, NodeId, NodeId) -> Result<MaxFlow, Error>;
    MaxFlow::solve => fn(&MaxFlow) -> Result<MaxFlowOutcome, Error>;
    MaxFlow::solve_with => fn(&MaxFlow, &mut Solver) -> Result<MaxFlowOutcome, Error>;
    MaxFlow::verify => fn(&MaxFlow, &MaxFlowOutcome) -> Result<(), ProofError>;
    MaxFlowOutcome::Optimal => fn(MaxFlowPlan) -> MaxFlowOutcome;
    MaxFlowOutcome::Infeasible => fn(Cut) -> MaxFlowOutcome;
    MaxFlowOutcome::Unbounded => fn(Cycle) -> MaxFlowOutcome;
    MaxFlowOutcome::Stopped => fn(Progress) -> MaxFlowOutcome;
    MaxFlowOutcome::plan => fn(&MaxFlowOutcome) -> Option<&MaxFlowPlan>;
    MaxFlowOutcome::stats => fn(&MaxFlowOutcome) -> Stats;
    MaxFlowPlan::value => fn(&MaxFlowPlan) -> &Number;
    MaxFlowPlan::flow => fn(&MaxFlowPlan, ArcId) -> &Number;
    MaxFlowPlan::flows => fn(&MaxFlowPlan) -> &[Number];
    MaxFlowPlan::flows_i64 => fn(&MaxFlowPlan) -> Option<&[i64]>;
    MaxFlowPlan::flows_f64 => fn(&MaxFlowPlan) -> Vec<f64>;
    MaxFlowPlan::min_cut => fn(&MaxFlowPlan) -> &MinCut;
    MinCut::nodes => fn(&MinCut) -> &[NodeId];
    MinCut::arcs => fn(&MinCut) -> &[ArcId];

    Metric::name => fn(Metric) -> &'static str;
    Points::grid => fn(&[usize]) -> Result<Points, Error>;
    Points::dimensions => fn(&Points) -> usize;
    Points::len => fn(&Points) -> usize;
    Points::is_empty => fn(&Points) -> bool;
    Points::get => fn(&Points, usize) -> Option<&[f64]>;
    PointTransport::metric => fn(&mut PointTransport, Metric) -> &mut PointTransport;
    PointTransport::threads => fn(&mut PointTransport, usize) -> &mut PointTransport;
    PointTransport::max_flow => fn(&mut PointTransport) -> &mut PointTransport;
    PointTransport::solve => fn(&PointTransport) -> Result<TransportOutcome, Error>;
    PointTransport::solve_with => fn(&PointTransport, &mut Solver) -> Result<TransportOutcome, Error>;
    PointTransport::verify => fn(&PointTransport, &TransportOutcome) -> Result<(), ProofError>;

    Sensitivity::prices => fn(&Sensitivity) -> &[Number];
    Sensitivity::reduced_costs => fn(&Sensitivity) -> &[Number];
    Sensitivity::cost_range => fn(&Sensitivity, ArcId) -> (Option<&Number>, Option<&Number>);
    Sensitivity::is_widest => fn(&Sensitivity) -> bool;

    Model::from => fn(Network) -> Model<'static>;
    Matrix::into_assignment => fn(Matrix<'static>) -> Transport<'static>;
    Petgraph::into_network => fn(Petgraph<&'static DiGraph<i32, i32>>) -> Network;
}

all_are!([Clone + 'static]: MaxFlow, PointTransport);
all_are!([Clone + PartialEq]: Points);
all_are!([Clone + Eq]: Sensitivity);
all_are!([Clone + Eq + Serialize + DeserializeOwned]: MaxFlowOutcome, MaxFlowPlan, MinCut);
all_are!([Display]: MaxFlowOutcome);
all_are!([Copy + Default + Eq + Hash + Display + FromStr<Err = NameError>]: Metric);

const METRICS: [&[Metric]; 2] = [
    Metric::ALL,
    &[
        Metric::SquaredEuclidean,
        Metric::Euclidean,
        Metric::CityBlock,
    ],
];

fn no_further_outcome(outcome: MaxFlowOutcome) {
    use MaxFlowOutcome::*;
    let (Optimal(_) | Infeasible(_) | Unbounded(_) | Stopped(_)) = outcome;
}

fn rules<'s, 'a>(
    model: &'s mut Model<'a>,
    (node, arc): (NodeId, ArcId),
    number: impl IntoNumber + Copy,
    bounds: impl Bounds + Copy,
) -> Result<&'s mut Model<'a>, Error> {
    model
        .maximize()
        .supply_between(node, bounds)?
        .demand_between(node, bounds)?
        .ship(number)?
        .two_way(arc)?
        .two_way_with(arc, bounds, number)?
        .node_capacity(node, number)?
        .handling_cost(node, number)
}

fn findings(problem: &Problem, plan: &Plan) -> (Vec<Number>, Result<Sensitivity, ProofError>) {
    let model: Model<'_> = Model::of(problem);
    (model.throughputs(plan), model.sensitivity(plan))
}

fn points(
    coordinates: impl Into<Vec<f64>>,
    supplies: impl IntoIterator<Item: IntoNumber>,
    demands: impl IntoIterator<Item: IntoNumber>,
) -> Result<PointTransport, Error> {
    let points = Points::new(2usize, coordinates)?;
    PointTransport::new(points.clone(), points, supplies, demands)
}

fn owned<T: IntoNumber + Clone + Send + Sync + 'static>(
    costs: Vec<T>,
    supplies: impl IntoIterator<Item: IntoNumber>,
    demands: impl IntoIterator<Item: IntoNumber>,
) -> Result<Transport<'static>, Error> {
    Matrix::from_vec(1usize, 1usize, costs)?.into_transport(supplies, demands)
}
