//! The DIMACS formats `min`, `max` and `asn`.
//!
//! A header is only a claim, so nothing large is allocated until the lines have borne it out.

use std::collections::BTreeMap;

use super::error::quote;
use super::numbers::Numbers;
use super::options::refusal;
use super::plain::{Plain, PlainFields};
use super::text::{Lines, is_blank, to_text};
use super::{ReadError, ReadOptions};
use crate::io::Problem;
use crate::io::problem::Names;
use crate::{Error, Network, NodeId, Number};

/// The most nodes that a DIMACS header may claim beyond one for each node line and two for each
/// arc. It keeps a few bytes from asking for gigabytes.
pub const MAX_ISOLATED_NODES: usize = 1 << 21;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Min,
    Max,
    Assignment,
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    kind: Kind,
    nodes: usize,
    arcs: usize,
}

/// What a line is, before the format of its file is known.
pub(super) enum Opening {
    Header(Header),
    Comment,
    Other,
}

/// Room for the longest line, an arc's, and one word too many.
const MOST_WORDS: usize = 7;

/// The words of a line before any trailing comment, and how many there are.
fn words(line: &str) -> ([&str; MOST_WORDS], usize) {
    let (mut words, mut count) = ([""; MOST_WORDS], 0);
    let all = line.split(is_blank).filter(|word| !word.is_empty());
    let data = all.take_while(|word| !matches!(*word, "c" | "C") && !word.starts_with('#'));
    for word in data.take(MOST_WORDS) {
        words[count] = word;
        count += 1;
    }
    (words, count)
}

fn is_count(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn opening(line: &[u8]) -> Result<Opening, ReadError> {
    let line = to_text(line);
    let (words, count) = words(&line);
    let fail = |cause: &str| Err(ReadError::new(cause));
    let kind = match words[1].to_ascii_lowercase().as_str() {
        "min" => Some(Kind::Min),
        "max" => Some(Kind::Max),
        "asn" => Some(Kind::Assignment),
        _ => None,
    };
    match (&words[..count], kind) {
        ([], _) if !line.contains('#') => Ok(Opening::Comment),
        (&["p" | "P", _, nodes, arcs], Some(kind)) if is_count(nodes) && is_count(arcs) => {
            let (nodes, arcs) = (nodes.parse(), arcs.parse());
            match (nodes, arcs) {
                (Ok(nodes @ ..=Network::MAX_NODES), Ok(arcs @ ..=Network::MAX_ARCS)) => {
                    Ok(Opening::Header(Header { kind, nodes, arcs }))
                }
                _ => fail(&format!("the header claims too much: {}", Error::TooLarge)),
            }
        }
        (["p" | "P", ..], Some(_)) => {
            fail("the header must be `p TYPE NODES ARCS`, with two counts")
        }
        (["p" | "P", kind, nodes, ..], None) if is_count(nodes) => fail(&format!(
            "the problem type {} is not `min`, `max` or `asn`",
            quote(kind)
        )),
        (["a" | "A" | "n" | "N", node, rest @ ..], _)
            if is_count(node) && rest.iter().all(|word| word.parse::<f64>().is_ok()) =>
        {
            fail("a node or an arc comes before the header `p min NODES ARCS`")
        }
        _ => Ok(Opening::Other),
    }
}

struct Reader<'a> {
    header: Header,
    options: &'a ReadOptions,
    first_id: usize,
    numbers: Numbers,
    network: Network,
    supplies: BTreeMap<NodeId, Number>,
    source: Option<NodeId>,
    sink: Option<NodeId>,
}

/// Reads the lines that follow `header`.
pub(super) fn read(
    mut lines: Lines,
    header: Header,
    options: &ReadOptions,
) -> Result<Problem, ReadError> {
    let header_line = lines.number();
    let mut reader = Reader {
        header,
        options,
        first_id: usize::from(!options.zero_based),
        numbers: Numbers::new(options, false),
        network: Network::with_nodes(header.nodes),
        supplies: BTreeMap::new(),
        source: None,
        sink: None,
    };
    let result = reader.read_lines(&mut lines).and_then(|()| {
        let completed = reader.complete();
        completed.map_err(|error| error.at(header_line))
    });
    reader.numbers.finish(result)?;
    Ok(Problem {
        return_arc: reader.network.arcs().nth(header.arcs),
        network: reader.network,
        names: Names::From(reader.first_id),
    })
}

