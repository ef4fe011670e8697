//! What the other crates of this workspace use of the readers and writers.

use std::fmt::Display;

pub use super::basis::SavedBasis;
pub use super::bottleneck::Bottleneck;
pub use super::problem::{Names, plain_name};
pub use super::read::{
    MAX_LINE_BYTES, PointOptions, PointRole, PointTable, parse_answer, quote, read_answer_text,
    read_lines, read_points,
};
pub use super::report::{Claims, Findings, Paths, Ranging, RunExt, Shortfall, Throughputs};
pub use super::rules::{NodeRule, Rules, Span, rules};
pub use super::write::{csv_cell, dimacs_word, status};
use super::{Problem, ReadError};
use crate::internal::expose;
use crate::{Error, Network, NodeId, Number};

expose! {
    ProblemExt for Problem {
        fn with_network(&self, network: Network) -> Self = (self, network);
        fn set_amount(&mut self, amount: Number) = (self, amount);
        fn seek_max_flow(&mut self, source: NodeId, sink: NodeId) -> Result<(), Error> = (self, source, sink);
        fn missing_costs(&self) -> Option<ReadError> = (self);
        fn lacks_supplies(&self) -> bool = (self);
        fn label(&self, node: NodeId) -> String = (self, node);
    }
    ReadErrorExt for ReadError {
        fn new(cause: impl Display) -> Self = (cause);
        fn at(self, line: u64) -> Self = (self, line);
    }
}
