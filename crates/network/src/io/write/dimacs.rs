//! DIMACS problems and solutions.

use std::io::{self, BufWriter, Write};

use super::{Spelled, json_string, status};
use crate::io::Problem;
use crate::{Network, Outcome};

/// Writes a network as a DIMACS `min` file, in linear time. An unlimited capacity is `inf`, and a
/// removed node or arc is written as one that takes no flow.
///
/// # Errors
/// Failed I/O, or what [`Network::check`] reports, as [`io::ErrorKind::InvalidInput`].
///
/// ```
/// use aggarwal_network::{Network, io};
///
/// let mut network = Network::new();
/// let (plant, shop) = (network.add_node(10), network.add_node(-10));
/// network.add_arc(plant, shop, 0.., 2.5)?;
/// let mut text = Vec::new();
/// io::write_dimacs(&mut text, &network)?;
/// assert_eq!(text, b"p min 2 1\nn 1 10\nn 2 -10\na 1 2 0 inf 2.5\n");
///
/// network.add_node(f64::NAN);
/// assert!(io::write_dimacs(Vec::new(), &network).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_dimacs(output: impl Write, network: &Network) -> io::Result<()> {
    (network.check()).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
    let mut output = BufWriter::new(output);
    writeln!(
        output,
        "p min {} {}",
        network.node_count(),
        network.arc_count()
    )?;
    for node in network.nodes() {
        let supply = network.supply(node);
        if !supply.is_zero() {
            writeln!(output, "n {} {supply}", node.index() + 1)?;
        }
    }
    for arc in network.arcs() {
        let (tail, head) = (network.tail(arc).index() + 1, network.head(arc).index() + 1);
        let (lower, cost) = (network.lower(arc), network.cost(arc));
        match network.upper(arc) {
            Some(upper) => writeln!(output, "a {tail} {head} {lower} {upper} {cost}")?,
            None => writeln!(output, "a {tail} {head} {lower} inf {cost}")?,
        }
    }
    output.flush()
}

/// A name as one word of a line.
pub fn dimacs_word(name: &str) -> String {
    if name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '"') {
        json_string(name)
    } else {
        name.to_owned()
    }
}

/// Writes `s OBJECTIVE` and `f TAIL HEAD FLOW` for every arc, in linear time. Any outcome but an
/// optimal one has its explanation as comments, and its status in place of the objective.
///
/// # Errors
/// Failed I/O.
pub fn write_dimacs_answer(
    output: impl Write,
    problem: &Problem,
    outcome: &Outcome,
) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    let network = problem.network();
    if let Some(plan) = outcome.plan() {
        writeln!(output, "s {}", problem.objective(plan.cost()))?;
    } else {
        for line in problem.explain(outcome).lines() {
            writeln!(output, "c {line}")?;
        }
        writeln!(output, "s {}", status(outcome))?;
    }
    if let Some((_, flows)) = problem.solution(outcome) {
        for (arc, flow) in network.arcs().zip(flows) {
            let [tail, head] = Spelled::ends(problem, arc, dimacs_word);
            writeln!(output, "f {tail} {head} {flow}")?;
        }
    }
    output.flush()
}