impl Reader<'_> {
    fn read_lines(&mut self, lines: &mut Lines) -> Result<(), ReadError> {
        while let Some((number, line)) = lines.next()? {
            if self.add_plain_arc(line).is_none() {
                self.read_line(line, number)
                    .map_err(|error| error.at(number))?;
            }
        }
        Ok(())
    }

    /// The fast path, for nearly every line of a large file. It leaves anything unusual, errors
    /// too, to `read_line`.
    #[inline]
    fn add_plain_arc(&mut self, line: &[u8]) -> Option<()> {
        if self.network.arc_count() == self.header.arcs {
            return None;
        }
        let mut fields = PlainFields(line.strip_prefix(b"a")?);
        let tail = NodeId::new(fields.count()?.checked_sub(self.first_id)?);
        let head = NodeId::new(fields.count()?.checked_sub(self.first_id)?);
        let numbers = &self.numbers;
        let zero = Plain::default();
        let (lower, upper, cost) = match self.header.kind {
            Kind::Min => (
                fields.number(numbers)?,
                fields.capacity(numbers)?,
                fields.number(numbers)?,
            ),
            Kind::Max => (zero, fields.capacity(numbers)?, zero),
            Kind::Assignment => return None,
        };
        fields.end()?;
        if lower.decimals | upper.unwrap_or(zero).decimals | cost.decimals == 0 {
            let bounds = (lower.digits, upper.map(|upper| upper.digits));
            return (self.network).add_integer_arc(tail, head, bounds, cost.digits);
        }
        let bounds = (Number::from(lower), upper.map(Number::from));
        (self.network.add_arc(tail, head, bounds, Number::from(cost)))
            .ok()
            .map(drop)
    }

    fn read_line(&mut self, line: &[u8], number: u64) -> Result<(), ReadError> {
        if let [] | [b'c' | b'C', ..] = line.trim_ascii_start() {
            return Ok(());
        }
        let line = to_text(line);
        let (words, count) = words(&line);
        match &words[..count] {
            [] => Ok(()),
            ["a" | "A", fields @ ..] => self.read_arc(fields, number),
            ["n" | "N", fields @ ..] => self.read_node(fields, number),
            ["p" | "P", ..] => Err(ReadError::new("a second header: a file holds one problem")),
            [word, ..] => Err(ReadError::new(format_args!(
                "a line must start with `a`, `n` or `c`, not {}",
                quote(word)
            ))),
        }
    }

    fn node(&self, word: &str) -> Result<NodeId, ReadError> {
        let (first, nodes) = (self.first_id, self.header.nodes);
        match word.parse::<usize>().map(|id| id.checked_sub(first)) {
            Ok(Some(index)) if index < nodes => Ok(NodeId::new(index)),
            Ok(None) => Err(
                ReadError::new("there is no node 0: DIMACS node ids count from 1")
                    .advise("if this file counts from 0, pass `--zero-based`"),
            ),
            _ => Err(ReadError::new(format_args!(
                "{} is not a node: the header has {nodes} nodes, numbered from {first}",
                quote(word)
            ))),
        }
    }

    fn read_node(&mut self, fields: &[&str], line: u64) -> Result<(), ReadError> {
        let (id, mut supply) = match (self.header.kind, fields) {
            (Kind::Min, &[id, supply]) => (id, self.numbers.finite("supply", supply, line)?),
            (Kind::Assignment, &[id]) => (id, Number::from(1)),
            (Kind::Max, &[id, role @ ("s" | "S" | "t" | "T")]) => {
                let node = self.node(id)?;
                let (end, name) = match role {
                    "s" | "S" => (&mut self.source, "source"),
                    _ => (&mut self.sink, "sink"),
                };
                if *end.get_or_insert(node) != node {
                    return Err(ReadError::new(format_args!(
                        "a second {name}: a `max` file has one"
                    )));
                }
                if self.source == self.sink {
                    return Err(ReadError::new("the source is also the sink"));
                }
                return Ok(());
            }
            (Kind::Min, _) => return Err(ReadError::new("a node must be `n ID SUPPLY`")),
            (Kind::Max, _) => return Err(ReadError::new("a node must be `n ID s` or `n ID t`")),
            (Kind::Assignment, _) => return Err(ReadError::new("a node must be `n ID`")),
        };
        let node = self.node(id)?;
        if self.header.kind == Kind::Assignment && self.network.arc_count() > 0 {
            return Err(ReadError::new(
                "an `asn` file must list its nodes before its arcs",
            ));
        }
        if let Some(old) = self.supplies.get(&node) {
            supply = self.options.relisted(id, old.clone(), supply)?;
        }
        self.supplies.insert(node, supply);
        Ok(())
    }

    fn read_arc(&mut self, fields: &[&str], line: u64) -> Result<(), ReadError> {
        if self.network.arc_count() == self.header.arcs {
            let arcs = self.header.arcs;
            return Err(ReadError::new(format_args!(
                "more arcs than the {arcs} that the header says"
            )));
        }
        let numbers = &mut self.numbers;
        let (bounds, cost) = match (self.header.kind, fields) {
            (Kind::Min, &[_, _, lower, upper, cost]) => {
                let lower = numbers.finite("lower bound", lower, line)?;
                ((lower, numbers.capacity(upper, line)?), cost)
            }
            (Kind::Min, &[_, _, cost]) => {
                let upper = self.options.arc_capacity.clone().ok_or_else(|| {
                    ReadError::new("the arc has three numbers, but `a TAIL HEAD LOWER CAPACITY COST` has five")
                        .advise("if it is `a TAIL HEAD COST`, give the capacity: `--arc-capacity 1` or `--arc-capacity inf`")
                })?;
                ((Number::ZERO, upper), cost)
            }
            (Kind::Max, &[_, _, upper]) => ((Number::ZERO, numbers.capacity(upper, line)?), "0"),
            (Kind::Assignment, &[_, _, cost]) => ((Number::ZERO, Some(1.into())), cost),
            (kind, _) => {
                let rest = match kind {
                    Kind::Min => "LOWER CAPACITY COST",
                    Kind::Max => "CAPACITY",
                    Kind::Assignment => "COST",
                };
                return Err(ReadError::new(format_args!(
                    "an arc must be `a TAIL HEAD {rest}`"
                )));
            }
        };
        let cost = numbers.finite("cost", cost, line)?;
        let (tail, head) = (self.node(fields[0])?, self.node(fields[1])?);
        let listed = |node| self.supplies.contains_key(node);
        if self.header.kind == Kind::Assignment && (!listed(&tail) || listed(&head)) {
            return Err(ReadError::new(
                "an arc must lead from a node with an `n` line to one without",
            ));
        }
        self.options
            .add_arc(&mut self.network, (tail, head), bounds, cost)
    }

    /// Holds the header to what was read, and gives the network its supplies or its return arc.
    fn complete(&mut self) -> Result<(), ReadError> {
        let Header { kind, nodes, arcs } = self.header;
        let found = self.network.arc_count();
        if found < arcs {
            return Err(ReadError::new(format_args!(
                "the header says {arcs} arcs, but the file has {found}"
            )));
        }
        if nodes > 2 * arcs + self.supplies.len() + MAX_ISOLATED_NODES {
            return Err(ReadError::new(format_args!(
                "the header says {nodes} nodes, but no line names most of them: the limit is {MAX_ISOLATED_NODES} such nodes"
            )));
        }
        let network = &mut self.network;
        let stated = match (kind, self.source, self.sink) {
            (Kind::Min, ..) => (self.supplies.iter())
                .try_for_each(|(&node, supply)| network.set_supply(node, supply)),
            (Kind::Assignment, ..) => network.nodes().try_for_each(|node| {
                network.set_supply(node, self.supplies.remove(&node).unwrap_or((-1).into()))
            }),
            (Kind::Max, Some(source), Some(sink)) => {
                network.add_arc(sink, source, 0.., -1).map(drop)
            }
            (Kind::Max, ..) => {
                return Err(ReadError::new(
                    "a `max` file needs a source `n ID s` and a sink `n ID t`",
                ));
            }
        };
        stated.map_err(refusal)
    }
}
