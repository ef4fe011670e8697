//! What a plan ships, and what it leaves unmet.

use std::io::{self, BufWriter, Write};

use aggarwal::forms::Model;
use aggarwal::io::{Problem, dimacs_word, json_node, list};
use aggarwal::{NodeId, Number, Plan};

pub struct Shortfall<'a> {
    problem: &'a Problem,
    pub shipped: Number,
    /// Supplies that stay, and demands that go short as negative numbers.
    unmet: Vec<(NodeId, Number)>,
}

fn kind(amount: &Number) -> &'static str {
    if amount.is_positive() {
        "supply"
    } else {
        "demand"
    }
}

impl<'a> Shortfall<'a> {
    pub fn new(problem: &'a Problem, model: &Model, plan: &Plan) -> Self {
        Self {
            problem,
            shipped: model.shipped(plan),
            unmet: model.unmet(plan),
        }
    }

    /// A line for the total, and one for each side that falls short, with its largest amounts.
    pub fn explain(&self) -> String {
        let mut text = format!("Shipped: {}", self.shipped);
        for (title, sends) in [("Supply left", true), ("Demand unmet", false)] {
            let mut side: Vec<_> = (self.unmet.iter())
                .filter(|(_, amount)| amount.is_positive() == sends)
                .collect();
            side.sort_by_cached_key(|(_, amount)| -amount.abs());
            let total: Number = side.iter().map(|(_, amount)| amount.abs()).sum();
            if !side.is_empty() {
                let label = |node| self.problem.label(node);
                let nodes = list(&side, |(node, left)| {
                    format!("{} ({})", label(*node), left.abs())
                });
                text += &format!("\n{title}: {total}, at {nodes}");
            }
        }
        text
    }

    pub fn json(&self) -> String {
        let items = self.unmet.iter().map(|(node, amount)| {
            let node = json_node(self.problem, *node);
            format!(
                r#"{{"node": {node}, "{}": {}}}"#,
                kind(amount),
                amount.abs()
            )
        });
        format!("[{}]", items.collect::<Vec<_>>().join(", "))
    }

    pub fn write_comments(&self, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        writeln!(output, "c shipped {}", self.shipped)?;
        for (node, amount) in &self.unmet {
            let name = dimacs_word(&self.problem.node_name(*node));
            writeln!(output, "c unmet {} {name} {}", kind(amount), amount.abs())?;
        }
        output.flush()
    }
}
