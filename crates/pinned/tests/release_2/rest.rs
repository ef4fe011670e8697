//! Networks, plans, the solver, files, pictures and dynamic trees.

use std::fmt::Display;
use std::hash::Hash;
use std::str::FromStr;
use std::time::Duration;

use aggarwal::forms::{Points, TransportPlan};
use aggarwal::io::{Problem, ReadError, ReadOptions, Role};
use aggarwal::{
    ArcId, Bounds, Cut, Error, IntoNumber, NameError, Network, NodeId, Number, Outcome, Place,
    Plan, Solver, StageStats,
};
use aggarwal_draw::{Format, Part, TooLarge};
use linkcut::{ArcForest, Pivot};

signatures! {
    aggarwal::solve_many => fn(&[Network]) -> Vec<Result<Outcome, Error>>;
    Solver::solve_many => fn(&Solver, &[Network]) -> Vec<Result<Outcome, Error>>;
    Solver::stages => fn(&Solver) -> &[StageStats];
    |it| (it.name, it.time, it.steps, it.pivots) => fn(StageStats) -> (&'static str, Duration, u64, u64);

    Plan::flows_i64 => fn(&Plan) -> Option<&[i64]>;
    Plan::flows_f64 => fn(&Plan) -> Vec<f64>;
    Plan::potentials_i64 => fn(&Plan) -> Option<&[i64]>;
    Plan::potentials_f64 => fn(&Plan) -> Vec<f64>;
    Plan::reduced_cost => fn(&Plan, &Network, ArcId) -> Number;
    Cut::full_nodes => fn(&Cut) -> &[NodeId];

    Error::Conflict => fn(Place, &'static str) -> Error;
    Error::NotANode => fn(Place, usize) -> Error;
    Error::OutOfMemory => fn(u64) -> Error;
    Place::Tail => fn(ArcId) -> Place;
    Place::Head => fn(ArcId) -> Place;
    Place::NodeCapacity => fn(NodeId) -> Place;
    Place::HandlingCost => fn(NodeId) -> Place;
    Place::Coordinate => fn(usize, usize) -> Place;

    Problem::notes => fn(&Problem) -> &[String];
    ReadError::is_in_node_table => fn(&ReadError) -> bool;
    Role::name => fn(Role) -> &'static str;
    |it| (it.columns, it.sheets) => fn(ReadOptions) -> (Vec<(Role, Option<String>)>, Vec<String>);
    |it| [it.two_way, it.skip_missing, it.maximize, it.rules] => fn(ReadOptions) -> [bool; 4];

    aggarwal_draw::draw => fn(&Problem, &Outcome, Part, Format) -> Result<String, TooLarge>;
    aggarwal_draw::draw_points => fn(&Points, &Points, &TransportPlan) -> Option<String>;
    Format::check_size => fn(Format, usize, usize) -> Result<(), TooLarge>;
    |it| [it.nodes, it.arcs] => fn(TooLarge) -> [usize; 2];
}

all_are!([Copy + Eq]: StageStats);
all_are!([Copy + Eq + Hash + Display + FromStr<Err = NameError>]: Role);
all_are!([Copy + Eq + Hash]: Format, Part, Pivot<i64, u32>);
all_are!([Clone + Eq + std::error::Error]: TooLarge);

const PICTURES: [(Format, Part); 2] = [(Format::Svg, Part::Whole), (Format::Dot, Part::Answer)];
const APART: linkcut::Error = linkcut::Error::NotConnected;

fn lists<N: IntoNumber + Clone>(
    numbers: &[N],
    bounds: impl IntoIterator<Item: Bounds, IntoIter: ExactSizeIterator>,
) -> Result<(), Error> {
    let _: Network = Network::from_slices::<i64>(&[], &[], numbers, numbers)?;
    let _: Network = Network::from_slices::<u32>(&[], &[], numbers, numbers)?;
    let mut network: Network = Network::from_slices::<usize>(&[], &[], numbers, numbers)?;
    network.set_costs(numbers)?;
    network.set_supplies(numbers)?;
    network.set_capacities(numbers)?;
    network.set_all_bounds(bounds)
}

fn pivot<V: linkcut::Value, L: Copy + Default>(
    forest: &mut ArcForest<V, L>,
    [tail, head]: [linkcut::NodeId; 2],
    arc: linkcut::Arc<V, L>,
) -> Result<
    (
        V,
        linkcut::Arc<V, L>,
        linkcut::NodeId,
        Option<linkcut::NodeId>,
    ),
    linkcut::Error,
> {
    let it: Pivot<V, L> = forest.pivot(tail, head, arc)?;
    Ok((it.amount, it.leaving, it.leaving_tail, it.child))
}
