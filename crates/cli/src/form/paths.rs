//! A plan as paths and cycles, in each format.

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};

use aggarwal::forms;
use aggarwal::io::{Problem, csv_cell, dimacs_word, json_node};
use aggarwal::{ArcId, NodeId, Number, Plan};
use anyhow::{Context, ensure};

pub struct Paths<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    list: Vec<Path>,
}

/// A path or a cycle: one that was found, or one that an answer claims.
struct Path {
    nodes: Vec<NodeId>,
    arcs: Vec<ArcId>,
    amount: Number,
}

impl Path {
    fn ends(&self) -> [NodeId; 2] {
        [self.nodes[0], self.nodes[self.arcs.len()]]
    }

    fn kind(&self) -> &'static str {
        let [first, last] = self.ends();
        if first == last { "cycle" } else { "path" }
    }

    fn stops(&self, name: impl Fn(NodeId) -> String, between: &str) -> String {
        let names: Vec<String> = self.nodes.iter().copied().map(name).collect();
        names.join(between)
    }
}

/// The flows that paths are made of: all but that on the return arc of a `max` file.
fn own_flows(problem: &Problem, plan: &Plan) -> Vec<Number> {
    let mut flows = plan.flows().to_vec();
    if let Some(arc) = problem.return_arc() {
        flows[arc.index()] = Number::ZERO;
    }
    flows
}

impl<'a> Paths<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> anyhow::Result<Self> {
        let found = forms::paths(problem.network(), &own_flows(problem, plan))?;
        let list = found.iter().map(|path| Path {
            nodes: path.nodes().to_vec(),
            arcs: path.arcs().to_vec(),
            amount: path.amount().clone(),
        });
        Ok(Self {
            problem,
            plan,
            list: list.collect(),
        })
    }

    /// The paths with these amounts and arcs, if they are any of the ways to split the plan's flow.
    pub fn claimed(
        problem: &'a Problem,
        plan: &'a Plan,
        claims: Vec<(Number, Vec<ArcId>)>,
    ) -> anyhow::Result<Self> {
        let mut paths = Self {
            problem,
            plan,
            list: Vec::new(),
        };
        let mut left: Vec<Number> = own_flows(problem, plan).iter().map(Number::abs).collect();
        let (mut sends, mut takes) = (HashSet::new(), HashSet::new());
        for (number, (amount, arcs)) in (1..).zip(claims) {
            let nodes = (paths.nodes_along(&arcs))
                .with_context(|| format!("path {number} does not follow the flow"))?;
            ensure!(amount.is_positive(), "path {number} carries nothing");
            arcs.iter().for_each(|arc| left[arc.index()] -= &amount);
            let path = Path {
                nodes,
                arcs,
                amount,
            };
            let [first, last] = path.ends();
            if first != last {
                sends.insert(first);
                takes.insert(last);
            }
            paths.list.push(path);
        }
        ensure!(
            left.iter().all(Number::is_zero),
            "they do not add up to its flows"
        );
        ensure!(
            sends.is_disjoint(&takes),
            "one path ends where another starts"
        );
        Ok(paths)
    }

    /// The nodes that flow passes, if it goes along `arcs` without a gap.
    fn nodes_along(&self, arcs: &[ArcId]) -> Option<Vec<NodeId>> {
        let (network, mut nodes) = (self.problem.network(), Vec::new());
        for &arc in arcs {
            let backwards = self.plan.flows().get(arc.index())?.is_negative();
            let mut ends = [network.tail(arc), network.head(arc)];
            ends.rotate_left(usize::from(backwards));
            if nodes.pop().is_some_and(|last| last != ends[0]) {
                return None;
            }
            nodes.extend(ends);
        }
        (!nodes.is_empty()).then_some(nodes)
    }

    fn unit_cost(&self, path: &Path) -> Number {
        let costs = path.arcs.iter().map(|&arc| {
            let cost = self.problem.network().cost(arc);
            if self.plan.flow(arc).is_negative() {
                -cost
            } else {
                cost
            }
        });
        costs.sum()
    }

    pub fn json(&self) -> String {
        let items = self.list.iter().map(|path| {
            let nodes = path.stops(|node| json_node(self.problem, node), ", ");
            let arcs: Vec<usize> = path.arcs.iter().map(|arc| arc.index()).collect();
            let (kind, amount, cost) = (path.kind(), &path.amount, self.unit_cost(path));
            format!(
                r#"{{"kind": "{kind}", "amount": {amount}, "unit_cost": {cost}, "nodes": [{nodes}], "arcs": {arcs:?}}}"#
            )
        });
        format!("[{}]", items.collect::<Vec<_>>().join(",\n  "))
    }

    pub fn write_dimacs(&self, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        writeln!(output, "s {}", self.problem.objective(self.plan.cost()))?;
        for path in &self.list {
            let nodes = path.stops(|node| dimacs_word(&self.problem.node_name(node)), " ");
            writeln!(output, "{} {} {nodes}", path.kind(), path.amount)?;
        }
        output.flush()
    }

    /// Without paths there is only the header.
    pub fn write_csv(paths: Option<&Self>, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        writeln!(output, "kind,from,to,flow,unit_cost,total_cost,route")?;
        if let Some(paths) = paths {
            let name = |node| paths.problem.node_name(node).into_owned();
            for path in &paths.list {
                let [from, to] = path.ends().map(|end| csv_cell(&name(end)));
                let (kind, flow, cost) = (path.kind(), &path.amount, paths.unit_cost(path));
                let (total, route) = (&cost * flow, csv_cell(&path.stops(name, " -> ")));
                writeln!(output, "{kind},{from},{to},{flow},{cost},{total},{route}")?;
            }
        }
        output.flush()
    }
}
