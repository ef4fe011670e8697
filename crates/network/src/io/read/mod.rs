//! From bytes to problems and answers.
//!
//! `text` decodes and splits lines, `opening` tells what they hold, and `numbers` reads their
//! numbers. `dimacs`, `arcs`, `nodes` and `matrix` build on those. A workbook's sheets are turned
//! into lines, and then read as any table is.

mod answer;
mod arcs;
mod columns;
mod currency;
mod dimacs;
mod direction;
mod error;
mod gzip;
mod headings;
mod matrix;
mod names;
mod nodes;
mod numbers;
mod opening;
mod options;
mod plain;
mod points;
mod records;
mod remarks;
mod role;
mod shape;
mod spelling;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;

use std::io::Read;

pub(super) use answer::{Exact, SavedImbalance, read_earlier_text, require_format};
pub use answer::{parse_answer, read_answer, read_answer_text};
pub(super) use columns::no_column;
pub use error::{ReadError, quote};
pub use nodes::NodeTable;
pub use options::{DecimalMark, DuplicateNodes, ReadOptions};
pub use points::{PointOptions, PointRole, PointTable, read_points};
pub(super) use remarks::Remarks;
pub use role::Role;
pub use text::{MAX_LINE_BYTES, read_lines};

use super::Problem;
use opening::{Opening, open};
use remarks::Origin;
use role::Kind;
use text::{Content, Lines, unpack};

/// Reads a DIMACS `min`, `max` or `asn` file, a table of arcs or a matrix of costs, in linear time.
/// A table or a matrix is CSV or TSV, or with the feature `workbooks` a sheet of a workbook.
///
/// The input may be gzip-compressed, and needs no buffer. The nodes of a table have no supplies,
/// unless another sheet lists them; [`read_with_nodes`] gives them some. Show the user the
/// [`notes`](Problem::notes) and the [`warnings`](Problem::warnings) of the result.
///
/// # Errors
/// Failed I/O, and the first line that is malformed, ambiguous or past a limit.
pub fn read(input: impl Read, options: &ReadOptions) -> Result<Problem, ReadError> {
    read_with_nodes(input, NodeTable::default(), options)
}

/// Reads a table with the columns `node`, and `supply`, `demand` or both, in linear time.
///
/// # Errors
/// Those of [`read`]. What depends on the decimal mark is left to [`read_with_nodes`], since the
/// table of arcs may settle that.
pub fn read_nodes(input: impl Read, options: &ReadOptions) -> Result<NodeTable, ReadError> {
    let mut table = NodeTable::default();
    match unpack(input)? {
        Content::Text(text) => {
            let opening = open(Lines::new(text), Kind::Nodes, false, options)?;
            read_node_table(opening, None, &mut table, options)?;
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(bytes) => {
            workbook::Workbook::open(bytes, &mut table, options)?
                .read_nodes(&mut table, options)?;
        }
    }
    Ok(table)
}

/// Reads a table with the columns `from`, `to`, `cost`, and perhaps `capacity` and `lower`, or a
/// matrix, in linear time. Nodes that `nodes` lacks come after its own, and have no supply.
///
/// # Errors
/// Those of [`read`], and a DIMACS file, which has supplies of its own.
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
    options.check()?;
    match unpack(arcs)? {
        Content::Text(text) => {
            nodes.require_sheets(options)?;
            let opening = open(Lines::new(text), Kind::Arcs, false, options)?;
            read_arc_table(opening, None, nodes, options)
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(bytes) => {
            let mut nodes = nodes;
            workbook::Workbook::open(bytes, &mut nodes, options)?.read_problem(nodes, options)
        }
    }
}

fn origin(contents: &'static str, sheet: Option<&str>) -> Origin {
    let sheet = sheet.map(str::to_owned);
    Origin { contents, sheet }
}

fn read_node_table(
    opening: Opening,
    sheet: Option<&str>,
    table: &mut NodeTable,
    options: &ReadOptions,
) -> Result<(), ReadError> {
    match opening {
        Opening::Table(header, rows) => table.read(&header, rows, origin("nodes", sheet), options),
        Opening::Nothing { error, .. } => Err(error),
        Opening::Dimacs(..) | Opening::Matrix(..) => Err(columns::no_header(Kind::Nodes, "")),
    }
}

fn read_arc_table(
    opening: Opening,
    sheet: Option<&str>,
    nodes: NodeTable,
    options: &ReadOptions,
) -> Result<Problem, ReadError> {
    match opening {
        Opening::Dimacs(_, lines) if nodes.has_listing() => {
            let cause = "a DIMACS file has its own supplies, and takes no table of nodes";
            Err(ReadError::new(cause).at(lines.number()))
        }
        Opening::Dimacs(header, lines) => dimacs::read(lines, header, options),
        Opening::Table(header, rows) => {
            arcs::read(*header, rows, &origin("arcs", sheet), nodes, options)
        }
        Opening::Matrix(corner, rows) => {
            matrix::read(corner, rows, &origin("matrix", sheet), nodes, options)
        }
        Opening::Nothing { error, .. } => Err(error),
    }
}
