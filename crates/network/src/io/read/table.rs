//! CSV and TSV tables of arcs and of nodes.

use std::collections::HashMap;
use std::io::Read;

use super::columns::{Header, HeaderSearch, NODE_COLUMNS};
use super::error::quote;
use super::numbers::Numbers;
use super::options::refusal;
use super::text::Lines;
use super::{ReadError, ReadOptions};
use crate::io::Problem;
use crate::io::problem::{Names, plain_name};
use crate::{Network, NodeId, Number};

/// Named nodes and their supplies, from [`read_nodes`].
#[derive(Clone, Debug, Default)]
pub struct NodeTable {
    network: Network,
    ids: HashMap<String, NodeId>,
}

impl NodeTable {
    /// The node of this name, added if it is new.
    fn node(&mut self, column: &str, name: &str) -> Result<NodeId, ReadError> {
        if name.is_empty() {
            return Err(ReadError::new(format_args!(
                "the name in the column `{column}` is missing"
            )));
        }
        if let Some(&node) = self.ids.get(name) {
            return Ok(node);
        }
        let entry = self.ids.entry(plain_name(name));
        Ok(*entry.or_insert_with(|| self.network.add_node(0)))
    }
}

fn or_zero(cell: &str) -> &str {
    if cell.is_empty() { "0" } else { cell }
}

/// Reads a table with the columns `node`, and `supply`, `demand` or both, in linear time.
///
/// # Errors
/// Those of [`read`](super::read).
pub fn read_nodes(input: impl Read, options: &ReadOptions) -> Result<NodeTable, ReadError> {
    let mut lines = Lines::open(input)?;
    let header = HeaderSearch::new(&NODE_COLUMNS).run(&mut lines)?;
    let both_columns = header.positions.iter().all(Option::is_some);
    let mut numbers = Numbers::new(options, header.delimiter == b';');
    let mut table = NodeTable::default();
    let result = header.for_each_row(lines, |line, [name, supply, demand]| {
        let supply = numbers.finite("supply", or_zero(supply), line)?;
        let demand = numbers.finite("demand", or_zero(demand), line)?;
        if both_columns && demand.is_negative() {
            return Err(ReadError::new(format_args!(
                "the demand {demand} is negative; beside a supply column, write it without a sign"
            )));
        }
        let mut net: Number = supply - demand;
        let known = table.network.node_count();
        let node = table.node("node", name)?;
        if node.index() < known {
            net = options.relisted(&quote(name), table.network.supply(node), net)?;
        }
        table.network.set_supply(node, net).map_err(refusal)
    });
    numbers.finish(result).map(|()| table)
}

/// Reads a table with the columns `from`, `to`, `cost`, and perhaps `capacity` and `lower`, in
/// linear time. Nodes that `nodes` lacks come after its own, and have no supply.
///
/// # Errors
/// Those of [`read`](super::read), and a DIMACS file, which has supplies of its own.
///
/// ```
/// use aggarwal_network::io::{self, ReadOptions};
///
/// let options = ReadOptions::default();
/// let nodes = io::read_nodes(&b"node,supply\nMill,4\nShop,-4\n"[..], &options)?;
/// let problem = io::read_with_nodes(&b"from,to,cost\nMill,Shop,3\n"[..], nodes, &options)?;
/// let shop = problem.find_node("Shop").unwrap();
/// assert_eq!(problem.network().supply(shop), -4);
/// # Ok::<(), io::ReadError>(())
/// ```
pub fn read_with_nodes(
    arcs: impl Read,
    nodes: NodeTable,
    options: &ReadOptions,
) -> Result<Problem, ReadError> {
    super::read_any(Lines::open(arcs)?, Some(nodes), options)
}

pub(super) fn read_arcs(
    lines: Lines,
    header: &Header<5>,
    mut table: NodeTable,
    options: &ReadOptions,
) -> Result<Problem, ReadError> {
    let mut numbers = Numbers::new(options, header.delimiter == b';');
    let result = header.for_each_row(lines, |line, [from, to, cost, capacity, lower]| {
        let ends = (table.node("from", from)?, table.node("to", to)?);
        let cost = numbers.finite("cost", cost, line)?;
        let lower = numbers.finite("lower bound", or_zero(lower), line)?;
        let bounds = (lower, numbers.capacity(capacity, line)?);
        options.add_arc(&mut table.network, ends, bounds, cost)
    });
    numbers.finish(result)?;
    let mut names = vec![String::new(); table.ids.len()];
    for (name, node) in table.ids {
        names[node.index()] = name;
    }
    Ok(Problem {
        network: table.network,
        names: Names::Listed(names),
        return_arc: None,
    })
}
