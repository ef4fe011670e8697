//! The settings that settle ambiguous input, and the rules that every format shares.

use super::ReadError;
use crate::{Error, Network, NodeId, Number, Place};

/// The character before a number's decimals. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// The supply of a node that is listed more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DuplicateNodes {
    /// The sum of its supplies.
    Sum,
    /// The last of them.
    Last,
}

/// What ambiguous input means. By default all of it is an error.
///
/// ```
/// use aggarwal_network::io::{self, ReadOptions};
///
/// let text = b"p min 2 1\na 0 1 0 9 3\n";
/// let mut options = ReadOptions::default();
/// assert_eq!(io::read(&text[..], &options).unwrap_err().line(), Some(2));
/// options.zero_based = true;
/// assert!(io::read(&text[..], &options).is_ok());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// DIMACS node ids count from 0.
    pub zero_based: bool,
    /// A capacity below its lower bound, such as −1, is unlimited.
    pub unlimited_below_lower: bool,
    /// The capacity of `a TAIL HEAD COST` in a `min` file; `Some(None)` is unlimited.
    pub arc_capacity: Option<Option<Number>>,
    /// What a node listed twice means.
    pub duplicate_nodes: Option<DuplicateNodes>,
    /// What `1,234` and `1.234` mean.
    pub decimal: Option<DecimalMark>,
}

impl ReadOptions {
    /// The supply of a node that had `old`, and is listed again with `new`.
    pub(super) fn relisted(
        &self,
        node: &str,
        old: Number,
        new: Number,
    ) -> Result<Number, ReadError> {
        match self.duplicate_nodes {
            Some(DuplicateNodes::Sum) => Ok(old + new),
            Some(DuplicateNodes::Last) => Ok(new),
            None => Err(ReadError::new(format_args!("node {node} is listed twice")).advise(
                "pass `--duplicate-nodes sum` to add its supplies, or `--duplicate-nodes last` to keep the last",
            )),
        }
    }

    pub(super) fn add_arc(
        &self,
        network: &mut Network,
        (tail, head): (NodeId, NodeId),
        (lower, mut upper): (Number, Option<Number>),
        cost: Number,
    ) -> Result<(), ReadError> {
        if self.unlimited_below_lower {
            upper = upper.filter(|upper| *upper >= lower);
        }
        let added = network.add_arc(tail, head, (lower, upper), cost);
        added.map(drop).map_err(refusal)
    }
}

/// A network's error without its ids, which are not the file's.
pub(super) fn refusal(error: Error) -> ReadError {
    match error {
        Error::CrossedBounds(_, lower, upper) => ReadError::new(format_args!(
            "the capacity {upper} is below the lower bound {lower}"
        ))
        .advise("if such a capacity means no limit, pass `--unlimited-below-lower`"),
        Error::Number(place, cause) => {
            let what = match place {
                Place::Supply(_) => "supply",
                Place::Lower(_) => "lower bound",
                Place::Upper(_) => "capacity",
                Place::Cost(_) => "cost",
                _ => "number",
            };
            ReadError::new(format_args!("the {what} {cause}"))
        }
        other => ReadError::new(other),
    }
}
