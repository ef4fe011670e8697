//! A plan as paths and cycles, in each format.

use std::io::{self, BufWriter, Write};

use aggarwal::forms::{self, Path};
use aggarwal::io::{Problem, csv_cell, dimacs_word, json_node};
use aggarwal::{NodeId, Number, Plan};

pub struct Paths<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    list: Vec<Path>,
}

fn kind(path: &Path) -> &'static str {
    if path.is_cycle() { "cycle" } else { "path" }
}

fn stops(path: &Path, name: impl Fn(NodeId) -> String, between: &str) -> String {
    let names: Vec<String> = path.nodes().iter().copied().map(name).collect();
    names.join(between)
}

impl<'a> Paths<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan) -> anyhow::Result<Self> {
        let mut flows = plan.flows().to_vec();
        if let Some(arc) = problem.return_arc() {
            flows[arc.index()] = Number::ZERO;
        }
        let list = forms::paths(problem.network(), &flows)?;
        Ok(Self {
            problem,
            plan,
            list,
        })
    }

    fn unit_cost(&self, path: &Path) -> Number {
        let costs = path.arcs().iter().map(|&arc| {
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
            let nodes = stops(path, |node| json_node(self.problem, node), ", ");
            let arcs: Vec<usize> = path.arcs().iter().map(|arc| arc.index()).collect();
            let (kind, amount, cost) = (kind(path), path.amount(), self.unit_cost(path));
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
            let nodes = stops(path, |node| dimacs_word(&self.problem.node_name(node)), " ");
            writeln!(output, "{} {} {nodes}", kind(path), path.amount())?;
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
                let [from, to] = [0, path.arcs().len()].map(|at| csv_cell(&name(path.nodes()[at])));
                let (kind, flow, cost) = (kind(path), path.amount(), paths.unit_cost(path));
                let (total, route) = (&cost * flow, csv_cell(&stops(path, name, " -> ")));
                writeln!(output, "{kind},{from},{to},{flow},{cost},{total},{route}")?;
            }
        }
        output.flush()
    }
}
